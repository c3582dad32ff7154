// The Curves study: an event's processes, their gaps against its size, and the forecasts that follow.
appendix("curves", "Outage and restore curves (Carrington, Dobson and Wang, 2021)", () => {
  if (!rows("events").length) return note("The record has no event.");
  const [area, menu] = chooseArea(false);
  const [predictions, seen] = [rows("predictions", { area }), rows("process_points", { area })];
  const reason = facts.has_counts ? "counts of customers out have no single outages" : "event_predictions says why";
  return [
    menus(menu),
    areaEvents(area),
    predictions.length
      ? [
          titled("The processes against event size", gapCharts(seen, predictions), formulas(area), overlaps(area)),
          titled("How long restoration takes", restorationForecasts(area, predictions), restorationBacktest(area)),
          customerHoursChart(seen, predictions),
        ]
      : note(`Restoration time cannot be forecast from an event's size here: ${reason}.`),
  ];
});

const bySize = (title, unit, traces, options) => chart(title, traces, logAxes(SIZE, unit, traces), options);

function gapCharts(seen, predictions) {
  const both = (observed, fitted) =>
    [
      ["outage", "Outages", BLUE],
      ["restore", "Restores", RED],
    ].flatMap(([process, name, pen]) => [
      points(seen, "event_size", (row) => observed(row, process), name, pen),
      line(predictions, "event_size", `${process}_${fitted}`, `${name}, fit`, pen),
    ]);
  const mean = (row, process) => row[`${process}_gap_mean_minutes`];
  const deviation = (row, process) => row[`${process}_gap_sd_minutes`];
  const rate = (row, process) => (mean(row, process) > 0 ? 60 / mean(row, process) : null);
  return [
    beside(
      bySize("Mean gap between outages, and between restores", "Minutes", both(mean, "gap_minutes")),
      bySize("Standard deviation of the gaps", "Minutes", both(deviation, "gap_sd_minutes")),
    ),
    bySize("Outage and restore rates", "Outages or restores an hour", both(rate, "rate_per_hour"), {
      caption: "Each point pools the gaps of all events of one size. A rate is an hour over the mean gap.",
    }),
  ];
}

const QUANTITIES = {
  outage_gap: "Gap between outages (minutes)",
  restore_gap: "Gap between restores (minutes)",
  first_restore_delay: "Time to first restore (minutes)",
  customers_per_outage: "Customers in an outage",
};

function formulas(area) {
  const term = (a, b) => a > 0 && `${number(a)}·exp(−${number(b)}·n)`;
  const formula = (statistic) => (row) => {
    const fit = row.cells.get(statistic);
    return fit && present([number(fit.c), term(fit.a1, fit.b1), term(fit.a2, fit.b2)]).join(" + ");
  };
  const fits = Object.keys(QUANTITIES).flatMap((quantity) => rows("process_fits", { area, quantity }));
  return table(
    "The fitted formulas, for an event of n outages",
    pivot(fits, (row) => row.quantity, "statistic"),
    [
      label("Quantity", (row) => QUANTITIES[row.quantity]),
      label("Mean", formula("mean")),
      label("Standard deviation", formula("sd")),
    ],
  );
}

const overlaps = (area) =>
  table(
    "How far outages and restores overlap",
    rows("overlaps", { area }),
    [
      label(SIZE, "size_band"),
      figure("Events", "events", count),
      figure("Mean overlap", "mean_overlap_fraction", share),
    ],
    {
      caption:
        "The share of an event between its first restore and its last outage. It is negative where every outage begins before the first restore.",
    },
  );

function restorationForecasts(area, predictions) {
  const events = points(rows("restore_durations", { area }), "event_size", "restore_duration_hours", "One event", GREY);
  const fitted = (name, title, pen) => line(predictions, "event_size", name, title, pen);
  const ours = [
    fitted("recommended_hours", "Typical event", BLUE),
    fitted("recommended_bound_hours", "95% bound", RED),
  ];
  const theirs = [
    fitted("study_hours", "Mean", BLUE),
    fitted("gamma_bound_hours", "95% gamma bound", RED),
    fitted("calibrated_bound_hours", "That bound, calibrated", GREEN),
  ];
  const layout = logAxes(SIZE, "First to last restore (hours)", [events, ...ours, ...theirs]);
  const under = (title, lines, caption) =>
    lines[0].y.some(known) && chart(title, [events, lines], layout, { caption, height: 340 });
  return [
    text(...predictions.filter((row) => [10, 100].includes(row.event_size)).map(expectation)),
    predictions.some((row) => row.has_lost) &&
      note("A forecast is left out for each size of event in which a naive one beat it on later years."),
    beside(
      under("The recommended forecast", ours, "Of the commonest sizes, a random sample of events may be drawn."),
      under("The study's forecast", theirs, "The calibrated bound is scaled to hold for 95% of this area's events."),
    ),
  ];
}

function customerHoursChart(seen, predictions) {
  const traces = [
    points(seen, "event_size", "mean_customer_hours", "Observed mean"),
    line(predictions, "event_size", "study_customer_hours", "The study's formula for the mean", RED),
    line(predictions, "event_size", "recommended_customer_hours", "Recommended, for a typical event", BLUE),
  ];
  const caption = sentences(
    "A few events with many customers lift the mean far above the typical event.",
    predictions.some((row) => row.has_formula_lost) &&
      "At some sizes a naive forecast beat the study's formula on later years, so do not quote it.",
  );
  return bySize("Customer hours against event size", "Customer hours", traces, { caption, height: 320 });
}

function expectation(row) {
  const [hours, bound] = known(row.recommended_hours)
    ? [row.recommended_hours, row.recommended_bound_hours]
    : [row.study_hours, row.calibrated_bound_hours];
  return (
    known(hours) &&
    `In an event of ${row.event_size} outages, expect ${number(hours, 2)} hours from the first restore to the last${known(bound) ? `, and 19 times in 20 no more than ${number(bound, 2)}` : ""}.`
  );
}

function restorationBacktest(area) {
  const tests = having(rows("backtests", { area }), "mean_absolute_error");
  if (!tests.length) return note("These forecasts could not be tested on later years.");
  const columns = [
    label("Size", (test) => SIZE_CLASSES[test.size_class]),
    figure("Events", "test_events", count),
    figure("Mean hours", "mean_observed"),
    figure("Mean error, recommended", "recommended_mean_absolute_error"),
    figure("Mean error, the study's", "mean_absolute_error"),
    figure("Mean error, naive", "naive_mean_absolute_error"),
    figure("Recommended 90% range held", "recommended_interval_held_percent", percent),
    figure("Gamma bound held", "gamma_bound_held_percent", percent),
    figure("Calibrated bound held", "calibrated_bound_held_percent", percent),
  ];
  const caption =
    "The naive forecast is the mean of the earlier events of that size. A useful forecast errs less, and a sound 95% bound holds about 95% of the time.";
  return table(`Fitted on the years before ${tests[0].first_test_year}, and tested on the rest`, tests, columns, {
    caption,
  });
}
