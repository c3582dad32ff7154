// Maps, on plain axes, since tiles would need the network: their shapes, shades, labels and scale bars.
const KM_A_DEGREE = 111.2;
const KM_A_MILE = 1.609344;
const MOST_SHADES = 7;
const MOST_NUMBERED = 12;
// The most of a map that its labels may hide.
const LABELLED_SHARE = 0.1;

const grid = first("grid");
const gridPoint = (x, y) => [grid.west + x * grid.width, grid.south + y * grid.height];
const gridBlock = (x, y, side) => [
  gridPoint(x, y),
  gridPoint(x + side, y),
  gridPoint(x + side, y + side),
  gridPoint(x, y + side),
];
const square = ({ x, y }) => gridBlock(x, y, 1);

// A degree east is shorter than a degree north. Every map takes the grid's ratio, so that its squares are square.
function mapLayout() {
  const bare = { rangemode: "normal", zeroline: false, showgrid: false, nticks: 5, ticksuffix: "°", mirror: true };
  return {
    xaxis: axis("", bare),
    yaxis: axis("", { ...bare, scaleanchor: "x", scaleratio: grid.width / grid.height }),
    showlegend: true,
    margin: { l: 36, r: 8, t: 8, b: 44 },
  };
}
const isMap = (layout) => Boolean(layout.yaxis.scaleanchor);

const middleOf = (ring) =>
  [0, 1].map((side) => {
    const ends = ring.map((corner) => corner[side]);
    return Number(((Math.min(...ends) + Math.max(...ends)) / 2).toFixed(4));
  });

function polygons(rings, name, fillcolor, width, more) {
  const corners = rings.flatMap((ring) => [...ring, [null, null]]);
  return trace(corners, 0, 1, name, {
    mode: "lines",
    fill: "toself",
    fillcolor,
    line: { color: "#fff", width },
    hoverinfo: "name",
    hoveron: "fills",
    meta: { name, middles: rings.map(middleOf) },
    ...more,
  });
}

// What a map gives when it is copied, unless it has figures of its own.
function mapFields(traces) {
  const all = traces.flatMap(({ meta, x, y }) =>
    (meta.middles ?? x.map((east, n) => [east, y[n]])).map((place) => [meta.name, ...place]),
  );
  return ["Name", "Longitude", "Latitude"].map((header, n) => [header, all.map((row) => row[n])]);
}

// One hue from light to dark, so that the order survives any colour vision and a grey printer.
const shade = (part) =>
  `rgb(${[
    [214, 8],
    [231, 48],
    [246, 107],
  ].map(([light, dark]) => Math.round(light + part * (dark - light)))})`;

// Classes with round ends that hold all of `values`, lightest first. Maps that are compared share theirs.
function shades(values) {
  const sizes = values.filter(known);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const ends = (steps) =>
    Array.from({ length: 12 }, (_, power) => steps.map((step) => step * 10 ** power))
      .flat()
      .filter((end) => Number.isInteger(end) && end > least && end <= most);
  const finest = [
    [1, 1.5, 2, 3, 5, 7],
    [1, 2, 5],
    [1, 3],
  ]
    .map(ends)
    .find((list) => list.length < MOST_SHADES);
  const lows = [0, ...(finest ?? ends([1]).slice(0, MOST_SHADES - 1))];
  const isWhole = sizes.every(Number.isInteger);
  return lows.map((low, n) => {
    const high = lows[n + 1] ?? Infinity;
    const [from, to] = isWhole ? [Math.max(low, least), Math.min(high - 1, most)] : [low, high];
    const name = to === Infinity ? `${count(from)} or more` : [...new Set([from, to].map(count))].join("–");
    const color = shade((n + 0.5) / lows.length);
    return { name, color, holds: (value) => known(value) && value >= low && value < high };
  });
}

// An entry of the legend, with no shape on the map.
const legendKey = (name, color, more) => ({
  ...polygons([[]], name, color, 0, more),
  meta: { isKey: true },
  hoverinfo: "skip",
});

// Under the map, where it hides nothing: a round distance, of at most a third of the map's width.
function scaleBar({ xaxis, yaxis }) {
  const [west, east] = xaxis.range;
  const kmADegree = KM_A_DEGREE / yaxis.scaleratio;
  const third = ((east - west) * kmADegree) / 3;
  const km = [5, 2, 1].map((step) => step * 10 ** Math.floor(Math.log10(third))).find((each) => each <= third);
  const end = km / kmADegree / (east - west);
  const below = { xref: "paper", yref: "paper" };
  return {
    shape: {
      ...below,
      type: "rect",
      x0: 0,
      x1: end,
      ysizemode: "pixel",
      yanchor: 0,
      y0: -34,
      y1: -30,
      fillcolor: INK.color,
      line: { width: 0 },
    },
    label: {
      ...below,
      text: `${given(km)} km (${number(km / KM_A_MILE, 2)} miles)`,
      x: end,
      y: 0,
      xanchor: "left",
      yanchor: "middle",
      xshift: 4,
      yshift: -32,
      showarrow: false,
    },
  };
}

// A narrow map has numbers in place of its labels, and this list under it. style.css says when.
const labelKey = (labels) =>
  element(
    "ol",
    { class: "label-key" },
    labels.slice(0, MOST_NUMBERED).map(({ lines }) => element("li", null, lines.join(": "))),
  );

const AROUND = [0.7, 1.3, 2].flatMap((far) =>
  [-90, 90, 180, 0, -135, -45, 135, 45].map((degrees) =>
    [Math.cos, Math.sin].map((side) => far * Math.round(side((degrees * Math.PI) / 180))),
  ),
);

// Each label takes the nearest free place around its point. Later ones that find none are left out.
function placed(box, allLabels, size) {
  const isNumbered = box.parentElement.querySelector(":scope > .label-key")?.offsetParent;
  const labels = isNumbered
    ? allLabels.slice(0, MOST_NUMBERED).map((each, n) => ({ ...each, lines: [String(n + 1)] }))
    : allLabels;
  const plot = box.querySelector(".nsewdrag").getBBox();
  const along = (value, { range: [low, high] }) => (value - low) / (high - low);
  const taken = [];
  let room = LABELLED_SHARE * plot.width * plot.height;
  return labels.flatMap(({ x, y, lines }) => {
    const [left, top] = [along(x, box.layout.xaxis) * plot.width, (1 - along(y, box.layout.yaxis)) * plot.height];
    const shown = lines.map((each, n) => (n ? each : clipped(each, 22)));
    const [width, height] = [
      0.56 * size * Math.max(...shown.map((each) => each.length)) + 6,
      1.3 * size * shown.length + 6,
    ];
    const isFree = ([dx, dy]) =>
      Math.abs(left + dx - plot.width / 2) <= (plot.width - width) / 2 &&
      Math.abs(top + dy - plot.height / 2) <= (plot.height - height) / 2 &&
      taken.every(
        (other) =>
          Math.abs(other.left - left - dx) > (other.width + width) / 2 ||
          Math.abs(other.top - top - dy) > (other.height + height) / 2,
      );
    const offset = AROUND.map(([dx, dy]) => [dx * width, dy * height]).find(isFree);
    if (!offset || width * height > room) return [];
    room -= width * height;
    taken.push({ left: left + offset[0], top: top + offset[1], width, height });
    return {
      x,
      y,
      ax: offset[0],
      ay: offset[1],
      text: shown.map((each, n) => (n ? plain(each) : `<b>${plain(each)}</b>`)).join("<br>"),
      font: { size },
      bgcolor: "#ffffffe0",
      arrowhead: 6,
      arrowwidth: 1,
      arrowcolor: INK.color,
    };
  });
}

// These need the ranges that the map was drawn with.
function annotateMap(box, labels = [], size) {
  const { shape, label } = scaleBar(box.layout);
  Plotly.relayout(box, { shapes: [shape], annotations: [...placed(box, labels, size), label] });
}
