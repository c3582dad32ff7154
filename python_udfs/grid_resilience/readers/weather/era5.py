"""ERA5's hourly time series for a point, as CSV from the Copernicus Climate Data Store.

Times are in UTC. The wind at 10 m comes as its parts toward the east and the north, `u10` and `v10`, in m/s.
`tp` is the hour's precipitation in metres, and `t2m` is in kelvin. Source: https://doi.org/10.24381/cds.adbb2d47
"""

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.readers.weather.blocks import Block, Header
from grid_resilience.readers.weather.lines import Lines, Measure, first_measure, joined
from grid_resilience.settings.weather import WeatherSettings
from grid_resilience.tables import TEXT

NAME = "ERA5 time series"

_COLUMNS = {"gust": {"fg10": "m/s", "i10fg": "m/s"}, "temperature": {"t2m": "k"}}


def recognises(header: Header) -> bool:
    return header.has("valid_time", "latitude", "longitude") and (header.has("u10", "v10") or header.has("tp"))


def read(block: Block, settings: WeatherSettings) -> Lines:
    measures = {name: measure for name, units in _COLUMNS.items() if (measure := first_measure(block, units))}
    if block.header.has("u10", "v10"):
        east, north = _numbers(block, "u10"), _numbers(block, "v10")
        measures["wind"] = _measure(np.hypot(east, north), "m/s")
        measures["wind_direction"] = _measure(np.degrees(np.arctan2(east, north)) + 180, "degrees")
    if block.header.has("tp"):
        # The packing of ERA5's numbers leaves a dry hour a hair below 0.
        measures["precipitation"] = _measure(_numbers(block, "tp").round(6) + 0.0, "m")
    latitude, longitude = block.column("latitude"), block.column("longitude")
    return Lines(
        station=joined("era5_", latitude, "_", longitude),
        latitude=latitude,
        longitude=longitude,
        time=block.column("valid_time"),
        utc_offset_minutes=0,
        measures=measures,
    )


def _numbers(block: Block, name: str) -> np.ndarray:
    return pd.to_numeric(block.column(name).to_pandas().str.replace(",", "."), errors="coerce").to_numpy(float)


def _measure(values: np.ndarray, unit: str) -> Measure:
    return Measure(pa.array(values).cast(TEXT), unit)
