"""The setting `completed_projects`: work that is in service, with its date and filters."""

import json
from pathlib import Path

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.project_sheet import read_project_rows
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.tables import INTEGER, TEXT, to_table

ONLY_PROGRAMME = "completed projects"

_SCHEMA = pa.schema(
    {
        "row_index": INTEGER,
        "project": TEXT,
        "programme": TEXT,
        "in_service": TEXT,
        "filters": TEXT,
        "source_file": TEXT,
        "source_line": INTEGER,
    }
)
_SYNONYMS = {
    "project": ("project name", "project id", "name"),
    "programme": ("program", "programme name", "program name"),
    "in_service": ("in service date", "date in service", "completed", "completion date", "date completed"),
}


def read_completed_projects(source: str | Sheet | None) -> pa.Table:
    """One row for each row of the sheet. `in_service` is as written, and `filters` is JSON."""
    if not source:
        return _SCHEMA.empty_table()
    sheet = Path(source) if isinstance(source, str) else source
    rows = read_project_rows(sheet, "completed_projects", ("project", "in_service"), ("programme",), _SYNONYMS)
    rows = [row for row in rows if not row.is_total or (any(map(str.isdigit, row.cells["in_service"])) and row.where)]
    if not any(row.where for row in rows):
        raise InputError(f"{source}: no project says where it was built. Add a column such as where_circuit.")
    has_programmes = any(row.cells["programme"] for row in rows)
    programmes: dict[str, str] = {}
    columns: dict[str, str] = {}
    projects = []
    for row_index, row in enumerate(rows):
        programme = " ".join(row.cells["programme"].split()) if has_programmes else ONLY_PROGRAMME
        for name, value in (("name", row.cells["project"]), ("programme", programme)):
            if not value:
                raise InputError(f"{row.place}: the project has no {name}. Give it one, or delete the row.")
        where = {columns.setdefault(header_key(name), name): values for name, values in row.where.items()}
        projects.append(
            {
                "row_index": row_index,
                "project": row.cells["project"],
                "programme": programmes.setdefault(programme.casefold(), programme),
                "in_service": row.cells["in_service"],
                "filters": json.dumps(where, ensure_ascii=False),
                "source_file": row.sheet,
                "source_line": row.line,
            }
        )
    return to_table(projects, _SCHEMA)
