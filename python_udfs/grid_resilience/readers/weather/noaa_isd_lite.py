"""NOAA ISD-Lite: twelve whole numbers on each line, no header, and the station in the file's name.

Times are UTC, rounded to the hour. Wind is in tenths of m/s and the hour's precipitation in tenths of mm.
A missing value is -9999 and a trace is -1.
"""

import re

import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.errors import InputError
from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Lines, Measure
from grid_resilience.settings.weather import WeatherSettings

NAME = "NOAA ISD-Lite"

_LINE = re.compile(r"(\d{4})" + r"\s+(\d\d?)" * 3 + r"\s+(-?\d+)" * 8)


def recognises(header: Header) -> bool:
    return _LINE.fullmatch(" ".join(header.cells).strip()) is not None


def read(block: Block, settings: WeatherSettings) -> Lines:
    station = re.findall(r"\w\d{5}-\d{5}", block.section.sheet_name)
    if not station:
        raise InputError(
            f"{block.section.sheet_name}: only the name of an ISD-Lite file tells its station. "
            "Name it as NOAA does, such as 725090-14739-2018.gz."
        )
    times, temperatures, directions, winds, water = map(pa.array, zip(*map(_reading, block.rows), strict=True))
    return Lines(
        station=station[-1],
        time=times,
        utc_offset_minutes=0,
        is_running_total=True,
        measures={
            "wind": Measure(winds, "tenths_ms"),
            "precipitation": Measure(pc.if_else(pc.equal(water, "-1"), "T", water), "tenths_mm"),
            "wind_direction": Measure(directions, "degrees_0_is_calm"),
            "temperature": Measure(temperatures, "tenths_c"),
        },
    )


def _reading(cells: list[str]) -> tuple[str, ...]:
    if match := _LINE.fullmatch(" ".join(cells).strip()):
        year, month, day, hour, temperature, _, _, direction, wind, _, water, _ = match.groups()
        return f"{year}-{month:0>2}-{day:0>2} {hour:0>2}:00", temperature, direction, wind, water
    return ("",) * 5
