"""Cuts a sheet into blocks of rows that share a header, so that readers work on whole columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.readers.sheet import Row, Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import ArrowSheet, Columns
from grid_resilience.tables import BOOLEAN, TEXT

# Open-Meteo lists up to 1,000 places above its header.
_TITLE_ROWS = 1_100
# Larger blocks are slower, since their rows outlive the young generations of the garbage collector.
_BLOCK_ROWS = 4_096
_DIGITS = frozenset("0123456789")


@dataclass(frozen=True)
class Header:
    """A row of column names, which match in any case or spacing."""

    cells: list[str]

    @cached_property
    def keys(self) -> list[str]:
        return [header_key(cell) for cell in self.cells]

    def find(self, *names: str) -> int | None:
        """The position of the first of these names that is there."""
        return next((self.keys.index(key) for key in map(header_key, names) if key in self.keys), None)

    def has(self, *names: str) -> bool:
        return all(self.find(name) is not None for name in names)


@dataclass(eq=False)
class Section:
    """The part of a sheet under one header. Files that were joined end to end have several."""

    sheet_name: str
    line: int
    header: Header
    reader: Any
    above: list[list[str]]
    first_rows: list[list[str]] = field(default_factory=list)
    # What holds for every row of a plain table that lacks the column: station, name, latitude, longitude or note.
    facts: dict[str, str] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f"{self.sheet_name}, line {self.line}"

    @cached_property
    def sample(self) -> "Block":
        """The first block, from which a reader decides what must hold for all of them."""
        return Block(self, [], self.first_rows)


@dataclass(frozen=True)
class Block:
    section: Section
    lines: Any
    rows: list[list[str]]

    @property
    def header(self) -> Header:
        return self.section.header

    def column(self, *names: str) -> pa.Array:
        """The trimmed cells under the first of these names that is there; all blank if none is."""
        at = self.header.find(*names)
        if at is None:
            return pa.repeat("", len(self.rows))
        try:
            cells = [row[at] for row in self.rows]
        except IndexError:
            cells = [row[at] if at < len(row) else "" for row in self.rows]
        return pc.utf8_trim_whitespace(pa.array(cells, TEXT))

    def times(self, *names: str) -> pa.Array | None:
        """The same column as timestamps, where the sheet has types."""
        return None

    def numbers(self, *names: str) -> pa.Array | None:
        """The same column as numbers, where the sheet has types."""
        return None

    def is_misaligned(self) -> pa.Array:
        """Rows with cells too many or too few, whose values may stand under the wrong header or be cut short."""
        width = len(self.header.cells)
        if set(map(len, self.rows)) == {width}:
            return pa.repeat(False, len(self.rows))
        # Some programs leave out the blank cells at the end of every row. A few short rows are damage.
        is_trimmed = sum(len(row) < width for row in self.rows) > max(1, len(self.rows) / 5) and all(
            row[-1] or not self.header.cells[-1] for row in self.rows if len(row) == width
        )
        least = 0 if is_trimmed else max(at for at, key in enumerate(self.header.keys, start=1) if key)
        return pa.array([len(row) < least or bool("".join(row[width:]).strip()) for row in self.rows], BOOLEAN)


@dataclass(frozen=True)
class TypedBlock(Block):
    """A block of a table or a Parquet file. It has whole columns, and no `rows`."""

    columns: Columns

    def column(self, *names: str) -> pa.Array:
        at = self.header.find(*names)
        return pa.repeat("", len(self.lines)) if at is None else pc.utf8_trim_whitespace(self.columns.texts[at])

    def times(self, *names: str) -> pa.Array:
        return self.columns.times(self.header.find(*names))

    def numbers(self, *names: str) -> pa.Array:
        return self.columns.numbers(self.header.find(*names))

    def is_misaligned(self) -> pa.Array:
        return pa.repeat(False, len(self.lines))


def typed_blocks(sheet: ArrowSheet, reader: Any) -> Iterator[Block]:
    section = Section(sheet.name, 1, Header(sheet.headers), reader, [])
    for number, columns in enumerate(sheet.columns()):
        block = TypedBlock(section, columns.lines, [], columns)
        if number == 0:
            section.sample = block
        yield block


def blocks(sheet: Sheet, reader_for: Callable[[Header], Any]) -> Iterator[Block]:
    """The rows under each header for which `reader_for` gives a reader. None if there is no such header."""
    rows = sheet.rows()
    titles: list[list[str]] = []
    for line, cells in islice(rows, _TITLE_ROWS):
        if reader := reader_for(Header(cells)):
            section = Section(sheet.name, line, Header(cells), reader, titles)
            yield from _blocks_from(section, rows, reader_for)
            return
        titles.append(cells)


def _blocks_from(section: Section, rows: Iterator[Row], reader_for: Callable[[Header], Any]) -> Iterator[Block]:
    titles = section.above
    # In a format with no header, the row that was recognised is the first reading.
    has_header = _digit_position(section.header.cells) is None
    block = Block(section, [], []) if has_header else Block(section, [section.line], [section.header.cells])
    # Only a row with no number can be a header. Looking first where the last row had one keeps this loop quick.
    number_at = 0
    for line, cells in rows:
        if number_at >= len(cells) or cells[number_at][:1] not in _DIGITS:
            found = _digit_position(cells)
            number_at = found or 0
            if found is None and (reader := reader_for(Header(cells))):
                yield from _finished(block)
                section = Section(section.sheet_name, line, Header(cells), reader, titles + block.rows[-_TITLE_ROWS:])
                block = Block(section, [], [])
                continue
        if len(block.rows) >= _BLOCK_ROWS:
            yield from _finished(block)
            block = Block(section, [], [])
        block.lines.append(line)
        block.rows.append(cells)
    yield from _finished(block)


def _finished(block: Block) -> Iterator[Block]:
    if block.rows:
        block.section.first_rows = block.section.first_rows or block.rows
        yield block


def _digit_position(cells: list[str]) -> int | None:
    return next((at for at, cell in enumerate(cells) if cell.lstrip()[:1] in _DIGITS), None)
