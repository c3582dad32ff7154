"""What to tell someone whose weather is in no known format: a `weather_columns` drafted from the file's own headers."""

import json
import re
from itertools import islice, pairwise

from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.weather.blocks import Header
from grid_resilience.readers.weather.mapped import Layout, written_unit
from grid_resilience.settings.weather_columns import DAY_COLUMNS, MEASURE_COLUMNS, UNITS

_SAMPLE_ROWS = 200
_EXAMPLE = "  weather_columns: {station: Site, time: Observed, wind_kmh: Speed, precipitation_mm: Rain}"
_UNIT_ADVICE = (
    "Check each unit against the source: wind may be _mph, _kmh, _ms, _knots or _tenths_ms, and precipitation _in, _mm "
    "or _tenths_mm. Set weather_timezone unless the times are local. With no header, give the columns' numbers. "
    "See docs/weather.md."
)
# Patterns for header keys. The first to match a header takes it, and the first header found takes the column.
_PLACE_AND_TIME = {
    "station": "station|stationid|stn|site|name",
    "latitude": "lat|latitude",
    "longitude": "lon|longitude",
    "time": "time|datetime|timestamp",
    "time_utc": "timeutc|datetimeutc",
    "date": "date|yyyymmdd",
    "year": "year",
    "month": "month",
    "day": "day",
    "hour": "hour|hh",
    "minute": "minute",
}
_KNMI = {
    "wind_tenths_ms": "ff|fh|fhx",
    "gust_tenths_ms": "fx|fxx",
    "precipitation_tenths_mm": "rh",
    "wind_direction": "dd|ddvec",
    "temperature_tenths_c": "t",
    "min_temperature_tenths_c": "tn",
    "max_temperature_tenths_c": "tx",
}
_METEOSTAT = {"gust_kmh": "wpgt", "precipitation_mm": "prcp", "wind_direction": "wdir", "temperature_c": "temp"}
_ANY_SOURCE = {
    "wind_mph": r"wind|windspeed(?!m[ai][xn]).*",
    "gust_mph": "gust|windgust.*",
    "wind_direction": "winddir.*",
    "precipitation_this_hour_in": "precipaccumonehour.*",
    "precipitation_in": "prcp|precip|precipitation|rain",
    "temperature_f": "temp|temperature|airtemp.*",
}


def advice(sheet: Sheet | None, layouts: list[Layout]) -> str:
    rows = [cells for _, cells in islice(sheet.rows(), _SAMPLE_ROWS)] if sheet else []
    if sheet and len(rows) < 2:
        return "It has no rows under a header."
    if named := [layout for layout in layouts if not layout.is_numbered]:
        absent = [
            [title for title in layout.headers.values() if not header.has(title)]
            for header in map(Header, rows or [[]])
            for layout in named
        ]
        if missing := min(absent, key=len):
            return (
                f"It has no header {', '.join(map(_quoted, missing))}, which weather_columns names. "
                "Correct that setting, or make it a list with one more map for this file."
            )
    if any(map(_lacks_only_a_station, map(Header, rows))):
        return "A plain table needs a column station. Add one that names the place."
    drafts = (_draft(Header(cells), under) for cells, under in pairwise(rows))
    example = next(filter(None, drafts), _EXAMPLE)
    return f"To read any other table, say in your settings which header holds what, such as:\n{example}\n{_UNIT_ADVICE}"


def _lacks_only_a_station(header: Header) -> bool:
    return header.has("time") and not header.has("station") and header.find(*MEASURE_COLUMNS["wind"]) is not None


def _draft(header: Header, under: list[str]) -> str | None:
    is_knmi, is_meteostat = header.has("STN", "YYYYMMDD"), header.has("wspd", "wpgt")
    measures = _KNMI if is_knmi else _ANY_SOURCE
    if is_meteostat:
        measures = {"mean_wind_kmh" if header.has("tmax") else "wind_kmh": "wspd"} | _METEOSTAT
    columns: dict[str, str] = {}
    for column, pattern in (_PLACE_AND_TIME | measures).items():
        at = next((at for at, key in enumerate(header.keys) if re.fullmatch(pattern, key)), None)
        if at is not None:
            stated = written_unit(" ".join([header.cells[at], *under[at : at + 1]]))
            in_stated_unit = f"{column.rpartition('_')[0].removesuffix('_tenths')}_{stated}"
            columns[in_stated_unit if in_stated_unit in UNITS else column] = header.cells[at].strip("# \t")
    if not {"year", "month", "day"} <= columns.keys():
        columns = {column: title for column, title in columns.items() if column not in ("year", "month", "day")}
    if columns.keys().isdisjoint(DAY_COLUMNS) or not any(re.search("wind_(?!dir)|gust|precip", c) for c in columns):
        return None
    pairs = ", ".join(f"{column}: {_quoted(title)}" for column, title in columns.items())
    return f"  weather_columns: {{{pairs}}}" + ("\n  weather_timezone: UTC" if is_knmi or is_meteostat else "")


def _quoted(title: str) -> str:
    return title if re.fullmatch(r"[A-Za-z]\w*", title) else json.dumps(title, ensure_ascii=False)
