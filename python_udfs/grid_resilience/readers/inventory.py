"""The setting `inventory`: the circuits or other units, on each of which a treatment is a candidate."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers import project_numbers as written
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.project_doubts import Doubt
from grid_resilience.readers.project_sheet import ProjectRow
from grid_resilience.readers.sheet import Row, RowLimit, Sheet
from grid_resilience.readers.small_table import TOTALS, header_key
from grid_resilience.settings.hints import nearest_hint

_TITLE_ROWS = 50
_CIRCUIT = {"feeder", "feederid", "feedername", "circuitid", "circuitname"}


class Unit(NamedTuple):
    name: str
    line: int
    cells: dict[str, str]  # by header


class Inventory(NamedTuple):
    name: str
    header: str  # of the units' names
    column: str  # of the outages, which has those names too
    units: list[Unit]  # the first row of each
    repeats: list[tuple[Unit, Unit]]  # the first row, and a later one
    outage_columns: set[str]  # by header_key

    @property
    def doubts(self) -> Iterator[Doubt]:
        if differing := [(first, later) for first, later in self.repeats if first.cells != later.cells]:
            first, later = differing[0]
            more = f", as are {len(differing) - 1:,} more" if len(differing) > 1 else ""
            seen = (
                f'{self.name}, line {later.line}: "{later.name}" is also on line {first.line}, with other cells{more}.'
            )
            to_change = "keep one row for each unit, with the sums of its parts or the figures of its latest year"
            yield Doubt("repeated_units", seen, "each unit's first row", "delete the later rows", to_change)

    def candidates(self, row: ProjectRow, treatment: dict[str, Any]) -> Iterator[dict[str, Any]]:
        """The treatment on each unit that passes its filters, and has some of what its cost is for."""
        headers = {header_key(header): header for header in self.units[0].cells} | {
            header_key(self.column): self.header
        }
        if not (per := headers.get(header_key(row.cells["cost_per"]))):
            raise InputError(
                f'{row.place}: cost_per is "{row.cells["cost_per"]}", which is no column of {self.name}.'
                f"{nearest_hint(row.cells['cost_per'], headers.values())} "
                f"Write one of {', '.join(self.units[0].cells)}."
            )
        # A filter on a column of the inventory picks units, and any other picks outages.
        own = {name: headers[key] for name in row.where if (key := header_key(name)) in headers}
        own = {
            name: each
            for name, each in own.items()
            if each == self.header or header_key(name) not in self.outage_columns
        }
        wanted = {header: set(map(written.as_key, row.where[name])) for name, header in own.items()}
        where = {name: values for name, values in row.where.items() if name not in own}
        mark, group = written.decimal_mark(unit.cells[per] for unit in self.units), treatment["choose_one_of"]
        for unit in self.units:
            is_wanted = all(written.as_key(unit.cells[header]) in values for header, values in wanted.items())
            if is_wanted and (quantity := 1.0 if per == self.header else self._quantity(unit, per, mark)):
                yield treatment | {
                    "project": f"{treatment['project']} {unit.name}",
                    "cost": float(f"{treatment['cost'] * quantity:.15g}"),
                    "annual_cost": float(f"{treatment['annual_cost'] * quantity:.15g}"),
                    "choose_one_of": group and f"{group} {unit.name}",
                    "filters": {self.column: [unit.name]} | where,
                    "cost_per": per,
                    "unit": unit.name,
                    "quantity": quantity,
                    "unit_cells": unit.cells,
                }

    def summary(self, costs_per: set[str]) -> dict[str, Any]:
        """What the plan reports on."""
        return {
            "header": self.header,
            "column": self.column,
            "units": [unit.name for unit in self.units],
            "repeated": sorted({first.name for first, _ in self.repeats}),
            "blank": [
                unit.name for unit in self.units if any(unit.cells[per].lower() in written.BLANKS for per in costs_per)
            ],
        }

    def _quantity(self, unit: Unit, header: str, mark: str) -> float:
        if (cell := unit.cells[header]).lower() in written.BLANKS:
            return 0.0
        try:
            return written.read_number(cell, written.QUANTITY, mark)
        except written.NumberError as error:
            raise InputError(f'{self.name}, line {unit.line}: {header} of "{unit.name}" is "{cell}". {error}') from None


def read_inventory(source: Path | Sheet, outage_columns: Sequence[str]) -> Inventory:
    """The first sheet with a header that is a column of the outages. That column names the units."""
    known = set(map(header_key, outage_columns))
    for sheet in open_sheets(source) if isinstance(source, Path) else [source]:
        RowLimit(limits.MAX_SMALL_TABLE_ROWS, "inventory").count(sheet)
        rows = sheet.rows()
        for line, cells in islice(rows, _TITLE_ROWS):
            headers = [cell.strip() for cell in cells]
            joins = [(header, header) for header in headers if header and header_key(header) in known]
            joins += [(header, "circuit") for header in headers if header_key(header) in _CIRCUIT]
            if not joins:
                continue
            keys = [header_key(header) for header in headers if header]
            if twice := [header for header in headers if keys.count(header_key(header)) > 1]:
                raise InputError(f'{sheet.name}, line {line}: two columns are called "{twice[0]}". Rename one.')
            first: dict[str, Unit] = {}
            units = _units(sheet.name, rows, headers, joins[0][0])
            pairs = [(first.setdefault(unit.name.casefold(), unit), unit) for unit in units]
            if not first:
                raise InputError(f"{sheet.name}: there are no rows below the header. Add one for each unit.")
            repeats = [(earlier, unit) for earlier, unit in pairs if earlier is not unit]
            return Inventory(sheet.name, *joins[0], list(first.values()), repeats, known)
    raise InputError(
        f"{source}: no header of the inventory is a column of the outages. Call the column of its units one of "
        f"{', '.join(dict.fromkeys(outage_columns))}."
    )


def _units(name: str, rows: Iterator[Row], headers: list[str], unit_header: str) -> Iterator[Unit]:
    """Totals, repeated headers and rows that name no unit are left out."""
    for line, written_cells in rows:
        cells = [cell.replace("\0", "").strip() for cell in written_cells]
        if any(cells[len(headers) :]):
            raise InputError(
                f"{name}, line {line}: {len(cells)} cells under {len(headers)} headers. "
                "Put quotes around a value that holds a comma."
            )
        by_header = {header: cell for header, cell in zip(headers, cells + [""] * len(headers), strict=False) if header}
        unit = " ".join(by_header[unit_header].split())
        if any(map(str.isalnum, unit)) and cells != headers and header_key(unit) not in TOTALS:
            yield Unit(unit, line, by_header)
