"""The table inp_gridres__kept_columns: the columns of the extract that the setting `keep_columns` names."""

import re

import pyarrow as pa
from duckdb import DuckDBPyRelation

from grid_resilience.errors import SettingsError
from grid_resilience.readers.outages.cells import landed_cell, landed_column_number
from grid_resilience.readers.relations import relation_columns
from grid_resilience.settings import Settings
from grid_resilience.tables import TEXT

_PLAIN_TYPE = re.compile(r"BOOLEAN|U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\)|DATE|TIME")


def kept_columns(
    settings: Settings,
    outages: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    files: DuckDBPyRelation,
    relation: DuckDBPyRelation,
) -> pa.Table:
    """`outage_id` and the kept columns; no rows if there are none. A merged incident takes its first stage's."""
    if not settings.keep_columns or not len(files):
        return pa.schema({"outage_id": TEXT}).empty_table()
    values = [
        f'try_cast({landed_cell(header, files)} as {_column_type(header, settings, files, relation)}) as "{name}"'
        for name, header in _headers_by_name(settings.keep_columns).items()
    ]
    rows = outages.select("outage_id, sheet_number, source_line").join(cells, "sheet_number, source_line")
    return rows.select(", ".join(["outage_id", *values])).to_arrow_table()


def snake_case(header: str) -> str:
    """Only letters, digits and underscores: feeder_id for "Feeder ID" or "FeederID"."""
    spaced = re.sub(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", header)
    return "_".join(re.findall(r"[^\W_]+", spaced.lower()))


def _headers_by_name(headers: list[str]) -> dict[str, str]:
    """The mart refuses the names of its other columns itself."""
    named: dict[str, str] = {}
    for header in headers:
        name = snake_case(header)
        if not name:
            raise SettingsError(f'keep_columns: "{header}" has no letter or digit. Rename it in the extract.')
        if name == "outage_id" or named.setdefault(name, header) != header:
            raise SettingsError(
                f"keep_columns: the table outages would have two columns called {name}. "
                f'Leave "{header}" out, or rename it in the extract.'
            )
    return named


def _column_type(header: str, settings: Settings, files: DuckDBPyRelation, relation: DuckDBPyRelation) -> str:
    """A file's columns are text. A relation's instants become timestamps in UTC, like all of ours."""
    if not settings.outages_relation:
        return "VARCHAR"
    (sheet,) = files.to_arrow_table().to_pylist()
    kind = str(relation_columns("outages_relation", relation).types[landed_column_number(header, sheet) - 1])
    if kind.startswith("TIMESTAMP"):
        return "TIMESTAMP"
    return kind if _PLAIN_TYPE.fullmatch(kind) else "VARCHAR"
