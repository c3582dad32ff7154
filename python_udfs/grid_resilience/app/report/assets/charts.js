// Charts, by plotly.js. Okabe and Ito's colours stay apart under colour blindness, and no two pens differ by colour alone.
const pen = (color, dash, symbol, pattern) => ({ color, dash, symbol, pattern });
const INK = pen("#2b333b", "solid", "circle", "");
const BLUE = pen("#0072b2", "solid", "square", "");
const RED = pen("#d55e00", "dash", "diamond", "/");
const GREEN = pen("#009e73", "dot", "triangle-up", ".");
const PURPLE = pen("#cc79a7", "dashdot", "x", "\\");
const AMBER = pen("#e69f00", "longdash", "triangle-down", "-");
const PALE = pen("#9ecae9", "solid", "circle", "");
const GREY = pen("#8b949d", "longdashdot", "circle-open", "");
const PENS = [BLUE, RED, GREEN, PURPLE, AMBER, PALE, GREY];

// Plotly reads tags, and %{...}, in its labels; as entities they stay text.
const plain = (name) =>
  name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");
const clipped = (name, most) => ([...name].length > most ? `${[...name].slice(0, most - 1).join("")}…` : name);

// `meta` holds what a copy of the figures needs, and the drawing does not.
function trace(list, x, y, name, style) {
  const values = (get) => list.map((row) => valueOf(get, row) ?? null);
  return { name: plain(clipped(name, 40)), x: values(x), y: values(y), ...style, meta: { name, ...style?.meta } };
}
const line = (list, x, y, name, { color, dash }, more) =>
  trace(list, x, y, name, { mode: "lines", line: { color, dash }, ...more });
const steps = (list, x, y, name, { color, dash }, more) =>
  trace(list, x, y, name, { mode: "lines", line: { color, dash, shape: "hv" }, ...more });
const marker = ({ color, symbol }, size) => ({ color, symbol, size });
const points = (list, x, y, name, pen = INK, more) =>
  trace(list, x, y, name, { mode: "markers", marker: marker(pen, list.length > 40 ? 5 : 7), ...more });
const joined = (list, x, y, name, pen, more) =>
  line(list, x, y, name, pen, { mode: "lines+markers", marker: marker(pen, 6), ...more });
const bars = (list, x, y, name, { color, pattern }, more) =>
  trace(list, x, y, name, {
    type: "bar",
    marker: { color, pattern: { shape: pattern, fillmode: "overlay", fgcolor: "#fff", size: 6, solidity: 0.15 } },
    ...more,
  });
const shaded = ({ color }) => ({ fill: "tozeroy", fillcolor: `${color}26` });
const hover = (list, write) => ({
  hovertext: list.map((row) => plain(write(row))),
  meta: { remarks: list.map((row) => write(row)) },
});

function band(list, x, y, name, { color }) {
  const ranged = having(having(list, `${y}_low`), `${y}_high`);
  const outline = [
    ...ranged.map((row) => [row[x], row[`${y}_high`]]),
    ...ranged.map((row) => [row[x], row[`${y}_low`]]).reverse(),
  ];
  return trace(outline, 0, 1, name, {
    mode: "lines",
    fill: "toself",
    fillcolor: `${color}26`,
    line: { width: 0 },
    hoverinfo: "skip",
    meta: { dots: ranged.map((row) => ({ at: row[x], low: row[`${y}_low`], high: row[`${y}_high`] })) },
  });
}

function whiskers(list, name) {
  const reach = (end) =>
    list.map((row) => (known(row[`${name}_${end}`]) ? Math.abs(row[`${name}_${end}`] - row[name]) : null));
  return { array: reach("high"), arrayminus: reach("low"), color: INK.color, thickness: 1, width: 3 };
}

const axis = (title, more) => ({ title: { text: title }, rangemode: "tozero", ...more });
const yearAxis = () => axis("", { called: "Year", type: "category", categoryorder: "category ascending" });
// Rows are told apart by their place, since two long names may be clipped alike.
const nameAxis = (names) =>
  axis("", {
    names,
    tickvals: names.map((_, n) => n),
    ticktext: names.map((name) => plain(clipped(name, 22))),
    range: [names.length - 0.5, -0.5],
    showgrid: false,
    zeroline: false,
  });
const sidewaysBars = (list, x, name, pen, more) =>
  bars(list, x, (row) => list.indexOf(row), name, pen, { orientation: "h", hoverinfo: "x", ...more });

// Spans `values` alone, so that a wild band or fit cannot squeeze the data into a corner.
function logAxis(title, values) {
  const logs = values.filter((value) => value > 0).map(Math.log10);
  const [least, most] = logs.length ? [Math.min(...logs), Math.max(...logs)] : [0, 0];
  const pad = Math.max(0.04 * (most - least), 0.1);
  const tickvals = [];
  for (let power = Math.floor(least - pad); power <= most + pad; power += Math.ceil((most - least + 2 * pad) / 6)) {
    tickvals.push(...(most - least < 2 ? [1, 2, 5] : [1]).map((step) => step * 10 ** power));
  }
  const ticktext = tickvals.map((tick) => number(tick, 1));
  return {
    title: { text: title },
    type: "log",
    range: [least - pad, most + pad],
    tickvals,
    ticktext,
    hoverformat: ",.4~r",
  };
}
const logAxes = (xTitle, yTitle, traces) => ({
  xaxis: logAxis(
    xTitle,
    traces.flatMap((each) => each.x),
  ),
  yaxis: logAxis(
    yTitle,
    traces.flatMap((each) => each.y),
  ),
});

const specs = new WeakMap();

// Traces without values are left out, and so is a chart without traces. `labels` are written on a map where they fit.
// A copy holds the points drawn, unless `fields` gives other figures. `area` is as for a table.
function chart(title, allTraces, layout, { caption, height = 260, labels, fields, area } = {}) {
  const hasValues = (each) => each.y.some(known) && each.x.some(known);
  const traces = present(allTraces).filter((each) => hasValues(each) || each.meta?.isKey);
  const drawn = traces.filter(hasValues);
  if (!drawn.length) return null;
  const keys = layout.showlegend === false ? [] : traces.filter((each) => each.showlegend !== false);
  const box = element("div", {
    class: isMap(layout) ? "chart map" : "chart",
    role: "img",
    "aria-label": `Chart: ${title}`,
    style: `--height: ${height}px; --keys: ${keys.length}`,
  });
  specs.set(box, { title, traces, layout, labels, height, area });
  const figures = () => fields?.() ?? (isMap(layout) ? mapFields(drawn) : chartFields(drawn, layout));
  const heading = element(
    "div",
    { class: "title" },
    element("h4", null, title),
    element(
      "span",
      null,
      button("Copy figures", title, () => copyFigures(box.parentElement, title, figures(), area)),
      " ",
      button("Save chart", title, () => savePicture(box)),
    ),
  );
  const below = [labels && labelKey(labels), caption && element("figcaption", null, caption)];
  return element("figure", null, heading, box, below);
}

function draw(box) {
  const { traces, layout, labels } = specs.get(box);
  const size = document.body.classList.contains("printing") ? 10 : 12;
  const dressed = (given) => ({
    gridcolor: "#e9ecef",
    linecolor: "#9aa3ab",
    zerolinecolor: "#9aa3ab",
    fixedrange: true,
    automargin: true,
    showline: true,
    separatethousands: true,
    exponentformat: "B",
    ...given,
    title: given.title.text ? { ...given.title, standoff: 6, font: { size } } : undefined,
  });
  const full = {
    font: { family: getComputedStyle(box).fontFamily, size, color: INK.color },
    width: box.clientWidth,
    height: box.clientHeight,
    margin: { l: 56, r: 12, t: 8, b: 24 },
    hoverlabel: { namelength: -1 },
    dragmode: false,
    ...layout,
    legend: {
      orientation: "h",
      x: 0,
      y: 1.01,
      yanchor: "bottom",
      traceorder: "normal",
      maxheight: 400,
      itemclick: false,
      itemdoubleclick: false,
      ...layout.legend,
    },
    xaxis: dressed(layout.xaxis),
    yaxis: dressed(layout.yaxis),
  };
  Plotly.newPlot(box, structuredClone(traces), structuredClone(full), { displayModeBar: false });
  if (isMap(layout)) annotateMap(box, labels, size - 1);
  box.dataset.size = sizeOf(box);
}

const sizeOf = (box) => `${box.clientWidth}x${box.clientHeight}`;
const undrawn = () =>
  [...document.querySelectorAll(".chart")].filter((box) => box.clientWidth && box.dataset.size !== sizeOf(box));

// Only charts within a screen of the view, one at a time and the nearest first, so that the page stays quick.
let turn;
function drawSoon() {
  clearTimeout(turn);
  const distance = (box) => Math.abs(box.getBoundingClientRect().top - innerHeight / 4);
  const near = undrawn().filter((box) => distance(box) < 1.5 * innerHeight);
  const [next] = near.sort((one, other) => distance(one) - distance(other));
  document.body.setAttribute("aria-busy", Boolean(next));
  if (next) turn = setTimeout(() => (next.isConnected && draw(next), drawSoon()));
}
