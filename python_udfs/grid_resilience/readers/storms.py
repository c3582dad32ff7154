"""NOAA Storm Events records: the bulk "details" files, and the export of a search on the database's web page.

Both are in the local standard time that CZ_TIMEZONE names. The export has no end time in its older form.
A table with the columns of inp_gridres__storms is read too; its times are in UTC.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import dropwhile, islice
from pathlib import Path

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.paths import find_files
from grid_resilience.readers.sheet import Row, RowLimit, Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import ArrowSheet
from grid_resilience.settings import Settings
from grid_resilience.tables import INTEGER, TEXT, to_stream, to_table

_TITLE_ROWS = 50
_BATCH_ROWS = 20_000
_MAX_STRAY_COMMAS = 6
_DATE = r"\d+[-/]\d+[-/]\d+"
_RECORD_START = re.compile(rf'"?\d+"?,.{{0,200}},"?({_DATE}|[A-Z]{{2,3}}T(-\d+)?"?,)')
_COLUMNS = {
    "storm_id": ("eventid", "stormid"),
    "event_type": ("eventtype",),
    "state": ("state", "stateabbr"),
    "place_name": ("czname", "cznamestr", "placename"),
    "timezone": ("cztimezone",),
    "begin_time": ("begintime",),
    "end_time": ("endtime",),
    "latitude": ("beginlat", "latitude"),
    "longitude": ("beginlon", "longitude"),
    "magnitude": ("magnitude",),
}
_OWN_KEYS = {"stormid", "eventtype", "startedat"}
SCHEMA = pa.schema(
    {"sheet_number": INTEGER, "source_file": TEXT, "source_line": INTEGER}
    | dict.fromkeys((*_COLUMNS, "begin_date", "end_date"), TEXT)
)


def storm_lines(settings: Settings, relation: Sheet | None = None) -> pa.RecordBatchReader:
    return to_stream(_batches([relation] if relation else _storm_files(settings)), SCHEMA)


def holds_storms(sheet: Sheet) -> bool:
    return _header(sheet) is not None


def _storm_files(settings: Settings) -> list[Path]:
    """One folder may hold weather files too."""
    files, weather_files = find_files(settings.storms, "storms"), set(find_files(settings.weather, "weather"))
    return [path for path in files if path not in weather_files or any(map(holds_storms, open_sheets(path)))] or files


def _batches(sources: Iterable[Path | Sheet]) -> Iterator[pa.RecordBatch]:
    sheet_number = 0
    limit = RowLimit(limits.MAX_WEATHER_ROWS, "storms")
    for source in sources:
        sheets = [source] if isinstance(source, Sheet) else open_sheets(source)
        tables = [(sheet, header) for sheet in sheets if (header := _header(sheet))]
        if not tables:
            raise InputError(
                f"{source}: no header row has EVENT_ID, EVENT_TYPE, CZ_TIMEZONE, BEGIN_TIME and a date. Give a NOAA "
                'Storm Events "details" file or search export, or a table of storm_id, event_type and started_at, or '
                "leave this one out of the setting storms."
            )
        for sheet, header in tables:
            limit.count(sheet)
            sheet_number += 1
            origin = {"sheet_number": sheet_number, "source_file": sheet.name}
            records = (origin | record for record in _records(sheet, *header))
            while batch := list(islice(records, _BATCH_ROWS)):
                yield from to_table(batch, SCHEMA).to_batches()


def _header(sheet: Sheet) -> Row | None:
    for line, cells in islice(sheet.rows(), _TITLE_ROWS):
        keys = [header_key(cell) for cell in cells]
        has_date = "begindate" in keys or {"beginyearmonth", "beginday"} <= set(keys)
        if (has_date and {"eventid", "eventtype", "cztimezone", "begintime"} <= set(keys)) or set(keys) >= _OWN_KEYS:
            return line, keys
    return None


def _records(sheet: Sheet, header_line: int, keys: list[str]) -> Iterator[dict[str, object]]:
    has_own_columns = "cztimezone" not in keys
    rows = (
        sheet.rows()
        if "beginyearmonth" in keys or isinstance(sheet, ArrowSheet)
        else _export_rows(sheet, header_line, keys)
    )
    for line, cells in rows:
        row = dict(zip(keys, map(str.strip, cells), strict=False))
        if line > header_line and row.get("eventid", "").upper() != "EVENT_ID":
            row |= _as_noaa_times(row) if has_own_columns else {}
            record = {name: next(filter(None, map(row.get, titles)), None) for name, titles in _COLUMNS.items()}
            yield record | {"source_line": line, "begin_date": _date(row, "begin"), "end_date": _date(row, "end")}


def _as_noaa_times(row: dict[str, str]) -> dict[str, str]:
    """A time that cannot be read is left out, as if NOAA had given none."""
    times = {"cztimezone": "UTC"}
    for side, key in (("begin", "startedat"), ("end", "endedat")):
        with suppress(ValueError, OverflowError):
            time = datetime.fromisoformat(row.get(key, ""))
            time = time.astimezone(UTC) if time.tzinfo else time
            times |= {f"{side}date": f"{time:%Y%m%d}", f"{side}time": f"{time:%H%M}"}
    return times


def _date(row: dict[str, str], side: str) -> str | None:
    """The bulk file's own date column has a two-digit year, and its records go back to 1950."""
    if month := row.get(f"{side}yearmonth"):
        return month + row.get(f"{side}day", "").zfill(2)
    return row.get(f"{side}date") or None


def _export_rows(sheet: Sheet, header_line: int, keys: list[str]) -> Iterator[Row]:
    """Quotes in the export's narratives do not pair up, so a record is known by how its first line begins."""
    lines = dropwhile(lambda entry: entry[0] < header_line, sheet.lines())
    is_as_exported = keys[0] == "eventid" and next(lines)[1].count(",") == len(keys) - 1
    if not is_as_exported:
        yield from sheet.rows()
        return
    for line, text in lines:
        if _RECORD_START.match(text):
            yield line, _realigned(next(csv.reader(text.splitlines()[:1])), keys)


def _realigned(cells: list[str], keys: list[str]) -> list[str]:
    """SOURCE may hold commas with no quotes, as in AWOS,ASOS,MESONET,ETC. A later cell of known form shows how many."""
    anchor, form = ("enddate", _DATE) if "enddate" in keys else ("beginlat", r"-?\d+(\.\d+)?,-?\d+(\.\d+)?$")
    if "source" not in keys or anchor not in keys:
        return cells
    after_source, at = keys.index("source") + 1, keys.index(anchor)
    extra = next((n for n in range(_MAX_STRAY_COMMAS) if re.match(form, ",".join(cells[at + n : at + n + 2]))), 0)
    return cells[:after_source] + cells[after_source + extra :]
