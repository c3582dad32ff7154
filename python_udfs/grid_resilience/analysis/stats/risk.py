"""The risk of large events (Ahmad and Dobson, 2025), on arrays of event costs. What is undefined is NaN.

The intervals here treat events as independent, as the study does. `risk_intervals` allows for storms.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

LARGE_PERCENTILE = 90
TAIL_PROBABILITIES = np.array([0.025, 0.975])
NORMAL_QUANTILES = special.ndtri(TAIL_PROBABILITIES)


class RiskIndices(NamedTuple):
    """Named as the columns of the mart `risk`. Each has the shape of the arguments of `indices_from_sums`."""

    events_per_year: np.ndarray
    p_large: np.ndarray
    f_large: np.ndarray
    alpha: np.ndarray
    alec: np.ndarray
    alcri: np.ndarray


def large_threshold(costs: np.ndarray) -> float:
    """The 90th percentile, as an observed value. An event is large at or above it."""
    if not len(costs):
        return np.nan
    rank = (LARGE_PERCENTILE * len(costs) + 99) // 100 - 1
    return float(np.partition(costs, rank)[rank])


def log_excesses(values: np.ndarray, threshold: float) -> np.ndarray:
    """`ln(value / threshold)` of the values that reach a positive threshold, sorted so that sums are repeatable."""
    return np.log(np.sort(values[values >= threshold]) / threshold) if threshold > 0 else np.empty(0)


def indices_from_sums(
    events: ArrayLike, large_events: ArrayLike, log_excess: ArrayLike, c_large: float, years: float
) -> RiskIndices:
    """The indices from the counts and `log_excess = Σ ln(C / c_large)` over the large events.

    Hill's `α = large_events / log_excess`, `ALEC = mean(log10 C)` and `ALCRI = f_large · ALEC`, which is 0 with no
    large event. Arrays give one result each, such as one for each repeat of a rerun.
    """
    events, log_excess = np.asarray(events, float), np.asarray(log_excess, float)
    large = np.asarray(large_events, float) if c_large > 0 else np.full_like(events, np.nan)
    log10_sum = large * np.log10(c_large if c_large > 0 else np.nan) + log_excess / np.log(10)
    return RiskIndices(
        events_per_year=ratio(events, years),
        p_large=ratio(large, events),
        f_large=ratio(large, years),
        alpha=ratio(large, log_excess),
        alec=ratio(log10_sum, large),
        alcri=ratio(log10_sum, years),
    )


def risk_indices(costs: np.ndarray, c_large: float, years: float) -> RiskIndices:
    excesses = log_excesses(costs, c_large)
    return indices_from_sums(len(costs), len(excesses), excesses.sum(), c_large, years)


def yearly_log_index(excesses: np.ndarray, years: float) -> float:
    """Large events a year times their mean log excess: SALEDI for customer minutes, LENORI for event size."""
    return float(ratio(excesses.sum(), years))


def alpha_interval(alpha: float, large_events: float) -> np.ndarray:
    """95%: `α · χ²(2n) / 2n`."""
    return alpha * ratio(special.gammaincinv(large_events, TAIL_PROBABILITIES), large_events)


def alec_interval(alec: float, alpha: float, large_events: int) -> np.ndarray:
    """95%: `ALEC ± 1.96 / (α · ln 10 · √n)`."""
    return alec + ratio(NORMAL_QUANTILES, alpha * np.log(10) * np.sqrt(large_events))


def threshold_interval(costs: np.ndarray, design_effect: float = 1) -> np.ndarray:
    """95% for the 90th percentile, between two order statistics. An end that lies outside the sample is NaN.

    The costs count as `design_effect` times fewer independent ones.
    """
    independent = special.bdtrik(TAIL_PROBABILITIES, len(costs) / design_effect, LARGE_PERCENTILE / 100)
    below = np.ceil(design_effect * (independent + 0.5) - 0.5)
    ranks = np.clip(np.nan_to_num(below).astype(int) + np.array([0, 1]), 0, len(costs) + 1)
    return np.concatenate([[np.nan], np.sort(costs), [np.nan]])[ranks]


def share_interval(hits: float, trials: float) -> np.ndarray:
    """95% for a proportion, after Clopper and Pearson."""
    if not trials:
        return np.full(2, np.nan)
    low, high = special.betaincinv([hits, hits + 1], [trials - hits + 1, trials - hits], TAIL_PROBABILITIES)
    return np.array([low if hits else 0.0, high if hits < trials else 1.0])


def frequency_interval(count: int, years: float) -> np.ndarray:
    """95% for a yearly Poisson rate, after Garwood."""
    low, high = special.gammaincinv([count, count + 1], TAIL_PROBABILITIES)
    return ratio([low if count else 0.0, high], years)


def alcri_interval(log10_costs: np.ndarray, years: float) -> np.ndarray:
    """95% for a yearly sum of a Poisson number of terms of either sign, whose variance is the sum of their squares."""
    if len(log10_costs) < 2:
        return np.full(2, np.nan)
    return ratio(log10_costs.sum() + NORMAL_QUANTILES * np.linalg.norm(log10_costs), years)


def yearly_log_index_interval(excesses: np.ndarray, years: float) -> np.ndarray:
    """95% likewise for terms that are not negative, by Fay and Feuer's gamma method, which also holds for a few."""
    if not excesses.any():
        return np.full(2, np.nan)
    one_more = np.array([0, excesses.max()])
    mean, variance = excesses.sum() + one_more, excesses @ excesses + one_more**2
    return ratio(special.gammaincinv(mean**2 / variance, TAIL_PROBABILITIES) * variance / mean, years)


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> np.ndarray:
    denominator = np.asarray(denominator, float)
    return np.asarray(numerator, float) / np.where(denominator > 0, denominator, np.nan)
