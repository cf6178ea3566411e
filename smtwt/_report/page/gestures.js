// The chart by mouse, by touch and by keyboard.

const pointers = new Map();
let dragged = false;

function showTip(job, x, y) {
  const tip = byId("tip");
  tip.hidden = job < 0;
  if (job < 0) return;
  const keys = ["change", "family", "start", "end", "due", "late", "setup"].filter((key) => textOf(column[key], job));
  tip.textContent = [textOf(column.name, job), ...keys.map((key) => `${titleOf(column[key])}: ${textOf(column[key], job)}`)].join("\n");
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, x + 14 + tip.offsetWidth > view.width ? x - 14 - tip.offsetWidth : x + 14)}px`;
  tip.style.top = `${y + 14}px`;
}

canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  dragged = pointers.size > 0;
  pointers.set(event.pointerId, { x: event.offsetX, from: event.offsetX });
});

canvas.addEventListener("pointermove", (event) => {
  const own = pointers.get(event.pointerId);
  if (!own) return showTip(orderAt(event.offsetX, event.offsetY), event.offsetX, event.offsetY);
  dragged ||= Math.abs(event.offsetX - own.from) > 4;
  if (!dragged) return;
  const other = [...pointers.values()].find((each) => each !== own);
  if (other) zoom(Math.max(Math.abs(own.x - other.x), 20) / Math.max(Math.abs(event.offsetX - other.x), 20), timeAt(other.x));
  else pan((own.x - event.offsetX) / (view.width - view.left));
  own.x = event.offsetX;
  showTip(-1);
});

canvas.addEventListener("pointerup", (event) => {
  if (pointers.delete(event.pointerId) && !dragged) choose(orderAt(event.offsetX, event.offsetY), "pointer");
});
canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
canvas.addEventListener("pointerleave", () => showTip(-1));
canvas.addEventListener("dblclick", (event) => zoom(0.4, timeAt(event.offsetX)));

// The plain wheel scrolls the page, until the chart has the focus.
canvas.addEventListener("wheel", (event) => {
  const scale = event.deltaMode ? 30 : 1;
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan((scale * event.deltaX) / view.width);
  else if (event.ctrlKey || event.metaKey || document.activeElement === canvas) {
    zoom(Math.exp(Math.max(-0.4, Math.min(0.4, scale * event.deltaY * (event.ctrlKey ? 0.01 : 0.003)))), timeAt(Math.max(event.offsetX, view.left)));
  } else return;
  event.preventDefault();
  showTip(-1);
}, { passive: false });

function chooseNext(step) {
  let job = state.chosen >= 0 ? state.chosen + step : inSight(view.low, view.high)[0] ?? 0;
  while (job >= 0 && job < count && !state.matches[job]) job += step;
  if (job >= 0 && job < count) choose(job, "keys");
}

const CHART_KEYS = {
  ArrowLeft: () => pan(-0.2), ArrowRight: () => pan(0.2), ArrowUp: () => chooseNext(-1), ArrowDown: () => chooseNext(1),
  "+": () => zoom(0.6), "=": () => zoom(0.6), "-": () => zoom(1 / 0.6), 0: () => show(whole.low, whole.high), Escape: () => choose(-1),
};

function onKeys(target, actions) {
  target.addEventListener("keydown", (event) => {
    if (event.target !== target || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

onKeys(canvas, CHART_KEYS);
for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]]) byId(id).addEventListener("click", CHART_KEYS[key]);
