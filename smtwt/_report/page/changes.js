// How the chart marks what differs from the previous plan. Each mark has a sign of its own, and no colour.

const SIGNS = {
  "newly late": new Path2D("M0 -3.6V0.8M0 3.3v0.1"),
  new: new Path2D("M-3.2 0H3.2M0 -3.2V3.2"),
  moved: new Path2D("M-3.4 0H3.4M0.6 -2.8L3.4 0L0.6 2.8"),
};
const PADLOCK = new Path2D("M-3 -0.5h6v4.5h-6zM-3 1h6M-3 2.5h6M-2 -0.5v-2a2 2 0 0 1 4 0v2");
const BADGE = 13; // pixels across
const MOST_BADGES = 30; // orders with one, in a family's lane

function badge(pen, word, x, y) {
  pen.save();
  pen.translate(x, y);
  Object.assign(pen, { fillStyle: ink.ink, strokeStyle: word === "frozen" ? ink.quiet : ink.paper, lineWidth: 1.5, lineCap: "round", lineJoin: "round" });
  if (word !== "frozen") {
    pen.beginPath();
    pen.arc(0, 0, BADGE / 2, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
  pen.stroke(SIGNS[word] ?? PADLOCK);
  pen.restore();
}

// On the upper edge of each order's first bar, from left to right. A mark that would cover another is left out.
function drawBadges({ jobs, machine }, y) {
  const changed = jobs.filter((job) => state.matches[job] && isChanged(job));
  let free = -Infinity;
  for (const job of machine || changed.length <= MOST_BADGES ? changed : []) {
    const words = marksOf(job).filter((word) => word in SIGNS);
    const [[from, to] = [times.start[job], times.end[job]]] = workingSpans(machines[machineOf[job]].breaks, times.start[job], times.end[job]);
    const middle = (Math.max(xOf(from), view.left) + Math.min(xOf(to), view.width)) / 2;
    const first = Math.max(middle - ((words.length - 1) * BADGE) / 2, view.left + BADGE / 2);
    if (first < free) continue;
    words.forEach((word, index) => badge(pen, word, first + index * BADGE, y));
    free = first + words.length * BADGE;
  }
}

// Beside the name of an order's row.
function drawRowBadges(job, y) {
  marksOf(job).reverse().forEach((word, index) => badge(pen, word, view.left - 3 - (index + 0.5) * BADGE, y));
}

const frozenTint = (pen, x, y, width, height) => box(pen, ink.frozen, x, y, width, height);

function frozenEnd(pen, x, y, width, height) {
  for (let down = Math.ceil(y / 7) * 7; down < y + height; down += 7) box(pen, ink.ink, x + width - 0.5, down, 1.5, 4);
}

// The frozen part has a tint behind the bars, and ends in a dashed line before them. A family's lane
// shows it only if there is one machine.
function drawFrozen({ machine, row, jobs, y, height }, draw) {
  const own = machine ?? (row ? machines[machineOf[jobs[0]]] : machines.length === 1 ? machines[0] : null);
  if (!own?.frozen) return;
  const [from, to] = [data.begin, times.end[own.first + own.frozen - 1]].map((time) => clipped(xOf(time)));
  draw(pen, from, y, to - from, height);
}
