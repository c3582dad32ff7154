"""The synthetic utility's completed programme, whose true effect is known."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from grid_resilience.synthetic.outages import local_clock
from grid_resilience.synthetic.territory import Territory
from grid_resilience.synthetic.weather import Weather

PROGRAMME, CUT_PERCENT = "Covered conductor", 40
CIRCUITS_PER_TREATED = 4
IN_SERVICE_AT = (0.4, 0.5, 0.6)  # shares of the record


def complete_programme(
    path: Path, outages: pd.DataFrame, territory: Territory, weather: Weather, random: np.random.Generator
) -> dict[str, Any]:
    """Writes the sheet, changes the outages' sites, and returns the truth.

    From its date a treated site fails CUT_PERCENT less often than an untreated one in the same weather. Each outage
    that it is spared falls on another site of its wind and rain zones, so the zones keep their true curves.
    """
    circuits = np.unique(territory.circuit)
    treated = np.sort(random.choice(circuits, len(circuits) // CIRCUITS_PER_TREATED, replace=False))
    dates = weather.standard_time(weather.hours * np.resize(IN_SERVICE_AT, len(treated))).astype("M8[M]")
    in_service = np.full(circuits.max() + 1, np.datetime64("9999-01-01"))
    in_service[treated] = dates

    site, started = outages["site"].to_numpy().copy(), local_clock(outages["started_at"].to_numpy())
    zones = territory.wind_zone * len(territory.rain_stations) + territory.rain_zone
    by_zone = np.argsort(zones, kind="stable")
    first, end = np.searchsorted(zones[by_zone], [zones, zones + 1])
    moved = np.arange(len(site))
    while len(moved):
        moved = moved[started[moved] >= in_service[territory.circuit[site[moved]]]]
        moved = moved[random.random(len(moved)) < CUT_PERCENT / 100]
        site[moved] = by_zone[random.integers(first[site[moved]], end[site[moved]])]
    outages["site"] = site

    names = [f"FDR-{101 + circuit}" for circuit in treated]
    lines = [f"Covered {name},{PROGRAMME},{date}-01,{name}\n" for name, date in zip(names, dates, strict=True)]
    path.write_bytes("".join(["project,programme,in_service,where_circuit\n", *lines]).encode())
    return {"programme": PROGRAMME, "treated_circuits": len(treated), "change_percent": -CUT_PERCENT}
