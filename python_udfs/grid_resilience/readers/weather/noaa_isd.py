"""NOAA's Integrated Surface Database, as the CSV files of "global hourly".

Times are UTC. A cell packs several fields, with 9999 for a missing value and a quality code for each:
  WND      direction, quality, type (C is calm), speed in tenths of m/s, quality
  TMP      temperature in tenths of °C, quality
  OC1      gust in tenths of m/s, quality
  AA1-AA4  hours, precipitation in tenths of mm, condition, quality
  AJ1      snow depth in cm, condition, quality, ...
"""

import pyarrow.compute as pc

from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Cells, Lines, Measure, extract, matches
from grid_resilience.settings.weather import WeatherSettings

NAME = "NOAA ISD global hourly"

_SUSPECT_OR_WRONG = "[2367]"
# Conditions under which a depth is inaccurate, deleted, or gathered over a longer time. Code 3 begins such a time,
# and should have no depth. Where it has one, as in many airport reports, that is the METAR's own amount for the hour.
_NO_HOURLY_AMOUNT = "[14-8]"


def recognises(header: Header) -> bool:
    return header.has("STATION", "DATE") and header.find("WND", "AA1") is not None


def read(block: Block, settings: WeatherSettings) -> Lines:
    wind, gust, snow = block.column("WND"), block.column("OC1"), block.column("AJ1")
    # Totals over 3 to 24 hours overlap each other and the hourly ones, so only the hourly ones are read.
    water = pc.coalesce(*(extract(block.column(f"AA{n}"), "^01,(.*)") for n in range(1, 5)))
    return Lines(
        station=block.column("STATION"),
        name=block.column("NAME"),
        latitude=block.column("LATITUDE"),
        longitude=block.column("LONGITUDE"),
        time=block.column("DATE"),
        utc_offset_minutes=0,
        is_running_total=True,
        measures={
            "wind": _wind(wind),
            "gust": Measure(extract(gust, r"^(\d{4}),"), "tenths_ms", matches(gust, f",{_SUSPECT_OR_WRONG}$")),
            "precipitation": Measure(
                extract(water, r"^(\d{4}),"),
                "tenths_mm",
                matches(water, f",{_NO_HOURLY_AMOUNT},|,{_SUSPECT_OR_WRONG}$"),
            ),
            "snow_depth": Measure(extract(snow, r"^(\d{4}),"), "cm", matches(snow, rf"^\d+,.,{_SUSPECT_OR_WRONG}")),
            "wind_direction": Measure(extract(wind, r"^(\d{3}),[^2367],"), "degrees_0_is_calm"),
            "temperature": Measure(extract(block.column("TMP"), r"^([+-]?\d{4}),[^2367]$"), "tenths_c"),
        },
    )


def _wind(cells: Cells) -> Measure:
    speeds = pc.if_else(matches(cells, ",C,9999,"), "0", extract(cells, r"^\d{3},.,.,(\d{4}),.$"))
    # A cell of another shape is passed on as a mark that is no number, to be counted as unreadable.
    unreadable = pc.if_else(pc.equal(cells, ""), "", "?")
    return Measure(pc.coalesce(speeds, unreadable), "tenths_ms", matches(cells, f",{_SUSPECT_OR_WRONG}$"))
