// The Zones study: the weather zones, and each one's outages and restoration time in a storm.
appendix("zones", "Weather zones (Wang and others)", () => {
  const [zone_id, menu] = choose(
    "zone",
    "Zone",
    zones.map((zone) => [zone.zone_id, `${zoneName(zone)}: ${zone.zone_kind}`]),
  );
  if (!known(zone_id)) return note("Zones need single outages with coordinates, and a weather station near them.");
  const map = (kind) =>
    zoneMap(`${words(kind)} zones and their outages`, rows("zones", { zone_kind: kind }), "outages", {
      unit: "Outages",
      scale: zones,
      lines: (zone) => [zoneName(zone), counted(zone.outages, "outage")],
    });
  const zone = first("zones", { zone_id });
  const [fits, restoration] = [rows("fragility_fits", { zone_id }), rows("restoration_fits", { zone_id })];
  const columns = [
    label("Outages = a·exp(b·strength), by", (fit) => METHODS[fit.method]),
    figure("Storms", "storms", count),
    figure("a", "a"),
    figure("b", "b"),
  ];
  return [
    beside(map("wind"), map("precipitation")),
    menus(menu),
    beside(fragilityChart(zone, having(fits, "a")), zoneRestorationChart(zone, having(restoration, "c"))),
    table("Coefficients of the fits", having(fits, "a"), columns, {
      caption: "Small figures are 99% intervals.",
      area: ZONES,
    }),
    notes([zone, ...fits, ...restoration]),
    restorationMap(),
  ];
});

function restorationMap() {
  const [list, menu, scale] = chooseStorm();
  const lines = (zone) => [
    zoneName(zone),
    known(zone.hours) ? `${number(zone.hours)} hours` : "no forecast",
    ...(known(zone.outages) ? [`${outageCount(zone.outages)} outages`] : []),
  ];
  const options = { unit: "Hours", scale, lines, caption: sentences(forecastCoverage(list, "hours"), ONE_SCALE) };
  return [
    menus(menu),
    zoneMap("Hours until the last restore, if a storm came", list, "hours", options),
    notes(list, zoneName),
  ];
}

const FRACTIONS = Array.from({ length: 41 }, (_, n) => n / 40);

function fragilityChart({ zone_id, zone_kind }, fits) {
  const storms = rows("zone_storms", { zone_id });
  const curve = (fit, n) => {
    const strengths = FRACTIONS.map(
      (part) => fit.lowest_intensity + part * (fit.highest_intensity - fit.lowest_intensity),
    );
    return line(
      strengths,
      (x) => x,
      (x) => fit.a * Math.exp(fit.b * x),
      `Fit by ${METHODS[fit.method]}`,
      PENS[n],
    );
  };
  const unit = zone_kind === "wind" ? "Highest wind (m/s; 10 m/s is 22 mph)" : "Precipitation (inches of water)";
  const traces = [
    points(
      storms,
      "intensity",
      "outages",
      "Storm",
      INK,
      hover(storms, (storm) => day(storm.day)),
    ),
    fits.map(curve),
  ];
  return chart(
    "Outages against a storm's strength",
    traces,
    { xaxis: axis(unit, { rangemode: "normal" }), yaxis: axis("Outages") },
    {
      area: ZONES,
      caption: fits[0]?.storms > storms.length && `The ${storms.length} strongest storms. The fits use them all.`,
    },
  );
}

function zoneRestorationChart({ zone_id }, fits) {
  const seen = points(rows("zone_sizes", { zone_id }), "event_size", "hours", "Observed mean");
  const curve = ({ c, a1, b1, a2, b2, largest_event_size: largest, shortest_hours: shortest }) =>
    line(
      FRACTIONS.map((part) => largest ** part),
      (size) => size,
      (size) => Math.max(c - a1 * Math.exp(-b1 * size) - a2 * Math.exp(-b2 * size), shortest),
      "Fit",
      BLUE,
    );
  return chart(
    "Time to restore the zone",
    [seen, fits.map(curve)],
    {
      xaxis: logAxis(SIZE, seen.x),
      yaxis: axis("First outage to last restore (hours)"),
    },
    { area: ZONES },
  );
}
