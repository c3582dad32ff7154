"""Environment and Climate Change Canada's hourly and daily downloads (climate.weather.gc.ca), in English or French.

Speeds are km/h, precipitation mm and snow cm. Times are local standard time all year, unless the header says UTC.
A missing value is blank, with the flag M; an estimate, flagged E, is kept.
Older files name the station above the table.
"""

from grid_resilience.readers.small_table import header_key
from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Cells, Lines, Measure, extract
from grid_resilience.settings.weather import WeatherSettings

NAME = "Environment Canada"

_WIND = ("Wind Spd (km/h)", "Vit. du vent (km/h)")
_DAILY_PRECIPITATION = ("Total Precip (mm)", "Précip. tot. (mm)")
_LOCAL_TIME = ("Date/Time (LST)", "Date/Heure (HNL)", "Date/Time", "Date/Heure")
_UTC_TIME = ("Date/Time (UTC)", "Date/Heure (UTC)")


def recognises(header: Header) -> bool:
    return header.find(*_LOCAL_TIME, *_UTC_TIME) is not None and header.find(*_WIND, *_DAILY_PRECIPITATION) is not None


def read(block: Block, settings: WeatherSettings) -> Lines:
    is_daily = block.header.find(*_WIND) is None
    return Lines(
        station=_of_station(block, "Climate ID", "ID climatologique", "Climate Identifier"),
        name=_of_station(block, "Station Name", "Nom de la Station"),
        latitude=_of_station(block, "Latitude (y)", "Latitude"),
        longitude=_of_station(block, "Longitude (x)", "Longitude"),
        time=block.column(*_UTC_TIME, *_LOCAL_TIME),
        utc_offset_minutes=None if block.header.find(*_UTC_TIME) is None else 0,
        is_standard_time=True,
        is_daily=is_daily,
        measures=_daily(block) if is_daily else _hourly(block),
    )


def _hourly(block: Block) -> dict[str, Measure]:
    return {
        "wind": Measure(block.column(*_WIND), "km/h"),
        "precipitation": Measure(block.column("Precip. Amount (mm)", "Hauteur de précip. (mm)"), "mm"),
        "wind_direction": Measure(block.column("Wind Dir (10s deg)", "Dir. du vent (10s deg)"), "tens_of_degrees"),
        "temperature": Measure(block.column("Temp (°C)"), "c"),
    }


def _daily(block: Block) -> dict[str, Measure]:
    # "<31" says only that no gust was strong enough to report.
    gusts = extract(block.column("Spd of Max Gust (km/h)", "Vit. raf. max. (km/h)"), r"^([^<]*)$")
    return {
        "gust": Measure(gusts, "km/h"),
        "precipitation": Measure(block.column(*_DAILY_PRECIPITATION), "mm"),
        "snowfall": Measure(block.column("Total Snow (cm)", "Neige tot. (cm)"), "cm"),
        "snow_depth": Measure(block.column("Snow on Grnd (cm)", "Neige au sol (cm)"), "cm"),
        "wind_direction": Measure(
            block.column("Dir of Max Gust (10s deg)", "Dir. raf. max. (10s deg)"), "tens_of_degrees"
        ),
        "min_temperature": Measure(block.column("Min Temp (°C)", "Temp min.(°C)"), "c"),
        "max_temperature": Measure(block.column("Max Temp (°C)", "Temp max.(°C)"), "c"),
    }


def _of_station(block: Block, *names: str) -> Cells:
    if block.header.find(*names) is not None:
        return block.column(*names)
    above = {header_key(row[0]): row[1].strip() for row in block.section.above if len(row) > 1}
    return next((above[key] for key in map(header_key, names) if key in above), None)
