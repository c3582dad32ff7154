"""The synthetic utility as EAGLE-I would have seen it: customers out in each county every 15 minutes."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience import FORMAT_VERSION
from grid_resilience.synthetic.folder import append_csv
from grid_resilience.synthetic.weather import TIMEZONE
from grid_resilience.synthetic.weather_files import COUNTY, wind_station_id

FILES = SNAPSHOTS_FILE, CUSTOMERS_FILE, SETTINGS_FILE = "snapshots.csv", "county_customers.csv", "snapshots.yml"
INTERVAL_SECONDS = 900
# No state has the code 99.
_FIRST_FIPS = 99001


def write_snapshots(
    folder: Path, outages: pd.DataFrame, zones: np.ndarray, customers_served: int, weather: str, storms: str
) -> None:
    """Each wind zone is a county. `zones` gives that of each outage. Only the first of a run of zeros has a row."""
    # The first count at or after each instant.
    starts, ends = (
        -(-outages[name].to_numpy("datetime64[s]").astype(np.int64) // INTERVAL_SECONDS)
        for name in ("started_at", "restored_at")
    )
    first, customers = starts.min(), outages["customers"].clip(lower=0).to_numpy()
    length = ends.max() - first + 1
    served, stations = ["County_FIPS,Customers"], []
    with (folder / SNAPSHOTS_FILE).open("wb") as file:
        for zone in np.unique(zones):
            own, fips = zones == zone, _FIRST_FIPS + zone
            changes = [np.bincount(slots[own] - first, customers[own], length) for slots in (starts, ends)]
            counts = np.cumsum(changes[0] - changes[1]).astype(np.int64)
            slots = np.flatnonzero(counts | np.roll(counts, 1))
            columns = {
                "fips_code": np.full(len(slots), fips),
                "county": pa.repeat(f"Synthetic {zone + 1}" if zone else COUNTY.title(), len(slots)),
                "state": pa.repeat("Synthetic", len(slots)),
                "customers_out": counts[slots],
                "run_start_time": ((first + slots) * INTERVAL_SECONDS).astype("datetime64[s]"),
            }
            append_csv(file, pa.table(columns))
            served.append(f"{fips},{max(1, round(customers_served * own.mean()))}")
            stations.append(f"  {fips}: {wind_station_id(zone)}" * bool(len(slots)))
    (folder / CUSTOMERS_FILE).write_bytes("\n".join([*served, ""]).encode())
    lines = [
        "# The synthetic utility as counts of customers out. Nothing here is real.",
        f"format_version: {FORMAT_VERSION}",
        "synthetic: true",
        "utility_name: Synthetic utility",
        f"snapshots: {SNAPSHOTS_FILE}",
        f"customers_served: {CUSTOMERS_FILE}",
        f"timezone: {TIMEZONE}",
        f"weather: {weather}",
        f"storms: {storms}",
        "scenarios: [{name: shorter_10_percent, shorter_percent: 10}]",
        "snapshot_stations:",
        *filter(None, stations),
    ]
    (folder / SETTINGS_FILE).write_bytes("\n".join([*lines, ""]).encode())
