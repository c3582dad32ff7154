"""Airport reports from the Iowa Environmental Mesonet's ASOS download.

`sknt` and `gust` are knots, `p01i` and `snowdepth` inches; M is missing and T a trace. The download lets people choose
the clock, which the METAR text or the optional DEBUG lines reveal. The default is UTC.
"""

import re

import pyarrow.compute as pc

from grid_resilience.readers.weather.blocks import Block, Header, Section
from grid_resilience.readers.weather.lines import Lines, first_measure, metar_day_and_time, named_zone
from grid_resilience.settings.weather import WeatherSettings

NAME = "Iowa Environmental Mesonet"

_COLUMNS = {
    "wind": {"sknt": "knots", "sped": "mph"},
    "gust": {"gust": "knots", "gust_sknt": "knots", "gust_mph": "mph"},
    "precipitation": {"p01i": "in", "p01m": "mm"},
    "snow_depth": {"snowdepth": "in"},
    "wind_direction": {"drct": "degrees_0_is_calm"},
    "temperature": {"tmpf": "f", "tmpc": "c"},
}


def recognises(header: Header) -> bool:
    return header.has("station") and _time_title(header) is not None


def read(block: Block, settings: WeatherSettings) -> Lines:
    zone = _stated_zone(block.section) or settings.weather_timezone
    has_metar = pc.count(metar_day_and_time(block.section.sample.column("metar"))).as_py() > 0
    return Lines(
        station=block.column("station"),
        latitude=block.column("lat"),
        longitude=block.column("lon"),
        time=block.column(str(_time_title(block.header))),
        utc_day_and_time=metar_day_and_time(block.column("metar")),
        timezone=zone or "UTC",
        is_running_total=True,
        note=None if zone or has_metar else "Times taken as UTC, the Mesonet's default; weather_timezone changes that.",
        measures={name: measure for name, units in _COLUMNS.items() if (measure := first_measure(block, units))},
    )


def _time_title(header: Header) -> str | None:
    return next((cell for cell in header.cells if re.fullmatch(r"(?i)\W*valid\s*(\(.*\))?\W*", cell)), None)


def _stated_zone(section: Section) -> str | None:
    """As in the header "valid(America/Chicago)", or the line "#DEBUG: Time Zone -> America/Chicago" above it."""
    texts = [str(_time_title(section.header)), *(row[0] for row in reversed(section.above))]
    stated = (re.search(r"(?i)(?:valid\s*\(|#DEBUG: Time Zone\s*->\s*)([\w/+-]+)", text) for text in texts)
    zone = next((match[1] for match in stated if match), None)
    return zone and named_zone("UTC" if zone.upper() in ("UTC", "ETC/UTC") else zone, section.place)
