"""How often a year passes the levels that the other years give, on real records and on synthetic ones.

Each whole year of each area is left out in turn, with no limit on the period. The rival is a year of resampled weeks.
The pinball loss is of logarithms, and lower is better. Give settings files, or none for the synthetic utilities alone.
"""

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from built import built
from interval_coverage import CUSTOMERS, TAILS, simulate

from grid_resilience.analysis.stats.simulated_years import Simulation, by_week, levels
from grid_resilience.analysis.stats.storm_tail import CEILING_MINUTES, DAYS_A_YEAR, LEAST_YEARS
from grid_resilience.settings.load import load_settings

PERIODS, SIMULATED = np.array([5, 10, 20, 50]), 7000
MODELS = ["int_gridres__interruptions", "int_gridres__coverage", "int_gridres__calendar"]


def daily_hours(interruptions: pd.DataFrame, coverage: pd.DataFrame, calendar: pd.DataFrame) -> Iterator[tuple]:
    """Each area's customer hours by covered day, and the ceiling for a week, which is the whole utility's."""
    counted, covered = interruptions[interruptions.is_counted], calendar[calendar.is_covered].sort_values("local_date")
    ceiling, areas = covered.customers_served.max() * CEILING_MINUTES / 60, sorted(set(counted.area))
    for area in ["all", *(areas if len(areas) > 1 else [])]:
        own = counted if area == "all" else counted[counted.area == area]
        hours = own.groupby("local_date").customer_minutes.sum().reindex(covered.local_date, fill_value=0) / 60
        for gap in coverage[(coverage.area == area) & ~coverage.is_covered].itertuples():
            hours = hours[(hours.index < gap.first_date) | (hours.index > gap.last_date)]
        yield hours, ceiling


def synthetic_hours(tail: str, utilities: int, rng: np.random.Generator) -> Iterator[tuple]:
    for _ in range(utilities):
        events = simulate(TAILS[tail], 10, rng)
        hours = events.groupby(events.started_at.dt.floor("D")).customer_hours.sum()
        yield hours.reindex(pd.date_range("1970", "1979-12-31"), fill_value=0), CUSTOMERS * CEILING_MINUTES / 60


def cases(hours: pd.Series, ceiling: float, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """For each whole year: the logarithm of its total over each level, by the tail (row 0) and by resampled weeks."""
    for year, own in hours.groupby(hours.index.year):
        others = hours[hours.index.year != year].to_numpy(float)
        if min(len(own), len(others)) < LEAST_YEARS * DAYS_A_YEAR or not own.sum():
            continue
        simulation = Simulation(others, ceiling, SIMULATED, seed=0)
        if simulation.has_tail:
            resampled = np.quantile(rng.choice(by_week(others, 0), (SIMULATED, 52)).sum(axis=1), 1 - 1 / PERIODS)
            yield np.log(own.sum() / np.array([levels(simulation.years(), others[:, None], PERIODS)[:, 0], resampled]))


def scores(records: Iterable[tuple], rng: np.random.Generator) -> pd.DataFrame:
    over = np.array([case for hours, ceiling in records for case in cases(hours, ceiling, rng)])
    found = {"passed, %": 100 * (over > 0), "pinball loss": over * (1 - 1 / PERIODS - (over < 0))}
    methods = [f"{method}, {len(over)} years" for method in ("tail", "resampled weeks")]
    return pd.concat({name: pd.DataFrame(of.mean(axis=0), methods, PERIODS) for name, of in found.items()}).round(3)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("settings", nargs="*", type=Path)
    parser.add_argument("--utilities", type=int, default=50, help="synthetic ones, for each tail")
    arguments, generator = parser.parse_args(), np.random.default_rng(0)
    sets = {f"{tail} tails": synthetic_hours(tail, arguments.utilities, generator) for tail in TAILS}
    if arguments.settings:
        frames = ([table.df() for table in built(load_settings(path), MODELS)] for path in arguments.settings)
        sets["real"] = (record for tables in frames for record in daily_hours(*tables))
    print(pd.concat({name: scores(records, generator) for name, records in sets.items()}).to_string())
