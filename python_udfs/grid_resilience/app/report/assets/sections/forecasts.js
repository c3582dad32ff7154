// What a storm of a given strength would bring, zone by zone.
const zones = rows("zones");
const zoneName = (zone) => zone.station_name ?? zone.station;
const ZONES = "By weather zone";
const ONE_SCALE = "A shade means the same for every storm in the menu.";

section("forecasts", "If a storm came", () => {
  const [list, menu, scale] = chooseStorm();
  if (!list.length) return null;
  const { unit, of } = strengthOf(list[0]);
  const beyond = (zone) => of(zone.intensity - zone.highest_observed_intensity);
  const stronger = (zone) => beyond(zone) > 0 && `${number(beyond(zone), 2)} ${unit} above any seen`;
  const standing = (zone) => {
    if (zone.has_lost) return "No forecast: on past storms, their plain average did better";
    if (!known(zone.outages)) return "No forecast";
    return stronger(zone) || (zone.is_extrapolated ? "Unlike any seen" : "Like storms seen");
  };
  const columns = [
    label("Zone", zoneName),
    figure("Outages", "outages", outageCount),
    figure("Hours until the last restore", "hours", number, {
      also: (zone) => zone.recommended_method === "naive" && "the average of past storms",
    }),
    figure(`Strongest storm seen (${unit})`, "strongest"),
    figure("Most outages seen", "most_observed_outages", count),
    label("This storm is", standing),
  ];
  const lines = (zone) => [
    zoneName(zone),
    known(zone.outages) ? `${outageCount(zone.outages)} outages` : "no forecast",
  ];
  const whyNone = list.map((zone) => (known(zone.outages) || zone.has_lost ? { ...zone, note: null } : zone));
  return [
    text(
      "A zone is the ground nearest to one weather station, and its forecast comes from the storms that it has had.",
      areas.length > 1 && "Zones are not areas, so the choice of an area does not apply here.",
    ),
    menus(menu),
    paragraph("caveat")(forecastCoverage(list, "outages")),
    having(list, "outages").some((zone) => zone.is_extrapolated) &&
      caution("Some zones have seen no storm like this one. Treat a figure there as a guess."),
    zoneMap("Outages expected", list, "outages", { unit: "Outages", scale, lines, caption: ONE_SCALE }),
    table("The forecast for each zone", list, columns, {
      caption: "Small figures are the range that 95 of 100 such storms should fall in.",
      most: 6,
      area: ZONES,
    }),
    notes(whyNone, zoneName),
  ];
});

// Wind is in mph, as everywhere in the main part.
const strengthOf = (row) =>
  row.zone_kind === "wind" ? { unit: "mph", of: (value) => value / 0.44704 } : { unit: "inches", of: (value) => value };
const stormName = (row) =>
  row.zone_kind === "wind"
    ? `Wind of ${count(row.wind_mph)} mph (${given(Math.round(100 * row.intensity) / 100)} m/s)`
    : `${given(row.intensity)} inches of precipitation`;
// Tenths of an outage matter only where there are few.
const outageCount = orUnknown((value) =>
  (value >= 10 && value < 1000) || (Number.isInteger(value) && value < 10) ? count(value) : number(value),
);

// Returns each zone's forecast for the storm chosen, the menu, and the forecasts for all storms.
function chooseStorm() {
  const all = rows("zone_forecasts").map((row) => ({
    ...first("zones", { zone_id: row.zone_id }),
    outages: null,
    note: null,
    ...row,
    storm: `${row.zone_kind}-${row.intensity}`,
    strongest: known(row.highest_observed_intensity) ? strengthOf(row).of(row.highest_observed_intensity) : null,
  }));
  if (!having(all, "outages").length) return [[]];
  const storms = pivot([...having(all, "outages"), ...all], (row) => row.storm, "zone_id");
  const [storm, menu] = choose(
    "storm",
    "Storm",
    storms.map((row) => [row.storm, stormName(row)]),
  );
  const list = all.filter((row) => row.storm === storm);
  return [list.sort((one, other) => (other.outages ?? -1) - (one.outages ?? -1)), menu, all];
}

const zonesTotal = (list, column) =>
  list.reduce((sum, { zone_id }) => sum + (first("zones", { zone_id })[column] ?? 0), 0);

// The records have no border of the territory, so its share is measured in outages.
function forecastCoverage(list, name) {
  const covered = having(list, name);
  if (!covered.length) return "No zone has a forecast for this storm.";
  const [ground, part] = [zonesTotal(covered, "area_km2"), zonesTotal(covered, "outages") / facts.outages];
  return sentences(
    `This forecast covers ${counted(covered.length, "zone")}${ground ? ` (${number(ground)} km²)` : ""},`,
    part < 1
      ? `where ${share(part)} of the utility's past outages were. It says nothing of the rest of the territory.`
      : "where all of the utility's past outages were.",
  );
}

// Wherever the utility has had outages, in blocks large enough to see.
function territory() {
  const cells = rows("density");
  const side = Math.ceil(Math.max(...cells.map(({ x, y }) => Math.max(x, y) + 1)) / 80);
  const corners = new Map(cells.map(({ x, y }) => [x - (x % side), y - (y % side)]).map((at) => [String(at), at]));
  return [...corners.values()].map(([x, y]) => gridBlock(x, y, side));
}

// Shades the zones by the column `name`, on a scale that holds all the rows of `scale`.
function zoneMap(title, list, name, { unit, scale, lines, caption }) {
  const rings = (zone) => {
    const { type, coordinates } = JSON.parse(zone.geojson);
    return ({ Polygon: [coordinates], MultiPolygon: coordinates }[type] ?? [])
      .filter((polygon) => polygon.length)
      .map(([outline]) => outline);
  };
  const shaped = having(list, "geojson").filter((zone) => rings(zone).length);
  if (!shaped.length) return null;
  const classes = having(scale, name).length ? shades(scale.map((zone) => zone[name])) : [];
  const blank = "#b9b4a8";
  const hatching = {
    fillpattern: { shape: "/", fillmode: "overlay", fgcolor: RED.color, fgopacity: 0.7, size: 10, solidity: 0.12 },
  };
  const isGuess = (zone) => zone.is_extrapolated && known(zone[name]);
  const shapeOf = (zone) =>
    polygons(rings(zone), lines(zone).join(": "), classes.find(({ holds }) => holds(zone[name]))?.color ?? blank, 1, {
      showlegend: false,
      ...(isGuess(zone) && hatching),
    });
  const isPart = zonesTotal(list, "outages") < facts.outages;
  const traces = [
    isPart && polygons(territory(), "In no zone", "#e4e1da", 0, { legendrank: 2000, hoverinfo: "skip" }),
    shaped.map(shapeOf),
    classes.map((each) => legendKey(each.name, each.color)),
    having(shaped, name).length < shaped.length && legendKey("No forecast", blank),
    shaped.some(isGuess) && legendKey("A guess", "#fff", hatching),
  ];
  const labels = having(shaped, name).map((zone) => {
    const [x, y] = middleOf(rings(zone)[0]);
    return { x, y, lines: lines(zone) };
  });
  const fields = () =>
    [label("Zone", zoneName), figure(unit, name, number, { also: (zone) => isGuess(zone) && "a guess" })].flatMap(
      (column) => columnFields({ ...column, cells: list.map(column.cell) }),
    );
  const layout = { ...mapLayout(), legend: { title: { text: unit } } };
  return chart(title, traces, layout, { caption, labels, fields, height: 400, area: ZONES });
}
