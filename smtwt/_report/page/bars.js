// How one order, one break and one date are drawn. Each has a shape of its own, and not only a colour.

const ink = {};
const FONT = "12px system-ui, sans-serif";

function hatching(colour, size, width) {
  const tile = Object.assign(document.createElement("canvas"), { width: size, height: size });
  const pen = tile.getContext("2d");
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  for (const shift of [-size, 0, size]) {
    pen.moveTo(shift, size);
    pen.lineTo(shift + size, 0);
  }
  pen.stroke();
  return pen.createPattern(tile, "repeat");
}

function readInks() {
  const style = getComputedStyle(document.documentElement);
  for (const name of ["paper", "panel", "ink", "quiet", "line", "late", "chosen", "setup", "off", "rule", "frozen"]) {
    ink[name] = style.getPropertyValue(`--${name}`).trim();
  }
  ink.lateHatch = hatching(ink.paper, 5, 1.4);
}

function lightness(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

const inkOn = (colour) => (lightness(colour) > 128 ? "#101418" : "#ffffff");

function fitted(pen, text, room) {
  if (pen.measureText(text).width <= room) return text;
  const letters = [...text];
  for (let kept = Math.min(letters.length - 1, Math.floor(room / 4)); kept > 3; kept--) {
    const tail = Math.ceil(kept / 3);
    const short = `${letters.slice(0, kept - tail).join("")}…${letters.slice(-tail).join("")}`;
    if (pen.measureText(short).width <= room) return short;
  }
  return "";
}

function box(pen, colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

// A late order stands on a hatched red foot.
function bar(pen, colour, late, x, y, width, height) {
  const foot = late ? Math.min(6, Math.ceil(height / 3)) : 0;
  width = width > 4 ? width - 1 : Math.max(width, 1);
  box(pen, colour, x, y, width, height);
  if (late) box(pen, ink.late, x, y + height - foot, Math.max(width, 2), foot + 3);
  if (width < 2) return;
  if (late && width > 4) box(pen, ink.lateHatch, x, y + height - foot, width, foot + 3);
  if (Math.abs(lightness(colour) - lightness(ink.paper)) > 50) return;
  Object.assign(pen, { strokeStyle: ink.quiet, lineWidth: 0.7 });
  pen.strokeRect(x, y, width, height + (late ? 3 : 0));
}

const setupBar = (pen, x, y, width, height) => box(pen, ink.setup, x, y + 0.33 * height, width, 0.34 * height);

function pauseLine(pen, x, y, width) {
  Object.assign(pen, { strokeStyle: ink.ink, lineWidth: 1.5 });
  pen.setLineDash([2, 3]);
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x + width, y);
  pen.stroke();
  pen.setLineDash([]);
}

const SHAPES = {
  due: [[0, -1], [1, 0], [0, 1], [-1, 0]],
  release: [[-0.8, -1], [0.8, 0], [-0.8, 1]],
  delay: [[-0.9, -1], [0.9, -1], [-0.9, 1], [0.9, 1]],
  deadline: [[-0.3, -1.3], [0.3, -1.3], [0.3, 1.3], [-0.3, 1.3], [-0.3, 0.1], [-1.6, -0.6]],
  fixed: [[-0.8, -0.8], [0.8, -0.8], [0.8, 0.8], [-0.8, 0.8]],
};

// A due date that is kept is hollow, and one that is missed is filled.
function mark(pen, kind, missed, x, y, size) {
  const colour = missed ? ink.late : { due: ink.ink, release: ink.quiet, delay: ink.quiet }[kind] ?? ink.rule;
  pen.beginPath();
  for (const [right, down] of SHAPES[kind]) pen.lineTo(x + right * size, y + down * size);
  pen.closePath();
  Object.assign(pen, { strokeStyle: ink.paper, lineWidth: 3.5 });
  pen.stroke();
  Object.assign(pen, { fillStyle: kind === "due" && !missed ? ink.paper : colour, strokeStyle: colour, lineWidth: 1.2 });
  pen.fill();
  pen.stroke();
}

function drawLegend() {
  const entries = data.families.slice(0, data.distinct).map((each) => [each.name || "order", (pen) => bar(pen, each.colour, false, 1, 1, 20, 12)]);
  const add = (shown, text, draw) => shown && entries.push([text, draw]);
  const others = data.families.slice(data.distinct);
  add(others.length, `${others.length} more`, (pen) => bar(pen, others[0].colour, false, 1, 1, 20, 12));
  add(column.late, "late", (pen) => bar(pen, ink.panel, true, 1, 1, 20, 9));
  add(column.setup, "changeover", (pen) => setupBar(pen, 1, -1, 20, 16));
  add(machines.some((each) => each.breaks.length), "machine off", (pen) => box(pen, ink.off, 1, 0, 20, 14));
  add(column.paused, "paused", (pen) => pauseLine(pen, 1, 7, 20));
  add(times.due, "due", (pen) => mark(pen, "due", false, 11, 7, 4.5));
  add(column.late, "due, missed", (pen) => mark(pen, "due", true, 11, 7, 4.5));
  for (const [kind, text] of [["release", "release"], ["delay", "delay ends"], ["deadline", "hard deadline"], ["fixed", "fixed start"]]) {
    add(times[kind], text, (pen) => mark(pen, kind, false, 11, 7, 4.5));
  }
  for (const word of ["new", "moved", "newly late", "frozen"]) {
    add(column.change?.texts.some((text) => text.includes(word)), word, (pen) => badge(pen, word, 11, 7));
  }
  add(machines.some((each) => each.frozen), "frozen part", (pen) => [frozenTint, frozenEnd].forEach((draw) => draw(pen, 1, 0, 19, 14)));
  byId("legend").replaceChildren(
    ...entries.map(([text, draw]) => {
      const [item, sample] = [element("li", text), Object.assign(element("canvas"), { width: 44, height: 28 })];
      sample.getContext("2d").scale(2, 2);
      draw(sample.getContext("2d"));
      item.prepend(sample);
      return item;
    }),
  );
}
