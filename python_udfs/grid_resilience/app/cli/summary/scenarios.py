"""What each scenario would have saved the whole utility."""

from collections.abc import Iterable, Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, cell, findings, has_counts, rows, table, with_range
from grid_resilience.app.cli.terminal import wrap

_SHOWN = 12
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
        names = {row["scenario"] for row in rerun}
        found = findings(db, "erases_outages", "partial_wind_record")
        yield from _remarks((row["subject"], row["sentence"]) for row in found if row["subject"] in names)
        if has_counts(db):
            yield "  Only the customer hours within events are cut, and not those of quieter times."
    elif shown:
        yield "Scenarios:"
    yield from _remarks((row["scenario"], row["note"] or "No result.") for row in shown if row not in rerun)
    if len(scenarios) > len(shown):
        yield f"  and {len(scenarios) - len(shown)} more scenarios"


def _remarks(sentences: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Each sentence once, after the names of the scenarios that it is about."""
    names_by_sentence: dict[str, list[str]] = {}
    for name, sentence in sentences:
        names_by_sentence.setdefault(sentence, []).append(name)
    for sentence, names in names_by_sentence.items():
        yield wrap("  ", f"{', '.join(names)}: {sentence}", 4)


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
