"""The extract's rows as Great Expectations sees them, a few columns at a time so that memory stays small."""

import json
from collections.abc import Sequence

import duckdb
import pandas as pd

from grid_resilience.readers.outages.cells import landed_cell

_ROWS = "gridres_input.inp_gridres__outage_rows"
_CELLS = "gridres_input.inp_gridres__outage_cells"
_FILES = "gridres_input.inp_gridres__outage_files"
_ROW_KEY = "(sheet_number::bigint << 40) + source_line"

# These are left out on purpose, so they are neither bad rows nor good ones.
ON_PURPOSE = (
    "planned", "excluded", "cancelled", "outside_period", "superseded", "restated",
    "total_row", "repeated_header", "not_a_record",
)  # fmt: skip

_BY_ROLE = {"id": "incident_id", "start": "started_at", "restore": "restored_at"} | {
    role: role for role in ("stage", "customers", "latitude", "longitude", "cause", "circuit", "customer_class")
}
_HAS_CUSTOMERS = f"(select bool_or(has_customers) from {_FILES})"
_OURS = {name: name for name in (*_BY_ROLE.values(), "outage_id", "source_file")} | {
    "customers": "if(customers_is_blank, null, customers)",
    "outcome": "coalesce(reason, 'kept')",
    "duration_hours": "date_diff('second', started_at, restored_at) / 3600",
    "days_until_restore": "if(reason is null, (epoch(restored_at) - epoch(now())) / 86400, null)",
    "customers_entry": f"if(reason is null and {_HAS_CUSTOMERS}, if(customers_is_blank, 'blank', 'given'), null)",
}
# Text with a handful of values, which pandas holds in a byte a row.
_CATEGORIES = ("outcome", "customers_entry")


class ExtractRows:
    """A column is one of ours, a role, or a header: typed if it has a role, and otherwise text."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection
        sheets = connection.execute(f"select headers, columns from {_FILES} order by sheet_number").fetchall()
        roles = {role: role for role in _BY_ROLE}
        for _, columns in sheets:
            roles |= {header: role for role, header in json.loads(columns).items() if role in _BY_ROLE}
        self.headers = list(dict.fromkeys(header for headers, _ in sheets for header in json.loads(headers) if header))
        self._typed = {name: _OURS[_BY_ROLE[role]] for name, role in roles.items()} | _OURS
        self._text = [header for header in self.headers if header not in self._typed]
        self.columns = [*self._typed, *self._text]

    def is_text_cell(self, column: str) -> bool:
        return column in self._text

    def frame(self, columns: Sequence[str]) -> pd.DataFrame:
        """These columns, in the order of the files. The index is what `lines` takes."""
        values = ", ".join(self._sql(name) for name in columns)
        query = f"select {_ROW_KEY}, {values} from {self._source(columns)} where (reason in {ON_PURPOSE}) is not true"
        table = self._connection.sql(f"{query} order by sheet_number, source_line").to_arrow_table()
        index = table.column(0).to_numpy()
        frame = table.remove_column(0).rename_columns(columns).to_pandas(categories=set(columns) & set(_CATEGORIES))
        return frame.set_axis(index)

    def lines(self, index: Sequence[int], column: str | None = None) -> list[str]:
        """The file and line of each of these rows, with its value in `column`, or why it was set aside."""
        remark = self._sql(column) if column and column != "outcome" else "rtrim(detail, '.')"
        query = f"""
            select
                source_file || ', line ' || source_line
                || coalesce(' (' || left(({remark})::varchar, 120) || ')', '')
            from {self._source([column or "outcome"])}
            where {_ROW_KEY} in ({", ".join(str(int(row)) for row in index)})
            order by sheet_number, source_line
        """
        return [text for (text,) in self._connection.execute(query).fetchall()] if index else []

    def _sql(self, column: str) -> str:
        return self._typed.get(column) or landed_cell(column, self._connection.table(_FILES))

    def _source(self, columns: Sequence[str]) -> str:
        needs_cells = any(map(self.is_text_cell, columns))
        return _ROWS + (f" join {_CELLS} using (sheet_number, source_line)" if needs_cells else "")
