"""Any column of the extract, out of the landed rows. So a new filter needs no file to be read again."""

import json
from typing import Any

import duckdb

from grid_resilience.readers.outages.roles import positions_of


def landed_headers(files: duckdb.DuckDBPyRelation) -> list[str]:
    headers = {header for (text,) in files.select("headers").fetchall() for header in json.loads(text)}
    return sorted(filter(None, headers))


def landed_cell(name: str, files: duckdb.DuckDBPyRelation) -> str:
    """SQL for the cell under a role or a header, over the landed rows. It holds only numbers, never a user's text."""
    sheets = files.to_arrow_table().to_pylist()
    choices = "".join(f"when {sheet['sheet_number']} then {_position(name, sheet)} " for sheet in sheets)
    return f"nullif(cells[case sheet_number {choices}end], '')"


def _position(name: str, sheet: dict[str, Any]) -> int:
    """Counted from 1. The cell 0 of a list is NULL."""
    if name in json.loads(sheet["columns"]):
        return json.loads(sheet["positions"])[f"{name}_position"]
    return next((position + 1 for position in positions_of(name, json.loads(sheet["headers"]))), 0)
