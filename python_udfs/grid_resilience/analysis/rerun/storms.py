"""The local days of the outages, and what a scenario does by day or by making storms more frequent."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from grid_resilience.analysis.rerun.expected import Version
from grid_resilience.analysis.rerun.history import History
from grid_resilience.analysis.rerun.outcome import Outcome
from grid_resilience.analysis.stats.by_area import Row
from grid_resilience.analysis.stats.risk import ratio


def local_days(outages: np.ndarray, timezone: str, is_from_counts: bool) -> np.ndarray:
    """The first and last day (row), counted from 1970, on which each outage's hours count."""
    seconds = np.r_[outages["start"], outages["restore" if is_from_counts else "start"]].astype("datetime64[s]")
    local = pd.DatetimeIndex(seconds, tz="UTC").tz_convert(timezone).tz_localize(None)
    return local.to_numpy().astype("datetime64[D]").astype(np.int32).reshape(2, -1)


def is_in_storm(days: np.ndarray, storms: pd.DataFrame) -> np.ndarray:
    """Whether each outage's days reach into a storm's. The storms are in order."""
    first, last = (storms[end].to_numpy("datetime64[D]").astype(int) for end in ("first_date", "last_date"))
    return np.searchsorted(first, days[1], "right") > np.searchsorted(last, days[0])


def frequencies(outcome: Outcome) -> tuple[np.ndarray, np.ndarray]:
    """How often each outage comes in the record that the scenario is compared with, and in the scenario's own."""
    history, factor = outcome.history, outcome.scenario.storm_frequency_factor
    once = np.ones(len(history.outages))
    if not isinstance(factor, float):
        return once, once
    own = once * factor if history.is_in_storm is None else np.where(history.is_in_storm, factor, 1.0)
    return own if outcome.scenario.keeps_storms(is_study=history.is_in_storm is None) else once, own


def risk_multipliers(outcome: Outcome) -> dict[str, float]:
    """What more storms multiply each index of history by. Empty where the factor is on all events, or there is none."""
    history = outcome.history
    if history.is_in_storm is None or outcome.scenario.storm_frequency_factor is None:
        return {}
    weights = history.sum_by_event(frequencies(outcome)[1]) / (history.events["stop"] - history.events["first"])
    before, after = _indices(history, np.ones(len(weights))), _indices(history, weights)
    return {name: float(np.nan_to_num(ratio(after[name], before[name]), nan=1)) for name in before}


def _indices(history: History, weights: np.ndarray) -> dict[str, np.ndarray]:
    """Those that are yearly, as sums over the record."""
    cost, minutes = history.events["over_c_large"], history.events["over_m_large"]
    large = weights @ (cost >= 1)
    excess, saledi = (weights @ np.log(np.fmax(over, 1)) for over in (cost, minutes))
    alec = np.log10(history.c_large or np.nan) + ratio(excess, large) / np.log(10)
    return {
        "events_per_year": weights.sum(),
        "large_cost_events": large,
        "p_large": large / weights.sum(),
        "f_large": large,
        "alpha": ratio(large, excess),
        "alec": alec,
        "alcri": large * alec,
        "saledi": saledi,
    }


def cuts_by_day(history: History, versions: Iterable[Version]) -> Row:
    """The days whose hours a scenario changes, and the shares of their hours and of their money that it avoids."""
    assert history.days is not None
    days, day_of = np.unique(history.days[0], return_inverse=True)

    def sums(rows: np.ndarray, weights: np.ndarray, outages: np.ndarray) -> np.ndarray:
        hours, customers = outages["customer_seconds"] / 3600, outages["customers"]
        money = history.prices.cost(customers, np.nan_to_num(ratio(hours, customers)), rows)
        return np.array([np.bincount(day_of[rows], weights * np.nan_to_num(of), len(days)) for of in (hours, money)])

    base = sums(np.arange(len(day_of)), np.ones(len(day_of)), history.outages)
    shares = np.nan_to_num(ratio(-sum((sums(*version) for version in versions), 0 * base), base))
    if history.is_from_counts:
        # The hours of an event accrue on each of its days.
        lengths = history.days[1] - history.days[0] + 1
        event = np.repeat(np.arange(len(lengths)), lengths)
        each_day = history.days[0][event] + np.arange(len(event)) - (np.cumsum(lengths) - lengths)[event]
        days, first = np.unique(each_day, return_index=True)
        shares = shares[:, day_of[event[first]]]
    is_changed = shares.any(axis=0)
    return {"days": days[is_changed], "hours_cut": shares[0, is_changed], "money_cut": shares[1, is_changed]}
