// An area's own events, for the part on curves: the largest with their processes, and how sizes are spread.
const SIZE = "Event size (outages)";

function areaEvents(area) {
  const largest = rows("events", { area });
  const [id, eventMenu] = choose(
    "curve",
    "Curves of",
    largest.map((event) => [event.event_id, moment(event.started_at_local)]),
  );
  const columns = [
    label("Began (local time)", (event) => moment(event.started_at_local), {
      small: (event) => event.is_chained && "a chain of overlapping outages, not one storm",
    }),
    label("Part of the storm", (event) => event.storm_id && eventName(stormOf(event.storm_id)), {
      small: (event) => event.area_rank && `rank ${event.area_rank} in this area`,
    }),
    figure("Outages", "event_size", count),
    figure("Peak customers out", "peak_customers_out", count),
    figure("Customer hours", "customer_hours"),
    figure("Hours in all", "event_duration_hours"),
    figure("Hours from the peak to 90% restored", "hours_to_90_percent_restored"),
    figure("Highest wind at an outage (mph)", "peak_wind_mph", count),
  ];
  const caption = sentences(
    "Events are the studies' unit. One storm may be many of them, so their figures are not the storm's.",
    majorEvents.some((event) => event.is_curve_estimated) && "Peaks and curves of customers out are estimates.",
  );
  const title = having(largest, "storm_id").length
    ? "The largest event in each of the area's worst storms"
    : `The events with the most ${facts.has_counts ? "customer hours" : "outages"}`;
  return [
    notes(rows("areas", { area })),
    table(title, largest, columns, { caption }),
    menus(eventMenu),
    known(id) && eventCurves(id),
    beside(sizeChart(area), sizeTable(area)),
  ];
}

function eventCurves(event_id) {
  const [curve, counts] = [rows("area_event_curves", { event_id }), rows("count_curves", { event_id })];
  const layout = (unit) => ({ xaxis: axis("Hours since the event began"), yaxis: axis(unit) });
  const performance = (row) => row.restores_so_far - row.outages_so_far;
  const processes = [
    steps(curve, "since", "outages_so_far", "Outages so far", INK),
    steps(curve, "since", "restores_so_far", "Restores so far", RED),
    steps(curve, "since", performance, "Restores less outages", BLUE, shaded(BLUE)),
  ];
  const customers = [
    steps(curve, "since", "customers_out_so_far", "Interrupted so far", INK),
    steps(curve, "since", "customers_restored_so_far", "Restored so far", RED, { ...shaded(BLUE), fill: "tonexty" }),
    steps(counts, "since", "mended", "Customers out", BLUE, shaded(BLUE)),
    points(counts, "since", "raw", "Raw counts in dropouts of the feed", RED),
  ];
  return beside(
    chart("Outage, restore and performance curves", processes, layout("Outages"), {
      caption: "The shaded area is the event's outage hours.",
    }),
    chart("Customers during the event", customers, layout("Customers"), {
      caption: `The shaded area is its ${number(first("events", { event_id }).customer_hours)} customer hours.`,
    }),
  );
}

function sizeChart(area) {
  const traces = [points(rows("sizes", { area }), "event_size", "share_at_least_this_size", "Share", BLUE)];
  return chart("Share of events of this size or more", traces, logAxes(SIZE, "Share of events", traces));
}

const sizeTable = (area) =>
  table("Events by size", rows("size_classes", { area }), [
    label("Size", (row) => SIZE_CLASSES[row.size_class]),
    figure("Events", "events", count),
    figure("Outages", "outages", count),
    figure("Share of customer hours", "share_percent", percent),
    figure("Mean hours", "duration_hours"),
  ]);
