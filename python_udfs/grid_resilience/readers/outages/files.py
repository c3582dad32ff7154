"""The table lnd_gridres__outage_files: how each sheet is laid out, which tells staging where to find each value."""

import json
from collections.abc import Iterable
from typing import Any, get_args

import pyarrow as pa

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.json_sheet import JsonSheet
from grid_resilience.readers.outages.headers import KnownHeaders, words
from grid_resilience.readers.outages.layout import Layout, listed, sheet_layouts, sort_out
from grid_resilience.readers.outages.reader_warnings import notes, refuse_misleading_times
from grid_resilience.readers.outages.roles import positions_of
from grid_resilience.readers.outages.sources import outage_sheets
from grid_resilience.readers.outages.zone_names import own_abbreviations
from grid_resilience.readers.sheet import UnreadFile
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import Worksheet
from grid_resilience.settings import Settings
from grid_resilience.settings.extract import Role
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT

_POSITION = pa.int32()
_NAMED_POSITIONS = pa.list_(pa.struct({"name": TEXT, "position": _POSITION}))
_OTHER_ROLES = ("start_clock", "restore_clock", "area", "stated_duration", "district")
# Positions count from 1, as SQL lists do.
SCHEMA = pa.schema(
    {
        "sheet_number": _POSITION,
        "source_file": TEXT,
        "headers": TEXT,
        "columns": TEXT,
        "header_line": INTEGER,
        "notes": TEXT,
        "usual_width": _POSITION,
        **{f"{role}_position": _POSITION for role in (*get_args(Role), *_OTHER_ROLES)},
        "exclude_positions": _NAMED_POSITIONS,
        "shared_positions": pa.list_(_POSITION),
        "start_is_utc": BOOLEAN,
        "restore_is_utc": BOOLEAN,
        "duration_unit": TEXT,
        "planned_kind": TEXT,
        "customer_minutes_unit": TEXT,
        "counts_are": TEXT,
        "revision_kind": TEXT,
        "status_is_flag": BOOLEAN,
        "longitude_is_first": BOOLEAN,
        "own_zones": pa.map_(TEXT, pa.int32()),
        "unread_columns": pa.list_(pa.struct({"name": TEXT, "position": _POSITION, "words": TEXT})),
    }
)


def outage_files(settings: Settings, column_names: Iterable[tuple[str, str, int]], relation: Any = None) -> pa.Table:
    """One row for each sheet. One that was skipped has no header line."""
    known = KnownHeaders(column_names)
    layouts, tables = _layouts(settings, known, relation)
    if not layouts:
        return SCHEMA.empty_table()
    _check_names(settings, tables)
    for layout in tables:
        refuse_misleading_times(layout)
    shared = set.intersection(*(set(_other_columns(layout)) for layout in tables))
    read = set(map(id, tables))
    rows = [
        {"sheet_number": number, "source_file": layout.sheet.name}
        | (_describe(layout, settings, shared) if id(layout) in read else _skipped(layout))
        for number, layout in enumerate(layouts, start=1)
    ]
    return pa.Table.from_pylist(rows, SCHEMA)


def _layouts(settings: Settings, known: KnownHeaders, relation: Any) -> tuple[list[Layout], list[Layout]]:
    """All sheets, and those that are read. A file must hold outages, unless it is JSON or a document beside them."""
    layouts: list[Layout] = []
    tables: list[Layout] = []
    for in_file in sheet_layouts(outage_sheets(settings, relation), settings.columns, known):
        found, faulty = sort_out(in_file, bool(settings.outage_sheets))
        layouts += in_file
        tables += found
        if faulty or not (found or all(isinstance(one.sheet, UnreadFile | JsonSheet) for one in in_file)):
            raise _fault(settings, faulty[:1] or in_file, not tables, has_siblings=len(in_file) > 1)
    if layouts and not tables:
        raise _fault(settings, layouts, is_first=True, has_siblings=False)
    return layouts, tables


def _fault(settings: Settings, layouts: list[Layout], is_first: bool, has_siblings: bool) -> InputError:
    fullest = max(layouts, key=lambda layout: len(layout.sample))
    if is_first and fullest.headers:
        _check_columns(settings, [fullest], only=fullest.roles.missing)
    return fullest.fault(has_siblings)


def _check_names(settings: Settings, layouts: list[Layout]) -> None:
    """A name in the settings that no sheet has is a mistake."""
    _check_columns(settings, layouts, only=list(settings.columns))
    for setting, name in _named_columns(settings):
        if not any(layout.column_number(name) for layout in layouts):
            raise _unknown_header(setting, name, layouts[0])


def _check_columns(settings: Settings, layouts: list[Layout], only: list[str]) -> None:
    for role, names in settings.columns.items():
        absent = [name for name in names if not any(positions_of(name, layout.headers) for layout in layouts)]
        if role in only and absent and (len(absent) == len(names) or role in ("start", "restore")):
            raise _unknown_header(f"columns.{role}", absent[0], layouts[0])


def _unknown_header(setting: str, name: str, layout: Layout) -> SettingsError:
    return SettingsError(
        f'{layout.sheet.name}, line {layout.header_line}: {setting} names the column "{name}", and there is none.'
        f"{nearest_hint(name, layout.headers)} Set it to one of {listed(layout.headers)}."
    )


def _named_columns(settings: Settings) -> list[tuple[str, str]]:
    area = [] if settings.area_by in ("station", "none") else [("area_by", settings.area_by)]
    excluded = [("exclude", name) for name in settings.exclude if name != "outage_id"]
    return area + excluded + [("keep_columns", name) for name in settings.keep_columns]


def _other_columns(layout: Layout) -> dict[str, int]:
    positions = sorted(set(layout.other_positions) - set(layout.export_positions))
    return {header_key(layout.headers[position]): position + 1 for position in positions}


def _describe(layout: Layout, settings: Settings, shared: set[str]) -> dict[str, Any]:
    roles = layout.roles.positions
    columns = {role: " + ".join(layout.names(positions)) for role, positions in roles.items()}
    named = _named_columns(settings)
    absences = [
        f'There is no column "{name}", so {setting} does not apply to these rows.'
        for setting, name in named
        if not layout.column_number(name)
    ]

    used = {layout.column_number(name) for _, name in named} | {_counted(layout.roles.stated_duration)}

    def located(wanted: Iterable[str]) -> list[dict[str, Any]]:
        return [{"name": name, "position": position} for name in wanted if (position := layout.column_number(name))]

    return {
        "headers": json.dumps(layout.headers, ensure_ascii=False),
        "columns": json.dumps(columns, ensure_ascii=False),
        "header_line": layout.header_line,
        "notes": " ".join(notes(layout, settings) + absences) or None,
        "usual_width": layout.usual_width,
        **{f"{role}_position": positions[0] + 1 for role, positions in roles.items()},
        **{f"{role}_clock_position": positions[1] + 1 for role, positions in roles.items() if len(positions) > 1},
        "area_position": _area_position(layout, settings),
        "exclude_positions": located(settings.exclude),
        "shared_positions": [position for key, position in sorted(_other_columns(layout).items()) if key in shared],
        "start_is_utc": layout.is_utc("start", settings.outage_timezone),
        "restore_is_utc": layout.is_utc("restore", settings.outage_timezone),
        "duration_unit": layout.duration_unit or settings.duration_unit,
        "planned_kind": layout.planned_kind,
        "stated_duration_position": _counted(layout.roles.stated_duration),
        "district_position": _counted(layout.district_position),
        "customer_minutes_unit": layout.customer_minutes_unit,
        "counts_are": layout.counts_are,
        "revision_kind": layout.revision_kind,
        "status_is_flag": layout.status_is_flag,
        "longitude_is_first": layout.longitude_is_first,
        "own_zones": own_abbreviations(settings.timezone) | own_abbreviations(settings.outage_timezone),
        "unread_columns": [
            {"name": layout.headers[at], "position": at + 1, "words": " ".join(words(layout.headers[at][:80]))}
            for at in layout.other_positions
            if at + 1 not in used
        ],
    }


def _area_position(layout: Layout, settings: Settings) -> int | None:
    """Cleaning merges no rows that differ here. The areas are chosen after it, so the likeliest column stands in."""
    if settings.area_by not in ("station", "none"):
        return layout.column_number(settings.area_by)
    return None if settings.method == "study" else _counted(layout.district_position)


def _counted(position: int | None) -> int | None:
    return None if position is None else position + 1


def _skipped(layout: Layout) -> dict[str, Any]:
    note = None
    if isinstance(layout.sheet, UnreadFile):
        note = "Not read, since its name is not that of a table. If it holds outages, save it as CSV."
    elif layout.sample:
        remedy = "List the sheets to read in outage_sheets to confirm that."
        note = "Skipped, since it holds no table of outages." + f" {remedy}" * isinstance(layout.sheet, Worksheet)
    return {"headers": "[]", "columns": "{}", "notes": note}
