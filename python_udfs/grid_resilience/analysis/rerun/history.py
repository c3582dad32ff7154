"""What happened in one area, in the form that the reruns work on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from grid_resilience.analysis.kernels.linking import PlaceIndex
from grid_resilience.analysis.kernels.metrics import SIZE_CLASSES
from grid_resilience.analysis.prices import OutagePrices
from grid_resilience.analysis.stats.risk import log_excesses, ratio

NO_WIND = -1


class Fit(NamedTuple):
    """The outage rate `c + a·exp(b·v)` at `v` mph."""

    a: float
    b: float
    c: float = 0.0
    b_low: float = np.nan  # the lower end of b's 99% interval


class RateCurve(NamedTuple):
    """The outage rate against the wind, of an area or a station."""

    name: str
    fits: dict[tuple[str, str], Fit]  # by model and method


@dataclass(frozen=True)
class History:
    """Outages are grouped by event, and in order of start within it. A number that is not known is NaN."""

    area: str
    outages: np.ndarray  # of metrics.OUTAGE
    events: np.ndarray  # of metrics.EVENT
    event_ids: pa.Array
    wind_mph: np.ndarray  # for each outage, or NO_WIND
    prices: OutagePrices
    customers_served: np.ndarray  # for each event: the area's divisor, and the whole utility's
    years: float
    wind_covered_years: float = np.nan
    c_large: float = np.nan
    curves: tuple[RateCurve, ...] = (RateCurve("", {}),)
    own_curves: np.ndarray | None = None  # with several curves, each outage's
    places: PlaceIndex | None = None  # with event_link_km
    variation_events: np.ndarray | None = None  # each outage's event (column) under each variation of sensitivity
    days: np.ndarray | None = None  # as `storms.local_days` gives them
    is_in_storm: np.ndarray | None = None  # for each outage; None where storm_frequency_factor acts on all
    blocked_note: str | None = None
    wind_note: str | None = None  # why the wind is in doubt
    wind_sample_note: str | None = None  # why the time with wind cannot be scaled up to a year
    is_from_counts: bool = False  # each event stands as one outage, of which only the customer hours and cost hold

    @property
    def curve_of(self) -> np.ndarray:
        return np.zeros(len(self.outages), int) if self.own_curves is None else self.own_curves

    @property
    def event_of(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.events)), self.events["stop"] - self.events["first"])

    def sum_by_event(self, of_outages: np.ndarray) -> np.ndarray:
        return np.add.reduceat(of_outages, self.events["first"], dtype=float)

    @cached_property
    def cost_tail(self) -> np.ndarray:
        return _tail(self.events["over_c_large"])

    @cached_property
    def minutes_tail(self) -> np.ndarray:
        return _tail(self.events["over_m_large"])

    @cached_property
    def base(self) -> "ClassTotals":
        base, size_class = self.events["base"], self.events["size_class"]
        classes = [base[size_class == index] for index in range(len(SIZE_CLASSES))]
        events = with_all(np.array([np.isfinite(values).sum(axis=0) for values in classes]))
        positive_events = with_all(np.array([(values > 0).sum(axis=0) for values in classes]))
        total = with_all(np.array([np.nansum(values, axis=0) for values in classes]))
        return ClassTotals(events, positive_events, total, ratio(total, events))


class ClassTotals(NamedTuple):
    """By size class, `all` being the last, and metric."""

    events: np.ndarray  # that have a value
    positive_events: np.ndarray
    total: np.ndarray
    mean: np.ndarray


def _tail(over_threshold: np.ndarray) -> np.ndarray:
    """The number of large events, and the sum of their log excesses."""
    excesses = log_excesses(over_threshold, 1)
    return np.array([len(excesses), excesses.sum()])


def with_all(by_class: np.ndarray) -> np.ndarray:
    """Appends the sum over the size classes, which are the last axis but one."""
    return np.concatenate([by_class, by_class.sum(axis=-2, keepdims=True)], axis=-2)
