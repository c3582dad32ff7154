"""The setting `completed_projects`: work that is in service, with its date and filters."""

import json
from datetime import date
from pathlib import Path

import duckdb
import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.project_sheet import ProjectRow, read_project_rows
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings import Settings
from grid_resilience.tables import DATE, INTEGER, TEXT, to_table

ONLY_PROGRAMME = "completed projects"

_SCHEMA = pa.schema(
    {
        "project": TEXT,
        "programme": TEXT,
        "in_service": DATE,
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
_READINGS = """
    select time.mdy::date as mdy, time.dmy::date as dmy, time.ymd::date as ymd
    from (select position, {{ written_time('text') }} as time from written)
    order by position
"""


def read_completed_projects(source: str | Sheet | None, settings: Settings) -> pa.Table:
    """One row for each row of the sheet. `filters` is JSON."""
    if not source:
        return _SCHEMA.empty_table()
    sheet = Path(source) if isinstance(source, str) else source
    rows = read_project_rows(sheet, "completed_projects", ("project", "in_service"), ("programme",), _SYNONYMS)
    if not any(row.where for row in rows):
        raise InputError(f"{source}: no project says where it was built. Add a column such as where_circuit.")
    has_programmes = any(row.cells["programme"] for row in rows)
    programmes: dict[str, str] = {}
    columns: dict[str, str] = {}
    projects = []
    for row, in_service in zip(rows, _dates(rows, settings), strict=True):
        programme = " ".join(row.cells["programme"].split()) if has_programmes else ONLY_PROGRAMME
        for name, value in (("name", row.cells["project"]), ("programme", programme)):
            if not value:
                raise InputError(f"{row.place}: the project has no {name}. Give it one, or delete the row.")
        where = {columns.setdefault(header_key(name), name): values for name, values in row.where.items()}
        projects.append(
            {
                "project": row.cells["project"],
                "programme": programmes.setdefault(programme.casefold(), programme),
                "in_service": in_service,
                "filters": json.dumps(where, ensure_ascii=False),
                "source_file": row.sheet,
                "source_line": row.line,
            }
        )
    return to_table(projects, _SCHEMA)


def _dates(rows: list[ProjectRow], settings: Settings) -> list[date]:
    """In the order of day and month that fits all of the sheet's dates. If several do, date_order decides."""
    readings = _readings([row.cells["in_service"] for row in rows], settings)
    orders = {"mdy", "dmy", "ymd"} if settings.date_order == "ymd" else {"mdy", "dmy"}
    for row, reading in zip(rows, readings, strict=True):
        if not orders & set(reading):
            is_date = {"mdy", "dmy"} & set(reading)
            raise _bad(row, "has day and month in another order than the dates above" if is_date else "is not a date")
        orders &= set(reading)
    if settings.date_order in orders:
        orders = {str(settings.date_order)}
    for row, reading in zip(rows, readings, strict=True):
        if len(days := sorted({reading[order] for order in orders})) > 1:
            raise _bad(row, f"could be {days[0]} or {days[1]}, and neither the sheet nor date_order settles it")
    return [reading[min(orders)] for reading in readings]


def _readings(texts: list[str], settings: Settings) -> list[dict[str, date]]:
    """The dates that each text could be, by the macro that reads the extract's, so that the same forms pass."""
    from grid_resilience.app.warehouse.graph import Graph

    with duckdb.connect() as connection:
        connection.register("written", pa.table({"position": range(len(texts)), "text": texts}))
        found = connection.sql(Graph(connection, settings).render(_READINGS)).to_arrow_table().to_pylist()
    return [{order: day for order, day in row.items() if isinstance(day, date) and day.year >= 1900} for row in found]


def _bad(row: ProjectRow, fault: str) -> InputError:
    return InputError(
        f'{row.place}: in_service of "{row.cells["project"]}" is "{row.cells["in_service"]}", which {fault}. '
        "Write the day in the form 2023-06-30, or delete the row if the project is not in service."
    )
