"""The IEEE 1366 indices of the last whole year, and their trend. Nothing is quoted that lost its backtest."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, has_counts, rows

_TRENDS = {"saidi_minutes": "SAIDI", "saifi": "SAIFI", "outages": "outages"}


def lines(db: Warehouse) -> Iterator[str]:
    kinds = rows(
        db,
        """
        from reliability
        where area = 'all' and not is_part_year and saidi_minutes is not null
        qualify year = max(year) over ()
        order by includes_major_event_days desc
        """,
    )
    if kinds:
        every_day, *ordinary = kinds
        names = ["SAIDI {} minutes", "SAIFI {}"]
        yield (
            f"In {every_day['year']}: {', '.join(map(str.format, names, _indices(every_day)))}"
            + "".join(f"; without major event days, {' and '.join(_indices(row))}" for row in ordinary)
            + "."
        )
        if has_counts(db):
            yield "From counts of customers out, so this SAIDI is not quite IEEE 1366's."
    trends = rows(
        db,
        """
        from weather_adjusted_trends
        where area = 'all' and not is_worse_than_naive and change_percent_per_year is not null
        order by list_position($1, metric) limit 1
        """,
        list(_TRENDS),
    )
    for trend in trends:
        percent, low, high = (trend[f"change_percent_per_year{end}"] for end in ("", "_low", "_high"))
        yield (
            f"In average weather, {_TRENDS[trend['metric']]} changed by {percent:+.1f}% a year "
            f"({low:+.1f}% to {high:+.1f}%){', which could be chance' * (low <= 0 <= high)}."
        )


def _indices(row: Row) -> list[str]:
    return [f"{row['saidi_minutes']:,.1f}", *([] if row["saifi"] is None else [f"{row['saifi']:.3f}"])]
