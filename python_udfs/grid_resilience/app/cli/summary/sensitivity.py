"""The summary's own figures that other defensible choices would move by more than chance does."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, digits, rows
from grid_resilience.app.cli.terminal import wrap

_SHOWN = 8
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
    group by figure, scenario, year
    -- A scenario's benefit is shown once: in minutes where the customers served are known.
    qualify scenario is null or figure = max(figure) over (partition by scenario)
    order by list_position($1, figure), scenario
"""


def lines(db: Warehouse) -> Iterator[str]:
    figures = rows(db, _SENSITIVE, list(_LABELS))
    if figures:
        yield "Other choices move these by more than their range above, or SAIDI by over a tenth (see sensitivity):"
    for row in figures[:_SHOWN]:
        ends, cause = f"{digits(row['lowest'])} to {digits(row['highest'])}", row["variation"].replace("_", " ")
        yield wrap("  ", f"{_LABELS[row['figure']].format(**row)}: {ends} (furthest: {cause})", 4)
    if len(figures) > _SHOWN:
        yield f"  and {len(figures) - _SHOWN} more"
