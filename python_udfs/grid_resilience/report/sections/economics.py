"""What each scenario is worth to the whole utility: yearly benefits, benefit curves, and costs against benefits."""

from collections.abc import Iterator
from operator import itemgetter

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Section, Table
from grid_resilience.report.marts import Marts, Row, grouped
from grid_resilience.report.sections.benefits import NO_SCENARIOS, scenario_name
from grid_resilience.report.wording import (
    doubts,
    estimate,
    figure,
    given,
    listed,
    missing,
    money,
    notes,
    number,
    percent,
    share,
    with_both_doubts,
)

HOURS = "customer_hours_avoided_per_year"
MOST_BARS = 12
MOST_SWEEPS = 12
LEVERS = {
    "harden_percent": "Assumed reduction in outages (%)",
    "harden_mph": "Hardening (mph)",
    "fewer_customers_percent": "Assumed reduction in each outage's customers (%)",
    "shorter_percent": "Assumed reduction in each outage's duration (%)",
    "earlier_hours": "Restores earlier by (hours)",
    "faster_factor": "Restoration time, as a share of what it was",
    "wind_increase_mph": "Stronger wind (mph)",
    "storm_frequency_factor": "Events a year, as a multiple of what they were",
}


def build(marts: Marts) -> Iterator[Block]:
    rows = _whole_utility(marts)
    if not rows:
        yield NO_SCENARIOS
        return
    valued = [row for row in rows if row[HOURS] is not None]
    if not valued:
        yield missing("No scenario has a yearly benefit for the whole utility.", rows)
        return
    yield _benefit_chart(valued[:MOST_BARS])
    yield _benefit_table(valued)
    yield from notes(rows, itemgetter("scenario"))
    sweeps = [steps for name, steps in grouped(valued, "sweep").items() if name is not None]
    yield from map(_benefit_curve, sweeps[:MOST_SWEEPS])
    if not sweeps:
        yield missing("There is no benefit curve.", otherwise="Give a scenario a list of values to draw one.")
    if costed := [row for row in valued if row["benefit_cost_ratio"] is not None]:
        yield _cost_table(costed)
    else:
        yield missing(
            "Benefits are not set against costs.",
            otherwise="That takes the utility's own cost_per_customer_hour, and a scenario's cost and lifetime_years.",
        )


def finding(marts: Marts) -> str:
    """The first scenario that adds no harm, and the first with a cost: the user's order, not the most flattering."""
    valued = [row for row in _whole_utility(marts) if row[HOURS] is not None and row[HOURS] >= 0]
    costed = [row for row in valued if row["benefit_cost_ratio"] is not None]
    if not valued:
        return ""
    first = valued[0]
    text = (
        f"Under the scenario {first['scenario']} ({first['description'].rstrip('.')}), customers would have had "
        f"{number(first[HOURS])} fewer hours without power a year{doubts(first, HOURS)}.{_areas_left_out(marts, first)}"
    )
    for row in costed[:1]:
        text += (
            f" On its own assumptions, {row['scenario']} returns {money(row['benefit_cost_ratio'])} to customers for "
            f"each $1 spent{doubts(row, 'benefit_cost_ratio', money)}."
        )
    return text


def _areas_left_out(marts: Marts, scenario: Row) -> str:
    query = f"select area from scenario_economics where scenario = ? and {HOURS} is null order by area"
    areas = charts.column(marts.rows(query, scenario["scenario"]), "area")
    return f" Areas with no result count as unchanged: {listed(areas)}." * bool(areas)


def _whole_utility(marts: Marts) -> list[Row]:
    return marts.rows(
        """
        with listed as (
            select distinct on (scenario) scenario, scenario_number, description, sweep, sweep_setting, sweep_value
            from scenarios
            order by scenario, area
        )
        from scenario_economics join listed using (scenario)
        where area = 'all'
        order by scenario_number
        """
    )


def _benefit_chart(rows: list[Row]) -> Chart:
    bars = charts.bars(rows, "scenario", HOURS, "Benefit", charts.BLUE._replace(color=charts.PALE_BLUE))
    whiskers = charts.whiskers(rows, HOURS, f"{HOURS}_low", f"{HOURS}_high", charts.INK)
    sideways = {"x": bars["y"], "y": bars["x"], "orientation": "h", "error_x": whiskers["error_y"]}
    return Chart(
        "Customer hours avoided in an average year",
        [bars | sideways],
        charts.axes(charts.axis("Customer hours a year"), charts.axis("", type="category", autorange="reversed")),
        "Whiskers are ranges of resampled histories. The scenarios differ in cost, so a longer bar is not always the "
        "better buy.",
        "wide",
    )


def _benefit_table(rows: list[Row]) -> Table:
    return Table(
        "Avoided in an average year",
        ["Scenario", "Customer hours", "SAIDI (minutes)", "Cost to customers", "Owed to the one worst event"],
        [
            [
                scenario_name(row),
                with_both_doubts(row, HOURS),
                with_both_doubts(row, "saidi_minutes_avoided_per_year"),
                with_both_doubts(row, "customer_cost_avoided_per_year", money),
                figure(row["worst_event_share_percent"], percent),
            ]
            for row in rows
        ],
        "Small figures are ranges of resampled histories, and over the wind fits. A negative figure is harm added.",
    )


def _benefit_curve(steps: list[Row]) -> Chart:
    steps = sorted(steps, key=lambda step: step["sweep_value"])
    return Chart(
        f"Benefit curve of {steps[0]['sweep']}",
        [
            charts.band(steps, "sweep_value", f"{HOURS}_low", f"{HOURS}_high", "Resampled histories", charts.BLUE),
            charts.joined_points(steps, "sweep_value", HOURS, "Benefit", charts.BLUE),
            charts.line(steps, "sweep_value", f"{HOURS}_fit_low", "Lowest fit", charts.RED),
            charts.line(steps, "sweep_value", f"{HOURS}_fit_high", "Highest fit", charts.GREEN),
        ],
        charts.axes(
            charts.axis(LEVERS[steps[0]["sweep_setting"]], rangemode="normal"),
            charts.axis("Customer hours avoided a year"),
        ),
        "The lowest and highest fit show how much the choice of wind fit matters."
        * any(step[f"{HOURS}_fit_low"] is not None for step in steps),
    )


def _cost_table(rows: list[Row]) -> Table:
    return Table(
        f"Benefits against costs, discounted at {share(rows[0]['discount_rate'])} a year",
        [
            "Scenario",
            "Lifetime (years)",
            "Present value of costs",
            "Present value of benefits",
            "Benefit-cost ratio",
            "Ratio without the worst event",
            "Payback (years)",
        ],
        [
            [
                row["scenario"],
                figure(row["lifetime_years"], given),
                figure(row["present_value_of_costs"], money),
                estimate(row, "present_value_of_benefits", money),
                with_both_doubts(row, "benefit_cost_ratio"),
                figure(row["benefit_cost_ratio_without_worst_event"]),
                estimate(row, "payback_years"),
            ]
            for row in rows
        ],
        "Small figures are ranges of resampled histories.",
    )


SECTION = Section(
    "What the investments are worth",
    "For the whole utility, all areas together. Every figure holds only if the scenario's assumption does.",
    build,
    {
        "Range of resampled histories": "How far the benefit would differ had the record's storms come more or less "
        "often. The long-run mean can well lie above it, since a worse storm may be missing from the record.",
        "Present value": "Future money counted at what it is worth today. Amounts are written with $, in the "
        "currency of the settings.",
        "Benefit-cost ratio": "Customers' avoided costs over the investment's costs. Above 1, it pays.",
        "Owed to the one worst event": "Where this share is high, the case rests on one storm.",
    },
)
