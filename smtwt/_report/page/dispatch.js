// What is printed: a list for each machine and day, whatever is filtered on the screen.

const MOST_CARRIED = 3; // columns

// By day: what begins in it, and what goes on from the day before.
function daysOf({ first, end, breaks }) {
  const days = new Map();
  const dayOf = (time) => (data.day && (dated || data.day >= 8) ? Math.floor(time / data.day) : 0);
  const add = (day, entry) => (days.get(day) ?? days.set(day, []).get(day)).push(entry);
  const addSpan = (entry, from, to) => {
    add(dayOf(from), entry);
    for (let day = dayOf(from) + 1; day <= Math.min(dayOf(to), dayOf(from) + 366); day++) {
      const place = firstAbove(breaks, day * data.day, 0, breaks.length);
      const resumes = place % 2 ? breaks[place] : day * data.day;
      if (resumes < Math.min(to, (day + 1) * data.day)) add(day, { ...entry, resumes });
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

function dispatchRows({ job, change, resumes }, shown, today) {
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
    row.append(printedCell(own, text));
  }
  const [remarks, text] = [element("tr", "", "remarks"), remarksOn(job, resumes, today)];
  remarks.append(Object.assign(element("td"), { colSpan: 3 }), Object.assign(element("td", text, "long"), { colSpan: shown.length - 2 }));
  return text ? [row, remarks] : [row];
}

// A page of its own, with a table that has no rows yet. Its first column is for ticking off.
function newList(machine, title, kind, orders, shown) {
  const table = byId("dispatch").appendChild(element("section")).appendChild(element("table"));
  const [heading, titles] = [element("tr", "", "heading"), element("tr")];
  const cell = heading.appendChild(Object.assign(element("th"), { colSpan: shown.length + 1 }));
  cell.append(element("h2", [machine.name, title].filter(Boolean).join(" · ")), `${kind}: ${orders} order${orders === 1 ? "" : "s"}`);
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
      const table = newList(machine, title, "Dispatch list", orders, shown);
      for (const entry of entries) table.appendChild(element("tbody")).append(...dispatchRows(entry, shown, dated ? day : null));
    }
    if (machine.leftOut) listLeftOut(machine, withCarried("name", "family", "duration", "due", "price"));
  }
  document.body.classList.add("ready-to-print");
}

addEventListener("beforeprint", buildDispatch);
matchMedia("print").addEventListener("change", buildDispatch);
byId("print").addEventListener("click", () => print());
