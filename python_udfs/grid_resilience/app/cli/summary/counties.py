"""With counts of customers out: the places side by side."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, cell, rows, table, with_range

_SHOWN = 8
_HEADER = ("place", "time covered", "SAIDI minutes a year", "SALEDI", "hours to restore")


def lines(db: Warehouse) -> Iterator[str]:
    places = rows(db, "from area_ranking order by saidi_rank, area")
    if not places:
        return
    yield "Places, worst first, with ranges of resampled histories. The table area_ranking has the notes:"
    figures = ("saidi_minutes_per_year", "saledi", "hours_to_restore")
    body = [
        [place["area_name"], cell(place["covered_percent"], ".1f") + "%", *(with_range(place, f) for f in figures)]
        for place in places[:_SHOWN]
    ]
    yield from table(_HEADER, body)
    if len(places) > _SHOWN:
        yield f"  and {len(places) - _SHOWN:,} more"
