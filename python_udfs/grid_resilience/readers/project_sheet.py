"""Sheets with a row for each project and a column `where_<column>` for each filter, as planners keep them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.percent_cells import percent_cells
from grid_resilience.readers.sheet import Row, RowLimit, Sheet
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import Worksheet

_TITLE_ROWS = 50
_FILTER = re.compile(r"\s*(?:where[\W_]+|(?-i:[Ww]here(?=[A-Z])))(.*\S)\s*", re.IGNORECASE | re.DOTALL)
_TOTAL = re.compile(r"(grand|sub)?totals?|sum")
_UNIT = re.compile(r"\((.*)\)|\[(.*)\]")


class ProjectRow(NamedTuple):
    sheet: str
    line: int
    cells: dict[str, str]  # trimmed; blank for an optional column that is absent
    where: dict[str, list[str]]  # the filters that are not blank
    headers: dict[str, str]  # of the cells, as written
    others: dict[str, str]  # the cells of the columns that were not read, by header
    is_total: bool  # by its name
    title: str  # the text above the header

    @property
    def place(self) -> str:
        return f"{self.sheet}, line {self.line}"


def read_project_rows(
    source: Path | Sheet,
    setting: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    synonyms: Mapping[str, Sequence[str]] | None = None,
) -> list[ProjectRow]:
    """The rows of every sheet that has the required columns. The first of those names the row.

    Headers match in any case and spacing, and with a unit in brackets. Titles, notes and repeated headers are left out.
    """
    names = (*required, *optional)
    known = {header_key(other): name for name in names for other in (*(synonyms or {}).get(name, ()), name)}
    found: list[ProjectRow] = []
    lacking, has_header = list(required), False
    for sheet in open_sheets(source) if isinstance(source, Path) else [source]:
        RowLimit(limits.MAX_SMALL_TABLE_ROWS, setting).count(sheet)
        rows, title = sheet.rows(), ""
        for line, header in islice(rows, _TITLE_ROWS):
            columns = _columns(header, known)
            lacking = min(lacking, [name for name in required if name not in columns], key=len)
            if set(required) <= set(columns):
                _check_header(header, columns, names, f"{sheet.name}, line {line}")
                positions = {name: columns.get(name, [-1])[0] for name in names}
                found += _rows(source, sheet, rows, header, positions, title)
                has_header = True
                break
            title = " ".join([title, *header]).strip()
    if not has_header:
        raise InputError(
            f"{source}: no header row has the column{'s' * (len(lacking) > 1)} {', '.join(lacking)}. "
            f"The sheet needs {', '.join(required)}."
        )
    if all(row.is_total for row in found):
        raise InputError(f"{source}: there are no rows below the header. Add one for each project.")
    return found


def _columns(header: list[str], known: dict[str, str]) -> dict[str, list[int]]:
    """The positions of each column. Its own name goes before a synonym."""
    own: dict[str, list[int]] = {}
    others: dict[str, list[int]] = {}
    for position, text in enumerate(header):
        key = header_key(text) if header_key(text) in known else header_key(_UNIT.sub("", text))
        if key in known:
            (own if key == header_key(known[key]) else others).setdefault(known[key], []).append(position)
    return others | own


def _check_header(header: list[str], columns: dict[str, list[int]], names: Sequence[str], place: str) -> None:
    filters: dict[str, list[int]] = {}
    for position, text in enumerate(header):
        if match := _FILTER.fullmatch(text):
            filters.setdefault(f"where_{header_key(match[1])}", []).append(position)
    for name, positions in (columns | filters).items():
        if len(positions) > 1:
            first, second = (header[position].strip() for position in positions[:2])
            raise InputError(f'{place}: both "{first}" and "{second}" hold {name}. Delete or rename one.')
    absent = {header_key(name): name for name in names if name not in columns}
    taken = {positions[0] for positions in (columns | filters).values()}
    for text in (text for position, text in enumerate(header) if position not in taken):
        if near := get_close_matches(header_key(text), absent, n=1, cutoff=0.88):
            raise InputError(f'{place}: "{text}" is nearly {absent[near[0]]}. Write that, or a name unlike it.')


def _rows(
    source: Path | Sheet, sheet: Sheet, rows: Iterator[Row], header: list[str], positions: dict[str, int], title: str
) -> Iterator[ProjectRow]:
    filters = {position: match[1] for position, text in enumerate(header) if (match := _FILTER.fullmatch(text))}
    headers = {name: header[position].strip() for name, position in positions.items() if position >= 0}
    taken = {*filters, *positions.values()}
    others = {text.strip(): position for position, text in enumerate(header) if position not in taken and text.strip()}
    percentages: set[tuple[int, int]] = set()
    if isinstance(source, Path) and isinstance(sheet, Worksheet):
        percentages = percent_cells(source, sheet.title)
    for line, written in rows:
        cells = [cell.replace("\0", "").strip() for cell in written] + [""] * (len(header) - len(written))
        if any(cells[len(header) :]):
            raise InputError(
                f"{sheet.name}, line {line}: {len(cells)} cells under {len(header)} headers. "
                "Put quotes around a value that holds a comma or a semicolon."
            )
        values = {name: cells[position] if position >= 0 else "" for name, position in positions.items()}
        for name, position in positions.items():
            if (line, position) in percentages and re.fullmatch(r"[-\d.e]+", values[name]):
                values[name] = f"{100 * float(values[name]):.12g}%"
        filled = [cell for cell in cells if any(map(str.isalnum, cell))]
        is_total = filled and _TOTAL.fullmatch(header_key(next(iter(values.values())) or filled[0]))
        # A row of one cell is a heading, a note or the sum of a column.
        if len(filled) > 1 and written != header:
            where = {name: parts for position, name in filters.items() if (parts := _split(cells[position]))}
            unread = {text: cells[position] for text, position in others.items()}
            yield ProjectRow(sheet.name, line, values, where, headers, unread, bool(is_total), title)


def _split(cell: str) -> list[str]:
    return [value.strip() for value in re.split(r"[;\n]", cell) if value.strip()]
