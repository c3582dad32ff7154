"""What can be learned about an extract before there are settings, for `gridres init`."""

import csv
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

import duckdb
import pyarrow as pa

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.build import compiled_sql
from grid_resilience.errors import InputError
from grid_resilience.readers.json_sheet import JsonSheet
from grid_resilience.readers.outages.headers import KnownHeaders
from grid_resilience.readers.outages.layout import Layout, sheet_layouts, sort_out
from grid_resilience.readers.outages.reader_warnings import refuse_misleading_times
from grid_resilience.readers.outages.sources import outage_sheets
from grid_resilience.readers.sheet import UnreadFile
from grid_resilience.settings import Settings

_BATCH_ROWS = 5_000


@dataclass
class Survey:
    """`needed` maps each setting without which a run would stop to a value from the extract that shows why."""

    layouts: list[Layout]
    needed: dict[str, str] = field(default_factory=dict)


def survey(settings: Settings) -> Survey:
    with (PROJECT_DIR / "seeds" / "gridres_column_names.csv").open(encoding="utf-8") as seed:
        known = KnownHeaders((row["role"], row["header"], int(row["preference"])) for row in csv.DictReader(seed))
    layouts = []
    for in_file in sheet_layouts(outage_sheets(settings), settings.columns, known):
        tables, faulty = sort_out(in_file, bool(settings.outage_sheets))
        fullest = max(in_file, key=lambda one: len(one.sample))
        layouts += (tables + faulty) or ([] if isinstance(fullest.sheet, UnreadFile | JsonSheet) else [fullest])
    if not layouts:
        raise InputError(f"{settings.outages[0]}: no file holds a table of outages. Check the path.")
    found = Survey(layouts)
    for layout in layouts:
        if not layout.headers:
            raise layout.fault(has_siblings=False)
        refuse_misleading_times(layout)
        found.needed = _time_settings(layout) | _duration_settings(layout) | found.needed
    return found


def _time_settings(layout: Layout) -> dict[str, str]:
    """Reads on only until a date settles the order. The times are read by the macros that a run uses."""
    columns = [layout.roles.positions[role] for role in ("start", "restore") if role in layout.roles.positions]
    rows = (
        cells for line, cells in layout.sheet.rows() if line > layout.header_line and len(cells) >= len(layout.headers)
    )
    query = _evidence_query()
    needed: dict[str, str] = {}
    while columns and (batch := list(islice(rows, _BATCH_ROWS))):
        cells = pa.table(
            {
                "day": [row[positions[0]].strip() for positions in columns for row in batch],
                "clock": [
                    row[positions[1]].strip() if positions[1:] else None for positions in columns for row in batch
                ],
            },
            pa.schema({"day": pa.string(), "clock": pa.string()}),
        )
        with duckdb.connect() as connection:
            without_offset, ambiguous, is_settled = connection.register("cells", cells).sql(query).fetchall()[0]
        if without_offset and not layout.is_utc("start"):
            needed.setdefault("timezone", without_offset)
        if is_settled or not (ambiguous or "date_order" in needed):
            needed.pop("date_order", None)
            break
        needed.setdefault("date_order", ambiguous)
    return needed


@cache
def _evidence_query() -> str:
    query = """
        with joined as (select if(clock is null, day, {{ joined_time('day', 'clock') }}) as written from cells),
        parsed as (select written, unnest({{ written_time('written') }}) from joined)
        select
            first(written) filter (offset_minutes is null),
            first(written) filter (mdy != dmy),
            bool_or(mdy is null or dmy is null)
        from parsed
        where coalesce(mdy, dmy) is not null
    """
    return compiled_sql(query)


def _duration_settings(layout: Layout) -> dict[str, str]:
    if "duration" not in layout.roles.positions or layout.duration_unit:
        return {}
    cells = layout.sample_of(layout.roles.positions["duration"][0])
    bare = [cell for cell in cells if cell.replace(",", "").replace(".", "").isdecimal()]
    return {"duration_unit": bare[0]} if bare else {}
