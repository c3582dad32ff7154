"""The Iowa Environmental Mesonet's downloads of airport reports (ASOS) and of daily summaries.

`sknt` and `gust` are knots, `p01i` and `snowdepth` inches; M is missing and T a trace. The download lets people choose
the clock, which the METAR text or the optional DEBUG lines reveal. The default is UTC.
Days are in local standard time, `precip` is inches, and 0.0001 is a trace too.
"""

import re

import pyarrow.compute as pc

from grid_resilience.readers.weather.blocks import Block, Header, Section
from grid_resilience.readers.weather.lines import (
    Lines,
    Measure,
    count_matches,
    first_measure,
    metar_day_and_time,
    named_zone,
)
from grid_resilience.settings.weather import WeatherSettings

NAME = "Iowa Environmental Mesonet"

_COLUMNS = {
    "wind": {"sknt": "knots", "sped": "mph"},
    "gust": {"gust": "knots", "gust_sknt": "knots", "gust_mph": "mph"},
    "precipitation": {"p01i": "in", "p01m": "mm", "precip_in": "in"},
    "snow_depth": {"snowdepth": "in"},
    "wind_direction": {"drct": "degrees_0_is_calm"},
    "temperature": {"tmpf": "f", "tmpc": "c"},
}
# Iowa State's own stations are on Central time, unless each time has an offset.
_SOIL_NETWORK_COLUMNS = {"wind": {"speed": "mph"}, "gust": {"gust": "mph"}, "precipitation": {"precip": "in"}}
_DAILY_COLUMNS = {
    "wind": {"max_wind_speed_kts": "knots"},
    "mean_wind": {"avg_wind_speed_kts": "knots", "speed": "mph"},
    "gust": {"max_wind_gust_kts": "knots", "gust": "mph"},
    "precipitation": {"precip_in": "in", "precip": "in", "precipmm": "mm"},
    "snowfall": {"snow_in": "in", "snow": "in"},
    "snow_depth": {"snowd_in": "in", "snowd": "in"},
    "wind_direction": {"avg_wind_drct": "degrees"},
    "min_temperature": {"min_temp_f": "f", "low": "f", "lowc": "c"},
    "max_temperature": {"max_temp_f": "f", "high": "f", "highc": "c"},
}
# Any table may have a station and a day. These columns show that it is the Mesonet's.
_DAILY_SIGNS = ("doy", "precip_in", "max_temp_f", "max_wind_speed_kts", "avg_wind_speed_kts", "max_wind_gust_kts")


def recognises(header: Header) -> bool:
    has_days = header.has("day") and header.find(*_DAILY_SIGNS) is not None
    is_plain = header.find("month", "date", "time", "time_utc", "timestamp", "datetime", "observed_at") is not None
    return header.has("station") and (_time_title(header) is not None or (has_days and not is_plain))


def read(block: Block, settings: WeatherSettings) -> Lines:
    title = _time_title(block.header) or "day"
    is_soil_network = title != "day" and block.header.find("precip", "high") is not None
    is_soil_network = is_soil_network and block.header.find("sknt", "sped", "p01i", "metar") is None
    has_clock = count_matches(block.section.sample.column(title), r"[ T]\d\d?:") > 0
    if title == "day" or (is_soil_network and (block.header.has("high") or not has_clock)):
        return Lines(
            station=block.column("station"),
            name=block.column("station_name"),
            latitude=block.column("lat"),
            longitude=block.column("lon"),
            time=block.column(title),
            is_daily=True,
            is_standard_time=True,
            measures=_measures(block, _DAILY_COLUMNS),
        )
    if is_soil_network:
        return Lines(
            station=block.column("station"),
            time=block.column(title),
            timezone=settings.weather_timezone or "America/Chicago",
            measures=_measures(block, _COLUMNS | _SOIL_NETWORK_COLUMNS),
        )
    zone = _stated_zone(block.section) or settings.weather_timezone
    has_metar = pc.count(metar_day_and_time(block.section.sample.column("metar"))).as_py() > 0
    return Lines(
        station=block.column("station"),
        latitude=block.column("lat"),
        longitude=block.column("lon"),
        time=block.column(title),
        utc_day_and_time=metar_day_and_time(block.column("metar")),
        timezone=zone or "UTC",
        is_running_total=True,
        note=None if zone or has_metar else "Times taken as UTC, the Mesonet's default; weather_timezone changes that.",
        measures=_measures(block, _COLUMNS),
    )


def _measures(block: Block, columns: dict[str, dict[str, str]]) -> dict[str, Measure]:
    measures = {name: measure for name, units in columns.items() if (measure := first_measure(block, units))}
    for name in measures.keys() & {"precipitation", "snowfall", "snow_depth"}:
        cells = measures[name].text
        measures[name] = Measure(pc.if_else(pc.equal(cells, "0.0001"), "T", cells), measures[name].unit)
    return measures


def _time_title(header: Header) -> str | None:
    return next((cell for cell in header.cells if re.fullmatch(r"(?i)\W*valid\s*(\(.*\))?\W*", cell)), None)


def _stated_zone(section: Section) -> str | None:
    """As in the header "valid(America/Chicago)", or the line "#DEBUG: Time Zone -> America/Chicago" above it."""
    texts = [str(_time_title(section.header)), *(row[0] for row in reversed(section.above))]
    stated = (re.search(r"(?i)(?:valid\s*\(|#DEBUG: Time Zone\s*->\s*)([\w/+-]+)", text) for text in texts)
    zone = next((match[1] for match in stated if match), None)
    return zone and named_zone("UTC" if zone.upper() in ("UTC", "ETC/UTC") else zone, section.place)
