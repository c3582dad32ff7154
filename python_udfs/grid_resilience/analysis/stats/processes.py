"""What an event of a given size brings, from its outage and restore processes (Carrington, Dobson and Wang, 2021)."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from grid_resilience.analysis.stats.exponential_sums import ExponentialSum, fit_exponential_sum
from grid_resilience.analysis.stats.size_classes import Blend

BOUND_PERCENT = 95
# The fewest events of which the largest is a 95% bound on the next.
MIN_CALIBRATION_EVENTS = 19
_MOST_CALIBRATION_ROUNDS = 30

GAPS = ("outage_gap_mean", "outage_gap_sd", "restore_gap_mean", "restore_gap_sd")
DURATIONS = ("restore_duration", "event_duration")
SIZE_CLASSES = ("small", "medium", "large")


@dataclass(frozen=True)
class Processes:
    """Curves against event size, with times in minutes. The last four are constants."""

    outage_gap_mean: ExponentialSum
    outage_gap_sd: ExponentialSum
    restore_gap_mean: ExponentialSum
    restore_gap_sd: ExponentialSum
    first_restore_delay_mean: float
    first_restore_delay_sd: float
    customers_per_outage_mean: float
    customers_per_outage_sd: float

    @classmethod
    def fit(cls, points: pd.DataFrame, gaps: Collection[str] = GAPS) -> Self:
        """From the pooled gaps, with a row for each event size. Every row repeats the constants.

        Of the curves, only `gaps` are fitted.
        """
        sizes = points.event_size.to_numpy(float)
        values: dict[str, Any] = dict.fromkeys(GAPS, ExponentialSum())
        for name in (field.name for field in fields(cls)):
            column = points[name if name in points else f"{name}_minutes"].to_numpy(float, na_value=np.nan)
            if name in gaps:
                values[name] = fit_exponential_sum(sizes, column)
            elif name not in GAPS:
                values[name] = np.fmax.reduce(column, initial=np.nan)
        return cls(**values)

    def predict(self, event_size: ArrayLike) -> dict[str, np.ndarray]:
        """Named as the columns of `event_predictions`. What rests on a missing fit is NaN."""
        n = np.asarray(event_size, float)
        outage_gap, outage_sd, restore_gap, restore_sd = (getattr(self, name).predict(n) for name in GAPS)
        gaps_to_95_percent = np.ceil(95 * n / 100) - 1
        restoring, restoring_sd = (n - 1) * restore_gap, np.sqrt(n - 1) * restore_sd
        lasting = self.first_restore_delay_mean + restoring
        lasting_sd = np.hypot(self.first_restore_delay_sd, restoring_sd)
        # The mean outage waits for the first restore, then for half the event's restores less half its starts.
        waiting = self.first_restore_delay_mean + (n - 1) * (restore_gap - outage_gap) / 2
        of_gaps = {
            "outage_gap_minutes": outage_gap,
            "outage_gap_sd_minutes": outage_sd,
            "restore_gap_minutes": restore_gap,
            "restore_gap_sd_minutes": restore_sd,
            "outage_rate_per_hour": 60 / _positive(outage_gap),
            "restore_rate_per_hour": 60 / _positive(restore_gap),
        }
        return {name: np.where(n > 1, values, np.nan) for name, values in of_gaps.items()} | {
            "restore_duration_hours": restoring / 60,
            "restore_duration_sd_hours": restoring_sd / 60,
            "restore_duration_gamma_bound_hours": gamma_bound(restoring, restoring_sd) / 60,
            "event_duration_hours": lasting / 60,
            "event_duration_sd_hours": lasting_sd / 60,
            "event_duration_gamma_bound_hours": gamma_bound(lasting, lasting_sd) / 60,
            "restore_95_percent_hours": gaps_to_95_percent * restore_gap / 60,
            "restore_95_percent_sd_hours": np.sqrt(gaps_to_95_percent) * restore_sd / 60,
            "customer_hours": n * self.customers_per_outage_mean * _positive(waiting) / 60,
        }


def gamma_bound(mean: np.ndarray, deviation: np.ndarray) -> np.ndarray:
    """The 95th percentile of the gamma distribution with that mean and deviation."""
    scale = _positive(_positive(deviation) ** 2 / _positive(mean))
    return np.where(deviation == 0, mean, scale * special.gammaincinv(mean / scale, BOUND_PERCENT / 100))


def calibration_factor(observed: np.ndarray, bound: np.ndarray) -> float:
    """What a bound must be multiplied by to hold for 95% of events like these (a conformal bound).

    It is the `⌈0.95·(n + 1)⌉`-th smallest of the `n` ratios of observed to bound, and NaN with too few for that.
    """
    ratios = np.sort(observed[bound > 0] / bound[bound > 0])
    if len(ratios) < MIN_CALIBRATION_EVENTS:
        return np.nan
    return float(ratios[(BOUND_PERCENT * (len(ratios) + 1) + 99) // 100 - 1])


def forecast(
    processes: Processes, history: pd.DataFrame, event_size: np.ndarray, size_class: np.ndarray
) -> dict[str, np.ndarray]:
    """The predictions, with each gamma bound also calibrated to hold in each size class of `history`."""
    past_size = history.event_size.to_numpy()
    predicted, past = _predict_each(processes, event_size), _predict_each(processes, past_size)
    groups, past_groups = _groups(event_size, size_class), _groups(past_size, history.size_class.to_numpy())
    blend = Blend.of(past_size, past_groups, 1 + len(SIZE_CLASSES))
    for duration in DURATIONS:
        bound, observed = f"{duration}_gamma_bound_hours", history[f"{duration}_hours"].to_numpy()
        factors = _blended_factors(observed, past[bound], past_size, past_groups, blend)
        calibrated = blend.between(factors, event_size, groups) * predicted[bound]
        predicted[f"{duration}_calibrated_bound_hours"] = np.where(predicted[bound] == 0, 0, calibrated)
    return predicted


def _groups(event_size: np.ndarray, size_class: np.ndarray) -> np.ndarray:
    """The size classes, from 1. A lone outage has no restore process, so it is calibrated apart, as group 0."""
    return np.select([event_size == 1, *(size_class == name for name in SIZE_CLASSES)], range(1 + len(SIZE_CLASSES)))


def _blended_factors(
    observed: np.ndarray, bound: np.ndarray, sizes: np.ndarray, groups: np.ndarray, blend: Blend
) -> np.ndarray:
    """A factor for each group. Blending moves each group's coverage, so they are adjusted until it is 95% again."""
    members = [groups == number for number in range(len(blend.log_medians))]

    def needed(bounds: np.ndarray) -> np.ndarray:
        return np.array([calibration_factor(observed[own], bounds[own]) for own in members])

    factors = needed(bound)
    weights = blend.weights(sizes, np.isfinite(factors))
    for _ in range(_MOST_CALIBRATION_ROUNDS):
        steps = np.nan_to_num(needed(np.nan_to_num(factors) @ weights * bound), nan=1)
        factors *= steps
        if np.abs(steps - 1).max() < 1e-6:
            break
    return factors


def _predict_each(processes: Processes, event_size: np.ndarray) -> dict[str, np.ndarray]:
    """Gamma percentiles are slow, and a million events have few sizes."""
    sizes, index = np.unique(event_size, return_inverse=True)
    return {name: values[index] for name, values in processes.predict(sizes).items()}


def _positive(values: np.ndarray) -> np.ndarray:
    return np.where(values > 0, values, np.nan)
