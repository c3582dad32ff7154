"""How often measured_effects finds an effect where nothing was done, and a cut of 40% that was put in.

It needs BC Hydro's outages (see examples/bchydro.yml). An effect is found where the 95% interval leaves out 0.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from grid_resilience.effects.estimate import METRICS, Cohort, measure_effect, naive_change

SPLITS = ("2022-01-01", "2022-07-01", "2023-01-01", "2023-07-01", "2024-01-01", "2024-07-01", "2025-01-01")
TREATED, CUT = 25, 0.4


def read_outages(path: str) -> pd.DataFrame:
    rows = pd.read_csv(path, parse_dates=["date_off_utc", "gone_from_map_utc"])
    hours = (rows.gone_from_map_utc - rows.date_off_utc).dt.total_seconds() / 3600
    rows = rows.assign(outages=1.0, customers_out=rows.customers_max, customer_hours=rows.customers_max * hours)
    rows = rows[~rows.cause.str.startswith("Planned", na=False) & (hours > 1 / 60) & (rows.latitude != 0)]
    for name, degrees in (("cell of 0.1 degrees", 0.1), ("cell of 0.03 degrees", 0.03)):
        rows[name] = rows.latitude // degrees * 1e5 + rows.longitude // degrees
    return rows[(rows.date_off_utc >= "2020-10-22") & rows.municipality.notna()]


def trials(rows: pd.DataFrame, column: str, split: str, count: int, rng: np.random.Generator) -> Iterator[tuple]:
    """Each trial's kind and cohort."""
    unit, values = pd.factorize(rows[column])[0], rows[list(METRICS)].to_numpy(float)
    is_later = (rows.date_off_utc >= split).to_numpy()
    days = [rows.date_off_utc[part].dt.floor("D").nunique() for part in (~is_later, is_later)]

    def totals(kept: np.ndarray) -> np.ndarray:
        return np.column_stack([np.bincount(unit[kept], value, unit.max() + 1) for value in values[kept].T])

    before, after = totals(~is_later), totals(is_later)
    known = np.flatnonzero(before[:, 0])
    place = rows.groupby(unit)[["latitude", "longitude"]].median().to_numpy()[known] @ [1, 0.65j]

    def cohort(treated: np.ndarray, later: np.ndarray = after) -> Cohort:
        return Cohort(before, later, treated, np.setdiff1d(known, treated), *days)

    rankings = [np.argsort(-total) for total in before.T]
    for ranking in rankings:
        for size in (10, 25, 50):
            yield "the worst 10, 25 or 50", cohort(ranking[:size])
    for trial in range(count):
        yield "25 of the worst 75", cohort(rng.choice(rankings[trial % 3][: 3 * TREATED], TREATED, replace=False))
        yield "25 neighbours", cohort(known[np.argsort(abs(place - rng.choice(place)))[:TREATED]])
        yield "25 at random", cohort(treated := rng.choice(known, TREATED, replace=False))
        prevented = is_later & np.isin(unit, treated)
        prevented[prevented] = rng.random(prevented.sum()) < CUT
        yield "25 at random, cut by 40%", cohort(treated, (after - totals(prevented)).clip(0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("outages")
    parser.add_argument("--trials", type=int, default=40, help="for each split and kind")
    arguments = parser.parse_args()
    rows, rng = read_outages(arguments.outages), np.random.default_rng(0)
    print(f"For {', '.join(METRICS)}: % of trials with an effect found, % with no result, median change and naive one")
    for column in ("municipality", "cell of 0.1 degrees", "cell of 0.03 degrees"):
        results = defaultdict(list)
        for split in SPLITS:
            for kind, cohort in trials(rows, column, split, arguments.trials, rng):
                for metric in range(len(METRICS)):
                    effect = measure_effect([cohort], metric, rng)
                    found = effect.high < 0 or (effect.low > 0 and "cut" not in kind)
                    results[kind].append((found, bool(effect.reason), effect.change, naive_change([cohort], metric)))
        print(f"{column} ({rows[column].nunique():,})")
        for kind, result in results.items():
            table = np.reshape(result, (-1, len(METRICS), 4))
            figures = np.c_[100 * table[..., :2].mean(axis=0), np.nanmedian(table[..., 2:], axis=0)]
            cells = (f"{found:5.1f} {none:3.0f} {change:+4.0f} {naive:+4.0f}" for found, none, change, naive in figures)
            print(f"  {kind:25} {len(table):4} trials | {' | '.join(cells)}")


if __name__ == "__main__":
    main()
