"""The whole utility's IEEE 1366 indices in its last whole year."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, has_counts, rows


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
        name = "The places chosen" if has_counts(db) else "Whole utility"
        yield f"{name} in {kinds[0]['year']}: {'; without major event days, '.join(map(_indices, kinds))}."
        if has_counts(db):
            yield "  From counts of customers out, so this SAIDI is not quite IEEE 1366's: see its note in reliability."


def _indices(row: Row) -> str:
    return f"SAIDI {row['saidi_minutes']:,.1f} minutes" + (
        "" if row["saifi"] is None else f", SAIFI {row['saifi']:.3f}"
    )
