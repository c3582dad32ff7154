"""Rows as compact JSON: column by column, with each text once. `rows` in assets/data.js unpacks them."""

import json
import math
from collections.abc import Sequence
from datetime import date
from typing import Any

from grid_resilience.app.report.marts import Row


def pack(names: Sequence[str], rows: Sequence[Sequence[Any]], digits: int = 9) -> Row:
    """Columns that hold nothing are left out."""
    columns = {}
    for name, values in zip(names, zip(*rows, strict=True), strict=False):
        sample = next((value for value in values if value is not None), None)
        if isinstance(sample, str | date):
            texts = {value: n for n, value in enumerate(dict.fromkeys(values))}
            packed: Any = {"texts": [text and str(text) for text in texts], "at": [texts[value] for value in values]}
            columns[name] = packed
        elif isinstance(sample, int):
            columns[name] = values
        elif sample is not None:
            form = f"%.{digits}g"
            columns[name] = [None if v is None or not math.isfinite(v) else float(form % v) for v in values]
    return {"length": len(rows), "columns": columns}


def pack_rows(rows: Sequence[Row]) -> Row:
    return pack(list(rows[0]) if rows else [], [list(row.values()) for row in rows])


def as_json(data: Row) -> str:
    """With no `<`, so that no text can end the script element that holds it."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
