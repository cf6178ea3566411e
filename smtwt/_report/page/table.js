// The table of orders. Of a long one, only the rows in sight are in the document.

const ROW = 30;
const windowed = count > 300;
const WINDOW = 44; // rows
const frame = byId("orders");
const leads = (own) => innerWidth < 720 && ["name", "start", "late"].includes(own.key); // on a phone
const listed = [{ title: "#", kind: "number", key: "place" }, ...[...columns].sort((one, other) => leads(other) - leads(one))];
const collator = new Intl.Collator(undefined, { numeric: true });
const sorting = { by: listed[0], sign: 1, sorted: places, rows: places };

const placeText = (job) => (isLeftOut(job) ? "" : String(job - machines[machineOf[job]].first + 1));
const cellText = (own, job) => (own.key === "place" ? placeText(job) : textOf(own, job));
const classOf = (own) => `${own.kind === "time" && !dated ? "number" : own.kind} ${own.key ?? ""}`;

// A number for each order, which is NaN where the cell is empty.
function sortKeys(own) {
  if (own.key === "place") return places;
  if (own.kind === "time") return times[own.key];
  if (own.kind === "number") return own.codes;
  const numbers = own.texts.map((text) => (text.trim() ? Number(text) : 0));
  const compare = numbers.some(Number.isNaN) ? (a, b) => collator.compare(own.texts[a], own.texts[b]) : (a, b) => numbers[a] - numbers[b];
  const ranks = [];
  [...own.texts.keys()].sort(compare).forEach((code, rank) => (ranks[code] = own.texts[code] ? rank : NaN));
  return places.map((job) => ranks[own.codes ? own.codes[job] : job]);
}

function sortBy(own) {
  const largestFirst = own.kind === "number" && own.key !== "place";
  sorting.sign = own === sorting.by ? -sorting.sign : largestFirst ? -1 : 1;
  sorting.by = own;
  const keys = (own.keys ??= sortKeys(own));
  sorting.sorted = [...places].sort((a, b) => Number.isNaN(keys[a]) - Number.isNaN(keys[b]) || sorting.sign * (keys[a] - keys[b]) || a - b);
  listRows();
}

function listRows() {
  sorting.rows = sorting.sorted.filter((job) => state.matches[job]);
  for (const own of listed) {
    if (own === sorting.by) own.head.setAttribute("aria-sort", sorting.sign > 0 ? "ascending" : "descending");
    else own.head.removeAttribute("aria-sort");
  }
  frame.querySelector("table").setAttribute("aria-rowcount", sorting.rows.length + 1);
  frame.scrollTop = 0;
  drawRows();
}

function rowOf(job, index) {
  const row = element("tr", "", isLeftOut(job) ? "is-left-out" : isLate(job) ? "is-late" : "");
  row.classList.toggle("is-changed", isChanged(job));
  row.dataset.job = job;
  row.setAttribute("aria-rowindex", index + 2);
  if (job === state.chosen) row.setAttribute("aria-current", "true");
  for (const own of listed) {
    const cell = row.appendChild(element("td", cellText(own, job), classOf(own)));
    if (cell.textContent.length > 18) cell.title = cell.textContent;
    if (own.key === "family") {
      cell.prepend(element("span", "", "swatch"));
      cell.firstChild.style.background = data.families[data.family[job]].colour;
    }
  }
  return row;
}

function gap(rows) {
  const row = element("tr", "", "gap");
  row.setAttribute("aria-hidden", "true");
  Object.assign(row.appendChild(element("td")), { colSpan: listed.length }).style.height = `${rows * ROW}px`;
  return rows ? [row] : [];
}

function drawRows() {
  const { rows } = sorting;
  const first = windowed ? Math.max(0, Math.min(Math.floor(frame.scrollTop / ROW) - 11, rows.length - WINDOW)) : 0;
  const end = windowed ? Math.min(first + WINDOW, rows.length) : rows.length;
  const shown = rows.slice(first, end).map((job, index) => rowOf(job, first + index));
  frame.querySelector("tbody").replaceChildren(...gap(first), ...shown, ...gap(rows.length - end));
}

function showChosenRow() {
  const top = sorting.rows.indexOf(state.chosen) * ROW;
  if (top >= 0) frame.scrollTop = Math.max(Math.min(frame.scrollTop, top), top + 2 * ROW - frame.clientHeight);
  if (windowed) return drawRows();
  frame.querySelector("[aria-current]")?.removeAttribute("aria-current");
  frame.querySelector(`[data-job="${state.chosen}"]`)?.setAttribute("aria-current", "true");
}

function chooseRow(step) {
  const { rows } = sorting;
  if (rows.length) choose(rows[Math.max(0, Math.min(rows.indexOf(state.chosen) + step, rows.length - 1))], "table");
}

function buildTable() {
  const widest = innerWidth < 720 ? 150 : 300;
  let total = 0;
  for (const own of listed) {
    const button = element("button", titleOf(own));
    button.addEventListener("click", () => sortBy(own));
    own.head = frame.querySelector("thead tr").appendChild(element("th", "", classOf(own)));
    own.head.scope = "col";
    own.head.append(button);
    const texts = own.texts ?? places.filter((job) => job % Math.ceil(count / 200) === 0 || job === count - 1).map((job) => cellText(own, job));
    const longest = [...texts].sort((one, other) => other.length - one.length).slice(0, 20);
    pen.font = `600 14px ${getComputedStyle(frame).fontFamily}`;
    const measure = (text) => pen.measureText(text.replace(/\d/g, "0")).width;
    const room = own.key === "family" ? 40 : ["name", "late", "change"].includes(own.key) ? 24 : 16;
    const width = Math.ceil(Math.max(measure(titleOf(own)) + 36, Math.min(widest, room + Math.max(0, ...longest.map(measure)))));
    frame.querySelector("colgroup").appendChild(element("col")).style.width = `${width}px`;
    total += width;
  }
  frame.querySelector("table").style.width = `${total}px`;
  listRows();
}

frame.addEventListener("scroll", () => windowed && drawRows());
frame.addEventListener("click", (event) => {
  const job = event.target.closest("tr")?.dataset.job;
  if (job !== undefined && getSelection().isCollapsed) choose(Number(job), "table");
});
onKeys(frame, { ArrowUp: () => chooseRow(-1), ArrowDown: () => chooseRow(1), Escape: () => choose(-1) });
state.listeners.push((change) => (change === "chosen" ? showChosenRow() : listRows()));
