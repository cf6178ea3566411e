// Times as text, and elements that hold text as text.

const data = JSON.parse(document.getElementById("data").textContent);
const DAY = 86400;
const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS = "January February March April May June July August September October November December".split(" ");
const dated = data.origin !== null;
const figure = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const smallFigure = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

const byId = (id) => document.getElementById(id);
const dateAt = (time) => new Date((data.origin + time) * 1000); // by the plan's clock, read as UTC
const two = (number) => String(number).padStart(2, "0");
const numberText = (value) => (Math.abs(value) < 10 ? smallFigure : figure).format(value);

function element(tag, text = "", className = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  if (className) made.className = className;
  return made;
}

function dayText(time, long = false) {
  const date = dateAt(time);
  const [day, month] = [DAYS[date.getUTCDay()], MONTHS[date.getUTCMonth()]];
  const year = long || date.getUTCFullYear() !== dateAt(0).getUTCFullYear() ? ` ${date.getUTCFullYear()}` : "";
  return long ? `${day} ${date.getUTCDate()} ${month}${year}` : `${day.slice(0, 3)} ${date.getUTCDate()} ${month.slice(0, 3)}${year}`;
}

const shortDay = (time) => `${DAYS[dateAt(time).getUTCDay()].slice(0, 3)} ${dateAt(time).getUTCDate()}`;

function clockText(time, seconds = false) {
  const date = dateAt(time);
  return `${two(date.getUTCHours())}:${two(date.getUTCMinutes())}${seconds ? ":" + two(date.getUTCSeconds()) : ""}`;
}

// Midnight belongs to the day before if something `ends` then. A day near `today` is said in short.
function momentText(time, ends = false, today = null) {
  if (time === null || Number.isNaN(time)) return "";
  if (!dated) return numberText(time);
  const closes = ends && time % DAY === 0;
  const clock = closes ? "24:00" : clockText(time, data.unit === "seconds");
  const day = Math.floor(time / DAY) - closes;
  if (today !== null && Math.abs(day - today) < 7) return day === today ? clock : `${shortDay(day * DAY)}, ${clock}`;
  return `${dayText(day * DAY)} ${clock}`;
}

// The marks of an axis, at least `least` apart, each with a line of text or two.
function ticks(low, high, least) {
  const found = [];
  if (!dated) {
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((each) => each * power >= least);
    for (let k = Math.ceil(low / step); k * step <= high && found.length < 200; k++) {
      found.push({ time: k * step, text: Number((k * step).toPrecision(12)).toLocaleString("en", { maximumFractionDigits: 12 }) });
    }
    return found;
  }
  const steps = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
  const step = steps.find((each) => each >= least * (each === DAY ? 0.7 : each > DAY ? 1.25 : 1));
  if (step === undefined) {
    const months = [1, 2, 3, 6, 12, 24, 60, 120, 600].find((each) => each * 30 * DAY >= least * 1.25) ?? 6000;
    const first = dateAt(low);
    for (let k = Math.floor((first.getUTCFullYear() * 12 + first.getUTCMonth()) / months); found.length < 200; k++) {
      const time = Date.UTC(2000, k * months - 24000) / 1000 - data.origin;
      if (!(time <= high)) break;
      if (time >= low) found.push({ time, day: `${MONTHS[dateAt(time).getUTCMonth()].slice(0, 3)} ${dateAt(time).getUTCFullYear()}` });
    }
    return found;
  }
  const monday = step >= 7 * DAY ? (1 - dateAt(0).getUTCDay()) * DAY : 0;
  for (let time = monday + Math.ceil((low - monday) / step) * step; time <= high; time += step) {
    const text = step < DAY ? clockText(time, step < 60) : "";
    found.push({ time, text, day: time % DAY === 0 ? dayText(time) : "", short: shortDay(time) });
  }
  return found;
}
