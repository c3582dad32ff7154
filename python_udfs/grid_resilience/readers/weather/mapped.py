"""Any table, read as a plain one under the names that the setting `weather_columns` gives its columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from types import ModuleType

from grid_resilience.errors import InputError
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.weather.blocks import Block, Header, Section
from grid_resilience.settings.weather_columns import DAY_COLUMNS, ONLY_STATION, UNITS

_DAY = re.compile(r"\s*(\d{4}|\d+[-/. ]+\w+[-/. ]+\d|[A-Za-z]{3,9}\.? \d\d?\b)")
# How a header, or a row of units under it, writes the ending of a plain column's name.
_WRITTEN_UNITS = {
    "mph": r"mph|miles?(/| per )h(ou)?r?",
    "kmh": r"km ?/ ?hr?|kmh|kph",
    "ms": r"m ?/ ?s(ec)?|mps|met(er|re)s?(/| per )sec(ond)?",
    "knots": r"knots?|kts?",
    "in": r"inch(es)?",
    "mm": r"mm|millimet(er|re)s?",
    "cm": r"cm|centimet(er|re)s?",
    "f": r"fahrenheit|(°|deg) ?f",
    "c": r"celsius|(°|deg) ?c",
}


@dataclass(frozen=True)
class Layout:
    """One map of `weather_columns`: for each column of a plain table, a header or a column's number."""

    given: dict[str, str]

    @property
    def headers(self) -> dict[str, str]:
        return {column: header for column, header in self.given.items() if column != ONLY_STATION}

    @property
    def is_numbered(self) -> bool:
        return all(re.fullmatch(r"[1-9][0-9]{0,3}", header) for header in self.headers.values())

    @property
    def day_column(self) -> str:
        return next(column for column in DAY_COLUMNS if column in self.given)

    def recognises(self, header: Header) -> bool:
        """A table with no header begins at its first row that has a date."""
        if not self.is_numbered:
            return header.has(*self.headers.values())
        is_wide = len(header.cells) >= max(map(int, self.headers.values()))
        return is_wide and _DAY.match(header.cells[int(self.given[self.day_column]) - 1]) is not None

    def positions(self, section: Section) -> dict[str, int]:
        if self.is_numbered:
            return {column: int(number) - 1 for column, number in self.headers.items()}
        return {column: _position(section, header) for column, header in self.headers.items()}


def as_plain(blocks: Iterator[Block], plain: ModuleType) -> Iterator[Block]:
    """The same blocks. Those of a layout get a plain table's header, and lose their comments and rows of units."""
    original = renamed = None
    for block in blocks:
        layout = block.section.reader
        if not isinstance(layout, Layout):
            yield block
            continue
        if block.section is not original or renamed is None:
            original, renamed = block.section, _renamed(block.section, layout, plain)
        day_at = renamed.header.cells.index(layout.day_column)
        kept = Block(renamed, [], [])
        for line, cells in zip(block.lines, block.rows, strict=True):
            is_header = not layout.is_numbered and cells == original.header.cells
            if is_header or (cells[0].lstrip().startswith("#") and not _has_day(cells, day_at)):
                continue
            if not (renamed.first_rows or kept.rows or _has_day(cells, day_at)):
                _check_units(renamed, line, cells)
                continue
            kept.lines.append(line)
            kept.rows.append(cells)
        if kept.rows:
            renamed.first_rows = renamed.first_rows or kept.rows
            yield kept


def written_unit(text: str) -> str | None:
    """The ending, such as kmh, of the unit that a header or a cell names."""
    tenths = "tenths_" if re.search(r"(?i)\b0[.,]1(?!\d)|\b1/10\b|tenths", text) else ""
    for ending, words in _WRITTEN_UNITS.items():
        if re.search(rf"(?i)(?<![a-z])({words})(?![a-z/])", text):
            return tenths + ending
    return None


def _has_day(cells: list[str], day_at: int) -> bool:
    return day_at < len(cells) and not cells[day_at].lstrip().startswith("#") and bool(re.search(r"\d", cells[day_at]))


def _position(section: Section, header: str) -> int:
    exact = [at for at, cell in enumerate(section.header.cells) if cell.strip() == header.strip()]
    found = exact or [at for at, key in enumerate(section.header.keys) if key == header_key(header)]
    if len(found) > 1:
        raise InputError(f"{section.place}: two columns are called {header}. Delete or rename one.")
    return found[0]


def _renamed(section: Section, layout: Layout, plain: ModuleType) -> Section:
    columns = {at: column for column, at in layout.positions(section).items()}
    if len(columns) < len(layout.headers):
        raise InputError(f"{section.place}: weather_columns gives one header for two columns. Keep one.")
    cells = [columns.get(at, "unused" if cell.strip() else "") for at, cell in enumerate(section.header.cells)]
    if layout.is_numbered:
        cells = [cell or "unused" for cell in cells]
    renamed = Section(section.sheet_name, section.line, Header(cells), plain, section.above)
    if not layout.is_numbered:
        _check_units(renamed, section.line, section.header.cells)
    # Lines above the header such as "# LATITUDE: 37.13" hold for every row.
    for row in section.above:
        if fact := re.fullmatch(r"(?i)\W*(station|station name|latitude|longitude)\s*:\s*(\S.*)", row[0].strip()):
            renamed.facts[fact[1].lower().split()[-1]] = fact[2]
    if ONLY_STATION in layout.given:
        renamed.facts["station"] = layout.given[ONLY_STATION]
    if "station" not in layout.given | renamed.facts and not {"latitude", "longitude"} <= layout.given.keys():
        name = PurePosixPath(section.sheet_name).name
        renamed.facts["station"] = re.sub(r"(?i)(\.[a-z][a-z\d]{1,6})+( \[.*\])?$", "", name) or name
        renamed.facts["note"] = (
            "Each file is taken as one station; station or only_station in weather_columns changes that."
        )
    return renamed


def _check_units(section: Section, line: int, cells: list[str]) -> None:
    for column, cell in zip(section.header.cells, cells, strict=False):
        stem, _, ending = column.rpartition("_")
        meant = f"{stem.removesuffix('_tenths')}_{written_unit(cell)}"
        # A header may say m/s of values that are in tenths of it.
        is_in_tenths = stem.endswith("_tenths") and meant.endswith(f"_{ending}")
        if column in UNITS and meant in UNITS and UNITS[meant] != UNITS[column] and not is_in_tenths:
            raise InputError(
                f'{section.sheet_name}, line {line}: the file says "{cell.strip()}" where weather_columns says '
                f"{column}. Change that to {meant}."
            )
