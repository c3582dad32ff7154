"""NOAA's GHCN-hourly, the successor of ISD, by station or by year, as text with bars or as Parquet.

Times are UTC, speeds m/s and depths mm. Each value has a measurement code and a quality code beside it.
"""

import pyarrow.compute as pc

from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Cells, Lines, Measure, joined, matches
from grid_resilience.settings.weather import WeatherSettings

NAME = "NOAA GHCN-hourly"

# ISD's codes for a value that passed or was mended, but for U and C, which also name checks of GHCN-hourly's own.
# A code may have its meaning after it, as in "9-Missing", which says that the code is missing and not the value.
_PASSED = r"^(([01459](\.0)?|[APIMR])(-.*)?)?$"
# In these sources 5 means "removed". In the others it means "passed".
_SOURCES_THAT_REMOVE = r"^(22[0-3]|34[78])\b"


def recognises(header: Header) -> bool:
    return header.find("Station_ID", "STATION") is not None and (
        header.find("wind_speed_Quality_Code", "precipitation_Quality_Code") is not None
        or header.has("Station_ID", "Station_name", "wind_speed", "wind_direction", "dew_point_temperature")
    )


def read(block: Block, settings: WeatherSettings) -> Lines:
    return Lines(
        station=block.column("Station_ID", "STATION"),
        name=block.column("Station_name", "NAME"),
        latitude=block.column("Latitude"),
        longitude=block.column("Longitude"),
        time=block.column("DATE") if block.header.has("DATE") else _time(block),
        utc_offset_minutes=0,
        is_running_total=True,
        measures={
            "wind": _measure(block, "wind_speed", "m/s"),
            "gust": _measure(block, "wind_gust", "m/s"),
            "precipitation": _measure(block, "precipitation", "mm"),
            "snow_depth": _measure(block, "snow_depth", "mm"),
            "wind_direction": _measure(block, "wind_direction", "degrees_0_is_calm"),
            "temperature": _measure(block, "temperature", "c"),
        },
    )


def _time(block: Block) -> Cells:
    month, day, hour, minute = (pc.utf8_lpad(block.column(part), 2, "0") for part in ("Month", "Day", "Hour", "Minute"))
    return joined(block.column("Year"), "-", month, "-", day, " ", hour, ":", minute)


def _measure(block: Block, name: str, unit: str) -> Measure:
    quality = block.column(f"{name}_Quality_Code")
    is_removed = pc.and_(matches(quality, r"^5\b"), matches(block.column(f"{name}_Source_Code"), _SOURCES_THAT_REMOVE))
    has_failed = pc.or_(pc.invert(matches(quality, _PASSED)), is_removed)
    spans_hours = matches(block.column(f"{name}_Measurement_Code"), "(?i)accum")
    return Measure(block.column(name), unit, is_flagged=pc.or_(has_failed, spans_hours))
