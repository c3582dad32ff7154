"""The columns of a plain weather table, which are also the keys of the setting `weather_columns`."""

from typing import Annotated

from pydantic import AfterValidator

from grid_resilience.settings.hints import nearest_hint

# The ending of a column's name, and the unit as macros/weather.sql calls it.
_SPEEDS = {
    "mph": "mph", "kmh": "km/h", "kph": "km/h", "ms": "m/s", "mps": "m/s", "knots": "knots", "kt": "knots",
    "tenths_ms": "tenths_ms",
}  # fmt: skip
_DEPTHS = {"in": "in", "inches": "in", "mm": "mm", "cm": "cm", "tenths_mm": "tenths_mm"}
_TEMPERATURES = {"f": "f", "c": "c", "k": "k", "tenths_c": "tenths_c"}
_DIRECTIONS = {"degrees": "degrees", "deg": "degrees", "": "degrees"}

HOUR_TOTAL = "precipitation_this_hour"
_STEMS = {
    "wind": (("wind", "wind_speed"), _SPEEDS),
    "gust": (("gust", "wind_gust"), _SPEEDS),
    "mean_wind": (("mean_wind",), _SPEEDS),
    "precipitation": (("precipitation", "precip", HOUR_TOTAL), _DEPTHS),
    "snowfall": (("snowfall",), _DEPTHS),
    "snow_depth": (("snow_depth",), _DEPTHS),
    "wind_direction": (("wind_direction", "wind_dir"), _DIRECTIONS),
    "temperature": (("temperature", "temp"), _TEMPERATURES),
    "min_temperature": (("min_temperature",), _TEMPERATURES),
    "max_temperature": (("max_temperature",), _TEMPERATURES),
}
# For each measure, the unit of each column that may hold it.
MEASURE_COLUMNS = {
    measure: {f"{stem}_{ending}".rstrip("_"): unit for stem in stems for ending, unit in units.items()}
    for measure, (stems, units) in _STEMS.items()
}
UNITS = {column: unit for columns in MEASURE_COLUMNS.values() for column, unit in columns.items()}
DAY_COLUMNS = ("date", "year", "time_utc", "time")
# Its value is the station's id itself, not a header.
ONLY_STATION = "only_station"
_OTHER_COLUMNS = ("station", "name", "latitude", "longitude", "timezone", "month", "day", "hour", "minute")


def _checked(columns: dict[str, str]) -> dict[str, str]:
    known = {*UNITS, *DAY_COLUMNS, *_OTHER_COLUMNS, ONLY_STATION}
    for key, header in columns.items():
        if key not in known and key in _STEMS:
            names = ", ".join(f"{key}_{ending}" for ending in _STEMS[key][1])
            raise ValueError(f"{key} does not name its unit. Write one of {names}.")
        if key not in known:
            raise ValueError(f"there is no column {key}.{nearest_hint(key, known) or ' See docs/weather.md.'}")
        if not header.strip():
            raise ValueError(f"{key} is blank. Give its header, or leave it out.")
    headers = [header for key, header in columns.items() if key != ONLY_STATION]
    if twice := next((header for header in headers if headers.count(header) > 1), None):
        raise ValueError(f'"{twice}" is given for two columns. Keep one.')
    if columns.keys().isdisjoint(DAY_COLUMNS) or ("year" in columns and not {"month", "day"} <= columns.keys()):
        raise ValueError("the time is missing. Add time, or date and hour, or year, month, day and hour.")
    if all(key not in UNITS or "temp" in key or "_dir" in key for key in columns):
        raise ValueError("there is no wind or precipitation. Add a column such as wind_kmh or precipitation_mm.")
    if {"station", ONLY_STATION} <= columns.keys():
        raise ValueError(f"station and {ONLY_STATION} are both given. Keep one.")
    return columns


WeatherColumns = Annotated[dict[str, str], AfterValidator(_checked)]
