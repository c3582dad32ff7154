"""Any sheet as whole columns of text, for tables of many millions of rows. The cells are those that `rows` gives."""

import io
from collections.abc import Generator, Iterator
from itertools import islice

import numpy as np
import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.sheet import Row, Sheet
from grid_resilience.readers.text_sheet import TextSheet
from grid_resilience.readers.typed_sheets import ArrowSheet
from grid_resilience.tables import TEXT

BLOCK_CHARACTERS = 1 << 24
_BATCH_ROWS = 100_000


def column_batches(sheet: Sheet, header_line: int, width: int) -> Iterator[pa.Table]:
    """The rows below a header of `width` cells, in the columns `line`, `c0`, `c1` and so on."""
    names = ["line", *(f"c{position}" for position in range(width))]
    if isinstance(sheet, ArrowSheet):
        yield from (pa.table([part.lines, *part.texts], names) for part in sheet.columns(header_line + 1))
        return
    if isinstance(sheet, TextSheet):
        rows = sheet.rows((yield from _regular_blocks(sheet, header_line, names)))
    else:
        rows = (row for row in sheet.rows() if row[0] > header_line)
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield _transposed(batch, names, sheet.name)


def _regular_blocks(sheet: TextSheet, line: int, names: list[str]) -> Generator[pa.Table, None, int]:
    """Arrow splits the text below `line` for as long as each line is one plain row. Returns the last line read."""
    from pyarrow import csv

    options = (
        csv.ReadOptions(column_names=names[1:], use_threads=False, block_size=limits.MAX_ROW_CHARACTERS),
        csv.ParseOptions(delimiter=sheet.separator),
        csv.ConvertOptions(column_types=dict.fromkeys(names[1:], TEXT)),
    )
    with sheet.opened(line) as text:
        while block := text.read(BLOCK_CHARACTERS) + text.readline(limits.MAX_ROW_CHARACTERS):
            has_odd_quotes = '"' in block and ('="' in block or ' "' in block or block.count('"') % 2)
            if has_odd_quotes or any(mark in block for mark in "\ufeff\x1a\0"):
                break
            try:
                table = csv.read_csv(io.BytesIO(block.encode()), *options)
            except pa.ArrowInvalid:
                break
            if len(table) != block.count("\n") + (not block.endswith("\n")):
                break
            yield table.add_column(0, "line", pa.array(np.arange(len(table)) + line + 1))
            line += len(table)
    return line


def _transposed(rows: list[Row], names: list[str], source: str) -> pa.Table:
    width = len(names) - 1
    for line, cells in rows:
        if len(cells) > width and cells[0][:1] != "#" and "".join(cells[width:]).strip():
            raise InputError(
                f"{source}, line {line}: {len(cells)} cells under {width} headers. "
                "Put quotes around a value that holds a comma."
            )
    columns = (pa.array([cells[at] if at < len(cells) else "" for _, cells in rows], TEXT) for at in range(width))
    return pa.table([pa.array([line for line, _ in rows]), *columns], names)
