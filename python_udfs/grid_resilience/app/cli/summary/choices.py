"""The settings that the record chose, as lines to paste."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Warehouse, rows


def lines(db: Warehouse) -> Iterator[str]:
    if chosen := rows(db, "select settings_line from choices"):
        yield "Chosen from the record; the table choices says why. To keep them for later runs, add to your settings:"
        yield from (f"  {row['settings_line']}" for row in chosen)
