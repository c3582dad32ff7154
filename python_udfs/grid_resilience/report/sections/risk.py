"""The risk of large events: cost exceedance, the indices, their trend and the power-law test."""

from collections.abc import Iterator

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Section, Table, Text
from grid_resilience.report.marts import Marts, Row
from grid_resilience.report.wording import (
    Formatter,
    count,
    estimate,
    figure,
    given,
    interval,
    missing,
    money,
    notes,
    number,
    share,
    year,
)
from grid_resilience.settings.analysis import STUDY_COST_PER_CUSTOMER_HOUR
from grid_resilience.stats.risk_tables import NEGATIVE_ALEC_NOTE

EXCEEDANCE = "Share of events that cost this or more"
INDICES: dict[str, tuple[str, Formatter]] = {
    "events_per_year": ("Events a year", number),
    "c_large": ("Large-cost threshold, per customer served", money),
    "p_large": ("Share of events that are large-cost", share),
    "f_large": ("Large-cost events a year", number),
    "alpha": ("Tail slope α", number),
    "saledi": ("SALEDI", number),
    "lenori": ("LENORI", number),
    "alec": ("ALEC", number),
    "alcri": ("ALCRI", number),
}


def build(marts: Marts, area: Row) -> Iterator[Block]:
    risk = area_risk(marts, area)
    if risk["f_large"] is None and risk["alpha"] is None:
        yield missing("The risk of large events cannot be measured.", [risk])
        return
    slope = f" The tail slope α is {number(risk['alpha'])}{interval(risk, 'alpha')}." * (risk["alpha"] is not None)
    yield Text(finding(marts, area) + slope)
    yield Text(cost_basis(marts), "caution")
    yield _exceedance_chart(marts, risk)
    yield Table(
        "Risk indices",
        ["Index", "Value", "95% interval"],
        [
            [label, figure(risk[name], write), figure(estimate(risk, name, write).uncertainty, str)]
            for name, (label, write) in INDICES.items()
        ],
    )
    yield from notes([risk])
    yield from _tail_tests(marts, area)
    yield from _trend(marts, area)


def area_risk(marts: Marts, area: Row) -> Row:
    return marts.first("from risk where area = ?", area["area"])


def finding(marts: Marts, area: Row) -> str:
    risk = area_risk(marts, area)
    if risk["f_large"] is None:
        return ""
    threshold = f"{money(risk['c_large_total'])} or more" if risk["c_large_total"] else "the most"
    if risk["c_large"] is not None:
        threshold += f" ({money(risk['c_large'])} per customer served)"
    text = f"Events that cost customers {threshold} came {number(risk['f_large'])} times a year"
    text += f"{interval(risk, 'f_large')}."
    if risk["alpha"] is not None and risk["alpha"] <= 2:
        text += " Their costs are so uneven that one event can outweigh many others, so averages are a poor guide."
    return text


def cost_basis(marts: Marts) -> str:
    """Says whose figure turns customer hours into money."""
    if cost := marts.settings["cost_per_customer_hour"]:
        return f"Costs assume ${given(cost)} for a customer hour, from the settings, unless its class has its own cost."
    return (
        f"Costs use ${STUDY_COST_PER_CUSTOMER_HOUR:.2f} (of 2022) for a customer hour, unless its class has a cost of "
        "its own. That is one study's figure for one utility: it serves to compare events, not as this utility's cost."
    )


def cost_column(risk: Row) -> tuple[str, str, float | None]:
    """The column to draw, its axis title and the threshold: per customer where their number is known."""
    if risk["c_large"] is None:
        return "total_cost", "Event cost ($)", risk["c_large_total"]
    return "cost_per_customer", "Event cost per customer served ($)", risk["c_large"]


def threshold_line(threshold: float | None, curve: list[Row]) -> charts.Spec:
    shares = charts.column(curve, "share_at_or_above")
    ends = [{"x": threshold, "y": y} for y in (min(shares) / 2, 2)] if threshold and shares else []
    return charts.line(ends, "x", "y", f"Threshold, {money(threshold)}", charts.GREY)


def _exceedance_chart(marts: Marts, risk: Row) -> Chart:
    cost, title, threshold = cost_column(risk)
    curve = marts.rows(
        f"""
        select {cost}, share_at_or_above, fitted_share from cost_exceedance
        where area = ? and {cost} > 0
        qualify {charts.log_thinning(f"{cost} desc", cost)}
        order by {cost}
        """,
        risk["area"],
    )
    tail = [row for row in curve if row["fitted_share"] is not None]
    return Chart(
        "Cost exceedance",
        [
            charts.points(curve, cost, "share_at_or_above", "Events", charts.BLUE),
            charts.line(tail[:1] + tail[-1:], cost, "fitted_share", f"Slope α = {number(risk['alpha'])}", charts.RED),
            threshold_line(threshold, curve),
        ],
        charts.log_axes(curve, cost, title, "share_at_or_above", EXCEEDANCE),
        "Both axes are logarithmic. The shallower the slope past the threshold, the likelier a far worse event.",
        "wide",
    )


def _tail_tests(marts: Marts, area: Row) -> Iterator[Block]:
    tests = marts.rows("from tail_tests where area = ? order by cutoff_kind", area["area"])
    done = [test for test in tests if test["p_value"] is not None]
    if not done:
        yield missing("Whether the tail is a power law cannot be tested.", tests)
    yield Table(
        "Is the tail a power law?",
        ["Tail begins at", "Cost", "Events in it", "Slope α", "p-value", "Verdict"],
        [
            [
                "The best-fitting cutoff" if test["cutoff_kind"] == "searched" else "The large-cost threshold",
                figure(test["cutoff"] or test["cutoff_total"], money),
                figure(test["tail_events"], count),
                figure(test["alpha"]),
                figure(f"{test['p_value']:.2f}" if test["p_value"] >= 0.01 else "below 0.01", str),
                "Plausible" if test["is_plausible"] else "Not a power law",
            ]
            for test in done
        ],
        "The test of Clauset, Shalizi and Newman. A power law, which is a straight line on the chart above, is "
        "plausible when the p-value is above 0.1. Where it is not, α only summarises the tail: do not extend the line.",
    )


def _trend(marts: Marts, area: Row) -> Iterator[Block]:
    years = [
        row | {"label": year(row)} for row in marts.rows("from risk_by_year where area = ? order by year", area["area"])
    ]
    if len(years) < 2:
        return
    caption = "Whiskers are 95% intervals: years whose whiskers overlap widely may differ by chance alone."
    for name, unit in (("f_large", "Large-cost events a year"), ("saledi", "SALEDI (no unit)")):
        trace = charts.points(years, "label", name, unit, charts.BLUE)
        whiskers = charts.whiskers(years, name, f"{name}_low", f"{name}_high", charts.BLUE)
        layout = charts.axes(charts.year_axis(years), charts.axis(unit))
        yield Chart(f"{INDICES[name][0]}, year by year", [trace | whiskers], layout, caption)
    shown = ("f_large", "alpha", "saledi", "lenori", "alec", "alcri")
    yield Table(
        "Every risk index, year by year",
        ["Year", *(INDICES[name][0] for name in shown)],
        [[row["label"], *(estimate(row, name) for name in shown)] for row in years],
        "All years use the same threshold. Small figures are 95% intervals. * marks part of a year."
        + f" {NEGATIVE_ALEC_NOTE}" * any((row["alec"] or 0) < 0 for row in years),
        folded=True,
    )


SECTION = Section(
    "The risk of large events",
    "",
    build,
    {
        "Large-cost event": "One whose cost to customers reaches the threshold: by default, the costliest tenth.",
        "Tail slope α": "How fast costlier events become rarer. At 1, ten times the cost is a tenth as likely.",
        "ALEC": "Average log event cost: the mean of log₁₀ of the large costs. It settles where a plain mean does not.",
        "ALCRI": "Annual log cost resilience index: ALEC times the large-cost events a year. Both shift with the "
        "cost of a customer hour and the number of customers, so compare them only like for like. Both are "
        "negative where a typical large cost is under $1 per customer, and more large events then lower ALCRI.",
        "SALEDI": "Large events a year, times how far they exceed the threshold (in logarithms). Lower is better.",
        "LENORI": "The like of SALEDI for the number of outages in an event.",
        "CVaR": "Conditional value at risk: the mean cost of the large-cost events. It is left out here, since it "
        "is unsteady where α is 2 or less.",
        "95% interval": "The range that chance alone leaves open, allowing for one storm making many events. Those "
        "of α and ALEC are the study's own, for independent events.",
    },
)
