"""Open-Meteo's hourly and daily downloads, past or forecast, for one place or several. They hold a model's values.

Each header names its unit. A table above the header gives the place and one offset from UTC, which holds all year.
Hourly precipitation is that of the hour before, and a missing value is NaN.
"""

import re
from datetime import UTC, datetime
from functools import lru_cache

import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.weather.blocks import Block, Header, Section
from grid_resilience.readers.weather.lines import (
    Lines,
    Measure,
    UnknownTableError,
    count_matches,
    extract,
    first_measure,
    unread_wind,
)
from grid_resilience.settings.weather import WeatherSettings
from grid_resilience.tables import INTEGER, NUMBER, TEXT

NAME = "Open-Meteo"

_SPEEDS = {"km/h": "km/h", "m/s": "m/s", "mp/h": "mph", "kn": "knots"}
_DEPTHS = {"mm": "mm", "cm": "cm", "m": "m", "inch": "in", "ft": "ft"}
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
# Open-Meteo gives 7 cm of snow for 10 mm of water.
_SNOW_PER_WATER = 7.0
_DIRECTIONS = {"°": "degrees"}
_TEMPERATURES = {"°C": "c", "°F": "f"}
_HOURLY = {
    "wind": ("wind_speed_10m", _SPEEDS),
    "gust": ("wind_gusts_10m", _SPEEDS),
    "precipitation": ("precipitation", _DEPTHS),
    "snowfall": ("snowfall", _DEPTHS),
    "snow_depth": ("snow_depth", _DEPTHS),
    "wind_direction": ("wind_direction_10m", _DIRECTIONS),
    "temperature": ("temperature_2m", _TEMPERATURES),
}
_DAILY = {
    "wind": ("wind_speed_10m_max", _SPEEDS),
    "mean_wind": ("wind_speed_10m_mean", _SPEEDS),
    "gust": ("wind_gusts_10m_max", _SPEEDS),
    "precipitation": ("precipitation_sum", _DEPTHS),
    "snowfall": ("snowfall_sum", _DEPTHS),
    "wind_direction": ("wind_direction_10m_dominant", _DIRECTIONS),
    "min_temperature": ("temperature_2m_min", _TEMPERATURES),
    "max_temperature": ("temperature_2m_max", _TEMPERATURES),
}


def recognises(header: Header) -> bool:
    has_units = any(re.fullmatch(r"[a-z][a-z\d_]+ \(.*\)", cell.strip()) for cell in header.cells)
    return header.has("time") and has_units and header.find("station", "station_id") is None


def read(block: Block, settings: WeatherSettings) -> Lines:
    is_daily = _is_daily(block.header)
    variables = _DAILY if is_daily else _HOURLY
    places = _places(block.section)
    # Quarter hours, and a forecast's one current value, come beside the hours and would count the same water twice.
    first_times = block.section.sample.column("time")
    is_current = len(first_times) <= len(places) and count_matches(first_times, r":(30|45)(:00)?$")
    has_water = not (is_current or count_matches(first_times, r"[T ]\d\d?:15"))
    if not has_water:
        variables = {name: variables[name] for name in ("wind", "gust", "wind_direction", "temperature")}
    measures = {name: measure for name, pair in variables.items() if (measure := _measure(block, *pair))}
    note = unread_wind(block, measures, "Download the wind speed at 10 m, from one model.")
    if has_water and "precipitation" not in measures and (water := _water_from_parts(block, "_sum" * is_daily)):
        measures["precipitation"] = water
        if "snowfall" not in measures:
            note = note or "Its precipitation is rain alone. Download precipitation to count snow too."
    rows = [places.get(key, (None, None, 0)) for key in block.column("location_id").to_pylist()]
    latitudes, longitudes, offsets = zip(*rows, strict=True)
    times = block.column("time")
    return Lines(
        station=pa.array([north and f"open-meteo_{north}_{east}" for north, east, _ in rows], TEXT),
        latitude=pa.array(latitudes, TEXT),
        longitude=pa.array(longitudes, TEXT),
        time=pa.array(map(_local_date, times.to_pylist(), offsets), TEXT) if is_daily else times,
        utc_offset_minutes=pa.array([offset // 60 for offset in offsets], INTEGER),
        is_daily=is_daily,
        measures=measures,
        note=note,
    )


def _is_daily(header: Header) -> bool:
    """Some models give hourly extremes too, such as temperature_2m_min, so an hourly variable decides."""
    names = {cell.split("(")[0].strip().lower() for cell in header.cells}
    is_hourly = names & {"rain", *(variable for variable, _ in _HOURLY.values())}
    return not is_hourly and any(re.search(r"_(max|min|mean|sum)\b", name) for name in names)


def _measure(block: Block, variable: str, units: dict[str, str]) -> Measure | None:
    return first_measure(block, {f"{variable} ({label})": unit for label, unit in units.items()})


def _water_from_parts(block: Block, ending: str) -> Measure | None:
    """Rain, showers and the water in snow, for a download that lacks their sum. It is missing where the rain is."""
    rain = _measure(block, f"rain{ending}", _DEPTHS)
    if rain is None:
        return None
    total = _millimetres(rain)
    for variable, depth_per_water in (("showers", 1.0), ("snowfall", _SNOW_PER_WATER)):
        if part := _measure(block, variable + ending, _DEPTHS):
            total = pc.add(total, pc.divide(_millimetres(part).fill_null(0), depth_per_water))
    return Measure(pc.coalesce(total.cast(TEXT), rain.text), "mm")


def _millimetres(depth: Measure) -> pa.Array:
    numbers = extract(pc.replace_substring(depth.text, ",", "."), r"^(-?\d+\.?\d*)$").cast(NUMBER)
    return pc.multiply(numbers, _MILLIMETRES.get(str(depth.unit)))


@lru_cache(maxsize=1)
def _places(section: Section) -> dict[str, tuple[str | None, str | None, int]]:
    """Latitude, longitude and offset in seconds for each location_id, which is blank in a file of one place."""
    places: dict[str, tuple[str | None, str | None, int]] = {}
    keys: list[str] = []
    for cells in section.above:
        if "utcoffsetseconds" in map(header_key, cells):
            keys, places = [header_key(cell) for cell in cells], {}
            continue
        row = dict(zip(keys, (cell.strip().replace(",", ".") for cell in cells), strict=False))
        facts = " ".join(row.get(key, "") for key in ("latitude", "longitude", "utcoffsetseconds"))
        if match := re.fullmatch(r"(-?[\d.]+) (-?[\d.]+) (-?\d{1,5})", facts):
            places.setdefault(row.get("locationid", ""), (match[1], match[2], int(match[3])))
    if not places:
        raise UnknownTableError(
            f"{section.place}: the lines above this header that give latitude, longitude and "
            "utc_offset_seconds are missing. If it is from Open-Meteo, use the file as downloaded."
        )
    return places


def _local_date(time: str, offset_seconds: int) -> str:
    """With Unix times, a day is given as the instant at which it begins."""
    if re.fullmatch(r"\d{9,10}", time):
        return datetime.fromtimestamp(int(time) + offset_seconds, UTC).date().isoformat()
    return time
