"""What the best scenarios would have spared. The plan has its own lines, with the hours to expect of it."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, findings, rows, table, with_range
from grid_resilience.app.report.wording import listed

_SHOWN = 5
_HOURS = "customer_hours_avoided_per_year"
_SCENARIOS = f"""
    from scenario_economics
    where area = 'all' and scenario not in (select scenario from scenarios where is_plan)
    order by {_HOURS} desc, scenario
"""


def lines(db: Warehouse) -> Iterator[str]:
    scenarios = rows(db, _SCENARIOS)
    if not scenarios:
        return
    valued = [row for row in scenarios if row[_HOURS] is not None]
    overstated = {row["subject"] for row in findings(db, "erases_outages")}
    if valued:
        header = ["Scenarios would have spared, a year:", "customer hours (range)", "SAIDI minutes (range)"]
        yield from table(header, [_cells(row, overstated) for row in valued[:_SHOWN]])
    if any(row["scenario"] in overstated for row in valued[:_SHOWN]):
        yield "  * Overstated: it shortens some outages to nothing, which no crew can do."
    if lacking := [row["scenario"] for row in scenarios if row[_HOURS] is None]:
        yield f"  No figure for the scenario{'s' * (len(lacking) > 1)} {listed(lacking)}."
    more = f"{len(valued) - _SHOWN:,} more, and " * (len(valued) > _SHOWN)
    yield f"  The table scenario_economics has {more}each one's note. Read it before you quote one."


def _cells(row: Row, overstated: set[str]) -> list[str]:
    name = "* " * (row["scenario"] in overstated) + row["scenario"]
    return [name, with_range(row, _HOURS), with_range(row, "saidi_minutes_avoided_per_year")]
