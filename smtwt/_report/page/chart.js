// The Gantt chart: a lane for each machine, and below them a row for each order in sight. Where
// those are too many, it has a lane for each family instead.

const AXIS = 38;
const MOST_ROWS = 26;
const MOST_GROUPS = 12;
const canvas = byId("chart");
const pen = canvas.getContext("2d");
const whole = wholePlan();
const view = { low: whole.low, high: whole.high, left: 0, width: 0, lanes: [], pending: false };
const laneHeight = machines.length > 40 ? 18 : machines.length > 6 ? 34 : 52;
const groups = groupLanes();
const detailTop = AXIS + machines.length * laneHeight + 8;
const detailHeight = running <= MOST_ROWS ? running * Math.min(26, 390 / running) : 13 * MOST_ROWS;

function wholePlan() {
  const last = machines.reduce((most, each) => (each.count ? Math.max(most, times.end[each.end - 1]) : most), data.begin);
  const length = last - data.begin || (dated ? 3600 : 1);
  const due = (times.due ?? []).reduce((most, time, job) => (time > most && time < last + 0.2 * length && !isLeftOut(job) ? time : most), last);
  return { low: data.begin - 0.01 * length, high: Math.max(due, data.begin + length) + 0.015 * length };
}

function groupLanes() {
  if (data.families.length < 2) return { names: ["on time", "late"], of: (job) => +isLate(job) };
  const names = data.families.slice(0, MOST_GROUPS).map((each) => each.name);
  if (data.families.length > MOST_GROUPS) names.push("other families");
  return { names, of: (job) => Math.min(data.family[job], MOST_GROUPS) };
}

const xOf = (time) => view.left + ((time - view.low) / (view.high - view.low)) * (view.width - view.left);
const timeAt = (x) => view.low + ((x - view.left) / (view.width - view.left)) * (view.high - view.low);
const clipped = (x) => Math.max(view.left - 8, Math.min(x, view.width + 8));

function show(low, high) {
  const length = whole.high - whole.low;
  const span = Math.min(Math.max(high - low, dated ? 20 : length * 1e-7), length);
  view.low = Math.max(whole.low, Math.min((low + high - span) / 2, whole.high - span));
  view.high = view.low + span;
  redraw();
}

function zoom(factor, around = (view.low + view.high) / 2) {
  factor = Math.max(factor, (dated ? 20 : (whole.high - whole.low) * 1e-7) / (view.high - view.low));
  show(around + (view.low - around) * factor, around + (view.high - around) * factor);
}

const pan = (share) => show(view.low + share * (view.high - view.low), view.high + share * (view.high - view.low));

// Bring an order into sight, near enough for its neighbours to have rows.
function reveal(job) {
  if (isLeftOut(job)) return redraw();
  const middle = (times.start[job] + times.end[job]) / 2;
  let span = Math.max(view.high - view.low, 1.2 * (times.end[job] - times.start[job]));
  const crowded = (low, high) => inSight(low, high).length > MOST_ROWS;
  if (times.start[job] >= view.low && times.end[job] <= view.high && !crowded(view.low, view.high)) return redraw();
  for (let step = 0; step < 60; step++, span *= 0.8) {
    show(middle - span / 2, middle + span / 2);
    if (!crowded(view.low, view.high)) break;
  }
}

function inSight(low, high) {
  const found = [];
  for (const { first, end } of machines) {
    const last = firstAbove(times.start, high, first, end);
    for (let job = firstAbove(times.end, low, first, end); job < last; job++) found.push(job);
  }
  return found;
}

// Of too many, only those that the reader looks for get rows.
const withRows = (jobs) => (jobs.length <= MOST_ROWS ? jobs : jobs.filter((job) => state.matches[job] || job === state.chosen));

// The stretches between two times in which a machine is on.
function workingSpans(breaks, start, end) {
  const spans = [];
  end = Math.max(start, end); // in the hour that a clock repeats
  const fine = (view.high - view.low) / view.width;
  let place = firstAbove(breaks, Math.max(start, view.low), 0, breaks.length) & ~1;
  for (; place < breaks.length && breaks[place] < Math.min(end, view.high) && end - start > 3 * fine; place += 2) {
    if (breaks[place] > start) spans.push([start, breaks[place]]);
    start = breaks[place + 1];
  }
  return start <= end ? [...spans, [start, end]] : spans;
}

function drawBreaks(breaks, y, height) {
  const first = firstAbove(breaks, view.low, 0, breaks.length) & ~1;
  for (let place = first; place < breaks.length && breaks[place] < view.high; place += 2) {
    const x = clipped(xOf(breaks[place]));
    const width = clipped(xOf(breaks[place + 1])) - x;
    if (width > 0.5) box(pen, ink.off, x, Math.floor(y), width, Math.ceil(height) + 1);
  }
}

function drawOrder(job, y, height, labelled) {
  const { breaks } = machines[machineOf[job]];
  const { colour } = data.families[data.family[job]];
  const pixels = (span) => span.map((time) => clipped(xOf(time)));
  pen.globalAlpha = state.matches[job] ? 1 : 0.16;
  if (times.ready[job] < times.start[job]) {
    for (const [low, high] of workingSpans(breaks, times.ready[job], times.start[job]).map(pixels)) {
      setupBar(pen, low, y, high - low, height);
    }
  }
  const spans = workingSpans(breaks, times.start[job], times.end[job]).map(pixels);
  const [from, to] = pixels([times.start[job], times.end[job]]);
  if (spans.length !== 1 || spans[0][1] - spans[0][0] < to - from) pauseLine(pen, from, y + height / 2, to - from);
  let widest = [0, 0];
  for (const [low, high] of spans) {
    bar(pen, colour, isLate(job), low, y, high - low, height);
    if (high - low > widest[1] - widest[0]) widest = [Math.max(low, view.left), Math.min(high, view.width)];
  }
  if (labelled && widest[1] - widest[0] > 14 && height >= 13) {
    pen.fillStyle = inkOn(colour);
    pen.fillText(fitted(pen, textOf(column.name, job), widest[1] - widest[0] - 5), widest[0] + 3, y + height / 2 - isLate(job));
  }
  pen.globalAlpha = 1;
}

function drawChosen(job, y, height) {
  const x = clipped(xOf(times.start[job]));
  Object.assign(pen, { strokeStyle: ink.chosen, lineWidth: 2.5 });
  pen.strokeRect(x - 2, y - 2, clipped(xOf(times.end[job])) - x + 4, height + 4 + 3 * isLate(job));
}

function drawDates(job, y, size) {
  const [due, start] = [times.due?.[job], times.start[job]].map((time) => clipped(xOf(time)));
  pen.globalAlpha = state.matches[job] ? 1 : 0.16;
  if (isLate(job) && due < start) box(pen, ink.late, due, y - 0.75, start - due, 1.5);
  for (const kind of ["release", "delay", "fixed", "deadline", "due"]) {
    const time = times[kind]?.[job];
    if (time >= view.low && time <= view.high) mark(pen, kind, kind === "due" && isLate(job), xOf(time), y, size);
  }
  pen.globalAlpha = 1;
}

// Under a machine's lane: at most one mark of a kind in a few pixels, and a missed date before others.
function drawDateStrip({ first, end }, y) {
  for (const kind of ["due", "deadline"]) {
    const marks = new Map();
    for (let job = first; times[kind] && job < end; job++) {
      const time = times[kind][job];
      if (!(state.matches[job] && time >= view.low && time <= view.high)) continue;
      const [slot, missed] = [Math.round(xOf(time) / 12), kind === "due" && isLate(job)];
      if (!marks.has(slot) || (missed && !marks.get(slot).missed)) marks.set(slot, { time, missed });
    }
    for (const { time, missed } of marks.values()) mark(pen, kind, missed, xOf(time), y, 3.5);
  }
}

// Each lane has its label, its place, its orders and the breaks behind them.
function layOut() {
  const visible = inSight(view.low, view.high);
  const lanes = machines.map((machine, index) => ({
    label: machine.name || "Machine", machine, y: AXIS + index * laneHeight, height: laneHeight, breaks: machine.breaks, jobs: [],
  }));
  for (const job of visible) lanes[machineOf[job]].jobs.push(job);
  const inTime = (one, other) => times.start[one] - times.start[other] || one - other;
  const rows = withRows(visible);
  if (rows.length <= MOST_ROWS) {
    const height = Math.min(26, detailHeight / rows.length);
    return lanes.concat(rows.sort(inTime).map((job, index) => ({
      label: textOf(column.name, job), row: true, y: detailTop + index * height, height, breaks: machines[machineOf[job]].breaks, jobs: [job],
    })));
  }
  const height = Math.min(60, detailHeight / groups.names.length);
  const breaks = machines.length === 1 ? machines[0].breaks : [];
  const below = groups.names.map((label, index) => ({ label, y: detailTop + index * height, height, breaks, jobs: [] }));
  for (const job of machines.length > 1 ? visible.sort(inTime) : visible) below[groups.of(job)].jobs.push(job);
  return lanes.concat(below);
}

function drawAxis(bottom) {
  const marks = ticks(view.low, view.high, (64 * (view.high - view.low)) / (view.width - view.left));
  const hourly = marks.some((each) => each.text);
  const write = (text, colour, x, y, limit) => {
    pen.fillStyle = colour;
    if (text && x + 8 + pen.measureText(text).width < limit) pen.fillText(text, x + 4, y);
  };
  const days = marks.filter((each) => each.day);
  if (dated && (hourly || days[0]?.short)) days.unshift({ time: view.low, day: dayText(view.low), short: shortDay(view.low) });
  for (const { time, text, day } of marks) {
    const [x, top] = [Math.round(xOf(time)), day && hourly ? 4 : 18];
    box(pen, ink.line, x, top, day && hourly ? 2 : 1, bottom - top);
    write(text, ink.quiet, x, 28, view.width);
  }
  days.forEach(({ time, day, short }, index) => {
    const [x, limit] = [Math.round(xOf(time)), index + 1 < days.length ? xOf(days[index + 1].time) + 3 : view.width];
    write(x + 8 + pen.measureText(day).width < limit ? day : short, ink.ink, x, hourly ? 12 : 26, limit);
  });
}

function drawLane(lane) {
  const strip = lane.machine && lane.height > 30 && (times.due || times.deadline) ? 12 : 0;
  const margin = lane.height > 20 ? 4 : 1.5;
  const [y, height] = [lane.y + margin, Math.min(34, lane.height - strip - 2 * margin - 2)];
  const reached = [-Infinity, -Infinity, -Infinity, -Infinity]; // so that a pixel is drawn once for each look
  for (const job of lane.jobs) {
    const [end, look] = [xOf(times.end[job]), 2 * state.matches[job] + isLate(job)];
    if (end < reached[look] + 0.7) continue;
    drawOrder(job, y, height, !lane.row);
    reached[look] = end;
  }
  drawFrozen(lane, frozenEnd);
  if (lane.row) drawDates(lane.jobs[0], y + height / 2, Math.min(4.5, lane.height / 3.2));
  if (column.change && !lane.row) drawBadges(lane, y + 2);
  if (strip) drawDateStrip(lane.machine, lane.y + lane.height - strip / 2 - 1);
  if (lane.jobs.includes(state.chosen)) drawChosen(state.chosen, y, height);
}

function draw() {
  const [ratio, height] = [Math.min(devicePixelRatio, machines.length > 40 ? 1 : 3), Math.ceil(detailTop + detailHeight + 8)];
  view.pending = false;
  view.width = canvas.parentNode.clientWidth;
  if (view.width < 60) return;
  canvas.style.height = `${height}px`;
  [canvas.width, canvas.height] = [view.width * ratio, height * ratio];
  pen.scale(ratio, ratio);
  Object.assign(pen, { font: FONT, textBaseline: "middle" });
  view.labels ??= [...column.name.texts.slice(0, 2000), ...groups.names, ...machines.map((each) => each.name), "Machine"]
    .reduce((most, text) => Math.max(most, pen.measureText(text).width), 0);
  const badges = BADGE * Math.max(0, ...(column.change?.texts ?? []).map((text) => text.split(", ").length));
  view.left = Math.ceil(Math.min(view.labels + 26, 200, 0.26 * view.width)) + badges;
  view.lanes = layOut();
  box(pen, ink.paper, 0, 0, view.width, height);
  for (const lane of view.lanes) drawBreaks(lane.breaks, lane.y, lane.height);
  for (const lane of view.lanes) drawFrozen(lane, frozenTint);
  drawAxis(height);
  for (const lane of view.lanes) {
    if (!lane.row) box(pen, ink.line, 0, lane.y, view.width, 1);
    drawLane(lane);
  }
  box(pen, ink.panel, 0, 0, view.left, height);
  box(pen, ink.line, 0, detailTop - 8, view.width, 8);
  box(pen, ink.paper, 0, detailTop - 7, view.width, 6);
  for (const lane of view.lanes) {
    const job = lane.row ? lane.jobs[0] : -1;
    pen.font = lane.machine || (lane.row && job === state.chosen) ? `bold ${FONT}` : FONT;
    pen.fillStyle = lane.row && !state.matches[job] ? ink.quiet : lane.row && isLate(job) ? ink.late : ink.ink;
    pen.fillText(fitted(pen, lane.label, view.left - 12 - (lane.row ? badges : 0)), 8, lane.y + Math.min(lane.height, 42) / 2);
    if (lane.row) drawRowBadges(job, lane.y + lane.height / 2);
  }
  Object.assign(pen, { font: FONT, fillStyle: ink.quiet });
  if (!dated && data.unit) pen.fillText(data.unit, 8, 28);
  const crowded = !view.lanes.some((lane) => lane.row) && view.lanes.some((lane) => lane.jobs.length);
  byId("range").textContent = `${momentText(Math.max(view.low, data.begin))} to ${momentText(view.high)}.${crowded ? " Zoom in to give each order a row." : ""}`;
}

function redraw() {
  if (!view.pending) requestAnimationFrame(draw);
  view.pending = true;
}

// The order under a point, or within a few pixels of it.
function orderAt(x, y) {
  const lane = view.lanes.find((each) => y >= each.y && y < each.y + each.height);
  if (!lane || lane.row) return lane ? lane.jobs[0] : -1;
  let [best, nearest] = [-1, 5];
  for (const job of x < view.left ? [] : lane.jobs) {
    const distance = Math.max(xOf(times.start[job]) - x, x - xOf(times.end[job]), 0);
    if (distance < nearest) [best, nearest] = [job, distance];
  }
  return best;
}

state.listeners.push((change, source) => (change === "chosen" && source !== "pointer" && state.chosen >= 0 ? reveal(state.chosen) : redraw()));
