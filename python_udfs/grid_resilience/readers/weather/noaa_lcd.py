"""NOAA Local Climatological Data, versions 1 and 2.

Times are local standard time. Version 1 is in mph and inches, and version 2, under the same headers, in m/s and mm.
T is a trace, a trailing s marks a suspect value and * an erroneous one. A row of type SOD sums up a day.
"""

import pyarrow.compute as pc

from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Cells, Lines, Measure, count_matches, matches, metar_day_and_time
from grid_resilience.settings.weather import WeatherSettings

NAME = "NOAA Local Climatological Data"

_UNITS = {"standard": ("mph", "in", "f"), "metric": ("m/s", "mm", "c")}


def recognises(header: Header) -> bool:
    return header.has("STATION", "DATE") and (
        header.find("HourlyWindSpeed", "HourlyPrecipitation", "DailySustainedWindSpeed") is not None
    )


def read(block: Block, settings: WeatherSettings) -> Lines:
    system, note = _unit_system(block.section.sample, settings)
    speed, depth, heat = _UNITS[system]
    is_daily = matches(block.column("REPORT_TYPE"), "^SOD")

    def cells(hourly: str, daily: str) -> Cells:
        return pc.if_else(is_daily, block.column(daily), block.column(hourly))

    return Lines(
        station=block.column("STATION"),
        name=block.column("NAME", "STATION_NAME"),
        latitude=block.column("LATITUDE"),
        longitude=block.column("LONGITUDE"),
        time=block.column("DATE"),
        utc_day_and_time=metar_day_and_time(block.column("REM")),
        is_standard_time=True,
        is_daily=is_daily,
        is_running_total=True,
        note=note,
        measures={
            "wind": _measure(block.column("HourlyWindSpeed"), speed),
            "gust": _measure(cells("HourlyWindGustSpeed", "DailyPeakWindSpeed"), speed),
            "fastest_2_minute_wind": _measure(block.column("DailySustainedWindSpeed"), speed),
            "mean_wind": _measure(block.column("DailyAverageWindSpeed"), speed),
            "precipitation": _measure(cells("HourlyPrecipitation", "DailyPrecipitation"), depth),
            "snowfall": _measure(block.column("DailySnowfall"), depth),
            "snow_depth": _measure(block.column("DailySnowDepth"), depth),
            "wind_direction": Measure(cells("HourlyWindDirection", "DailySustainedWindDirection"), "degrees_0_is_calm"),
            "temperature": Measure(block.column("HourlyDryBulbTemperature"), heat),
            "min_temperature": Measure(block.column("DailyMinimumDryBulbTemperature"), heat),
            "max_temperature": Measure(block.column("DailyMaximumDryBulbTemperature"), heat),
        },
    )


def _measure(cells: Cells, unit: str) -> Measure:
    return Measure(cells, unit, is_flagged=matches(cells, r"[\dT]s$|\*$"))


def _unit_system(sample: Block, settings: WeatherSettings) -> tuple[str, str | None]:
    """Air pressure reveals it: about 30 inches of mercury, or about 1,000 hPa."""
    pressures = sample.column("HourlyAltimeterSetting", "HourlySeaLevelPressure", "HourlyStationPressure")
    inches, hectopascals = (count_matches(pressures, form) for form in (r"^[23]\d\b", r"^1?\d{3}\b"))
    if inches != hectopascals:
        return "standard" if inches > hectopascals else "metric", None
    if settings.weather_units in _UNITS:
        return str(settings.weather_units), None
    # So does the station's id: version 1 has ISD's eleven digits, and version 2 GHCN's, which begin with a country.
    stations = sample.column("STATION")
    if count_matches(stations, r"^[A-Z]{2}\w{9}$"):
        return "metric", None
    if count_matches(stations, r"^\w\d{10}$"):
        return "standard", None
    return "standard", "Units taken as mph and inches, as in version 1 of LCD; weather_units changes that."
