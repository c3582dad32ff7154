"""A mart as an Excel workbook: its rows on as many sheets as they need, then a sheet that describes the columns."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from grid_resilience.app.export.mart import Mart

# Excel's limits. The header takes one of its 1,048,576 rows.
ROWS_PER_SHEET = 1_048_575
_CELL_CHARACTERS = 32_767
_SHEET_NAME_CHARACTERS = 31
_FIRST_YEAR = 1900
# It keeps 15 digits of a number, so a longer one, such as an id, is written as text.
_EXACT_BELOW = 10**15

_CUT_MARK = " [cut to fit a cell]"


def write_xlsx(mart: Mart, path: Path) -> None:
    options = {"constant_memory": True, "tmpdir": str(path.parent), "use_zip64": True, "nan_inf_to_errors": True}
    workbook = xlsxwriter.Workbook(path, options)
    book = _Book(workbook)
    book.add_sheet(mart.file_stem, "", mart.rows.columns)
    for index, row in enumerate(_rows(mart)):
        full_sheets, position = divmod(index, ROWS_PER_SHEET)
        if full_sheets and not position:
            book.add_sheet(mart.file_stem, f"_{full_sheets + 1}", mart.rows.columns)
        book.add_row(row)
    book.add_sheet("About this table", "", ["name", "description"], widths=[40, 120])
    for row in [(mart.name, mart.description), *mart.column_descriptions.items()]:
        book.add_row(row)
    close(workbook)


def _rows(mart: Mart) -> Iterator[tuple[Any, ...]]:
    for batch in mart.rows.to_arrow_reader(10_000):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


class _Book:
    """Appends rows. Each cell is written by its type, so that no text is taken for a formula, number or link."""

    def __init__(self, workbook: xlsxwriter.Workbook) -> None:
        self._workbook = workbook
        self._bold = workbook.add_format({"bold": True})
        self._calendar = {
            date: workbook.add_format({"num_format": "yyyy-mm-dd"}),
            datetime: workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }

    def add_sheet(self, name: str, suffix: str, headers: list[str], widths: list[int] | None = None) -> None:
        self._sheet = self._workbook.add_worksheet(name[: _SHEET_NAME_CHARACTERS - len(suffix)] + suffix)
        self._sheet.freeze_panes(1, 0)
        for column, header in enumerate(headers):
            # Excel shows a time as #### in a column narrower than 19.
            self._sheet.set_column(column, column, widths[column] if widths else max(19, len(header) + 2))
            self._sheet.write_string(0, column, header, self._bold)
        self._row = 0

    def add_row(self, values: tuple[Any, ...]) -> None:
        self._row += 1
        for column, value in enumerate(values):
            kind = type(value)
            if kind is float or (kind in (int, Decimal) and abs(value) < _EXACT_BELOW):
                self._sheet.write_number(self._row, column, value)
            elif kind is bool:
                self._sheet.write_boolean(self._row, column, value)
            elif kind in self._calendar and value.year > _FIRST_YEAR and not getattr(value, "tzinfo", None):
                self._sheet.write_datetime(self._row, column, value, self._calendar[kind])
            elif value is not None:
                write_text(self._sheet, self._row, column, str(value))


def write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    """Whatever it looks like, it stays text."""
    if len(text) > _CELL_CHARACTERS:
        text = text[: _CELL_CHARACTERS - len(_CUT_MARK)] + _CUT_MARK
    # XlsxWriter takes text between <r> and </r> for its own markup, but escapes it when it comes in pieces.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)


def close(workbook: xlsxwriter.Workbook) -> None:
    try:
        workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from None
