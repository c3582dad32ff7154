"""How often the intervals hold the truth, over synthetic utilities whose events come in storms.

A utility has 500 calm events a year, and 15 storms, mostly in winter, that last up to three days. A storm of strength
`s` (1 on average) makes 20·s events on average, each with 3·√s times the customer hours of a calm one. The true indices
are those of a record of 5,000 years, at the threshold that each short record finds. The true means are exact.
"""

import argparse
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from grid_resilience.analysis.stats import resampling, risk
from grid_resilience.analysis.stats.risk_tables import risk_table
from grid_resilience.analysis.stats.storm_tail import CEILING_MINUTES

CALM_EVENTS, STORMS, EVENTS_PER_STORM, STORM_FACTOR = 500, 15, 20, 3
MEAN_CALM_HOURS, CUSTOMERS, MEAN_PRICE, LARGE_SIZE = 500, 100_000, 100, 16
YEAR_SECONDS = 365.25 * 86400
TRUTH_YEARS = 5000
WIDTH = "median width of mean hours, over that resampled alone"


class Tail(NamedTuple):
    strength: Any  # of a storm
    hours: Any  # of an event, as a multiple of the mean


TAILS = {
    "light": Tail(stats.gamma(2, scale=1 / 2), stats.expon()),
    "heavy": Tail(stats.lognorm(1, scale=np.exp(-1 / 2)), stats.lomax(1.2, scale=0.2)),
}


def simulate(tail: Tail, years: int, rng: np.random.Generator) -> pd.DataFrame:
    calm, storms = rng.poisson(CALM_EVENTS * years), rng.poisson(STORMS * years)
    strength = tail.strength.rvs(storms, random_state=rng)
    storm = np.repeat(np.arange(storms), rng.poisson(EVENTS_PER_STORM * strength))
    begins = (rng.integers(years, size=storms) + rng.vonmises(0, 1, storms) / (2 * np.pi) % 1) * YEAR_SECONDS
    in_storms = begins[storm] + rng.random(len(storm)) * rng.uniform(0.5, 3, storms)[storm] * 86400
    seconds = np.r_[rng.random(calm) * years * YEAR_SECONDS, in_storms % (years * YEAR_SECONDS)]
    scale = np.r_[np.ones(calm), STORM_FACTOR * np.sqrt(strength[storm])]
    hours = MEAN_CALM_HOURS * scale * tail.hours.rvs(len(scale), random_state=rng)
    cost = hours * MEAN_PRICE * rng.uniform(0.5, 1.5, len(hours))
    columns = {
        "started_at": seconds.astype("datetime64[s]"),
        "event_size": rng.geometric(1 / (1 + scale)),
        "customer_hours": hours,
        "total_cost": cost,
        "cost_per_customer": cost / CUSTOMERS,
        "saidi_minutes": 60 * hours / CUSTOMERS,
    }
    return pd.DataFrame(columns)


class Exceedance:
    """The events a year that reach a threshold in the long record, and the yearly sum of their log excesses."""

    def __init__(self, values: pd.Series) -> None:
        self.logs = np.log(np.sort(values.to_numpy(float)))
        self.sums = np.r_[np.cumsum(self.logs[::-1])[::-1], 0]

    def __call__(self, threshold: float) -> tuple[float, float]:
        first = np.searchsorted(self.logs, np.log(threshold))
        count = len(self.logs) - first
        return count / TRUTH_YEARS, (self.sums[first] - count * np.log(threshold)) / TRUTH_YEARS


class Truth:
    def __init__(self, tail: Tail, rng: np.random.Generator) -> None:
        record = simulate(tail, TRUTH_YEARS, rng)
        self.cost, self.minutes = Exceedance(record.cost_per_customer), Exceedance(record.saidi_minutes)
        self.lenori = Exceedance(record.event_size)(LARGE_SIZE - 0.5)[1]
        self.c_large = risk.large_threshold(record.cost_per_customer.to_numpy())
        in_storms = STORMS * EVENTS_PER_STORM * STORM_FACTOR * tail.strength.expect(lambda s: s**1.5)
        self.hours = MEAN_CALM_HOURS * (CALM_EVENTS + in_storms)

    def indices(self, c_large: float, m_large: float) -> dict[str, float]:
        f_large, excess = self.cost(c_large)
        alec = np.log10(c_large) + excess / f_large / np.log(10)
        return {
            "c_large": self.c_large,
            "p_large": f_large / (CALM_EVENTS + STORMS * EVENTS_PER_STORM),
            "f_large": f_large,
            "saledi": self.minutes(m_large)[1],
            "lenori": self.lenori,
            "alcri": f_large * alec,
            **dict.fromkeys(("alpha_resampled", "alpha"), f_large / excess),
            **dict.fromkeys(("alec_resampled", "alec"), alec),
        }


def holds(events: pd.DataFrame, years: int, truth: Truth) -> dict[str, float]:
    """Whether each interval of one utility holds the truth, and WIDTH."""
    area = {"area": "all", "note": None, "is_blocked": False, "period_years": years, "customers_served": CUSTOMERS}
    [row] = risk_table(events.assign(area="all"), pd.DataFrame([area]), None, LARGE_SIZE).to_pylist()
    true = truth.indices(row["c_large"], row["m_large_minutes"])
    ends = {name: np.array([row[f"{name}_low"], row[f"{name}_high"]], float) for name in true}

    # With few independent events, no observed cost bounds the percentile from above: the interval is open.
    ends["c_large"] = np.where(np.isnan(ends["c_large"]), [0, np.inf], ends["c_large"])

    true["f_large, if independent"] = true["f_large"]
    ends["f_large, if independent"] = risk.frequency_interval(row["large_cost_events"], years)

    weeks = resampling.week_of(events.started_at.to_numpy("datetime64[s]").astype(np.int64))
    span = resampling.week_of([0, years * YEAR_SECONDS])
    by_week = resampling.sum_by_week(weeks, events[["customer_hours", "total_cost"]], span) / years
    true |= {"mean hours": truth.hours, "mean money": truth.hours * MEAN_PRICE}
    ceiling = CUSTOMERS * CEILING_MINUTES / 60
    low, high, _ = resampling.range_of_mean(by_week, years * by_week[:, 0], ceiling, seed=0)
    ends["mean hours"], ends["mean money"] = np.transpose([low, high])
    true["mean hours, resampled alone"] = truth.hours
    ends["mean hours, resampled alone"] = resampling.resampled_range(by_week, seed=0)[:, 0]
    found = {name: ends[name][0] <= value <= ends[name][1] for name, value in true.items()}
    return found | {WIDTH: np.ptp(ends["mean hours"]) / np.ptp(ends["mean hours, resampled alone"])}


def coverage(utilities: int, seed: int) -> pd.DataFrame:
    """In percent, with a column for each tail and length of record."""
    rng, results = np.random.default_rng(seed), defaultdict(list)
    for name, tail in TAILS.items():
        truth = Truth(tail, rng)
        for years in (3, 10):
            for _ in range(utilities):
                results[f"{name}, {years} years"].append(holds(simulate(tail, years, rng), years, truth))
    frames = {case: 100 * pd.DataFrame(rows) for case, rows in results.items()}
    return pd.DataFrame({case: {**rows.mean(), WIDTH: rows[WIDTH].median()} for case, rows in frames.items()})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--utilities", type=int, default=1000, help="for each tail and length of record")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print(coverage(arguments.utilities, arguments.seed).round(1).to_string())
