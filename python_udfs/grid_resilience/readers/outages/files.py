"""The table lnd_gridres__outage_files: how each sheet is laid out, which tells staging where to find each value."""

import json
from collections.abc import Iterable
from typing import Any, get_args

import pyarrow as pa

from grid_resilience.errors import SettingsError
from grid_resilience.readers import limits
from grid_resilience.readers.outages.headers import KnownHeaders
from grid_resilience.readers.outages.layout import Layout, listed, sheet_layouts
from grid_resilience.readers.outages.reader_warnings import notes, refuse_misleading_times
from grid_resilience.readers.outages.roles import positions_of
from grid_resilience.readers.outages.sources import outage_sheets
from grid_resilience.readers.sheet import RowLimit
from grid_resilience.readers.small_table import header_key
from grid_resilience.settings import Settings
from grid_resilience.settings.extract import Role
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT

_POSITION = pa.int32()
_NAMED_POSITIONS = pa.list_(pa.struct({"name": TEXT, "position": _POSITION}))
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
        **{f"{role}_position": _POSITION for role in (*get_args(Role), "start_clock", "restore_clock", "area")},
        "exclude_positions": _NAMED_POSITIONS,
        "shared_positions": pa.list_(_POSITION),
        "start_is_utc": BOOLEAN,
        "restore_is_utc": BOOLEAN,
        "duration_unit": TEXT,
        "planned_kind": TEXT,
    }
)


def outage_files(settings: Settings, column_names: Iterable[tuple[str, str, int]], relation: Any = None) -> pa.Table:
    """One row for each sheet. One that was skipped has no header line."""
    known = KnownHeaders(column_names)
    layouts = _layouts(settings, known, relation)
    if not layouts:
        return SCHEMA.empty_table()
    tables = [layout for layout in layouts if layout.is_complete]
    _check_names(settings, tables)
    limit = RowLimit(limits.MAX_OUTAGE_ROWS, "outages")
    for layout in tables:
        refuse_misleading_times(layout)
        limit.count(layout.sheet)
    shared = set.intersection(*(set(_other_columns(layout)) for layout in tables))
    rows = [
        {"sheet_number": number, "source_file": layout.sheet.name}
        | (_describe(layout, settings, shared) if layout.is_complete else _skipped(layout))
        for number, layout in enumerate(layouts, start=1)
    ]
    return pa.Table.from_pylist(rows, SCHEMA)


def _layouts(settings: Settings, known: KnownHeaders, relation: Any) -> list[Layout]:
    """Every file must hold outages. Only sheets beside those that do may be skipped."""
    layouts: list[Layout] = []
    for in_file in sheet_layouts(outage_sheets(settings, relation), settings.columns, known):
        unread = [layout for layout in in_file if not layout.is_complete]
        faulty = next((layout for layout in unread if layout.may_hold_outages), None)
        if faulty or len(unread) == len(in_file):
            faulty = faulty or max(unread, key=lambda layout: len(layout.sample))
            if not any(layout.is_complete for layout in (*layouts, *in_file)) and faulty.headers:
                _check_columns(settings, [faulty], only=faulty.roles.missing)
            raise faulty.fault(has_siblings=len(in_file) > 1)
        layouts += in_file
    return layouts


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
    return area + [(setting, name) for setting in ("exclude", "keep_columns") for name in getattr(settings, setting)]


def _other_columns(layout: Layout) -> dict[str, int]:
    return {header_key(layout.headers[position]): position + 1 for position in layout.other_positions}


def _describe(layout: Layout, settings: Settings, shared: set[str]) -> dict[str, Any]:
    roles = layout.roles.positions
    columns = {role: " + ".join(layout.names(positions)) for role, positions in roles.items()}
    named = _named_columns(settings)
    absences = [
        f'There is no column "{name}", so {setting} does not apply to these rows.'
        for setting, name in named
        if not layout.column_number(name)
    ]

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
        "area_position": layout.column_number(settings.area_by) if "area_by" in dict(named) else None,
        "exclude_positions": located(settings.exclude),
        "shared_positions": [position for key, position in sorted(_other_columns(layout).items()) if key in shared],
        "start_is_utc": layout.is_utc("start", settings.outage_timezone),
        "restore_is_utc": layout.is_utc("restore", settings.outage_timezone),
        "duration_unit": layout.duration_unit or settings.duration_unit,
        "planned_kind": layout.planned_kind,
    }


def _skipped(layout: Layout) -> dict[str, Any]:
    note = "Skipped, since it holds no table of outages. List the sheets to read in outage_sheets to confirm that."
    return {"headers": "[]", "columns": "{}", "notes": note if layout.sample else None}
