"""The plan, and how such a plan did on years that it had not seen."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, cell, digits, findings, rows, table, with_range
from grid_resilience.app.cli.terminal import wrap

_NAMED = 3
_OF_THE_SHEETS = (
    "outages_outside_inventory",
    "units_without_outages",
    "units_without_quantity",
    "units_listed_twice",
    "unused_columns",
)


def lines(db: Warehouse) -> Iterator[str]:
    for plan in rows(db, "select * from portfolio"):
        projects = rows(db, "select project, is_selected, filter from project_benefits order by rank")
        if plan["projects"]:
            yield from _plan(plan, projects)
            yield from _schedule(db)
            yield from _backtest(db)
        else:
            best = f" The best for their cost: {_names(projects)}." if plan["plan_for"] else ""
            yield f"Projects: {len(projects):,}.{best}"
            yield wrap("  ", plan["note"], 4)
        if (unmatched := _found(db, "project_matches_nothing", projects)) and plan["projects"] != 0:
            yield f"  No outage matches {_names(unmatched)}; project_benefits says why."
        if partly := _found(db, "project_value_matches_nothing", projects):
            yield f"  Some values of {_names(partly)} match no outage; project_benefits names them."
        if unfiltered := [row for row in projects if row["filter"] is None]:
            yield f"  With no filter, every outage is touched by {_names(unfiltered)}."
        yield from (wrap("  ", row["sentence"], 4) for row in findings(db, *_OF_THE_SHEETS))


def _found(db: Warehouse, code: str, projects: list[Row]) -> list[Row]:
    names = {row["subject"] for row in findings(db, code)}
    return [row for row in projects if row["project"] in names]


def _plan(plan: Row, projects: list[Row]) -> Iterator[str]:
    goal, gap = plan["plan_for"].replace("_", " "), plan["optimality_gap_percent"]
    yield (
        f"Plan: {plan['projects']:,} of {len(projects):,} projects for {plan['cost']:,.0f} of {plan['budget']:,.0f}, "
        f"{f'within {gap:.2g}% of ' if gap else ''}the best set for {goal}."
    )
    yield f"  {_names([row for row in projects if row['is_selected']])}."
    yield (
        f"  Expected to avoid {with_range(plan, 'expected_customer_hours_avoided_per_year')} customer hours a year"
        + ("." if plan["expected_share_percent"] is None else f", {plan['expected_share_percent']:.1f}% of all.")
    )
    year = f" with benefits in money of {plan['price_year']}" if plan["price_year"] else ""
    money = {
        f"benefit-cost ratio {{}}{year}": plan["benefit_cost_ratio"] and with_range(plan, "benefit_cost_ratio"),
        "it costs {} a year for each customer": plan["cost_per_customer_per_year"]
        and digits(plan["cost_per_customer_per_year"]),
    }
    if parts := [form.format(figure) for form, figure in money.items() if figure]:
        yield f"  {'; '.join(parts).capitalize()}."


def _schedule(db: Warehouse) -> Iterator[str]:
    years = rows(db, "from portfolio_years order by year")
    if len(years) > 1:
        figures = ("budget", "cost", "projects", "expected_customer_hours_avoided_per_year")
        body = [
            [str(row["year"]), *(cell(row[name]) for name in figures), digits(row["cost_per_customer"])]
            for row in years
        ]
        yield from table(["year", "budget", "spent", "projects", "hours avoided", "each customer pays"], body)
    for limit in rows(db, "from plan_limits"):
        kind, unit = limit["kind"].removesuffix("_percent").replace("_", " "), "%" * limit["kind"].endswith("percent")
        yield (
            f'  The limit "{limit["name"]}" {"binds" if limit["is_binding"] else "does not bind"}: '
            f"{digits(limit['achieved'])}{unit} against {kind} {digits(limit['bound'])}{unit}"
            f"{' a year' * limit['is_each_year']}."
        )


def _backtest(db: Warehouse) -> Iterator[str]:
    tests = {row["strategy"]: row for row in rows(db, "select * from plan_backtest where note is null")}
    if tests:
        shares = {name: f"{row['delivered_share_percent']:.1f}%" for name, row in tests.items()}
        yield (
            f"  Chosen before {tests['plan']['first_test_year']}, a plan promised "
            f"{tests['plan']['promised_share_percent']:.1f}% and delivered {shares['plan']}; "
            f"worst first delivered {shares['worst_first']}, and hindsight {shares['hindsight']}."
        )


def _names(projects: list[Row]) -> str:
    more = f" and {len(projects) - _NAMED:,} more" if len(projects) > _NAMED else ""
    return ", ".join(row["project"] for row in projects[:_NAMED]) + more
