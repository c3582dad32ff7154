"""What the parts of the summary share."""

from collections.abc import Iterator, Sequence
from typing import Any

import duckdb

Warehouse = duckdb.DuckDBPyConnection
Row = dict[str, Any]
WIDTH = 100
_LONGEST_NAME = 34


def rows(db: Warehouse, query: str, *parameters: Any) -> list[Row]:
    return db.sql(query, params=list(parameters)).to_arrow_table().to_pylist()


def findings(db: Warehouse, *codes: str) -> list[Row]:
    """The rows of `findings` with these codes, in their order."""
    query = "from findings where list_contains($1, code) order by list_position($1, code), subject"
    return rows(db, query, list(codes))


def has_counts(db: Warehouse) -> bool:
    return bool(rows(db, "select 1 from snapshots limit 1"))


def cell(value: float | None, form: str = ",.0f") -> str:
    return "-" if value is None else format(value, form)


def digits(value: float | None) -> str:
    """Three significant digits, or all that come before the point."""
    return cell(value, ",.0f" if abs(value or 0) >= 99.95 else ".3g")


def with_range(row: Row, column: str) -> str:
    """A figure, and after it its `_low` and `_high` if it has them."""
    low, high = row[f"{column}_low"], row[f"{column}_high"]
    return digits(row[column]) + ("" if low is None or high is None else f" ({digits(low)} to {digits(high)})")


def table(header: Sequence[str], body: Sequence[Sequence[str]]) -> Iterator[str]:
    """The first column is of names, under the table's title, and the others of figures. An empty one is left out."""
    named = [[f"  {_clipped(name)}", *figures] for name, *figures in body]
    first, *others = zip(header, *named, strict=True)
    columns = [first, *(column for column in others if set(column[1:]) != {"-"})]
    widths = [max(map(len, column)) for column in columns]
    for name, *figures in zip(*columns, strict=True):
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, figures, widths[1:])]).rstrip()


def _clipped(name: str) -> str:
    """In the middle, since the steps of a sweep differ at the end."""
    half = (_LONGEST_NAME - 2) // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}..{name[-half:]}"
