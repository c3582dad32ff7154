"""The summary's own figures that other defensible choices would move by more than chance does."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, digits, findings, rows
from grid_resilience.app.cli.terminal import wrap

_SHOWN = 8
_LONGEST_SETTING = 600
_LABELS = {
    "saidi_minutes": "SAIDI in {year}",
    "saidi_minutes_without_major_event_days": "SAIDI in {year} without major event days",
    "f_large": "large events a year",
    "saledi": "SALEDI",
    "alpha": "alpha",
    "saidi_minutes_avoided_per_year": "SAIDI minutes saved by {scenario}",
    "customer_hours_avoided_per_year": "customer hours saved by {scenario}",
}
_SENSITIVE = """
    select
        figure,
        scenario,
        year,
        min(lowest_value) as lowest,
        max(highest_value) as highest,
        first(variation order by abs(value - base_value) desc nulls last, variation) as variation
    from sensitivity
    where
        area = 'all' and is_sensitive and list_contains($1, figure)
        and (year is null or year = (
            select max(year) from reliability where not is_part_year and saidi_minutes is not null
        ))
        and not exists (
            from findings
            where code = 'benefit_rests_on_open_records' and subject = scenario
                or code = 'saidi_rests_on_open_records' and subject = year::varchar
                and sensitivity.figure = 'saidi_minutes'
        )
    group by figure, scenario, year
    -- A scenario's benefit is shown once: in minutes where the customers served are known.
    qualify scenario is null or figure = max(figure) over (partition by scenario)
    order by list_position($1, figure), scenario
"""


def _open_records(db: Warehouse) -> Iterator[str]:
    """Each headline that rests on records open for weeks, and once for those records, the line that sets them aside."""
    sentences: dict[str, list[str]] = {}
    for row in findings(db, "saidi_rests_on_open_records", "benefit_rests_on_open_records")[:_SHOWN]:
        sentences.setdefault(row["setting"], []).append(row["sentence"])
    for setting, found in sentences.items():
        yield from (wrap("", sentence) for sentence in found)
        if len(setting) > _LONGEST_SETTING:
            yield "  If they are false, correct them. The table findings has the setting that sets them aside."
        else:
            yield f"  If they are false, correct them or set\n  {setting}"


def lines(db: Warehouse) -> Iterator[str]:
    yield from _open_records(db)
    figures = rows(db, _SENSITIVE, list(_LABELS))
    if figures:
        yield "Other choices move these by more than their range above, or SAIDI by over a tenth (see sensitivity):"
    for row in figures[:_SHOWN]:
        ends, cause = f"{digits(row['lowest'])} to {digits(row['highest'])}", row["variation"].replace("_", " ")
        yield wrap("  ", f"{_LABELS[row['figure']].format(**row)}: {ends} (furthest: {cause})", 4)
    if len(figures) > _SHOWN:
        yield f"  and {len(figures) - _SHOWN} more"
