"""What every weather reader gives: the cells as text, with the units and clock that the format implies."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pydantic import TypeAdapter, ValidationError

from grid_resilience.errors import InputError
from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.typed_sheets import TYPED_TIME
from grid_resilience.readers.weather.blocks import Block
from grid_resilience.settings.base import TimeZone
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT

_title_key = cache(header_key)

# A column, one value for all rows, or nothing.
Cells = Any

# In a daily row, `wind` is the day's highest reading.
MEASURES = ("wind", "gust", "fastest_2_minute_wind", "mean_wind", "precipitation", "snowfall", "snow_depth")
# These describe a reading and never make one: a row with nothing else is empty, and a fault in one is not counted.
SIDE_MEASURES = ("wind_direction", "temperature", "min_temperature", "max_temperature")


@dataclass(frozen=True)
class Measure:
    """A unit is one that `macros/weather.sql` knows. A flagged value failed the source's own checks."""

    text: Cells
    unit: Cells
    is_flagged: Cells = None
    number: Cells = None


@dataclass(frozen=True, kw_only=True)
class Lines:
    station: Cells
    name: Cells = None
    latitude: Cells = None
    longitude: Cells = None
    time: Cells
    # Where a table has types, these and a measure's `number` spare staging the text.
    typed_time: Cells = None
    typed_latitude: Cells = None
    typed_longitude: Cells = None
    measures: dict[str, Measure] = field(default_factory=dict)
    is_daily: Cells = False
    # As in METAR, where each report gives the total since the last routine one.
    is_running_total: Cells = False
    # The clock, best evidence first. With none of these it is the local time of the station.
    utc_offset_minutes: Cells = None
    utc_day_and_time: Cells = None
    timezone: Cells = None
    is_standard_time: Cells = False
    # What had to be assumed.
    note: Cells = None

    @property
    def has_readings(self) -> bool:
        return not self.measures.keys().isdisjoint(MEASURES)


SCHEMA = pa.schema(
    {
        "sheet_number": INTEGER,
        "source_file": TEXT,
        "source_line": INTEGER,
        "is_misaligned": BOOLEAN,
        **dict.fromkeys(("station", "name", "latitude", "longitude", "time"), TEXT),
        "typed_time": TYPED_TIME,
        **dict.fromkeys(("typed_latitude", "typed_longitude"), NUMBER),
        **dict.fromkeys(("is_daily", "is_running_total", "is_standard_time"), BOOLEAN),
        "utc_offset_minutes": INTEGER,
        **dict.fromkeys(("utc_day_and_time", "timezone", "note"), TEXT),
        **{
            f"{measure}_{part}": kind
            for measure in MEASURES + SIDE_MEASURES
            for part, kind in (("text", TEXT), ("unit", TEXT), ("is_flagged", BOOLEAN), ("number", NUMBER))
        },
    }
)


def first_measure(block: Block, unit_of_column: dict[str, str]) -> Measure | None:
    """In each row, the first of these columns that has a value. None if the block has none of the columns."""
    found = None
    for title, unit in unit_of_column.items():
        copies = block.header.keys.count(_title_key(title))
        if copies > 1:
            raise InputError(f"{block.section.place}: two columns are called {title}. Delete or rename one.")
        if copies and found:
            is_blank = pc.equal(found.text, "")
            found = Measure(
                pc.if_else(is_blank, block.column(title), found.text),
                pc.if_else(is_blank, unit, found.unit),
                number=found.number,
            )
        elif copies:
            found = Measure(block.column(title), unit, number=block.numbers(title))
    return found


def unread_wind(block: Block, measures: dict[str, Measure], remedy: str) -> str | None:
    """A note on a column that looks like a wind speed, where none was read."""
    titles = [cell.strip() for cell in block.header.cells if re.search(r"(?i)wind.?(sp|vel)|wspd", cell)]
    if titles and not measures.keys() & {"wind", "mean_wind"}:
        return f'The column "{titles[0][:60]}" is not read. {remedy}'
    return None


class UnknownTableError(Exception):
    """A header that looked like a format's is not. The message names the place and the cause, but no remedy."""


@cache
def named_zone(name: str, place: str) -> str:
    """The name of a time zone as a file gives it, checked."""
    try:
        return TypeAdapter(TimeZone).validate_python(name)
    except ValidationError as error:
        raise InputError(f"{place}: {error.errors()[0]['ctx']['error']}") from None


def extract(cells: pa.Array, pattern: str) -> pa.Array:
    """What the one group of the pattern captures in each cell; NULL where it does not match."""
    return pc.struct_field(pc.extract_regex(cells, pattern.replace("(", "(?P<part>", 1)), "part")


def matches(cells: pa.Array, pattern: str) -> pa.Array:
    return pc.match_substring_regex(cells, pattern)


def count_matches(cells: pa.Array, pattern: str) -> int:
    return int(matches(cells, pattern).true_count)


def joined(*parts: Cells) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "")


def metar_day_and_time(reports: pa.Array) -> pa.Array:
    """The group DDHHMMZ of a METAR text is always in UTC, and so reveals the clock of the file."""
    return extract(reports, r"\b(\d{6})Z\b")
