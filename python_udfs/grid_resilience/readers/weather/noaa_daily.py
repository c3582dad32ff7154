"""NOAA daily summaries (GHCN-Daily), from Climate Data Online or the bulk CSV files.

Days are local. The same headers come in three systems of units, which the decimals usually tell apart.
The second of a value's attributes is its quality flag, and is blank if it passed every check.
"""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.readers.weather import plain
from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Lines, Measure, count_matches, matches
from grid_resilience.settings.weather import WeatherSettings

NAME = "NOAA daily summaries"

_SPEEDS = {
    "fastest_2_minute_wind": ("WSF2",),
    "wind": ("WSF1", "WSFM"),
    "mean_wind": ("AWND",),
    "gust": ("WSF5", "WSFG", "WSFI"),
}
_ELEMENTS = _SPEEDS | {"precipitation": ("PRCP",), "snowfall": ("SNOW",), "snow_depth": ("SNWD",)}
_SIDE_ELEMENTS = {
    "wind_direction": ("WDF2", "WDF1", "WDFM", "WDF5", "WDFG", "WDFI", "AWDR"),
    "min_temperature": ("TMIN",),
    "max_temperature": ("TMAX",),
}
# Of wind, precipitation, snow and temperature.
_UNITS = {
    "standard": ("mph", "in", "in", "f"),
    "metric": ("m/s", "mm", "mm", "c"),
    "tenths": ("tenths_ms", "tenths_mm", "mm", "tenths_c"),
}
_STATION_ID = r"(?i)^(GHCND:|COOP:|[A-Z]{2}([01]\w{8}|[A-Z]\d\w{7})$)"
# So many values do not all lack a decimal by chance.
_ENOUGH_VALUES = 20


def recognises(header: Header) -> bool:
    elements = [code for codes in _ELEMENTS.values() for code in codes]
    # NOAA's Global Summary of the Day has PRCP too, but other units and missing marks.
    return header.has("STATION", "DATE") and header.find(*elements) is not None and not header.has("MXSPD")


def read(block: Block, settings: WeatherSettings) -> Lines:
    if not _is_noaas(block.section.sample, settings):
        lines = plain.read(block, settings)
        titles = " and ".join(title for title in ("prcp", "snow", "snwd") if block.header.has(title))
        return replace(
            lines,
            note=lines.note or f"The unit of {titles} is unknown, so it is not read; weather_columns can give it.",
        )
    system, note = _unit_system(block.section.sample, settings)
    speed, water, snow, heat = _UNITS[system]
    units = dict.fromkeys(_SPEEDS, speed) | {"precipitation": water, "snowfall": snow, "snow_depth": snow}
    units |= {"wind_direction": "degrees_0_is_calm", "min_temperature": heat, "max_temperature": heat}
    return Lines(
        station=block.column("STATION"),
        name=block.column("NAME", "STATION_NAME"),
        latitude=block.column("LATITUDE"),
        longitude=block.column("LONGITUDE"),
        time=block.column("DATE"),
        is_standard_time=True,
        is_daily=True,
        note=note,
        measures={name: _measure(block, codes, units[name]) for name, codes in (_ELEMENTS | _SIDE_ELEMENTS).items()},
    )


def _is_noaas(sample: Block, settings: WeatherSettings) -> bool:
    """Others call a column prcp or snow too. NOAA's files show themselves by their other columns or their ids."""
    header = sample.header
    return (
        header.find(*(code for codes in _SPEEDS.values() for code in codes)) is not None
        or any(key.endswith("attributes") for key in header.keys)
        or count_matches(sample.column("STATION"), _STATION_ID) > 0
        or (settings.weather_units is not None and "PRCP" in header.cells)
    )


def _measure(block: Block, codes: tuple[str, ...], unit: str) -> Measure:
    """Each day's first element that has a value, since stations changed from one to another over the years."""
    values = attributes = pa.repeat("", len(block.rows))
    for code in codes:
        is_blank = pc.equal(values, "")
        values = pc.if_else(is_blank, block.column(code), values)
        attributes = pc.if_else(is_blank, block.column(f"{code}_ATTRIBUTES"), attributes)
    return Measure(values, unit, is_flagged=matches(attributes, r"^[^,]*,\s*[^,\s]"))


def _unit_system(sample: Block, settings: WeatherSettings) -> tuple[str, str | None]:
    """Inches have two decimals, millimetres one, and the bulk files' tenths none."""
    water = sample.column("PRCP")
    if count_matches(water, r"[.,]\d\d$"):
        return "standard", None
    if settings.weather_units:
        return settings.weather_units, None
    values = pa.concat_arrays([sample.column(code) for code in ("PRCP", "WSF2", "WSF5", "AWND")])
    has_attributes = any(key.endswith("attributes") for key in sample.header.keys)
    if not count_matches(values, "[.,]") and count_matches(values, "^[1-9]") >= (
        1 if has_attributes else _ENOUGH_VALUES
    ):
        return (
            "tenths",
            "Units taken as tenths of m/s and mm, since no value has a decimal; weather_units changes that.",
        )
    if count_matches(water, r"[.,][1-9]$") >= _ENOUGH_VALUES:
        return "metric", "Units taken as m/s and mm, since precipitation has one decimal; weather_units changes that."
    return "standard", "Units taken as mph and inches, NOAA's default; weather_units changes that."
