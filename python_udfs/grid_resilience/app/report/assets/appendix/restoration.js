// Restoration time and customer hours against event size, with the test on later years.
appendix("restoration", "How long restoration takes", () => {
  if (!rows("predictions").length) return null;
  const [area, menu] = chooseArea(false);
  const [predictions, seen] = [rows("predictions", { area }), rows("process_points", { area })];
  if (!predictions.length) return [menus(menu), note("Restoration time cannot be forecast for this area.")];
  const observed = (name, title = "Observed mean", pen = INK) => points(seen, "event_size", name, title, pen);
  const fitted = (name, title, pen) => line(predictions, "event_size", name, title, pen);
  const bySize = (title, unit, traces, options) => chart(title, traces, logAxes(SIZE, unit, traces), options);
  const durations = [
    observed("mean_restore_duration_hours"),
    fitted("recommended_hours", "Recommended forecast", BLUE),
    fitted("study_hours", "Carrington, Dobson and Wang (2021)", RED),
    fitted("gamma_bound_hours", "Their 95% bound", GREEN),
    fitted("calibrated_bound_hours", "Calibrated 95% bound", PURPLE),
  ];
  const gaps = [
    observed("outage_gap_mean_minutes", "Outages", BLUE),
    fitted("outage_gap_minutes", "Their fit", BLUE),
    observed("restore_gap_mean_minutes", "Restores", RED),
    fitted("restore_gap_minutes", "Their fit", RED),
  ];
  const hours = having(predictions, "recommended_customer_hours").length
    ? "recommended_customer_hours"
    : "study_customer_hours";
  return [
    menus(menu),
    text(...predictions.filter((row) => [10, 100].includes(row.event_size)).map(expectation)),
    predictions.some((row) => row.has_lost) &&
      note("A forecast is left out for each size of event in which a naive one beat it on later years."),
    bySize("Restoration time against event size", "First to last restore (hours)", durations, {
      height: 320,
      caption:
        "Each point is the mean of all events of one size. The calibrated bound is set from how far this area's own events strayed.",
    }),
    restorationBacktest(area),
    beside(
      bySize("Time between outages, and between restores", "Minutes", gaps),
      bySize("Customer hours against event size", "Customer hours", [
        observed("mean_customer_hours"),
        fitted(hours, "Forecast", BLUE),
      ]),
    ),
  ];
});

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
    figure("Mean error, Carrington and others", "mean_absolute_error"),
    figure("Mean error, naive", "naive_mean_absolute_error"),
    figure("Their bound held", "gamma_bound_held_percent", percent),
    figure("Calibrated bound held", "calibrated_bound_held_percent", percent),
  ];
  const caption =
    "The naive forecast is the mean of the earlier events of that size. A useful forecast errs less, and a sound 95% bound holds about 95% of the time.";
  return table(`Fitted on the years before ${tests[0].first_test_year}, and tested on the rest`, tests, columns, {
    caption,
  });
}
