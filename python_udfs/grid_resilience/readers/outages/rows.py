"""The table lnd_gridres__outage_rows: every row below a header, streamed in batches so that memory stays flat."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.errors import InputError
from grid_resilience.readers.outages.continued import table_rows
from grid_resilience.readers.outages.headers import KnownHeaders
from grid_resilience.readers.outages.layout import find_layout
from grid_resilience.readers.outages.sources import outage_sheets
from grid_resilience.readers.sheet import Row, Sheet
from grid_resilience.readers.text_sheet import TextSheet
from grid_resilience.readers.typed_sheets import TYPED_TIME, ArrowSheet, Columns
from grid_resilience.settings import Settings
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_stream

_TIMES = ("start", "restore")
_NUMBERS = ("duration", "customers", "latitude", "longitude")
SCHEMA = pa.schema(
    {"sheet_number": pa.int32(), "source_line": INTEGER, "cells": pa.list_(TEXT)}
    | {f"typed_{role}": TYPED_TIME for role in _TIMES}
    | {f"typed_{role}": NUMBER for role in _NUMBERS}
    | {"is_cut_off": BOOLEAN}
)

_BATCH_ROWS = 2_000
_PADDING = " \t\r\n\xa0\u200b\u202f\u3000\ufeff"
_ROWS_TO_COMPARE = 200
_FULL_WIDTH_BYTES = re.compile(b"\xef\xbc")
_NO_BREAK_SPACE = re.compile("\xa0".encode())


def outage_rows(
    settings: Settings, files: pa.Table, column_names: Iterable[tuple[str, str, int]], relation: Any = None
) -> pa.RecordBatchReader:
    """`files` is lnd_gridres__outage_files."""
    layouts = files.sort_by("sheet_number").to_pylist()
    return to_stream(_batches(settings, layouts, KnownHeaders(column_names), relation), SCHEMA)


def _batches(
    settings: Settings, layouts: list[dict[str, Any]], known: KnownHeaders, relation: Any
) -> Iterator[pa.RecordBatch]:
    total = 0
    for layout, (_, sheet) in zip(layouts, outage_sheets(settings, relation), strict=True):
        for batch in _sheet_batches(sheet, layout, settings, known) if layout["header_line"] else ():
            total += len(batch)
            yield batch
    if layouts and not total and not settings.outages_relation:
        raise InputError(f"{layouts[0]['source_file']}: there is no row below the header. Export it again.")


def _sheet_batches(
    sheet: Sheet, layout: dict[str, Any], settings: Settings, known: KnownHeaders
) -> Iterator[pa.RecordBatch]:
    """A column of timestamps can hold no second header, so no row of such a table needs a look of its own."""
    if isinstance(sheet, ArrowSheet) and sheet.holds_times(layout["start_position"] - 1):
        yield from (_typed_batch(columns, layout) for columns in sheet.columns(layout["header_line"] + 1))
        return
    rows = table_rows(find_layout(sheet, settings.columns, known), settings.columns)
    before = batch = _text_batch(layout["sheet_number"], islice(rows, _BATCH_ROWS))
    while following := _text_batch(layout["sheet_number"], islice(rows, _BATCH_ROWS)):
        yield batch
        before, batch = batch, following
    if batch and isinstance(sheet, TextSheet) and sheet.ends_in_mid_line:
        cells = pa.chunked_array([batch["cells"]] if before is batch else [before["cells"], batch["cells"]])
        if sheet.ends_in_mid_quote or _is_cut_off(cells[-_ROWS_TO_COMPARE:].to_pylist(), layout):
            batch = batch.set_column(len(SCHEMA) - 1, "is_cut_off", pa.array(np.arange(len(batch)) == len(batch) - 1))
    yield batch


def _typed_batch(columns: Columns, layout: dict[str, Any]) -> pa.RecordBatch:
    def position(role: str) -> int | None:
        """None for a time in two columns, which staging joins."""
        is_one_column = layout[f"{role}_position"] and not layout.get(f"{role}_clock_position")
        return layout[f"{role}_position"] - 1 if is_one_column else None

    height, width = len(columns.lines), len(columns.texts)
    row_by_row = np.arange(height * width).reshape(width, height).T.ravel()
    cells = _trimmed_cells(np.arange(height + 1) * width, pa.concat_arrays(columns.texts).take(row_by_row))
    typed = [columns.times(position(role)) for role in _TIMES] + [columns.numbers(position(role)) for role in _NUMBERS]
    places = [np.full(height, layout["sheet_number"]), columns.lines]
    return pa.record_batch([*places, cells, *typed, pa.nulls(height, BOOLEAN)], schema=SCHEMA)


def _text_batch(sheet_number: int, rows: Iterable[Row]) -> pa.RecordBatch:
    """One flat list of cells is far cheaper than a list for each row, which the garbage collector would track."""
    lines, ends = [], [0]
    flat: list[str] = []
    for line, cells in rows:
        flat += cells
        lines.append(line)
        ends.append(len(flat))
    untyped = [pa.nulls(len(lines), SCHEMA.field(f"typed_{role}").type) for role in _TIMES + _NUMBERS]
    trimmed = _trimmed_cells(ends, pa.array(flat, TEXT))
    return pa.record_batch(
        [[sheet_number] * len(lines), lines, trimmed, *untyped, pa.nulls(len(lines), BOOLEAN)], schema=SCHEMA
    )


def _trimmed_cells(row_ends: Any, flat: pa.Array) -> pa.Array:
    """Numbers and times in full-width characters become plain ones, and so does a no-break space."""
    if _NO_BREAK_SPACE.search(flat.buffers()[2] or b""):
        flat = pc.replace_substring(flat, "\xa0", " ")
    if _FULL_WIDTH_BYTES.search(flat.buffers()[2] or b""):
        flat = pc.if_else(pc.match_substring_regex(flat, r"^[\PL年月日]*$"), pc.utf8_normalize(flat, "NFKC"), flat)
    return pa.ListArray.from_arrays(row_ends, pc.utf8_trim(flat, _PADDING))


def _is_cut_off(rows: list[list[str]], layout: dict[str, Any]) -> bool:
    """Whether the last row lacks cells that all before it have, or ends in a time that stops short of all of theirs."""
    *earlier, last = rows
    earlier = [row for row in earlier if len(row) >= layout["start_position"]]
    if not earlier or len(last) < min(len(json.loads(layout["headers"])), *map(len, earlier)):
        return bool(earlier)
    if len(last) not in [layout[f"{role}{part}_position"] for role in _TIMES for part in ("", "_clock")]:
        return False
    *forms, form = (
        re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", row[len(last) - 1])) for row in rows if row[len(last) - 1 :]
    )
    forms = [other for other in forms if "0" in other]
    return bool(form and forms) and all(other.startswith(form) and other != form for other in forms)
