"""How often measured_effects finds an effect where nothing was done, and a cut of 40% that was put in.

It needs the real outages of bchydro.yml. An effect is found where the 95% interval leaves out 0. In every other trial
the units enter service on three dates, half a year apart.

python benchmarks/placebo.py [--trials 40]
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from built import built

from grid_resilience.analysis.effects.estimate import METRICS, measure_effect, naive_change
from grid_resilience.analysis.effects.units import Outages, Project, compare
from grid_resilience.analysis.plan.inputs import read_filter_columns
from grid_resilience.settings.load import load_settings

SPLITS = ("2022-01-01", "2022-07-01", "2023-01-01", "2023-07-01", "2024-01-01")
TREATED, CUT, STAGGER_DAYS = 25, 0.4, 182


def read_outages() -> pd.DataFrame:
    names = ("int_gridres__event_outages", "inp_gridres__outage_files", "inp_gridres__outage_cells")
    outages, files, cells = built(load_settings(Path(__file__).with_name("bchydro.yml")), names)
    select = "started_at, latitude, longitude, customers as customers_out, customer_seconds / 3600 as customer_hours"
    table, columns = read_filter_columns(outages, select, [{"municipality": ()}], [""], files, cells)
    rows = table.to_pandas().assign(outages=1.0, **columns)
    return rows[(rows.started_at >= "2020-10-22") & rows.latitude.notna() & (rows.municipality != "")]


def trials(rows: pd.DataFrame, count: int, rng: np.random.Generator) -> Iterator[tuple[str, np.ndarray]]:
    """Each trial's kind and treated units, picked on these earlier outages."""
    totals = rows.groupby("unit")[list(METRICS)].sum()
    place = rows.groupby("unit")[["latitude", "longitude"]].median().to_numpy() @ [1, 0.65j]
    rankings = [totals[metric].sort_values(ascending=False).index for metric in METRICS]
    for ranking in rankings:
        for size in (10, 25, 50):
            yield "the worst 10, 25 or 50", ranking[:size]
    for trial in range(count):
        yield "25 of the worst 75", rng.choice(rankings[trial % 3][: 3 * TREATED], TREATED, replace=False)
        yield "25 neighbours", totals.index[np.argsort(abs(place - rng.choice(place)))[:TREATED]]
        yield "25 at random", (treated := rng.choice(totals.index, TREATED, replace=False))
        yield "25 at random, cut by 40%", treated


def measure(rows: pd.DataFrame, count: int, rng: np.random.Generator) -> None:
    start, unit = rows.started_at.min(), rows.unit.to_numpy()
    day, metrics = (rows.started_at - start).dt.days.to_numpy(), rows[list(METRICS)].to_numpy(float)
    names, results = pd.Categorical(unit.astype(str)), defaultdict(list)
    for split in SPLITS:
        for kind, treated in trials(rows[rows.started_at < split], count, rng):
            in_service = np.full(unit.max() + 1, day.max() + 1)
            steps = rng.integers(1 + 2 * (len(results[kind]) // len(METRICS) % 2), size=len(treated))
            in_service[treated] = (pd.Timestamp(split) - start).days + STAGGER_DAYS * steps
            kept = (day < in_service[unit]) | (rng.random(len(day)) >= CUT * ("cut" in kind))
            outages = Outages(day[kept], metrics[kept], {"unit": names[kept]}, day.max() + 1)
            projects = [Project("", in_service[each], {"unit": [str(each)]}) for each in treated]
            cohorts = compare(projects, "unit", outages, np.zeros(kept.sum())).cohorts
            for metric in range(len(METRICS)):
                effect = measure_effect(cohorts, metric, rng)
                found = effect.high < 0 or (effect.low > 0 and "cut" not in kind)
                results[kind].append((found, bool(effect.reason), effect.change, naive_change(cohorts, metric)))
    for kind, result in results.items():
        table = np.reshape(result, (-1, len(METRICS), 4))
        figures = np.c_[100 * table[..., :2].mean(axis=0), np.nanmedian(table[..., 2:], axis=0)]
        cells = (f"{found:5.1f} {none:3.0f} {change:+4.0f} {naive:+4.0f}" for found, none, change, naive in figures)
        print(f"  {kind:25} {len(table):4} trials | {' | '.join(cells)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=40, help="for each split and kind")
    count, rows = parser.parse_args().trials, read_outages()
    print(f"For {', '.join(METRICS)}: % of trials with an effect found, % with no result, median change and naive one")
    cells = rows.latitude // 0.1 * 1e5 + rows.longitude // 0.1
    for name, units in (("municipalities", rows.municipality), ("cells of 0.1 degrees", cells)):
        print(f"{units.nunique():,} {name}")
        measure(rows.assign(unit=pd.factorize(units, sort=True)[0]), count, np.random.default_rng(0))


if __name__ == "__main__":
    main()
