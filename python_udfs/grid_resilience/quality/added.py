"""The user's own expectations: from the settings' text to a Great Expectations object and the frame that it needs."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

import pandas as pd
from great_expectations.expectations.expectation import Expectation
from great_expectations.expectations.registry import get_expectation_impl, list_registered_expectation_implementations

from grid_resilience.errors import SettingsError
from grid_resilience.quality.extract_rows import ExtractRows
from grid_resilience.settings.base import as_list
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.settings.quality import AddedExpectation

_ON_HEADERS = re.compile(r"expect_column_to_exist|expect_table_column")
_ON_NUMBERS = re.compile(r"(values|max|min|mean|median|stdev|sum)_to_be_between|_than|_sum_|creasing|outliers")


def prepare(added: AddedExpectation, rows: ExtractRows) -> tuple[Expectation, pd.DataFrame]:
    known = list_registered_expectation_implementations()
    if added.type not in known:
        raise _fault(added, f"Great Expectations has no {added.type}.{nearest_hint(added.type, known)}")
    frame = _frame(added, rows)
    try:
        return get_expectation_impl(added.type)(**_typed(added.kwargs, frame), severity=added.severity), frame
    except (ValueError, TypeError) as error:
        raise _fault(added, f"{_first_complaint(error)}. See docs/quality.md.") from None


def _fault(added: AddedExpectation, cause: str) -> SettingsError:
    return SettingsError(f"expectations, {added.check_name}: {cause}")


def _frame(added: AddedExpectation, rows: ExtractRows) -> pd.DataFrame:
    if _ON_HEADERS.match(added.type):
        return pd.DataFrame(columns=rows.headers)
    keys = ("column", "column_A", "column_B", "column_list")
    named = [str(name) for key in keys for name in as_list(added.kwargs.get(key))]
    for name in named:
        if name not in rows.columns:
            hint = nearest_hint(name, rows.columns) or f" Use one of {', '.join(rows.columns)}."
            raise _fault(added, f"there is no column {name}.{hint}")
    condition = str(added.kwargs.get("row_condition", ""))
    in_condition = [name for name in rows.columns if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", condition)]
    frame = rows.frame(list(dict.fromkeys(named + in_condition)) or ["source_file"])
    for name in set(named) - set(rows.typed) if _ON_NUMBERS.search(added.type) else []:
        # A column that is not all numbers stays text, and its check then fails with Great Expectations' own reason.
        with suppress(ValueError):
            frame[name] = pd.to_numeric(frame[name])
    return frame


def _typed(arguments: Mapping[str, Any], frame: pd.DataFrame) -> dict[str, Any]:
    """YAML values arrive as text, and the text "0" equals no number."""
    typed = dict(arguments)
    if "row_condition" in typed:
        typed.setdefault("condition_parser", "pandas")
    column = frame.get(str(arguments.get("column")))
    if pd.api.types.is_numeric_dtype(column):
        return typed | _converted(typed, ("value", "value_set"), float)
    if pd.api.types.is_datetime64_dtype(column):
        return typed | _converted(typed, ("min_value", "max_value"), _instant)
    return typed


def _instant(text: str) -> datetime | str:
    """In UTC with no zone, as the columns are. A bound on a count of times stays a number."""
    if text.replace(".", "").isdecimal():
        return text
    instant: datetime = pd.to_datetime(text, format="ISO8601", utc=True).tz_localize(None).to_pydatetime()
    return instant


def _converted(arguments: Mapping[str, Any], keys: Sequence[str], convert: Callable[[str], Any]) -> dict[str, Any]:
    given = {key: arguments[key] for key in keys if arguments.get(key) is not None}
    return {
        key: [convert(str(item)) for item in value] if isinstance(value, list) else convert(str(value))
        for key, value in given.items()
    }


def _first_complaint(error: Exception) -> str:
    if not hasattr(error, "errors"):
        return str(error).splitlines()[0].rstrip(".")
    complaint = error.errors()[0]
    return f"{complaint['loc'][0]}: {complaint['msg']}".removeprefix("__root__: ").rstrip(".")
