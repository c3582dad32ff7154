"""Which events are large."""

from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.stats import risk
from grid_resilience.analysis.stats.by_area import NO_CUSTOMERS


class Thresholds(NamedTuple):
    """From where an area's events are large.

    Without the customers served, totals stand in for costs and minutes per customer: a common divisor changes
    neither which events are large nor any ratio between them.
    """

    per_customer: bool
    cost: float
    minutes: float
    size: int
    note: str | None


def thresholds_of(
    costs: np.ndarray, minutes: np.ndarray, per_customer: bool, c_large: float | None, large_size: int
) -> Thresholds:
    cost, minute = risk.large_threshold(costs), risk.large_threshold(minutes)
    note = None
    if np.isnan(costs).any():
        cost, minute, note = np.nan, np.nan, NO_CUSTOMERS
    elif not per_customer:
        note = "Costs per customer, ALEC and ALCRI need customers_served for this area."
        note += " So does the setting c_large, which the 90th percentile replaces here." if c_large else ""
    elif c_large is not None and costs.any():
        # At the area's mean cost of a customer minute, which is exact where all classes cost the same.
        cost, minute = c_large, c_large * np.sort(minutes).sum() / np.sort(costs).sum()
    if cost == 0:
        cost, minute, note = np.nan, np.nan, "Nine events in ten have no cost, so none is large. Set c_large."
    return Thresholds(per_customer, cost, minute, large_size, note)
