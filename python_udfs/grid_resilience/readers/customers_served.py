"""The setting `customers_served`: one number for the whole utility, or a table by area, circuit and year."""

import re
from contextlib import suppress
from pathlib import Path

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import TOTALS, NoHeaderError, header_key, read_small_table
from grid_resilience.tables import INTEGER, TEXT, to_table

_SCHEMA = pa.schema(
    {
        "area": TEXT,
        "circuit": TEXT,
        "year": INTEGER,
        "customers": INTEGER,
        "stated_total": INTEGER,
        "total_line": INTEGER,
    }
)
_WHOLE_NUMBER = re.compile(r"(\d{1,3}(?:[,.' \u00a0\u202f]\d{3}){1,3}|\d{1,12})(?:[.,]0{1,2})?")


def read_customers_served(given: int | str | Sheet | None) -> pa.Table:
    """One row for each figure given. The area `all` is the whole utility; a row with no year serves every year."""
    if not isinstance(given, str | Sheet):
        return to_table([{"area": "all", "customers": given}] if given else [], _SCHEMA)
    rows: dict[tuple[str | None, str, int | None], dict[str, object]] = {}
    totals: dict[str, dict[str, int]] = {}
    for line, cells in _read_cells(Path(given) if isinstance(given, str) else given):
        where = f"{given}, line {line}"
        if (name := header_key(cells.get("area", cells["circuit"]))) in TOTALS:
            if name != "subtotal" and (total := _number(cells["customers"])):
                totals[cells["year"]] = {"stated_total": total, "total_line": line}
            continue
        area, circuit = _place(cells.get("area", ""), cells["circuit"])
        year = _whole_number(cells["year"], "year", where) if cells["year"] else None
        if not area and not circuit:
            blank = "area" if "area" in cells else "circuit"
            raise InputError(f"{where}: the {blank} is blank. Write its name, or `all` for the whole utility.")
        if year is not None and not 1900 <= year <= 2200:
            raise InputError(f"{where}: {year} is not a year. Write it with four digits.")
        if (key := (area, (circuit or "").lower(), year)) in rows:
            raise InputError(
                f"{where}: {circuit or area} has a second figure{f' for {year}' if year else ''}. Keep one."
            )
        # A spare circuit, or one that only ties others together, has no customers.
        count = 0 if circuit and cells["customers"] == "0" else _whole_number(cells["customers"], "customers", where)
        rows[key] = {"area": area, "circuit": circuit, "year": year, "customers": count}
    if not rows:
        raise InputError(f"{given}: there are no rows below the header. Add one for each area.")
    return to_table([row | totals.get(str(row["year"] or ""), {}) for row in rows.values()], _SCHEMA)


def _read_cells(source: Path | Sheet) -> list[tuple[int, dict[str, str]]]:
    with suppress(NoHeaderError):
        return read_small_table(
            source, "customers_served", ("area", "customers"), ("circuit", "year"), keep_totals=True
        )
    with suppress(NoHeaderError):
        return read_small_table(source, "customers_served", ("circuit", "customers"), ("year",), keep_totals=True)
    with suppress(NoHeaderError):
        years = read_small_table(source, "customers_served", ("year", "customers"))
        # A year that comes twice belongs to places, under a header that is not known.
        if len({cells["year"] for _, cells in years}) == len(years):
            return [(line, cells | {"area": "all", "circuit": ""}) for line, cells in years]
    raise InputError(
        f"{source}: no header row has the columns area, customers, or else circuit, customers, or for the whole "
        "utility year, customers. Add one."
    )


def _place(area: str, circuit: str) -> tuple[str | None, str | None]:
    """`all` or a total in place of a circuit stands for its area, or with no area for the whole utility."""
    area = "all" if area.lower() == "all" else area
    circuit = circuit if any(map(str.isalnum, circuit)) else ""
    if circuit.lower() == "all" or header_key(circuit) in TOTALS:
        return area or "all", None
    return (None if circuit and area == "all" else area or None), circuit or None


def _number(text: str) -> int:
    match = _WHOLE_NUMBER.fullmatch(text)
    return int(re.sub(r"\D", "", match[1])) if match else 0


def _whole_number(text: str, column: str, where: str) -> int:
    if not (number := _number(text)):
        raise InputError(f'{where}: {column} is "{text}". Write a whole number above 0.')
    return number
