// The orders, by their places in the plan, and what the reader has chosen among them.

const times = {};
for (const [key, values] of Object.entries(data.times)) {
  times[key] = Float64Array.from(values, (value) => (value === null ? NaN : value * data.step));
}
const count = times.start.length;
for (let job = 0; dated && job < count; job++) {
  times.start[job] += job ? times.start[job - 1] : 0;
  for (const key in times) times[key][job] += key === "start" ? 0 : times.start[job];
}
const places = Array.from(times.start, (_, job) => job);
const machineOf = new Int32Array(count);
const machines = data.machines.map((machine) => ({ ...machine, breaks: machine.breaks.map((time) => time * data.step) }));
machines.reduce((first, machine, index) => {
  // Its orders run from `first` to `end`. Those from there to `next` are left out.
  Object.assign(machine, { first, end: first + machine.count, next: first + machine.count + machine.leftOut });
  machineOf.fill(index, first, machine.next);
  times.start.fill(NaN, machine.end, machine.next);
  return machine.next;
}, 0);
const running = machines.reduce((sum, machine) => sum + machine.count, 0);
const isLeftOut = (job) => job >= machines[machineOf[job]].end;

const columns = data.columns;
const column = Object.fromEntries(columns.filter((each) => each.key).map((each) => [each.key, each]));
const ENDING = new Set(["end", "due", "deadline"]);

function textOf(own, job, today = null) {
  if (!own) return "";
  if (own.key === "start" && isLeftOut(job)) return "left out";
  if (own.kind === "time") return momentText(times[own.key][job], ENDING.has(own.key), today);
  return own.texts[own.codes ? own.codes[job] : job];
}

const isLate = (job) => textOf(column.late, job) !== "";
// Such as "moved" and "newly late". To be frozen is no change.
const marksOf = (job) => textOf(column.change, job).split(", ").filter(Boolean);
const isChanged = (job) => !["", "frozen"].includes(textOf(column.change, job));
const titleOf = (own) => own.title + (own.kind === "time" && !dated && data.unit ? ` (${data.unit})` : "");

// The first place from `low` on, and before `high`, whose value is above the time.
function firstAbove(values, time, low, high) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

const state = { chosen: -1, matches: new Uint8Array(count).fill(1), listeners: [] };

// `source` names the view that made the change, which need not scroll to it.
function announce(change, source) {
  for (const listener of state.listeners) listener(change, source);
}

function choose(job, source) {
  state.chosen = job;
  announce("chosen", source);
}

const folded = (text) => text.normalize("NFKD").replace(/\p{Diacritic}/gu, "").toLowerCase();

function filter({ text, family, machine, late, leftOut, changed }) {
  const wanted = folded(text.trim());
  const searched = wanted ? columns.filter((each) => each.kind === "text") : [];
  const hits = searched.map((each) => (each.folded ??= each.texts.map(folded)).map((own) => own.includes(wanted)));
  for (let job = 0; job < count; job++) {
    state.matches[job] =
      ((!late && !leftOut) || (late && isLate(job)) || (leftOut && isLeftOut(job))) &&
      (!changed || isChanged(job)) &&
      (family < 0 || data.family[job] === family) &&
      (machine < 0 || machineOf[job] === machine) &&
      (!wanted || searched.some((each, k) => hits[k][each.codes ? each.codes[job] : job]));
  }
  announce("matches");
}
