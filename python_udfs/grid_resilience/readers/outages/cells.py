"""Any column of the extract, out of the landed rows. So a new filter needs no file to be read again."""

import json
from typing import Any

import duckdb

from grid_resilience.readers.outages.roles import column_number


def landed_headers(files: duckdb.DuckDBPyRelation) -> list[str]:
    headers = {header for (text,) in files.select("headers").fetchall() for header in json.loads(text)}
    return sorted(filter(None, headers))


def landed_cell(name: str, files: duckdb.DuckDBPyRelation) -> str:
    """SQL for the cell under a role or a header, over the landed rows. It holds only numbers, never a user's text."""
    sheets = files.to_arrow_table().to_pylist()
    choices = "".join(f"when {sheet['sheet_number']} then {landed_column_number(name, sheet)} " for sheet in sheets)
    return f"nullif(cells[case sheet_number {choices}end], '')"


def landed_column_number(name: str, sheet: dict[str, Any]) -> int:
    """`sheet` is a row of inp_gridres__outage_files. 0 if it has no such column, since the cell 0 of a list is NULL."""
    roles = {role: json.loads(sheet["positions"])[f"{role}_position"] for role in json.loads(sheet["columns"])}
    return column_number(name, roles, json.loads(sheet["headers"])) or 0
