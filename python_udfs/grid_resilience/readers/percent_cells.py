"""Which cells of an xlsx workbook are shown as percentages. Such a cell shows 40% and holds 0.4."""

import re
import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring

from grid_resilience.readers.sheet import damage_reported

_BUILT_IN_FORMATS = {"9", "10"}
_LITERAL_TEXT = re.compile(r'"[^"]*"|\\.')


def percent_cells(path: Path, title: str) -> set[tuple[int, int]] | None:
    """Each such cell's line, and its column counted from the first in use. None for another kind of file."""
    if not zipfile.is_zipfile(path):
        return None
    with damage_reported(path.name), zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return None

        def part(name: str) -> Element:
            return fromstring(archive.read(f"xl/{name}"))

        styles = _percent_styles(part("styles.xml")) if "xl/styles.xml" in archive.namelist() else set()
        if not styles:
            return set()
        sheet = next(sheet for sheet in part("workbook.xml").iterfind(".//{*}sheet") if sheet.get("name") == title)
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in part("_rels/workbook.xml.rels") if each.get("Id") == link)
        cells = [cell for cell in part(target.removeprefix("/xl/")).iterfind(".//{*}c") if "".join(cell.itertext())]
        if not all(cell.get("r") for cell in cells):
            return None
        places = {_line_and_column(cell.attrib["r"]): cell for cell in cells}
        first = min((column for _, column in places), default=0)
        return {
            (line, column - first)
            for (line, column), cell in places.items()
            if cell.get("s", "0") in styles and cell.get("t", "n") == "n"
        }


def _percent_styles(styles: Element) -> set[str]:
    formats = _BUILT_IN_FORMATS | {
        own.attrib["numFmtId"]
        for own in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERAL_TEXT.sub("", own.get("formatCode", ""))
    }
    listed = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(number) for number, style in enumerate(listed) if style.get("numFmtId") in formats}


def _line_and_column(place: str) -> tuple[int, int]:
    letters = place.rstrip("0123456789")
    column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
    return int(place.removeprefix(letters)), column - 1
