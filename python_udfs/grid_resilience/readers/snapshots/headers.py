"""Which columns hold the time, the place and the count."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from grid_resilience.errors import InputError
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.paths import find_files
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import header_key

_TITLE_ROWS = 50
# The first that a file has is taken. EAGLE-I calls the count `sum` in some years.
_HEADERS = {
    "time": "runstarttime observedat snapshottime snapshotat timestamp datetime dateandtime time asof recordedat "
    "updatedat lastupdated date",
    "count": "customersout customersoutnow customerswithoutpower custout metersout sum count customersaffected out "
    "customers",
    "fips": "fipscode fips countyfips countyfipscode geoid",
    "place": "place area county countyname region district town city municipality zip zipcode location name",
    "state": "state statename",
    "date": "date day",
}
_OF_OUTAGES = re.compile("restor|duration|^end|endtime|enddate|^start|^outageid|^incident|cause")


class Header(NamedTuple):
    """`positions` gives the column, counted from 0, of each role that the table has."""

    line: int
    cells: list[str]
    positions: dict[str, int]

    @property
    def is_eaglei(self) -> bool:
        return header_key(self.cells[self.positions["time"]]) == "runstarttime"

    @property
    def is_utc(self) -> bool:
        return self.is_eaglei or header_key(self.cells[self.positions["time"]]).endswith(("utc", "gmt"))


def find_header(sheet: Sheet) -> Header | None:
    """The first row that names a time and a count."""
    for line, cells in islice(sheet.rows(), _TITLE_ROWS):
        if header := read_header(line, cells):
            return header
    return None


def read_header(line: int, cells: Sequence[str]) -> Header | None:
    keys = [re.sub("(utc|gmt|local)$", "", header_key(cell)) for cell in cells]
    positions = {}
    for role, names in _HEADERS.items():
        if found := [keys.index(name) for name in names.split() if name in keys]:
            positions[role] = found[0]
    if not {"time", "count"} <= set(positions):
        return None
    if keys[positions["time"]] != "time":
        positions.pop("date", None)
    return Header(line, list(cells), positions)


def no_header(name: str) -> InputError:
    return InputError(
        f"{name}: no header row names a time and a count of customers out. Call the columns time, place and "
        "customers_out, or leave this file out of the setting snapshots."
    )


def holds_snapshots(patterns: Sequence[str]) -> bool:
    """Whether the first of these files has a time and a count, and nothing that only a record of outages has."""
    try:
        sheet = next(open_sheets(find_files(list(patterns), "snapshots")[0]), None)
        header = find_header(sheet) if sheet else None
    except (InputError, IndexError):
        return False
    if header is None or header.is_eaglei:
        return header is not None
    # A few columns only: an extract in unknown words may well have a date and a count among its many.
    others = [cell for number, cell in enumerate(header.cells) if number not in header.positions.values()]
    return len(others) <= 1 and not any(_OF_OUTAGES.search(header_key(cell)) for cell in others)
