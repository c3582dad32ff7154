"""The extract's rows as the user's expectations see them, a few columns at a time so that memory stays small."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd
from duckdb import DuckDBPyRelation

from grid_resilience.readers.outages.cells import landed_cell

_BY_ROLE = {"id": "incident_id", "start": "started_at", "restore": "restored_at"} | {
    role: role for role in ("stage", "customers", "latitude", "longitude", "cause", "circuit", "customer_class")
}
_OF_OUTAGES = (*_BY_ROLE.values(), "outage_id", "source_file", "outcome", "duration_hours")
_OF_COUNTS = ("area", "observed_at", "customers_out", "area_name", "county", "state_name", "source_file")


@dataclass(frozen=True)
class ExtractRows:
    """Rows, and the SQL for each column that an expectation may name.

    Attributes:
        rows: the rows to check.
        typed: the SQL over `rows` for each name of a typed column.
        rows_with_cells: the same rows with all their cells, which cost more to read.
        cell: gives the SQL over `rows_with_cells` for any other header, whose column is text.
        headers: what an expectation on the table's columns sees.
        order: SQL that sorts the rows.
        place: SQL that tells a reader where to find a row.
    """

    rows: DuckDBPyRelation
    typed: dict[str, str]
    rows_with_cells: DuckDBPyRelation
    cell: Callable[[str], str]
    headers: list[str]
    order: str
    place: str

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys([*self.typed, *self.headers]))

    def is_empty(self) -> bool:
        return not self.rows.select("1").limit(1).fetchall()

    def frame(self, columns: Sequence[str]) -> pd.DataFrame:
        """These columns, in order. The index is what `places` takes."""
        values = ", ".join(map(self._sql, columns))
        table = self._numbered(values, columns).order("row_index").to_arrow_table()
        return table.remove_column(0).rename_columns(columns).to_pandas()

    def places(self, index: Sequence[int], column: str | None) -> list[str]:
        """Where each of these rows is, with its value in `column`."""
        value = self._sql(column) if column else "null"
        place = f"concat({self.place}, ' (' || left(({value})::varchar, 120) || ')')"
        wanted = f"list_contains({[int(row) for row in index]}::bigint[], row_index)"
        return [text for _, text in sorted(self._numbered(place, [column]).filter(wanted).fetchall())]

    def _sql(self, column: str) -> str:
        return self.typed.get(column) or self.cell(column)

    def _numbered(self, values: str, columns: Sequence[str | None]) -> DuckDBPyRelation:
        rows = self.rows if all(name in self.typed for name in columns if name) else self.rows_with_cells
        return rows.select(f"row_number() over (order by {self.order}) - 1 as row_index, {values}")


def outage_rows(rows: DuckDBPyRelation, cells: DuckDBPyRelation, files: DuckDBPyRelation) -> ExtractRows:
    """A column is one of ours, a role, or a header: typed if it has a role, and otherwise text."""
    sheets = files.order("sheet_number").select("headers, columns").fetchall()
    roles = {role: role for role in _BY_ROLE}
    for _, columns in sheets:
        roles |= {header: role for role, header in json.loads(columns).items() if role in _BY_ROLE}
    headers = list(dict.fromkeys(header for headers, _ in sheets for header in json.loads(headers) if header))
    typed = {name: _BY_ROLE[role] for name, role in roles.items()} | {name: name for name in _OF_OUTAGES}
    return ExtractRows(
        rows=rows,
        typed=typed,
        rows_with_cells=rows.set_alias("checked").join(cells.set_alias("landed"), "sheet_number, source_line"),
        cell=lambda header: landed_cell(header, files),
        headers=headers,
        order="sheet_number, source_line",
        place="source_file || ', line ' || source_line",
    )


def count_rows(counts: DuckDBPyRelation) -> ExtractRows:
    """Counts of customers out keep neither their headers nor their lines, so they go by our names."""
    return ExtractRows(
        rows=counts,
        typed={name: name for name in _OF_COUNTS} | {"customers": "customers_out"},
        rows_with_cells=counts,
        cell=str,
        headers=list(_OF_COUNTS),
        order="file_number, area, observed_at, customers_out",
        place="source_file || ', ' || area || ' at ' || strftime(observed_at, '%Y-%m-%d %H:%M UTC')",
    )
