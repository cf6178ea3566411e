// What is printed: a list for each machine and day, whatever is filtered on the screen.

const MOST_CARRIED = 3; // columns

// A day's list begins at midnight, or where the machine works through the night, at a change of shift.
const startOfDay = (machine, day) => day * data.day + (machine.dayStarts[day] ?? 0);

// The first moment from a time on at which the machine is on.
function onFrom({ breaks }, time) {
  const place = firstAbove(breaks, time, 0, breaks.length);
  return place % 2 ? breaks[place] : time;
}

// The hours that a day's list covers, unless it goes from midnight to midnight.
function hoursOf(machine, day) {
  if (!machine.dayStarts[day] && !machine.dayStarts[day + 1]) return "";
  const [from, to] = [onFrom(machine, Math.max(startOfDay(machine, day), data.begin)), startOfDay(machine, day + 1)];
  const place = firstAbove(machine.breaks, to - 1, 0, machine.breaks.length);
  return `, from ${momentText(from, false, day)} to ${momentText(place % 2 ? machine.breaks[place - 1] : to, true, day)}`;
}

// By day: what begins in it, and what goes on from the day before.
function daysOf(machine) {
  const { first, end } = machine;
  const days = new Map();
  const dayOf = (time) => {
    if (!(data.day && (dated || data.day >= 8))) return 0;
    const day = Math.floor(time / data.day);
    return time < startOfDay(machine, day) ? day - 1 : day + (time >= startOfDay(machine, day + 1));
  };
  const add = (day, entry) => (days.get(day) ?? days.set(day, []).get(day)).push(entry);
  const addSpan = (entry, from, to) => {
    add(dayOf(from), entry);
    for (let day = dayOf(from) + 1; day <= Math.min(dayOf(to), dayOf(from) + 366); day++) {
      const resumes = onFrom(machine, startOfDay(machine, day));
      if (resumes < Math.min(to, startOfDay(machine, day + 1))) add(day, { ...entry, resumes });
    }
  };
  for (let job = first; job < end; job++) {
    if (textOf(column.setup, job)) addSpan({ job, change: true }, times.ready[job], times.start[job]);
    addSpan({ job }, times.start[job], times.end[job]);
  }
  return [...days].sort(([one], [other]) => one - other);
}

function remarksOn(job, resumes, today) {
  const paused = textOf(column.paused, job);
  return [
    resumes !== undefined && `goes on from ${textOf(column.start, job, today)}`,
    resumes === undefined && paused && `pauses ${paused}`,
    isLate(job) && `LATE by ${textOf(column.late, job)}`,
    resumes === undefined && textOf(column.delay, job) && `not before ${textOf(column.delay, job, today)}`,
    textOf(column.fixed, job) && "fixed start",
    textOf(column.deadline, job) && `hard deadline ${textOf(column.deadline, job, today)}`,
  ].filter(Boolean).join("; ");
}

// A row that begins on another date than the list's own names every day in full.
function dispatchRows({ job, change, resumes }, shown, day) {
  const today = dated && Math.floor((resumes ?? times[change ? "ready" : "start"][job]) / DAY) === day ? day : null;
  const row = element("tr", "", change ? "change" : "");
  row.append(element("td", "", change ? "" : "box"));
  if (change) {
    const to = textOf(column.family, job) ? `to ${textOf(column.family, job)}` : `for ${textOf(column.name, job)}`;
    const note = Object.assign(element("td", `Changeover ${to}${resumes === undefined ? `, ${textOf(column.setup, job)}` : " goes on"}`, "long"), { colSpan: shown.length - 1 });
    row.append(element("td", momentText(resumes ?? times.ready[job], false, today), "time"), note);
    return [row];
  }
  for (const own of shown) {
    const text = own.key === "start" && resumes !== undefined ? momentText(resumes, false, today) : textOf(own, job, today);
    const cell = row.appendChild(printedCell(own, text));
    if (own.key !== "name") continue;
    const marks = marksOf(job).map((word) => element("span", word, word === "frozen" ? "frozen" : ""));
    cell.appendChild(element("span", "", "marks")).append(...marks);
  }
  const [remarks, text] = [element("tr", "", "remarks"), remarksOn(job, resumes, today)];
  remarks.append(Object.assign(element("td"), { colSpan: 3 }), Object.assign(element("td", text, "long"), { colSpan: shown.length - 2 }));
  return text ? [row, remarks] : [row];
}

// A page of its own, with a table that has no rows yet. Its first column is for ticking off.
// The table's head is repeated on each sheet.
function newList(machine, title, kind, orders, shown, hours = "") {
  const table = byId("dispatch").appendChild(element("section")).appendChild(element("table"));
  const [heading, titles] = [element("tr", "", "heading"), element("tr")];
  const cell = heading.appendChild(Object.assign(element("th"), { colSpan: shown.length + 1 }));
  cell.append(element("h2", [machine.name, title].filter(Boolean).join(" · ")), `${kind}: ${orders} order${orders === 1 ? "" : "s"}${hours}`);
  cell.append(element("span", `Made ${data.made}`, "made"));
  titles.append(...["", ...shown.map(titleOf)].map((text) => element("th", text)));
  table.createTHead().append(heading, titles);
  return table;
}

const printedCell = (own, text) => element("td", text, `${own.key === "name" ? "name" : ""} ${text.length > 16 ? "long" : ""}`);

function listLeftOut(machine, shown) {
  const table = newList(machine, "Left out", "Not to be run", machine.leftOut, shown);
  for (let job = machine.end; job < machine.next; job++) {
    const row = table.appendChild(element("tbody")).appendChild(element("tr"));
    row.append(element("td"), ...shown.map((own) => printedCell(own, textOf(own, job))));
  }
}

function buildDispatch() {
  if (document.body.classList.contains("ready-to-print") || !count) return;
  const carried = columns.filter((each) => each.carried).slice(0, MOST_CARRIED);
  const withCarried = (...keys) => [...keys.map((key) => column[key]).filter(Boolean), ...carried];
  const shown = withCarried("start", "end", "name", "family", "duration", "due");
  for (const machine of machines) {
    const days = daysOf(machine);
    for (const [day, entries] of days) {
      const orders = entries.filter((each) => !each.change).length;
      const title = dated ? dayText(day * DAY, true) : days.length > 1 ? `Day ${day + 1}` : "All orders";
      const table = newList(machine, title, "Dispatch list", orders, shown, hoursOf(machine, day));
      for (const entry of entries) table.appendChild(element("tbody")).append(...dispatchRows(entry, shown, day));
    }
    if (machine.leftOut) listLeftOut(machine, withCarried("name", "family", "duration", "due", "price"));
  }
  document.body.classList.add("ready-to-print");
}

addEventListener("beforeprint", buildDispatch);
matchMedia("print").addEventListener("change", buildDispatch);
byId("print").addEventListener("click", () => print());
