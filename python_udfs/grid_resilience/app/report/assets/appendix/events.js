// An area's own events: the largest with their curves, how sizes are spread, and the tests behind the risk indices.
const SIZE = "Event size (outages)";

appendix("area-events", "Events, area by area", () => {
  if (!rows("events").length) return null;
  const [area, areaMenu] = chooseArea(false);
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
    figure("Outages", "event_size", count),
    figure("Peak customers out", "peak_customers_out", count),
    figure("Customer hours", "customer_hours"),
    figure("Hours in all", "event_duration_hours"),
    figure("Hours from the peak to 90% restored", "hours_to_90_percent_restored"),
    figure("Highest wind at an outage (mph)", "peak_wind_mph", count),
  ];
  const caption = sentences(
    !facts.has_counts && "Events stop at an area's edge, so one storm may be several of them. Major events do not.",
    majorEvents.some((event) => event.is_curve_estimated) && "Peaks and curves of customers out are estimates.",
  );
  return [
    menus(areaMenu),
    notes(rows("areas", { area })),
    table(`The events with the most ${facts.has_counts ? "customer hours" : "outages"}`, largest, columns, { caption }),
    menus(eventMenu),
    known(id) && eventCurves(id),
    beside(sizeChart(area), sizeTable(area)),
    tailTests(area),
    riskByYear(area),
  ];
});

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
    steps(curve, "since", "customers_out_now", "Customers out", BLUE, shaded(BLUE)),
    steps(counts, "since", "mended", "Customers out", BLUE, shaded(BLUE)),
    points(counts, "since", "raw", "Raw counts in dropouts of the feed", RED),
  ];
  return beside(
    chart("Outage, restore and performance curves", processes, layout("Outages"), {
      caption: "After Carrington, Dobson and Wang (2021).",
    }),
    chart("Customers out during the event", customers, layout("Customers")),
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

const tailTests = (area) =>
  table(
    "Do the largest costs follow a power law?",
    having(rows("tail_tests", { area }), "p_value"),
    [
      label("Tail begins at", (test) =>
        test.cutoff_kind === "searched" ? "The best-fitting cutoff" : "The threshold",
      ),
      figure("Events in it", "tail_events", count),
      figure("Slope α", "alpha"),
      figure(
        "p-value",
        "p_value",
        orUnknown((value) => (value < 0.01 ? "below 0.01" : fixed(2)(value))),
      ),
      label("Verdict", (test) => (test.is_plausible ? "Plausible" : "Not a power law")),
    ],
    {
      caption:
        "The test of Clauset, Shalizi and Newman (2009). Where it fails, α only summarises the tail: do not extend its line.",
    },
  );

function riskByYear(area) {
  const years = having(rows("risk_by_year", { area }), "f_large");
  const columns = ["f_large", "saledi", "alpha", "lenori", "alec", "alcri"].map((name) =>
    figure(INDICES.get(name)[0], name),
  );
  const caption = sentences(
    INTERVALS,
    "All years use one threshold.",
    partYears(years),
    years.some((row) => row.alec < 0) &&
      "ALEC and ALCRI are negative where large events cost under $1 per customer; more such events then lower ALCRI.",
  );
  return (
    years.length > 1 && table("Every risk index, year by year", years, [label("Year", year), columns], { caption })
  );
}
