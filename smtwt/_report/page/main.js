// Wires the search, the filters and the chosen order to the views.

function offer(id, everything, names) {
  byId(id).hidden = names.length < 2;
  byId(id).append(new Option(everything, -1));
  const sorted = [...names.keys()].sort((one, other) => collator.compare(names[one], names[other]));
  for (const index of sorted) byId(id).append(new Option(names[index], index));
}

function applyFilters() {
  const [late, leftOut, changed] = ["late", "left-out", "changed"].map((id) => byId(id).checked);
  filter({ text: byId("search").value, family: +byId("family").value, machine: +byId("machine").value, late, leftOut, changed });
  const found = sorting.rows.length;
  byId("count").textContent = found < count ? `${figure.format(found)} of ${figure.format(count)}` : "";
  if (found === 1 && found < count) choose(sorting.rows[0], "search");
}

function describeChosen() {
  const list = element("dl");
  for (const own of state.chosen < 0 ? [] : columns.filter((each) => textOf(each, state.chosen))) {
    list.appendChild(element("div")).append(element("dt", titleOf(own)), element("dd", textOf(own, state.chosen)));
  }
  byId("chosen").replaceChildren(list.children.length ? list : element("span", "Choose an order in the chart or the table to see all about it.", "quiet"));
}

function paint() {
  readInks();
  drawLegend();
  draw();
}

if (count) {
  for (const each of document.querySelectorAll(".scripted")) each.hidden = false;
  for (const each of document.querySelectorAll(".drawn")) each.hidden = !running;
  byId("left-out").parentNode.hidden = running === count;
  byId("changed").parentNode.hidden = !places.some(isChanged);
  offer("family", "All families", data.families.map((each) => each.name));
  offer("machine", "All machines", machines.map((each) => each.name));
  for (const id of ["search", "family", "machine", "late", "left-out", "changed"]) byId(id).addEventListener("input", applyFilters);
  onKeys(byId("search"), {
    Enter: () => sorting.rows.length && choose(sorting.rows[(sorting.rows.indexOf(state.chosen) + 1) % sorting.rows.length], "search"),
  });
  state.listeners.push((change) => change === "chosen" && describeChosen());
  describeChosen();
  buildTable();
  paint();
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint);
  new ResizeObserver(() => canvas.parentNode.clientWidth !== view.width && redraw()).observe(canvas.parentNode);
}
