"""How often a storm of each size comes. A storm is a major event that does not rest on few records."""

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import NO_CUSTOMERS, Row, interval_fields, with_interval
from grid_resilience.analysis.stats.resampling import central_range
from grid_resilience.analysis.stats.risk import frequency_interval, ratio
from grid_resilience.analysis.stats.storm_tail import CEILING_MINUTES, DAYS_A_YEAR, LEAST_YEARS, fit_tail
from grid_resilience.tables import INTEGER, TEXT, to_table

FREQUENCY = pa.schema(
    [("metric", TEXT), ("at_least", INTEGER), ("storms", INTEGER), *interval_fields("times_a_year"), ("note", TEXT)]
)
RETURN_PERIODS = pa.schema([("major_event_id", TEXT), *interval_fields("return_period_years"), ("note", TEXT)])

NO_STORMS = "The record has no storm: no day stands out, or only through a few long records."
TOO_SHORT = "How often a storm or a bad year comes needs a record that covers a year."
_NO_STORM = "So it has no return period."
_OF_THE_WORST = (
    "A record's worst storm always has a return period near one or two record lengths. It is that of the outages, and "
    "not of the weather."
)
_ROUND_SIZES = np.outer(10 ** np.arange(15), [1, 2, 5]).ravel()
_DRAWS = 20_000


def frequency_table(storms: pd.DataFrame, covered_days: int) -> pa.Table:
    """Round sizes from below the least storm to above the worst, with the exact Poisson interval."""
    years = covered_days / DAYS_A_YEAR
    rows: list[Row] = []
    for metric in ("peak_customers_out", "customer_hours") if covered_days else ():
        sizes = storms[metric].dropna().to_numpy(float)
        if not len(sizes := sizes[sizes >= 1]):
            rows.append({"metric": metric, "note": NO_CUSTOMERS if len(storms) else NO_STORMS})
            continue
        first, last = np.searchsorted(_ROUND_SIZES, [sizes.min(), sizes.max()], "right")
        for at_least in _ROUND_SIZES[first - 1 : last + 1]:
            count = int((sizes >= at_least).sum())
            row = {"metric": metric, "at_least": at_least, "storms": count}
            if years < LEAST_YEARS:
                rows.append(row | {"note": TOO_SHORT})
            else:
                rows.append(row | with_interval("times_a_year", count / years, frequency_interval(count, years)))
    return to_table(rows, FREQUENCY)


def return_periods(hours: np.ndarray, years: float, customers_served: float) -> np.ndarray:
    """For each storm (row): 1 over the rate of those as large, and the ends of its 95% interval.

    In the tail the rate is the posterior mean. Below it, it is the count.
    """
    counts = (hours >= hours[:, None]).sum(axis=1)
    rates = np.array([[count / years, *frequency_interval(count, years)] for count in counts]).reshape(-1, 3)
    if tail := fit_tail(hours, years, customers_served * CEILING_MINUTES / 60):
        rng = np.random.default_rng(0)
        points, in_tail = tail.points(_DRAWS, rng), rng.gamma(len(tail.worst), 1 / years, _DRAWS)
        for storm in tail.worst:
            above = tail.exceedance(hours[storm])
            rates[storm] = len(tail.worst) / years * above @ tail.chance, *central_range(in_tail * above[points])
    return ratio(1, rates[:, [0, 2, 1]])


def return_period_table(events: pd.DataFrame, days: pd.DataFrame) -> pa.Table:
    """`events` are the major events with customer hours, and `days` the covered days."""
    years, is_storm = len(days) / DAYS_A_YEAR, events.worst_rank.notna()
    table = events[["major_event_id"]].assign(note=np.where(is_storm, TOO_SHORT, _NO_STORM))
    if years >= LEAST_YEARS:
        served = days.customers_served.astype(float).max()
        periods = return_periods(events.customer_hours[is_storm].to_numpy(float), years, served)
        table = table.join(pd.DataFrame(periods, events.index[is_storm], RETURN_PERIODS.names[1:4]))
        table.loc[is_storm, "note"] = None
        table.loc[events.worst_rank.eq(1).fillna(False), "note"] = _OF_THE_WORST
    return to_table(table, RETURN_PERIODS)
