"""Lays tables out as sheets that are fit to read and print."""

import math
from collections.abc import Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from grid_resilience.errors import InputError
from grid_resilience.export.filing_tables import PLAIN, WORDS, Column
from grid_resilience.export.workbook import ROWS_PER_SHEET, close, write_text

_HEADER_ROW = 3
_WIDEST = 70
_LINE_POINTS = 15
_NAVY = "#1F3A5F"


class Page(NamedTuple):
    title: str
    heading: str
    summary: str
    columns: list[Column]
    rows: Sequence[Sequence[Any]]
    footnotes: Sequence[str] = ()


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
    widths = []
    for index, column in enumerate(page.columns):
        values = [row[index] for row in page.rows]
        widths.append(_write_column(sheet, index, column, values, style))
    lines = max(
        math.ceil(1.3 * len(column.heading) / width) for column, width in zip(page.columns, widths, strict=True)
    )
    sheet.set_row(_HEADER_ROW, _LINE_POINTS * lines + 4)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    last_row = _HEADER_ROW + len(page.rows)
    if len(page.columns) > 2 and len(page.rows) > 1:
        sheet.autofilter(_HEADER_ROW, 0, last_row, len(widths) - 1)

    write_text(sheet, 0, 0, page.heading, style(bold=True, font_size=15, font_color=_NAVY))
    paragraphs = {1: page.summary} | dict(enumerate(page.footnotes, last_row + 2))
    for row, text in paragraphs.items():
        # A merged cell does not grow to fit its text.
        sheet.merge_range(row, 0, row, len(widths) - 1, "", style(text_wrap=True))
        write_text(sheet, row, 0, text, style(text_wrap=True))
        sheet.set_row(row, min(400, _LINE_POINTS * math.ceil(len(text) / sum(widths))))


def _write_column(sheet: Any, index: int, column: Column, values: list[Any], style: Any) -> int:
    """Returns its width, in characters."""
    is_text = any(isinstance(value, str) for value in values)
    number_format = PLAIN if column.number_format == WORDS else column.number_format
    if number_format == PLAIN and any(isinstance(value, date) for value in values):
        number_format = "yyyy-mm-dd"
    align = {"align": "left" if is_text else "right", "indent": 1}
    heading = style(bold=True, font_color="white", bg_color=_NAVY, text_wrap=True, **align)
    cell = style(num_format=number_format, text_wrap=is_text, bottom=1, bottom_color="#D9DEE4", **align)
    write_text(sheet, _HEADER_ROW, index, column.heading, heading)
    for row, value in enumerate(values, _HEADER_ROW + 1):
        if isinstance(value, str):
            write_text(sheet, row, index, value, cell)
        else:
            sheet.write(row, index, value, cell)
    shown = [f"{value:,.2f}" if isinstance(value, int | float) else str(value or "") for value in values]
    width = min(_WIDEST, max(8, *map(len, shown + column.heading.split()))) + 4
    sheet.set_column(index, index, width)
    return width
