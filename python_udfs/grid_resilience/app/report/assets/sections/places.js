// Where outages happen, and what a storm would bring. Maps are on plain axes, since tiles would need the network.
const zones = rows("zones");
const zoneName = (zone) => zone.station_name ?? zone.station;
// One hue from light to dark, so that the order survives any colour vision and a grey printer.
const shade = (part) =>
  `rgb(${[
    [214, 8],
    [231, 69],
    [246, 130],
  ].map(([light, dark]) => Math.round(light + part * (dark - light)))})`;

section("places", facts.has_counts ? "The places compared" : "Where the outages are", () => [
  densityMap(),
  areaTable(),
  placeRanking(),
]);

// A degree east is shorter than a degree north, by the cosine of the latitude.
function mapLayout(latitude, showlegend) {
  const bare = { rangemode: "normal", zeroline: false, showgrid: false, nticks: 6, ticksuffix: "°", mirror: true };
  const scaleratio = 1 / Math.max(Math.cos((latitude * Math.PI) / 180), 0.05);
  return {
    xaxis: axis("", bare),
    yaxis: axis("", { ...bare, scaleanchor: "x", scaleratio }),
    showlegend,
    margin: { l: 44, r: 8, t: 8, b: 24 },
  };
}

function polygons(rings, name, fillcolor, width, more) {
  const corners = rings.flatMap((ring) => [...ring, [null, null]]);
  return trace(corners, 0, 1, name, {
    mode: "lines",
    fill: "toself",
    fillcolor,
    line: { color: "#fff", width },
    hoverinfo: "name",
    hoveron: "fills",
    ...more,
  });
}

const grid = first("grid");
const gridPoint = (x, y) => [grid.west + x * grid.width, grid.south + y * grid.height];
const square = ({ x, y }) => [gridPoint(x, y), gridPoint(x + 1, y), gridPoint(x + 1, y + 1), gridPoint(x, y + 1)];

function densityMap() {
  const cells = rows("density");
  if (!grid) return null;
  const most = cells[0].outages;
  const lows = Array.from({ length: 10 }, (_, power) =>
    (most > 200 ? [1, 3] : [1, 2, 5]).map((step) => step * 10 ** power),
  )
    .flat()
    .filter((low) => low <= most);
  const traces = lows.map((low, n) => {
    const high = (lows[n + 1] ?? most + 1) - 1;
    const own = cells.filter((cell) => cell.outages >= low && cell.outages <= high);
    return polygons(
      own.map(square),
      low === high ? count(low) : `${count(low)}–${count(high)}`,
      shade((n + 0.3) / (lows.length - 0.7)),
      0,
    );
  });
  const labels = areas.flatMap((area) =>
    rows("area_places", { area: area.area }).map((place) => ({
      x: place.longitude,
      y: place.latitude,
      lines: [areaName(area), counted(area.outages, "outage")],
    })),
  );
  const caption = sentences(
    "Each label points to the middle of its area's outages.",
    labels.length > 12 && "Where labels would overlap, the smaller areas have none.",
    grid.cells > cells.length && `The ${count(cells.length)} busiest squares are drawn.`,
  );
  return chart(`Outages in each ${given(grid.cell_km)} km square`, traces, mapLayout(square(cells[0])[0][1], true), {
    caption,
    labels,
    height: 560,
  });
}

function areaTable() {
  const all = rows("areas");
  if (all.length < 2 || facts.has_counts) return null;
  const flag = (name) => ({ doubt: ({ area }) => sensitive({ area, figure: name }) });
  const columns = [
    label(AREA, areaName, { to: (area) => area.is_shown && { area: area.area, at: "reliability" } }),
    figure("Outages", "outages", count),
    figure("With a wind speed", "outages_with_wind", count),
    !all[0].customers_are_utility_wide && figure("Customers served", "customers_served", count),
    figure("Large events a year", "f_large", number, flag("f_large")),
  ];
  const caption = sentences(INTERVALS, "Each area has its own threshold for a large event.", menuLimit());
  return table("The areas, most outages first", all, columns, { caption, most: 8 });
}

function menuLimit() {
  const total = first("areas").areas;
  return (
    total > areas.length &&
    `The menus hold the ${areas.length} largest of ${count(total)}. The warehouse has the same results for all.`
  );
}

function placeRanking() {
  const ranking = rows("area_ranking");
  const columns = [
    label("Place", "area_name"),
    figure("Rank by SAIDI", "saidi_rank", count),
    figure("Time covered", "covered_percent", percent),
    figure("SAIDI (minutes a year)", "saidi_minutes_per_year"),
    figure("SALEDI", "saledi"),
    figure("Hours to restore", "hours_to_restore"),
  ];
  const caption = sentences(
    HISTORIES,
    "One threshold makes an event large in every place here. Hours to restore are the mean, over large events, from the peak to a tenth of it or the event's end.",
    menuLimit(),
  );
  return [
    table("The places, worst first", ranking, columns, { caption, most: 20 }),
    notes(ranking, (row) => row.area_name),
  ];
}

function zoneMap(title, list, name, lines, caption) {
  const drawn = having(list, "geojson");
  const most = Math.max(...having(drawn, name).map((zone) => zone[name]), 1e-9);
  const rings = (zone) => {
    const { type, coordinates } = JSON.parse(zone.geojson);
    return ({ Polygon: [coordinates], MultiPolygon: coordinates }[type] ?? [])
      .filter((polygon) => polygon.length)
      .map(([outline]) => outline);
  };
  const shaped = drawn.filter((zone) => rings(zone).length);
  if (!shaped.length) return null;
  const hatching = (zone) =>
    zone.is_extrapolated && {
      fillpattern: { shape: "/", fillmode: "overlay", fgcolor: RED.color, fgopacity: 0.7, size: 10, solidity: 0.12 },
    };
  const traces = shaped.map((zone) =>
    polygons(
      rings(zone),
      lines(zone).join(": "),
      known(zone[name]) ? shade(zone[name] / most) : "#dcdcdc",
      2,
      hatching(zone),
    ),
  );
  const labels = shaped.map((zone) => {
    const [outline] = rings(zone);
    const middle = (side) => outline.reduce((sum, corner) => sum + corner[side], 0) / outline.length;
    return { x: middle(0), y: middle(1), lines: lines(zone) };
  });
  return chart(title, traces, mapLayout(labels[0].y, false), { caption, labels, height: 300 });
}

const stormName = (row) =>
  row.zone_kind === "wind"
    ? `Wind of ${given(Math.round(100 * row.intensity) / 100)} m/s (${count(row.wind_mph)} mph)`
    : `${given(row.intensity)} inches of precipitation`;
// Tenths of an outage matter only where there are few.
const outageCount = orUnknown((value) =>
  (value >= 10 && value < 1000) || (Number.isInteger(value) && value < 10) ? count(value) : number(value),
);

// Returns each zone's forecast for the storm chosen, and the menu.
function chooseStorm() {
  const all = rows("zone_forecasts").map((row) => ({
    ...first("zones", { zone_id: row.zone_id }),
    outages: null,
    note: null,
    ...row,
    storm: `${row.zone_kind}-${row.intensity}`,
  }));
  if (!having(all, "outages").length) return [[]];
  const storms = pivot([...having(all, "outages"), ...all], (row) => row.storm, "zone_id");
  const [storm, menu] = choose(
    "storm",
    "Storm",
    storms.map((row) => [row.storm, stormName(row)]),
  );
  return [all.filter((row) => row.storm === storm), menu];
}

section("forecasts", "If a storm came", () => {
  const [list, menu] = chooseStorm();
  if (!list.length) return null;
  const { intensity, intensity_unit: unit } = list[0];
  const beyond = (zone) => zone.intensity - zone.highest_observed_intensity;
  const reach = (zone) => {
    if (zone.has_lost) return "Not quoted: a naive forecast did better on past storms";
    if (beyond(zone) > 0) return `${number(beyond(zone), 2)} ${unit} beyond the record`;
    return zone.is_extrapolated ? "Outside the record" : known(zone.outages) ? "Within the record" : "No forecast";
  };
  const columns = [
    label("Zone", zoneName),
    figure("Outages", "outages", outageCount),
    figure("Hours until the last restore", "hours", number, {
      also: (zone) => zone.recommended_method === "naive" && "the mean of past storms",
    }),
    figure(`Strongest storm seen (${unit})`, "highest_observed_intensity"),
    figure("Most outages seen", "most_observed_outages", count),
    label("Reach", reach),
  ];
  const lines = (zone) => [
    zoneName(zone),
    known(zone.outages) ? `${outageCount(zone.outages)} outages` : "no forecast",
    ...(beyond(zone) > 0 ? [`${number(beyond(zone), 2)} ${unit} past the record`] : []),
  ];
  const seen = having(list, "highest_observed_intensity").slice(0, 10);
  const reachLayout = { xaxis: axis(`Strength (${unit})`), yaxis: nameAxis(seen.map(zoneName)), showlegend: true };
  const reachTraces = [
    sidewaysBars(seen, "highest_observed_intensity", "Strongest storm seen", PALE),
    line(
      [-0.5, seen.length - 0.5],
      () => intensity,
      (y) => y,
      "This storm",
      RED,
    ),
  ];
  return [
    menus(menu),
    list.some((zone) => zone.is_extrapolated) &&
      caution("In some zones this storm lies outside the record. Treat a figure there as a guess."),
    beside(
      zoneMap(
        "Outages expected",
        list,
        "outages",
        lines,
        "A zone is the ground nearest to one weather station. Darker is more, grey has no forecast, and hatched is outside the record.",
      ),
      seen.length > 0 && chart("How far the forecast reaches", reachTraces, reachLayout, { height: 300 }),
    ),
    table("The forecast for each zone", list, columns, {
      caption: "Small figures are 95% intervals for one storm.",
      most: 6,
    }),
    notes(list, zoneName),
  ];
});
