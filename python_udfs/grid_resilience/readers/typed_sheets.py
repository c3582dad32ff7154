"""Worksheets, Parquet files and warehouse tables. Their typed cells become text that can be read only one way.

The times and numbers of a Parquet file or a table also go on as they are, and then staging does not parse their text.
"""

import io
import mmap
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.sheet import Row, Sheet, damage_reported
from grid_resilience.readers.text_sheet import Opener
from grid_resilience.tables import NUMBER, TEXT, TIMESTAMP

BATCH_ROWS = 20_000
# The offset is 0 for an instant, and NULL for a clock time.
TYPED_TIME = pa.struct({"clock": TIMESTAMP, "offset_minutes": pa.int32()})
_CALENDAR_SECONDS = 200 * 365 * 86_400
# What the library takes for a cell while it loads a worksheet.
_BYTES_FOR_A_CELL = 100
_BLOCK_BYTES = 1 << 24
_LONG_NUMBER = re.compile(rb'(<c(?: [rs]="\w+")*)(?: t="n")?((?: s="\d+")?><v>-?\d{16,}</v>)')


class Worksheet(Sheet):
    def __init__(self, name: str, title: str, workbook: Any) -> None:
        super().__init__(name)
        self.title = title
        self._workbook = workbook
        # For each column, counted from 0, the last line of a cell that is merged with those below it.
        self.merged_down_to: dict[int, int] = {}

    def rows(self, unmerged_below: int | None = None) -> Iterator[Row]:
        """Below the line `unmerged_below`, a merged cell gives its value to each row that it spans."""
        with damage_reported(self.name):
            sheet = self._workbook.get_sheet_by_name(self.title)
            self.check_width(1, sheet.width)
            merged: dict[int, list[tuple[int, int]]] = {}
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or () if sheet.width else ():
                if bottom > top and 0 <= (column := left - sheet.start[1]) < sheet.width:
                    self.merged_down_to[column] = max(self.merged_down_to.get(column, 0), bottom + 1)
                    if unmerged_below is not None and top >= unmerged_below:
                        merged.setdefault(top + 1, []).append((column, bottom + 1))
            spanning: list[tuple[int, int, str]] = []
            for line, values in enumerate(sheet.iter_rows() if sheet.width else (), start=1):
                cells = [value if type(value) is str else as_text(value) for value in values]
                if line in merged:
                    spanning += [(column, last, cells[column]) for column, last in merged[line]]
                if len(text := "".join(cells)) > limits.MAX_ROW_CHARACTERS:
                    raise self.too_long(line)
                if text.strip():
                    spanning = [span for span in spanning if span[1] >= line]
                    for column, _, value in spanning:
                        cells[column] = value
                    yield line, cells

    def count_lines(self, enough: int) -> int:
        """A worksheet has its own, lower limits."""
        return 0


class Columns(NamedTuple):
    """Some rows of an ArrowSheet, as whole columns: each row's line, and the values both as text and as they are."""

    lines: pa.Array
    texts: list[pa.Array]
    values: list[pa.Array]

    def times(self, position: int | None) -> pa.Array:
        """A column of timestamps in whole seconds. All NULL for any other column, or none."""
        if position is None or not pa.types.is_timestamp((column := self.values[position]).type):
            return pa.nulls(len(self.lines), TYPED_TIME)
        ticks = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}[column.type.unit]
        seconds = column.cast(pa.int64()).fill_null(0).to_numpy() // ticks
        # Infinity, and placeholders centuries away from 1970, are left to the text.
        is_absent = (seconds < -_CALENDAR_SECONDS) | (seconds > _CALENDAR_SECONDS) | np.asarray(column.is_null())
        clock = pa.array(np.where(is_absent, 0, seconds) * 10**6, TIMESTAMP, mask=is_absent)
        offset = pa.repeat(pa.scalar(0 if column.type.tz else None, pa.int32()), len(column))
        return pa.StructArray.from_arrays([clock, offset], fields=list(TYPED_TIME))

    def numbers(self, position: int | None) -> pa.Array:
        """The finite values of a column of integers or doubles. All NULL for any other column, or none."""
        column = pa.nulls(0) if position is None else self.values[position]
        if not (pa.types.is_integer(column.type) or pa.types.is_float64(column.type)):
            return pa.nulls(len(self.lines), NUMBER)
        numbers = column.cast(NUMBER, safe=False)
        return pc.if_else(pc.is_finite(numbers), numbers, None)


class ArrowSheet(Sheet):
    """Lines count as in a spreadsheet: the column names are line 1."""

    def __init__(
        self, name: str, headers: list[str], height: int, batches: Callable[[], Iterable[pa.RecordBatch]]
    ) -> None:
        super().__init__(name)
        self.headers = headers
        self.height = height
        self._batches = batches

    def count_lines(self, enough: int) -> int:
        return self.height

    def rows(self) -> Iterator[Row]:
        self.check_width(1, len(self.headers))
        yield 1, list(self.headers)
        for columns in self.columns():
            texts = (text.to_numpy(zero_copy_only=False) for text in columns.texts)
            yield from zip(columns.lines.to_pylist(), map(list, zip(*texts, strict=True)), strict=True)

    def columns(self, first_line: int = 2) -> Iterator[Columns]:
        """The rows from a line on that are not empty, a batch at a time."""
        line = 2
        with damage_reported(self.name):
            for batch in self._batches():
                self._check_lengths(batch, line)
                lines = pa.array(np.arange(line, line + len(batch)))
                line += len(batch)
                texts = [_column_as_text(column) for column in batch.columns]
                is_filled = reduce(pc.or_, (pc.not_equal(text, "") for text in texts))
                kept = pc.and_(is_filled, pc.greater_equal(lines, first_line))
                if kept.true_count:
                    yield Columns(lines.filter(kept), [text.filter(kept) for text in texts], batch.filter(kept).columns)

    def holds_times(self, position: int | None) -> bool:
        with damage_reported(self.name):
            batch = next(iter(self._batches()), None)
        return batch is not None and position is not None and pa.types.is_timestamp(batch.column(position).type)

    def _check_lengths(self, batch: pa.RecordBatch, first_line: int) -> None:
        for column in batch.columns:
            if column.type in (pa.string(), pa.large_string()):
                at = pc.index(pc.greater(pc.utf8_length(column), limits.MAX_ROW_CHARACTERS), True).as_py()
                if at >= 0:
                    raise self.too_long(first_line + at)


def worksheets(data: io.BytesIO, name: str) -> list[Worksheet]:
    """The sheets of an xlsx, xlsb, xls or ods workbook."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with damage_reported(name):
        if zipfile.is_zipfile(data):
            data = _checked(data, name)
        data.seek(0)
        workbook = CalamineWorkbook.from_filelike(data)
        titles = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return [Worksheet(name if len(titles) == 1 else f"{name} [{title}]", title, workbook) for title in titles]


def parquet_sheet(opener: Opener, name: str) -> ArrowSheet:
    from pyarrow.parquet import ParquetFile

    def batches() -> Iterator[pa.RecordBatch]:
        with opener() as stream:
            yield from ParquetFile(stream).iter_batches(BATCH_ROWS, use_threads=False)

    with damage_reported(name), opener() as stream:
        file = ParquetFile(stream)
        return ArrowSheet(name, file.schema_arrow.names, file.metadata.num_rows, batches)


def _checked(data: io.BytesIO, name: str) -> io.BytesIO:
    """A zipped workbook that is safe to load. Whole numbers that a float would round are marked as text."""
    with zipfile.ZipFile(data) as archive:
        parts = [part for part in archive.namelist() if part.endswith(".xml")]
        with_long_numbers = [part for part in parts if _scan(archive, part, name)]
        if not with_long_numbers:
            return data
        with zipfile.ZipFile(marked := io.BytesIO(), "w") as copy:
            for part in archive.namelist():
                content = archive.read(part)
                if part in with_long_numbers:
                    content = _LONG_NUMBER.sub(rb'\1 t="str"\2', content)
                copy.writestr(part, content)
    return marked


def _scan(archive: zipfile.ZipFile, part: str, name: str) -> bool:
    """Whether the part has long numbers. Refuses a huge cell, or a stray one far off, which would fill the memory."""
    width = height = 0
    has_long_numbers = False
    with archive.open(part) as stream:
        # Blocks overlap, so that no cell is missed at a seam.
        before = b""
        while block := stream.read(_BLOCK_BYTES):
            if len(block) == _BLOCK_BYTES and b"<" not in block:
                raise InputError(
                    f"{name}: a cell is longer than the limit of {limits.MAX_ROW_CHARACTERS:,} characters. "
                    "Export the table without its longest text."
                )
            block, before = before + block, block[-200:]
            if part.startswith("xl/worksheets/") and (places := re.findall(rb' r="([A-Z]+)(\d+)"[^>/]*>', block)):
                width = max(width, *map(_column_number, {letters for letters, _ in places}))
                height = max(height, int(places[-1][1]))
                has_long_numbers = has_long_numbers or bool(re.search(rb"<v>-?\d{16,}<", block))
    if width * height > limits.MAX_WORKSHEET_CELLS:
        raise InputError(
            f"{name}: a sheet spans {height:,} rows and {width:,} columns, and the limit is "
            f"{limits.MAX_WORKSHEET_CELLS:,} cells. Delete stray cells outside the table, or save it as CSV."
        )
    _check_memory(width * height * _BYTES_FOR_A_CELL, name)
    return has_long_numbers


def _check_memory(size: int, name: str) -> None:
    """Reserves the address space and gives it back, which touches no memory."""
    try:
        mmap.mmap(-1, max(size, 1)).close()
    except OSError:
        raise InputError(f"{name}: a sheet needs {size / 1e9:.1f} GB, more than is free. Save it as CSV.") from None


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def as_text(value: Any) -> str:
    """A spreadsheet keeps times as fractions of a day, so 10:00 may come back as 09:59:59.999."""
    if isinstance(value, float):
        # Past 1e16 a float has digits of its own, and its shortest form has only those that were written.
        return f"{value if abs(value) < 1e16 else Decimal(repr(value)):.0f}" if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime):
        return (min(value, datetime(9999, 12, 31)) + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(abs(value.total_seconds()))
        return f"{'-' if value.days < 0 else ''}{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else str(value)


def _as_texts(values: Iterable[Any]) -> pa.Array:
    return pa.array(map(as_text, values), TEXT)


def _column_as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_timestamp(column.type) and column.type.tz:
        in_utc = column.cast(pa.timestamp(column.type.unit)).cast(pa.string())
        column = pc.binary_join_element_wise(in_utc, "Z", "")
    elif pa.types.is_decimal(column.type):
        # 12.000 would look like twelve thousand.
        column = pc.replace_substring_regex(column.cast(pa.string()), r"(\.\d*[1-9])0+$|\.0+$", r"\1")
    elif pa.types.is_interval(column.type):
        spans = column.to_pylist()
        return _as_texts(s and timedelta(days=30 * s.months + s.days, seconds=s.nanoseconds / 1e9) for s in spans)
    elif pa.types.is_duration(column.type) or _has_long_numbers(column):
        return _as_texts(column.to_pylist())
    try:
        return column.cast(TEXT).fill_null("")
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return _as_texts(column.to_pylist())


def _has_long_numbers(column: pa.Array) -> bool:
    """Arrow would write an id or a count of milliseconds, stored as a float, with an exponent."""
    return bool(pa.types.is_float64(column.type) and pc.any(pc.greater_equal(pc.abs(column), 1e9)).as_py())
