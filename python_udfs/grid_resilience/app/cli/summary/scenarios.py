"""What each scenario would have saved the whole utility."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, cell, has_counts, rows, table, with_range
from grid_resilience.app.cli.terminal import wrap
from grid_resilience.settings.scenarios import ERASES_OUTAGES

_SHOWN = 12
_MOST_OF_THE_RECORD = 0.95
_UNITS = {"saidi_minutes_avoided_per_year": "SAIDI minutes", "customer_hours_avoided_per_year": "customer hours"}
_METRICS = ("outage_hours", "customer_hours")
_SCENARIOS = """
    with changes as (
        select
            scenario,
            max(change_percent) filter (where metric = 'outage_hours') / 100 as outage_hours,
            max(change_percent) filter (where metric = 'customer_hours') / 100 as customer_hours
        from scenario_benefits
        where area = 'all' and size_class = 'all'
        group by scenario
    )
    from scenario_economics
    inner join (select distinct scenario, scenario_number from scenarios) using (scenario)
    left join changes using (scenario)
    where area = 'all'
    order by scenario_number
"""


def lines(db: Warehouse) -> Iterator[str]:
    scenarios = rows(db, _SCENARIOS)
    shown = scenarios[:_SHOWN]
    rerun = [row for row in shown if any(row[metric] is not None for metric in _METRICS)]
    if rerun:
        yield "Scenarios, against history. Read each one's note in scenario_economics before you quote it:"
        yield from _table(rerun)
        if erasing := [row["scenario"] for row in rerun if ERASES_OUTAGES in (row["note"] or "")]:
            caution = "shortens many outages to nothing, and so rests on the link settings. shorter_percent does not."
            yield wrap("  ", f"{', '.join(erasing)}: faster_factor {caution}", 4)
        (record,) = rows(db, "select max(period_years) as years from areas")
        of_less = [row for row in rerun if row["years"] and row["years"] < _MOST_OF_THE_RECORD * (record["years"] or 0)]
        if of_less and not has_counts(db):
            caution = "the yearly saving is from the time with wind readings, the percentages from the whole record."
            yield wrap("  ", f"{', '.join(row['scenario'] for row in of_less)}: {caution}", 4)
        if has_counts(db):
            yield "  Only the customer hours within events are cut, and not those of quieter times."
    elif shown:
        yield "Scenarios:"
    names_by_note: dict[str, list[str]] = {}
    for row in shown:
        if row not in rerun:
            names_by_note.setdefault(row["note"] or "No result.", []).append(row["scenario"])
    for note, names in names_by_note.items():
        yield wrap("  ", f"{', '.join(names)}: {note}", 4)
    if len(scenarios) > len(shown):
        yield f"  and {len(scenarios) - len(shown)} more scenarios"


def _table(scenarios: list[Row]) -> Iterator[str]:
    yearly = [column for column in _UNITS if any(row[column] is not None for row in scenarios)][:1]
    header = [
        "scenario",
        *(metric.replace("_", " ") for metric in _METRICS),
        *(f"{_UNITS[column]} saved a year (range of resampled histories)" for column in yearly),
    ]
    body = [
        [
            row["scenario"],
            *(cell(row[metric], "+.1%") for metric in _METRICS),
            *(with_range(row, column) for column in yearly),
        ]
        for row in scenarios
    ]
    return table(header, body)
