"""Gaps, rates, customer hours and restoration time against event size, with the bounds and their backtest."""

from collections.abc import Iterator

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Figure, Section, Table, Text
from grid_resilience.report.marts import Marts, Row
from grid_resilience.report.sections import sizes
from grid_resilience.report.wording import count, counted, figure, missing, notes, number, percent

EXAMPLE_SIZES = (10, 100)
RECOMMENDED = "recommended_restore_duration_hours"
# The columns that rest on each metric and skill of `backtests`.
JUDGED_BY = {
    ("restore_duration_hours", "skill_percent"): (
        "restore_duration_hours",
        "restore_duration_gamma_bound_hours",
        "restore_duration_calibrated_bound_hours",
    ),
    ("restore_duration_hours", "size_alone_skill_percent"): (RECOMMENDED,),
    ("customer_hours", "skill_percent"): ("customer_hours",),
    ("customer_hours", "size_alone_skill_percent"): ("recommended_customer_hours",),
}


def build(marts: Marts, area: Row) -> Iterator[Block]:
    predictions = marts.rows(
        f"""
        from event_predictions
        where area = ? and event_size > 1 and not is_extrapolated and restore_duration_hours is not null
        qualify event_size in {EXAMPLE_SIZES} or {charts.log_thinning("event_size")}
        order by event_size
        """,
        area["area"],
    )
    if not predictions:
        fits = marts.rows("from process_fits where area = ? order by quantity desc, statistic", area["area"])
        yield missing("Restoration time cannot be forecast.", fits)
        return
    points = marts.rows("from process_points where area = ? and event_size > 1 order by event_size", area["area"])
    if _withhold_losers(marts, area, predictions):
        yield Text("A forecast is left out for each size class in which a naive one beat it on later years.", "note")
    if finding := _finding(predictions):
        yield Text(finding)
    yield _duration_chart(points, predictions)
    yield from _poor_fit(points, predictions)
    yield from _backtest(marts, area)
    yield _gap_chart("outage", "Time between outages", points, predictions)
    yield _gap_chart("restore", "Time between restores", points, predictions)
    yield _rate_chart(predictions)
    yield _customer_hours_chart(points, predictions)


def _withhold_losers(marts: Marts, area: Row, predictions: list[Row]) -> bool:
    """Blanks each figure that did worse than naive, or that an earlier release lacks. Returns whether any did worse."""
    tests = {
        (row["size_class"], row["metric"]): row for row in marts.rows("from backtests where area = ?", area["area"])
    }
    any_lost = False
    for row in predictions:
        for (metric, skill), columns in JUDGED_BY.items():
            has_lost = (tests.get((row["size_class"], metric), {}).get(skill) or 0) < 0
            row |= {column: None if has_lost else row.get(column) for column in columns}
            any_lost |= has_lost
    return any_lost


def _finding(predictions: list[Row]) -> str:
    examples = [row for row in predictions if row["event_size"] in EXAMPLE_SIZES] or predictions[-1:]
    return " ".join(
        f"In an event of {row['event_size']} outages, expect {number(hours, 2)} hours from "
        "the first restore to the last"
        + ("." if bound is None else f", and 19 times in 20 no more than {number(bound, 2)} hours.")
        for row in examples
        for hours, bound in [_best(row)]
        if hours is not None
    )


def _best(row: Row) -> tuple[float | None, float | None]:
    """The hours and their 95% bound."""
    if row[RECOMMENDED] is not None:
        return row[RECOMMENDED], row[f"{RECOMMENDED}_high"]
    return row["restore_duration_hours"], row["restore_duration_calibrated_bound_hours"]


def _poor_fit(points: list[Row], predictions: list[Row]) -> Iterator[Text]:
    """Planners care most for the largest events, where the fits have least to go on."""
    largest, forecast = points[-1], predictions[-1]
    misses = [
        f"{number(forecast[name])} {unit} against the {number(largest[f'mean_{name}'])} observed"
        for name, unit in (("restore_duration_hours", "hours of restoration"), ("customer_hours", "customer hours"))
        if forecast[name] and largest[f"mean_{name}"] and not 0.5 <= forecast[name] / largest[f"mean_{name}"] <= 2
    ]
    if misses and forecast["event_size"] == largest["event_size"]:
        size = counted(largest["event_size"], "outage")
        gives = ", and ".join(misses)
        yield Text(f"The study's fit is poor for the largest event, of {size}: it gives {gives}.", "caution")


def _chart(title: str, unit: str, traces: list[charts.Spec], caption: str = "", wide: bool = False) -> Chart:
    x, y = ([value for trace in traces for value in trace[side]] for side in "xy")
    layout = charts.axes(charts.log_axis(sizes.SIZE, x), charts.log_axis(unit, y))
    return Chart(title, traces, layout, caption, "wide" if wide else "half")


def _observed(points: list[Row], column: str) -> charts.Spec:
    return charts.points(points, "event_size", column, "Observed mean")


def _duration_chart(points: list[Row], predictions: list[Row]) -> Chart:
    lines = {
        RECOMMENDED: "Recommended forecast",
        "restore_duration_hours": "The study's forecast",
        "restore_duration_gamma_bound_hours": "The study's 95% bound",
        "restore_duration_calibrated_bound_hours": "Calibrated 95% bound",
    }
    return _chart(
        "Restoration time against event size",
        "First to last restore (hours)",
        [
            _observed(points, "mean_restore_duration_hours"),
            *(
                charts.line(predictions, "event_size", column, name, pen)
                for (column, name), pen in zip(lines.items(), charts.PENS, strict=False)
            ),
        ],
        "Each point is the mean of all events of one size. The calibrated bound is set for each size class, so it "
        "may step between them.",
        wide=True,
    )


def _gap_chart(process: str, title: str, points: list[Row], predictions: list[Row]) -> Chart:
    return _chart(
        title,
        "Minutes",
        [
            _observed(points, f"{process}_gap_mean_minutes"),
            charts.line(predictions, "event_size", f"{process}_gap_minutes", "Fitted mean", charts.BLUE),
            charts.line(predictions, "event_size", f"{process}_gap_sd_minutes", "Standard deviation", charts.RED),
        ],
    )


def _rate_chart(predictions: list[Row]) -> Chart:
    return _chart(
        "Outage and restore rates",
        "Outages an hour",
        [
            charts.line(predictions, "event_size", "outage_rate_per_hour", "Beginning", charts.BLUE),
            charts.line(predictions, "event_size", "restore_rate_per_hour", "Being restored", charts.RED),
        ],
        "From the fitted means above. Where restores are slower than outages, a backlog builds.",
    )


def _customer_hours_chart(points: list[Row], predictions: list[Row]) -> Block:
    drawn = [name for name in ("recommended_customer_hours", "customer_hours") if any(r[name] for r in predictions)]
    if not drawn:
        return missing("Customer hours cannot be forecast.", predictions, "The extract has no customer counts.")
    forecast = charts.line(predictions, "event_size", drawn[0], "Forecast", charts.BLUE)
    return _chart("Customer hours", "Customer hours", [_observed(points, "mean_customer_hours"), forecast])


def _backtest(marts: Marts, area: Row) -> Iterator[Block]:
    tests = marts.rows(
        """
        from backtests
        where area = ? and metric = 'restore_duration_hours'
        order by list_position(['small', 'medium', 'large', 'all'], size_class)
        """,
        area["area"],
    )
    done = [test for test in tests if test["mean_absolute_error"] is not None]
    if not done:
        yield missing("The forecasts could not be tested on later years.", tests)
        return

    def held(test: Row, bound: str) -> Figure:
        tally = test[f"{bound}_bound_held"]
        detail = "" if tally is None else f"{count(tally)} of {count(test['test_events'])}"
        return Figure(percent(test[f"{bound}_bound_held_percent"]), detail)

    yield Table(
        f"Backtest: fitted on the years before {done[0]['first_test_year']}, and tested on the rest",
        [
            "Size class",
            "Mean restoration (hours)",
            "Mean error of the recommended forecast (hours)",
            "Mean error of the study's (hours)",
            "Mean error of a naive forecast (hours)",
            "The study's bound held",
            "The calibrated bound held",
        ],
        [
            [
                sizes.class_name(marts, test["size_class"]),
                figure(test["mean_observed"]),
                *(figure(test.get(f"{whose}mean_absolute_error")) for whose in ("recommended_", "", "naive_")),
                held(test, "gamma"),
                held(test, "calibrated"),
            ]
            for test in done
        ],
        "A sound 95% bound holds for about 95% of events, and a useful forecast errs less than the naive one.",
    )
    yield from notes(done, lambda test: f"{sizes.class_name(marts, test['size_class'])}, the study's forecast")


SECTION = Section(
    "How long restoration takes",
    "",
    build,
    {
        "Recommended forecast": "That of a typical event, by whichever of three curves erred least on years left out.",
        "The study's bound": "The time within which 95% of restorations should end, by Carrington, Dobson and Wang's "
        "formula (a gamma distribution).",
        "Calibrated bound": "The like, but set from how far this area's own events strayed from the forecast.",
        "Backtest": "A forecast made from the earlier years alone, and compared with what then happened.",
        "Naive forecast": "The mean of the earlier events of the same size class.",
        "Standard deviation": "How much single gaps differ from their mean.",
    },
)
