"""Draws the synthetic utility, and writes its files, its settings and the truth behind them."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from grid_resilience.errors import SettingsError
from grid_resilience.synthetic import extract_file, snapshot_files, weather_files
from grid_resilience.synthetic.completed import complete_programme
from grid_resilience.synthetic.folder import TRUTH_FILE, demo_files, publish, refuse_to_overwrite
from grid_resilience.synthetic.outages import CAUSES, Laws, choose_laws, draw_outages
from grid_resilience.synthetic.projects import INVENTORY_FILE, PROJECTS_FILE, write_projects
from grid_resilience.synthetic.settings_file import COST_PER_CUSTOMER_HOUR, settings_text
from grid_resilience.synthetic.territory import Territory, draw_territory
from grid_resilience.synthetic.weather import Weather, draw_weather

SETTINGS_FILE, EXTRACT_FILE, STORMS_FILE, WEATHER_FOLDER = "gridres.yml", "outages.csv", "storm_events.csv", "weather"
COMPLETED_FILE = "completed_projects.csv"
LIMITS = {"size": (1, 50_000_000), "seed": (0, 2**63 - 1), "stations": (1, 500), "years": (1, 50)}
CUSTOMERS_PER_YEARLY_OUTAGE = 45
FEWEST_CUSTOMERS_SERVED = 20_000


def write_utility(
    folder: Path, size: int = 32000, seed: int = 0, stations: int = 2, years: int = 6, snapshots: bool = False
) -> Path:
    """Writes `size` valid outages with their weather, and returns the settings file. One seed gives the same bytes.

    With `snapshots` it also writes them as counts of customers out, and returns the settings file of those.
    """
    request = {"size": size, "seed": seed, "stations": stations, "years": years}
    for name, (low, high) in LIMITS.items():
        if not low <= request[name] <= high:
            raise SettingsError(f"--{name} is {request[name]:,}. Give a number from {low:,} to {high:,}.")
    replaceable = demo_files(folder)
    names: tuple[str, ...] = (SETTINGS_FILE, EXTRACT_FILE, STORMS_FILE, WEATHER_FOLDER, TRUTH_FILE)
    names += (PROJECTS_FILE, INVENTORY_FILE, COMPLETED_FILE)
    refuse_to_overwrite(folder, (*names, *snapshot_files.FILES) if snapshots else names, replaceable)
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".demo-", dir=folder) as draft:
        truth = _write_files(Path(draft), size, np.random.default_rng(seed), stations, years, snapshots)
        publish(Path(draft), folder, {"synthetic": True, **request, **truth}, replaceable)
    return folder / (snapshot_files.SETTINGS_FILE if snapshots else SETTINGS_FILE)


def _write_files(
    folder: Path, size: int, random: np.random.Generator, stations: int, years: int, snapshots: bool
) -> dict[str, Any]:
    territory = draw_territory(stations, random)
    weather = draw_weather(territory, years, random)
    laws = choose_laws(size, weather)
    outages = draw_outages(size, territory, weather, laws, random).sort_values("started_at", kind="stable")
    outages = outages.reset_index(drop=True).reset_index(names="id")
    programme = complete_programme(folder / COMPLETED_FILE, outages, territory, weather, random.spawn(1)[0])
    blank_customers = extract_file.blank_some_customers(outages, random)
    set_aside = extract_file.draw_rows_to_set_aside(outages, random)
    customers_served = max(int(round(CUSTOMERS_PER_YEARLY_OUTAGE * size / years, -3)), FEWEST_CUSTOMERS_SERVED)

    extract_file.write_extract(folder / EXTRACT_FILE, outages, set_aside, territory)
    weather_files.write_weather(folder / WEATHER_FOLDER, territory, weather)
    weather_files.write_storm_records(folder / STORMS_FILE, territory, weather)
    has_trees = bool((outages["cause"] == CAUSES.index("Tree")).any())
    seconds = (outages["restored_at"] - outages["started_at"]).dt.total_seconds()
    customer_hours = float((seconds * outages["customers"].clip(lower=0)).sum() / 3600)
    circuits = [f"FDR-{101 + circuit}" for circuit in np.unique(territory.circuit)]
    yearly_loss, next_year = COST_PER_CUSTOMER_HOUR * customer_hours / years, outages["started_at"].max().year + 1
    inputs = {"outages": EXTRACT_FILE, "weather": WEATHER_FOLDER, "storms": STORMS_FILE}
    inputs |= write_projects(folder, circuits, yearly_loss, next_year, random) | {"completed_projects": COMPLETED_FILE}
    (folder / SETTINGS_FILE).write_bytes(settings_text(inputs, customers_served, laws, has_trees).encode())
    if snapshots:
        zones = territory.wind_zone[outages["site"]]
        snapshot_files.write_snapshots(folder, outages, zones, customers_served, WEATHER_FOLDER, STORMS_FILE)

    return {
        "rows_read": size + sum(len(rows) for rows in set_aside.values()),
        "rows_kept": size,
        "rows_set_aside": {reason: len(rows) for reason, rows in set_aside.items()},
        "rows_kept_with_blank_customers": blank_customers,
        "customers_served": customers_served,
        "customer_hours": customer_hours,
        "completed_programme": programme,
        "wind_storms": len(weather.wind_peak_hour),
        "rain_storms": len(weather.rain_start_hour),
        "wind_stations": _wind_truth(outages, territory, weather, laws),
        "precipitation_stations": _rain_truth(outages, territory, laws),
    }


def _wind_truth(outages: pd.DataFrame, territory: Territory, weather: Weather, laws: Laws) -> dict[str, Any]:
    """Rain falls at everyday wind speeds, so against the wind its outages are part of the constant."""
    stations = len(territory.wind_stations)
    rain_by_gauge = laws.rain_a * np.exp(laws.rain_b[:, None] * weather.storm_rain_in).sum(axis=1)
    rain_by_site = (rain_by_gauge / np.bincount(territory.rain_zone))[territory.rain_zone]
    constant = laws.calm_per_hour + np.bincount(territory.wind_zone, rain_by_site, stations) / weather.hours
    counts = np.bincount(territory.wind_zone[outages["site"]], minlength=stations)
    return {
        weather_files.wind_station_id(index): {
            "outages": int(counts[index]),
            "curve": "outages an hour = c + a * exp(b * wind_mph)",
            "a": _rounded(laws.wind_a[index]),
            "b": _rounded(laws.wind_b[index]),
            "c": _rounded(constant[index]),
            "longest_wait_hours": int(laws.longest_wait_hours[index]),
        }
        for index in range(stations)
    }


def _rain_truth(outages: pd.DataFrame, territory: Territory, laws: Laws) -> dict[str, Any]:
    counts = np.bincount(territory.rain_zone[outages["site"]], minlength=len(territory.rain_stations))
    return {
        weather_files.rain_station_id(index): {
            "outages": int(count),
            "curve": "outages that a rain storm adds = a * exp(b * precipitation_in)",
            "a": _rounded(laws.rain_a[index]),
            "b": _rounded(laws.rain_b[index]),
        }
        for index, count in enumerate(counts)
    }


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")
