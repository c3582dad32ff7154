"""Lays tables out as sheets that are fit to read and print."""

import textwrap
from collections.abc import Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from grid_resilience.app.export.filing_tables import PLAIN, WORDS, Column
from grid_resilience.app.export.workbook import ROWS_PER_SHEET, close, write_text
from grid_resilience.errors import InputError

_HEADER_ROW = 3
_WIDEST = 70
_LINE_POINTS = 15
_PADDING = 5
_MOST_COLUMNS_OF_ONE_ROW = 10
_NAVY, _RULE = "#1F3A5F", "#D9DEE4"


class Page(NamedTuple):
    title: str
    heading: str
    summary: str
    columns: list[Column]
    rows: Sequence[Sequence[Any]]
    footnotes: Sequence[str] = ()


class _Cell(NamedTuple):
    value: Any
    column: Column

    @property
    def number_format(self) -> str:
        given = PLAIN if self.column.number_format == WORDS else self.column.number_format
        return "yyyy-mm-dd" if given == PLAIN and isinstance(self.value, date) else given

    @property
    def length(self) -> int:
        """About how many characters it shows."""
        if isinstance(self.value, int | float):
            return len(f"{self.value:,.0f}") + len(self.number_format.partition(".")[2]) + 1
        return len(str(self.value or ""))


def write_pages(path: Path, pages: list[Page], footer: str) -> None:
    book = xlsxwriter.Workbook(path, {"tmpdir": str(path.parent), "nan_inf_to_errors": True})
    style = cache(lambda **properties: book.add_format({"valign": "top"} | properties))
    for page in pages:
        if _HEADER_ROW + len(page.rows) + len(page.footnotes) >= ROWS_PER_SHEET:
            raise InputError(f"{page.title} has {len(page.rows):,} rows, too many for a sheet. Run a shorter period.")
        sheet = book.add_worksheet(page.title)
        _write_page(sheet, page, style)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(_HEADER_ROW)
        # In a footer, & begins a code, and digits right after one would be read as a part of it.
        sheet.set_footer(f"&L {footer[:80].replace('&', '&&')}&C&A&RPage &P of &N")
    close(book)


def _write_page(sheet: Any, page: Page, style: Any) -> None:
    headings = [column.heading for column in page.columns]
    rows = [[_Cell(value, column) for value, column in zip(row, page.columns, strict=False)] for row in page.rows]
    if len(rows) == 1 and len(headings) > _MOST_COLUMNS_OF_ONE_ROW:
        rows = [[_Cell(cell.column.heading, cell.column), cell] for cell in rows[0]]
        headings = ["Figure", "Value"]

    widths = []
    for index, heading in enumerate(headings):
        cells = [row[index] for row in rows]
        widths.append(min(_WIDEST, max(*map(len, heading.split()), 4, *(cell.length for cell in cells))) + _PADDING)
        sheet.set_column(index, index, widths[-1])
        _write_column(sheet, index, heading, cells, style)
    # Not every spreadsheet fits a row to its text on opening.
    sheet.set_row(_HEADER_ROW, max(map(_height, headings, widths)))
    for number, row in enumerate(rows, _HEADER_ROW + 1):
        if long := [cell.value for cell in row if cell.length > _WIDEST]:
            sheet.set_row(number, max(_height(text, _WIDEST) for text in long))
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    if len(headings) > 2:
        sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + len(rows), len(headings) - 1)

    sheet.set_row(0, 24)
    write_text(sheet, 0, 0, page.heading, style(bold=True, font_size=15, font_color=_NAVY))
    for number, text in [(1, page.summary), *enumerate(page.footnotes, _HEADER_ROW + len(rows) + 2)]:
        sheet.merge_range(number, 0, number, len(headings) - 1, "", style(text_wrap=True))
        write_text(sheet, number, 0, text, style(text_wrap=True))
        sheet.set_row(number, _height(text, sum(widths)))


def _write_column(sheet: Any, index: int, heading: str, cells: list[_Cell], style: Any) -> None:
    kinds = {isinstance(cell.value, str) for cell in cells if cell.value is not None}
    align = {"align": "left" if kinds == {True} else "right", "indent": 1}
    heading_style = style(bold=True, font_color="white", bg_color=_NAVY, text_wrap=True, **align)
    write_text(sheet, _HEADER_ROW, index, heading, heading_style)
    for row, cell in enumerate(cells, _HEADER_ROW + 1):
        look = style(
            num_format=cell.number_format, text_wrap=cell.length > _WIDEST, bottom=1, bottom_color=_RULE, **align
        )
        if isinstance(cell.value, str):
            write_text(sheet, row, index, cell.value, look)
        else:
            sheet.write(row, index, cell.value, look)


def _height(text: str, width: int) -> int:
    """In points, up to the most that Excel allows."""
    return min(409, 2 + _LINE_POINTS * len(textwrap.wrap(text, width - _PADDING) or [""]))
