// Where outages happen, and the areas side by side.
section("places", facts.has_counts ? `${WHOLE} compared` : "Where the outages are", () => [
  densityMap(),
  areaTable(),
  placeRanking(),
]);

function densityMap() {
  const cells = rows("density");
  if (!grid) return null;
  const traces = shades(distinct(cells, "outages")).map(({ name, color, holds }) => {
    const own = cells.filter((cell) => holds(cell.outages));
    return own.length ? polygons(own.map(square), name, color, 0) : legendKey(name, color);
  });
  const labels = areas.flatMap((area) =>
    rows("area_places", { area: area.area }).map((place) => ({
      x: place.longitude,
      y: place.latitude,
      lines: [areaName(area), counted(area.outages, "outage")],
    })),
  );
  const caption = sentences(
    areas.length > 1 && "The map shows the whole utility, whichever area is chosen.",
    labels.length > 0 && "Each label points to the middle of its area's outages.",
    labels.length > 4 && "Where there is no room, the smaller areas have none.",
    grid.cells > cells.length && `The ${count(cells.length)} busiest squares are drawn.`,
  );
  const fields = () => [
    ["Longitude", cells.map((cell) => middleOf(square(cell))[0])],
    ["Latitude", cells.map((cell) => middleOf(square(cell))[1])],
    ["Outages", cells.map((cell) => cell.outages)],
  ];
  return chart(`Outages in each ${given(grid.cell_km)} km square`, traces, mapLayout(), {
    caption,
    labels,
    fields,
    height: 520,
  });
}

function areaTable() {
  const all = rows("areas");
  if (all.length < 2 || facts.has_counts) return null;
  const columns = [
    label(AREA, areaName, { to: (area) => area.is_shown && { area: area.area, at: "reliability" } }),
    figure("Outages", "outages", count),
    figure("Share of the utility's outages", "part", percent, {
      of: ({ outages }) => ({ part: (100 * outages) / facts.outages }),
    }),
    !all[0].customers_are_utility_wide && figure("Customers served", "customers_served", count),
  ];
  return table("The areas, most outages first", all, columns, { caption: menuLimit(), most: 8 });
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
  if (ranking.length < 2) return null;
  const columns = [
    label(AREA, "area_name"),
    figure("Rank", "saidi_rank", count),
    figure("Minutes a year without power, for its average customer", "saidi_minutes_per_year"),
    figure("Hours to restore", "hours_to_restore"),
    figure("Share of the time with counts", "covered_percent", percent),
  ];
  const caption = sentences(
    "The rank is by minutes without power. Small figures show how far each could move had some weeks come more often and others less.",
    "Hours to restore run from the peak until 90% are back. They average those of a place's spells without power that are among the worst tenth of all places.",
    menuLimit(),
  );
  return table(`${WHOLE}, worst first`, ranking, columns, { caption, most: 20 });
}
