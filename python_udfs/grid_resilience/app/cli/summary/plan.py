"""The plan, and what in the sheets of projects does not meet the outages."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, digits, findings, rows, with_range
from grid_resilience.app.report.wording import listed

_OF_THE_SHEETS = (
    "outages_outside_inventory",
    "units_without_outages",
    "units_without_quantity",
    "units_listed_twice",
    "unused_columns",
)


def lines(db: Warehouse) -> Iterator[str]:
    for plan in rows(db, "select * from portfolio"):
        projects = rows(db, "select project, filter from project_benefits order by rank")
        if plan["projects"]:
            yield from _plan(plan, len(projects))
        else:
            best = f" The best for their cost: {_names(projects)}." if plan["plan_for"] else ""
            yield f"Projects: {len(projects):,}.{best}"
            yield f"  {plan['note']}"
        if (unmatched := _found(db, "project_matches_nothing", projects)) and plan["projects"] != 0:
            yield f"  No outage matches {_names(unmatched)}; project_benefits says why."
        if partly := _found(db, "project_value_matches_nothing", projects):
            yield f"  Some values of {_names(partly)} match no outage; project_benefits names them."
        if unfiltered := [row for row in projects if row["filter"] is None]:
            yield f"  With no filter, every outage is touched by {_names(unfiltered)}."
        yield from (f"  {row['sentence']}" for row in findings(db, *_OF_THE_SHEETS))


def _found(db: Warehouse, code: str, projects: list[Row]) -> list[Row]:
    names = {row["subject"] for row in findings(db, code)}
    return [row for row in projects if row["project"] in names]


def _plan(plan: Row, candidates: int) -> Iterator[str]:
    goal, gap = "gain" if plan["plan_for"] == "net_present_value" else "hours", plan["optimality_gap_percent"]
    yield (
        f"Plan: {plan['projects']:,} of {candidates:,} projects for {plan['cost']:,.0f} of {plan['budget']:,.0f}, "
        f"{f'within {gap:.2g}% of' if gap else 'with'} the most {goal} possible."
    )
    yield (
        f"  Expected to spare {with_range(plan, 'expected_customer_hours_avoided_per_year')} customer hours a year"
        + (
            "."
            if plan["expected_share_percent"] is None
            else f", {plan['expected_share_percent']:.1f}% of all such hours."
        )
    )
    prices = f"your prices in money of {plan['price_year']}" if plan["price_year"] else "your prices"
    money = [
        plan["benefit_cost_ratio"] and f"returns {with_range(plan, 'benefit_cost_ratio')} on each 1 at {prices}",
        plan["cost_per_customer_per_year"]
        and f"costs each customer {digits(plan['cost_per_customer_per_year'])} a year",
    ]
    if parts := [part for part in money if part]:
        yield f"  It {', and '.join(parts)}."


def _names(projects: list[Row]) -> str:
    return listed([row["project"] for row in projects])
