"""Settings on their way through dbt: out of the var `gridres`, and into one row for SQL to join."""

import json
from datetime import date
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import pyarrow as pa

from grid_resilience.errors import SettingsError
from grid_resilience.settings.analysis import STUDY_COST_PER_CUSTOMER_HOUR
from grid_resilience.settings.load import validate
from grid_resilience.settings.model import Settings
from grid_resilience.settings.quality import DOUBTS, OUTAGE_DOUBTS
from grid_resilience.tables import BOOLEAN, DATE, INTEGER, NUMBER, TEXT

_ARROW_TYPES = {bool: BOOLEAN, int: INTEGER, float: NUMBER, date: DATE}


def settings_row(settings: Settings) -> pa.Table:
    """One typed column for each setting (lists and maps as JSON text), and all of them in `settings_json`."""
    as_json = settings.model_dump(mode="json")
    columns = {}
    for name, field in Settings.model_fields.items():
        kind = _arrow_type(field.annotation)
        value = as_json[name] if kind == TEXT else getattr(settings, name)
        if kind == TEXT and not isinstance(value, str | None):
            value = json.dumps(value, ensure_ascii=False)
        columns[name] = pa.array([value], kind)
    columns["local_timezone"] = pa.array([settings.timezone or "UTC"])
    columns["to_choose"] = pa.array([settings.to_choose], pa.list_(TEXT))
    doubt_kinds = [kind for kind in DOUBTS if not (settings.has_snapshots and kind in OUTAGE_DOUBTS)]
    columns["doubt_kinds"] = pa.array([doubt_kinds], pa.list_(TEXT))
    columns["has_snapshots"] = pa.array([settings.has_snapshots])
    columns["study_cost_per_customer_hour"] = pa.array([STUDY_COST_PER_CUSTOMER_HOUR])
    columns["settings_json"] = pa.array([json.dumps(settings.as_given(), ensure_ascii=False)])
    return pa.table(columns)


def from_var(given: Any, is_from_command: bool = False) -> Settings:
    """The settings in the var. A command may need no outages, as when it reads the weather alone."""
    settings = validate(given, Path.cwd(), "the var gridres")
    if not (is_from_command or settings.outages or settings.outages_relation or settings.has_snapshots):
        raise SettingsError("The var gridres names no outages. Set outages or outages_relation in it, or snapshots.")
    return settings if is_from_command else settings.with_filings_in(Path.cwd())


def _arrow_type(annotation: Any) -> pa.DataType:
    origin = get_origin(annotation)
    if origin in (Union, UnionType):
        kinds = {_arrow_type(option) for option in get_args(annotation) if option is not NoneType}
        return kinds.pop() if len(kinds) == 1 else TEXT
    if origin in (list, dict, Literal):
        return TEXT
    return _ARROW_TYPES.get(getattr(annotation, "__origin__", annotation), TEXT)
