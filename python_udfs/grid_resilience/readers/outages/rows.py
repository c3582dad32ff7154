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
from grid_resilience.readers.outages.headers import KnownHeaders
from grid_resilience.readers.outages.layout import tidy
from grid_resilience.readers.outages.sources import outage_sheets
from grid_resilience.readers.sheet import Row, Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import TYPED_TIME, ArrowSheet, Columns
from grid_resilience.settings import Settings
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_stream

_TIMES = ("start", "restore")
_NUMBERS = ("duration", "customers", "latitude", "longitude")
SCHEMA = pa.schema(
    {"sheet_number": pa.int32(), "source_line": INTEGER, "cells": pa.list_(TEXT)}
    | {f"typed_{role}": TYPED_TIME for role in _TIMES}
    | {f"typed_{role}": NUMBER for role in _NUMBERS}
)

_BATCH_ROWS = 2_000
_PADDING = " \t\r\n\xa0\u200b\u202f\u3000\ufeff"
_DIGIT = re.compile(r"\d")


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
        for batch in _sheet_batches(sheet, layout, known) if layout["header_line"] else ():
            total += len(batch)
            yield batch
    if layouts and not total:
        raise InputError(f"{layouts[0]['source_file']}: there is no row below the header. Export it again.")


def _sheet_batches(sheet: Sheet, layout: dict[str, Any], known: KnownHeaders) -> Iterator[pa.RecordBatch]:
    """A column of timestamps can hold no second header, so no row of such a table needs a look of its own."""
    if isinstance(sheet, ArrowSheet) and sheet.holds_times(layout["start_position"] - 1):
        yield from (_typed_batch(columns, layout) for columns in sheet.columns(layout["header_line"] + 1))
        return
    rows = _table_rows(sheet, layout, known)
    while batch := _text_batch(layout["sheet_number"], islice(rows, _BATCH_ROWS)):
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
    return pa.record_batch([np.full(height, layout["sheet_number"]), columns.lines, cells, *typed], schema=SCHEMA)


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
    return pa.record_batch([[sheet_number] * len(lines), lines, trimmed, *untyped], schema=SCHEMA)


def _trimmed_cells(row_ends: Any, flat: pa.Array) -> pa.Array:
    return pa.ListArray.from_arrays(row_ends, pc.utf8_trim(flat, _PADDING))


def _table_rows(sheet: Sheet, layout: dict[str, Any], known: KnownHeaders) -> Iterator[Row]:
    """Files that were joined end to end repeat their header, at times in another order. Cells keep the first order."""
    keys = [header_key(header) for header in json.loads(layout["headers"])]
    start, header_line = layout["start_position"] - 1, layout["header_line"]
    order: list[int] | None = None
    for line, cells in sheet.rows():
        if line <= header_line:
            continue
        if len(cells) <= start or not (cells[start][:1].isdigit() or _DIGIT.search(cells[start])):
            order = _order_after(cells, keys, known, order, f"{sheet.name}, line {line}")
        yield line, [cells[position] for position in order] if order and len(cells) == len(order) else cells


def _order_after(
    cells: list[str], keys: list[str], known: KnownHeaders, order: list[int] | None, place: str
) -> list[int] | None:
    """Where the first header's columns lie from this row on, which changes only if the row is a header."""
    if any(cell[:1].isdigit() and header_key(cell) not in keys for cell in cells):
        return order
    found = [header_key(cell) for cell in cells]
    if [key for key in found if key] == [key for key in keys if key]:
        return None
    if sorted(found) == sorted(keys):
        return [found.index(key) for key in keys]
    roles = known.candidates(tidy(cells)).keys()
    shares_most_names = len(set(found) & set(keys) - {""}) > max(2, len(keys) / 2)
    if shares_most_names or ("start" in roles and roles & {"restore", "duration"}):
        raise InputError(f"{place}: a second table begins here, with other columns. Save each table as its own file.")
    return order
