"""With counts of customers out in several places: the worst of them."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, cell, rows, table, with_range

_SHOWN = 3


def lines(db: Warehouse) -> Iterator[str]:
    places = rows(db, "from area_ranking order by saidi_rank, area")
    if len(places) < 2:
        return
    body = [
        [place["area_name"], with_range(place, "saidi_minutes_per_year"), cell(place["covered_percent"], ".1f") + "%"]
        for place in places[:_SHOWN]
    ]
    title = f"{len(places):,} places, in area_ranking. The worst:"
    yield from table([title, "SAIDI minutes a year (range)", "time covered"], body)
