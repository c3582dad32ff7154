"""Short tables that users write by hand, such as stations and customers served."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.sheet import RowLimit, Sheet

_TITLE_ROWS = 50
_SYNONYMS = {
    "stationid": "station", "stationname": "name", "lat": "latitude", "lon": "longitude", "lng": "longitude",
    "long": "longitude", "tz": "timezone", "customersserved": "customers",
    "members": "customers", "membersserved": "customers", "consumers": "customers", "consumersserved": "customers",
    "countyfips": "area", "fipscode": "area", "fips": "area", "geoid": "area", "intptlat": "latitude",
    "intptlong": "longitude", "feeder": "circuit", "feederid": "circuit", "circuitid": "circuit",
}  # fmt: skip
TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum"}


class NoHeaderError(InputError):
    """No row names all the required columns."""


def read_small_table(
    source: Path | Sheet,
    setting: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    keep_totals: bool = False,
) -> list[tuple[int, dict[str, str]]]:
    """Each row's line and trimmed cells. Headers match in any case or spacing; an absent optional column is blank.

    The first required column names the row. Rules and repeated headers are left out, and by default totals.
    """
    spelled = {header_key(name): name for name in (*required, *optional)}
    for sheet in open_sheets(source) if isinstance(source, Path) else [source]:
        RowLimit(limits.MAX_SMALL_TABLE_ROWS, setting).count(sheet)
        rows = sheet.rows()
        for header_line, header in islice(rows, _TITLE_ROWS):
            keys = [header_key(cell) for cell in header]
            keys = [key if _SYNONYMS.get(key) in keys else _SYNONYMS.get(key, key) for key in keys]
            keys = [spelled.get(key, key) for key in keys]
            if not set(required) <= set(keys):
                continue
            names = (*required, *optional)
            if twice := [name for name in names if keys.count(name) > 1]:
                raise InputError(f"{sheet.name}, line {header_line}: two columns hold {twice[0]}. Delete one.")
            records = (
                (line, _record(names, keys, cells, f"{sheet.name}, line {line}"))
                for line, cells in rows
                if cells != header and any(map(str.isalnum, "".join(cells)))
            )
            return [
                (line, record)
                for line, record in records
                if keep_totals or header_key(record[required[0]]) not in TOTALS
            ]
    raise NoHeaderError(f"{source}: no header row has the columns {', '.join(required)}. Add one.")


def header_key(header: str) -> str:
    """The same for "Customer Class", "customer_class" and "CustomerClass"."""
    return re.sub(r"[\W_]+", "", header.casefold()) or header.strip()


def _record(names: Sequence[str], keys: list[str], cells: list[str], place: str) -> dict[str, str]:
    if any(cell.strip() for cell in cells[len(keys) :]):
        raise InputError(
            f"{place}: {len(cells)} cells under {len(keys)} headers. Put quotes around a value that holds a comma."
        )
    by_key = dict(zip(keys, cells, strict=False))
    return {name: by_key.get(name, "").replace("\0", "").replace("\xa0", " ").strip() for name in names}
