"""The plain table: `station`, `time`, and columns that carry their unit, such as `wind_kmh` or `precipitation_in`.

A time with no offset is on the clock of a column `timezone`, or else the station's.
Precipitation is what fell since the station's last row.
"""

import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.readers.typed_sheets import ArrowSheet
from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import (
    MEASURES,
    Cells,
    Lines,
    Measure,
    UnknownTableError,
    count_matches,
    extract,
    first_measure,
    joined,
    named_zone,
    unread_wind,
)
from grid_resilience.settings.weather import WeatherSettings
from grid_resilience.settings.weather_columns import HOUR_TOTAL, MEASURE_COLUMNS
from grid_resilience.tables import TEXT

NAME = "a plain table (station, time, wind_mph)"

_STATION = ("station", "station_id")
_TIME = ("time", "timestamp", "datetime", "observed_at", "date")
_UTC_TIME = ("time_utc", "timestamp_utc", "datetime_utc", "utc_time")
_LATITUDE = ("latitude", "lat")
_LONGITUDE = ("longitude", "lon", "lng", "long")
_ZONE = ("timezone", "tz")
# A date and an hour in one number, as in 2023040514. As a Unix time it would lie after 2030.
_DATE_HOUR = r"^((?:19|20)\d\d(?:0[1-9]|1[012])[0-3]\d[0-2]\d)$"


def recognises(header: Header) -> bool:
    return header.find(*_STATION) is not None and header.find(*_TIME, *_UTC_TIME) is not None


def is_typed(sheet: ArrowSheet) -> bool:
    """Whether one column of timestamps holds the whole time."""
    header = Header(sheet.headers)
    return not header.has("date", "hour") and sheet.holds_times(header.find(*_UTC_TIME, *_TIME))


def read(block: Block, settings: WeatherSettings) -> Lines:
    measures = {name: measure for name in MEASURE_COLUMNS if (measure := _measure(block, name))}
    if measures.keys().isdisjoint(MEASURES):
        raise UnknownTableError(f"{block.section.place}: no column holds wind or precipitation in a known unit.")
    is_utc = block.header.find(*_UTC_TIME) is not None
    return Lines(
        station=_station(block),
        name=_of_station(block, "name", "station_name"),
        latitude=_of_station(block, *_LATITUDE),
        longitude=_of_station(block, *_LONGITUDE),
        is_running_total=any(cell.startswith(HOUR_TOTAL) for cell in block.header.cells),
        time=_time(block),
        typed_time=block.times(*_UTC_TIME, *_TIME),
        typed_latitude=block.numbers(*_LATITUDE),
        typed_longitude=block.numbers(*_LONGITUDE),
        utc_offset_minutes=0 if is_utc else None,
        timezone=_zones(block),
        measures=measures,
        note=block.section.facts.get("note")
        or unread_wind(block, measures, "Call it wind_mph, wind_kmh, wind_ms or wind_knots."),
    )


def _station(block: Block) -> Cells:
    if block.header.find(*_STATION) is None and "station" not in block.section.facts:
        return joined(block.column(*_LATITUDE), "_", block.column(*_LONGITUDE))
    return _of_station(block, *_STATION)


def _of_station(block: Block, *names: str) -> Cells:
    if block.header.find(*names) is None and names[0] in block.section.facts:
        return block.section.facts[names[0]]
    return block.column(*names)


def _time(block: Block) -> Cells:
    """One column, or a day beside a time of day (9:30 or 930) or an hour. The day may be in three columns."""
    sample = block.section.sample
    clock: tuple[str, ...] = (*_UTC_TIME, "time")
    has_clock = block.header.find(*clock) is not None
    if block.header.has("date"):
        day = _from_serial(pc.replace_substring_regex(block.column("date"), r"[ T]0?0:00(:00)?$", ""))
    elif block.header.has("year", "month", "day"):
        day = joined(block.column("year"), "-", block.column("month"), "-", block.column("day"))
    else:
        day = None
    whole = day if block.header.find(*_UTC_TIME, *_TIME) is None else block.column(*_UTC_TIME, *_TIME)
    if day is not None and (block.header.has("date") or block.header.find(*_TIME[1:]) is None):
        clock = clock if has_clock or count_matches(day, ":") else ("hour",)
        if count_matches(sample.column(*clock), r"^\d\d?:\d\d"):
            return joined(day, " ", block.column(*clock))
        if count_matches(sample.column(*clock), r"^\d{3,4}$"):
            return joined(day, " ", pc.utf8_lpad(block.column(*clock), 4, "0"))
        if block.header.has("hour") and not has_clock and not count_matches(day, ":"):
            hour, minute = (pc.replace_substring_regex(block.column(n), r"[.,]0+$", "") for n in ("hour", "minute"))
            return joined(day, " ", hour, ":", pc.utf8_lpad(minute, 2, "0"))
    if count_matches(whole[:10], _DATE_HOUR):
        return pc.replace_substring_regex(whole, _DATE_HOUR, r"\100")
    return whole


def _from_serial(days: pa.Array) -> pa.Array:
    """A spreadsheet's count of days, in which 1970 begins at 25,569, as a date that a clock can follow."""
    serials = extract(days, r"^([2-7]\d{4})$").cast(pa.int32())
    return pc.coalesce(pc.subtract(serials, 25_569).cast(pa.int32()).cast(pa.date32()).cast(TEXT), days)


def _zones(block: Block) -> Cells:
    if block.header.find(*_ZONE) is None:
        return None
    zones = block.column(*_ZONE)
    for zone in filter(None, zones.unique().to_pylist()):
        named_zone(zone, block.section.place)
    return pc.if_else(pc.equal(zones, ""), None, zones)


def _measure(block: Block, name: str) -> Measure | None:
    measure = first_measure(block, MEASURE_COLUMNS[name])
    if measure is None and name == "wind" and block.header.find("wind", "wind_speed") is not None:
        raise UnknownTableError(f"{block.section.place}: the wind column does not name its unit, as wind_mph does.")
    if measure is None:
        return None
    text = measure.text if pc.all(pc.string_is_ascii(measure.text)).as_py() else pc.utf8_normalize(measure.text, "NFKC")
    if "temperature" in name:
        text = pc.replace_substring_regex(text, r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2")
    if isinstance(measure.unit, str) and measure.unit == "tenths_mm":
        # Sources that count in tenths write a trace as -1.
        return Measure(pc.if_else(pc.equal(text, "-1"), "T", text), measure.unit)
    return Measure(text, measure.unit, number=measure.number)
