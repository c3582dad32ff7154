"""Builds the weather tables with dbt from synthetic hourly wind: 50 stations over 20 years, in plain CSV files.

Run: python benchmarks/weather.py [STATIONS]
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import duckdb

from grid_resilience.app.warehouse.build import build
from grid_resilience.settings.load import validate

HOURS = 20 * 8766


def write_stations(folder: Path, stations: int) -> None:
    for station in range(stations):
        duckdb.sql(
            f"""
            select
                'S{station}' as station,
                strftime(timestamp '2005-01-01' + to_hours(range), '%Y-%m-%dT%H:%M:%SZ') as time,
                hash(range, {station}) % 400 / 10 as wind_mph,
                40 + {station} / 10 as latitude,
                -90 as longitude
            from range({HOURS})
            """
        ).write_csv(str(folder / f"{station}.csv"))


def main(stations: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "weather"
        folder.mkdir()
        write_stations(folder, stations)
        settings = validate({"weather": str(folder)}, folder, "the benchmark")
        warehouse = Path(scratch) / "warehouse.duckdb"
        started, cpu_started = time.perf_counter(), time.process_time()
        build(settings, warehouse, ["gridres__stations"])
        seconds, cpu_seconds = time.perf_counter() - started, time.process_time() - cpu_started
        with duckdb.connect(str(warehouse), read_only=True) as connection:
            readings = connection.sql("select count(*) from resilience.weather_readings").fetchall()[0][0]
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print(f"{readings:,} readings: {seconds:.0f} s, {cpu_seconds:.0f} s of CPU, peak memory {peak_gb:.1f} GB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 50)
