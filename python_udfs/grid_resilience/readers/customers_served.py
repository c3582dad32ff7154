"""The setting `customers_served`: one number for the whole utility, or a table of areas and optionally years."""

import re
from pathlib import Path

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import read_small_table
from grid_resilience.tables import INTEGER, TEXT, to_table

_SCHEMA = pa.schema({"area": TEXT, "year": INTEGER, "customers": INTEGER})
_WHOLE_NUMBER = re.compile(r"(\d{1,3}(?:[,.' \u00a0\u202f]\d{3}){1,3}|\d{1,12})(?:[.,]0{1,2})?")


def read_customers_served(given: int | str | Sheet | None) -> pa.Table:
    """One row for each figure given. The area `all` is the whole utility; a row with no year serves every year."""
    if not isinstance(given, str | Sheet):
        return to_table([{"area": "all", "customers": given}] if given else [], _SCHEMA)
    rows: dict[tuple[str, int | None], int] = {}
    source = Path(given) if isinstance(given, str) else given
    for line, cells in read_small_table(source, "customers_served", ("area", "customers"), ("year",)):
        where = f"{given}, line {line}"
        area = "all" if cells["area"].lower() == "all" else cells["area"]
        year = _whole_number(cells["year"], "year", where) if cells["year"] else None
        if not area:
            raise InputError(f"{where}: the area is blank. Write its name, or `all` for the whole utility.")
        if year is not None and not 1900 <= year <= 2200:
            raise InputError(f"{where}: {year} is not a year. Write it with four digits.")
        if (area, year) in rows:
            raise InputError(f"{where}: {area} has a second figure{f' for {year}' if year else ''}. Keep one.")
        rows[area, year] = _whole_number(cells["customers"], "customers", where)
    if not rows:
        raise InputError(f"{given}: there are no rows below the header. Add one for each area.")
    return to_table(({"area": area, "year": year, "customers": n} for (area, year), n in rows.items()), _SCHEMA)


def _whole_number(text: str, column: str, where: str) -> int:
    match = _WHOLE_NUMBER.fullmatch(text)
    number = int(re.sub(r"\D", "", match[1])) if match else 0
    if not number:
        raise InputError(f'{where}: {column} is "{text}". Write a whole number above 0.')
    return number
