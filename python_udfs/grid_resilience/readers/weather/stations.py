"""The user's table of stations, for weather files that give no place or time zone."""

import unicodedata
from pathlib import Path

import pyarrow as pa

from grid_resilience.errors import InputError
from grid_resilience.readers.sheet import Sheet
from grid_resilience.readers.small_table import read_small_table
from grid_resilience.readers.weather.lines import named_zone
from grid_resilience.settings.weather import WeatherSettings
from grid_resilience.tables import INTEGER, TEXT, to_table

_REQUIRED = ("station", "latitude", "longitude")
_OPTIONAL = ("name", "timezone")
SCHEMA = pa.schema({"source_file": TEXT, "source_line": INTEGER} | dict.fromkeys(_REQUIRED + _OPTIONAL, TEXT))


def listed_stations(settings: WeatherSettings, relation: Sheet | None = None) -> pa.Table:
    """One row for each station, whose id matches in any case. Blank cells are NULL."""
    source = Path(settings.stations) if settings.stations else relation
    if source is None:
        return to_table([], SCHEMA)
    listed: dict[str, tuple[int, dict[str, str]]] = {}
    for line, row in read_small_table(source, "stations", _REQUIRED, _OPTIONAL):
        if not (row["latitude"] or row["longitude"] or row["timezone"] or row["name"]):
            continue
        if not row["station"]:
            raise InputError(f"{source.name}, line {line}: the station has no id. Give the one in its weather file.")
        row["station"] = unicodedata.normalize("NFC", " ".join(row["station"].split()))
        first_line, first = listed.setdefault(row["station"].lower(), (line, row))
        if first != row:
            raise InputError(
                f'{source.name}, line {line}: station "{row["station"]}" is also on line {first_line}. Keep one.'
            )
    for zone, line in {row["timezone"]: line for line, row in listed.values() if row["timezone"]}.items():
        named_zone(zone, f"{source.name}, line {line}")
    rows = [
        {"source_file": source.name, "source_line": line} | {name: cell or None for name, cell in row.items()}
        for line, row in listed.values()
    ]
    return to_table(rows, SCHEMA)
