"""The plain table: `station`, `time`, and columns that carry their unit, such as `wind_kmh` or `precipitation_in`.

A time with no offset is on the clock of a column `timezone`, or else the station's.
Precipitation is what fell since the station's last row.
"""

import pyarrow.compute as pc

from grid_resilience.errors import InputError
from grid_resilience.readers.typed_sheets import ArrowSheet
from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import (
    MEASURES,
    Cells,
    Lines,
    Measure,
    count_matches,
    first_measure,
    joined,
    named_zone,
    unread_wind,
)
from grid_resilience.settings.weather import WeatherSettings

NAME = "a plain table (station, time, wind_mph)"

_STATION = ("station", "station_id")
_TIME = ("time", "timestamp", "datetime", "observed_at", "date")
_UTC_TIME = ("time_utc", "timestamp_utc", "datetime_utc", "utc_time")
_LATITUDE = ("latitude", "lat")
_LONGITUDE = ("longitude", "lon", "lng", "long")
_ZONE = ("timezone", "tz")
_SPEEDS = {"mph": "mph", "kmh": "km/h", "kph": "km/h", "ms": "m/s", "mps": "m/s", "knots": "knots", "kt": "knots"}
_DEPTHS = {"in": "in", "inches": "in", "mm": "mm", "cm": "cm"}
_TEMPERATURES = {"f": "f", "c": "c"}
_MEASURES = {
    "wind": (("wind", "wind_speed"), _SPEEDS),
    "gust": (("gust", "wind_gust"), _SPEEDS),
    "precipitation": (("precipitation", "precip"), _DEPTHS),
    "snowfall": (("snowfall",), _DEPTHS),
    "snow_depth": (("snow_depth",), _DEPTHS),
    "wind_direction": (("wind_direction", "wind_dir"), dict.fromkeys(("degrees", "deg", ""), "degrees")),
    "temperature": (("temperature", "temp"), _TEMPERATURES),
    "min_temperature": (("min_temperature",), _TEMPERATURES),
    "max_temperature": (("max_temperature",), _TEMPERATURES),
}


def recognises(header: Header) -> bool:
    return header.find(*_STATION) is not None and header.find(*_TIME, *_UTC_TIME) is not None


def is_typed(sheet: ArrowSheet) -> bool:
    """Whether one column of timestamps holds the whole time."""
    header = Header(sheet.headers)
    return not header.has("date", "hour") and sheet.holds_times(header.find(*_UTC_TIME, *_TIME))


def read(block: Block, settings: WeatherSettings) -> Lines:
    measures = {name: measure for name in _MEASURES if (measure := _measure(block, name))}
    if measures.keys().isdisjoint(MEASURES):
        raise InputError(
            f"{block.section.place}: no column holds wind or precipitation in a known unit. Name one wind_mph, "
            "wind_kmh, wind_ms, wind_knots, precipitation_in or precipitation_mm."
        )
    is_utc = block.header.find(*_UTC_TIME) is not None
    return Lines(
        station=block.column(*_STATION),
        name=block.column("name", "station_name"),
        latitude=block.column(*_LATITUDE),
        longitude=block.column(*_LONGITUDE),
        time=_time(block),
        typed_time=block.times(*_UTC_TIME, *_TIME),
        typed_latitude=block.numbers(*_LATITUDE),
        typed_longitude=block.numbers(*_LONGITUDE),
        utc_offset_minutes=0 if is_utc else None,
        timezone=_zones(block),
        measures=measures,
        note=unread_wind(block, measures, "Call it wind_mph, wind_kmh, wind_ms or wind_knots."),
    )


def _time(block: Block) -> Cells:
    """One column, or a date beside a time of day (9:30 or 930) or an hour."""
    clock = (*_UTC_TIME, "time")
    if block.header.has("date"):
        day = pc.replace_substring_regex(block.column("date"), r"[ T]0?0:00(:00)?$", "")
        if count_matches(block.section.sample.column(*clock), r"^\d\d?:\d\d"):
            return joined(day, " ", block.column(*clock))
        if count_matches(block.section.sample.column(*clock), r"^\d{3,4}$"):
            return joined(day, " ", pc.utf8_lpad(block.column(*clock), 4, "0"))
        if block.header.has("hour") and block.header.find(*clock) is None and not count_matches(day, ":"):
            return joined(day, " ", block.column("hour"), ":", pc.utf8_lpad(block.column("minute"), 2, "0"))
    return block.column(*_UTC_TIME, *_TIME)


def _zones(block: Block) -> Cells:
    if block.header.find(*_ZONE) is None:
        return None
    zones = block.column(*_ZONE)
    for zone in filter(None, zones.unique().to_pylist()):
        named_zone(zone, block.section.place)
    return pc.if_else(pc.equal(zones, ""), None, zones)


def _measure(block: Block, name: str) -> Measure | None:
    stems, units = _MEASURES[name]
    measure = first_measure(block, {f"{stem}_{suffix}": unit for stem in stems for suffix, unit in units.items()})
    if measure is None and name == "wind" and block.header.find(*stems) is not None:
        raise InputError(
            f"{block.section.place}: the wind column does not name its unit. "
            "Call it wind_mph, wind_kmh, wind_ms or wind_knots."
        )
    return measure
