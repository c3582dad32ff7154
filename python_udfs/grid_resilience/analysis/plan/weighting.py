"""How much of the utility's future loss each past outage stands for.

The places that did worst were partly unlucky, most of all in their durations. So by default an outage counts for its
customers alone. Where the record shows on held-out years that sizes too are partly luck, or that durations repeat, by
cause or by place, another weighting takes its place.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

_MIN_YEARS, _MIN_OUTAGES, _MIN_CELLS = 1.9, 1000, 20


class Weighting(NamedTuple):
    size_exponent: float = 1  # outages of one cause and class divide their customers by this power of their sizes
    history_share: float = 0  # of the weight, which goes by the customer hours as they happened
    cause_share: float = 0  # of an outage's duration, which is the mean of its cause and class, not the utility's

    def customers(self, customers: np.ndarray, customer_hours: np.ndarray, stratum: np.ndarray) -> np.ndarray:
        """The customers that each outage counts for. They add up to the real ones."""
        return _blend(self, customers, _power(customers, self.size_exponent), customer_hours, stratum)


WEIGHTINGS = [Weighting(*each) for each in product((1, 0.75, 0.5, 0.25, 0), (0, 0.25, 0.5), (0, 0.5, 1))]


def choose_weighting(
    customers: np.ndarray,
    customer_hours: np.ndarray,
    stratum: np.ndarray,
    cell: np.ndarray,
    week: np.ndarray,
    years: float,
) -> Weighting:
    """The one that best foretells, from the other years, how each year's customer hours fall among the cells.

    Best is by multinomial likelihood, with each year counting equally. It must also beat the default in most years.
    A few cells can show that causes differ, but not how far a place's own sizes and durations repeat.
    """
    if years < _MIN_YEARS or len(cell) < _MIN_OUTAGES:
        return Weighting()
    has_many_cells = len(np.unique(cell)) >= _MIN_CELLS
    weightings = [each for each in WEIGHTINGS if has_many_cells or each._replace(cause_share=0) == Weighting()]
    folds = round(years)
    fold = (week - week.min()) * folds // (np.ptp(week) + 1)
    group, keys = pd.factorize(cell * (strata := stratum.max() + 1) + stratum)
    group_cell, group_stratum = np.divmod(keys, strata)

    def by_fold(values: np.ndarray) -> np.ndarray:
        return np.bincount(fold * len(keys) + group, values, folds * len(keys)).reshape(folds, -1)

    def without(sums: np.ndarray, held_out: int) -> np.ndarray:
        return np.delete(sums, held_out, axis=0).sum(axis=0)

    counts, hours = by_fold(customers), by_fold(customer_hours)
    sizes = {power: by_fold(_power(customers, power)) for power in {each.size_exponent for each in weightings}}
    scores = np.zeros((len(weightings), folds))
    for held_out in range(folds):
        other_counts, other_hours = without(counts, held_out), without(hours, held_out)
        happened = np.bincount(group_cell, hours[held_out])
        is_judged = (np.bincount(group_cell, other_counts) > 0) & (happened > 0)
        for index, weighting in enumerate(weightings if is_judged.any() else ()):
            other_sizes = without(sizes[weighting.size_exponent], held_out)
            weights = np.bincount(group_cell, _blend(weighting, other_counts, other_sizes, other_hours, group_stratum))
            scores[index, held_out] = happened[is_judged] @ np.log(weights[is_judged] / weights.sum()) / happened.sum()
    wins = (scores > scores[0] + 1e-9).mean(axis=1) > 0.5
    return weightings[np.argmax(np.where(wins | (np.arange(len(wins)) == 0), scores.sum(axis=1), -np.inf))]


def _power(customers: np.ndarray, exponent: float) -> np.ndarray:
    return np.where(customers > 0, customers**exponent, 0)


def _blend(
    weighting: Weighting, customers: np.ndarray, sizes: np.ndarray, customer_hours: np.ndarray, stratum: np.ndarray
) -> np.ndarray:
    by_history = customer_hours * customers.sum() / (customer_hours.sum() or 1)
    of_stratum = np.bincount(stratum, (1 - weighting.cause_share) * customers + weighting.cause_share * by_history)
    by_size = sizes * (of_stratum / np.maximum(np.bincount(stratum, sizes), 1e-300))[stratum]
    return (1 - weighting.history_share) * by_size + weighting.history_share * by_history
