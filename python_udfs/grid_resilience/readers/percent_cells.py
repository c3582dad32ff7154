"""Which cells of an xlsx workbook are shown as percentages. Such a cell shows 40% and holds 0.4."""

import re
import warnings
from pathlib import Path

_LITERAL_TEXT = re.compile(r'"[^"]*"|\\.')


def percent_cells(path: Path, title: str) -> set[tuple[int, int]]:
    """Each such cell's line, and its column counted from the first in use. Empty if the formats cannot be read."""
    from openpyxl import load_workbook

    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            sheet = load_workbook(file, read_only=True, data_only=True)[title]
            sheet.reset_dimensions()
            cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
    # The library has no one error for a workbook of another kind.
    except Exception:
        return set()
    first = min((cell.column for cell in cells), default=0)
    return {
        (cell.row, cell.column - first)
        for cell in cells
        if cell.data_type == "n" and "%" in _LITERAL_TEXT.sub("", cell.number_format)
    }
