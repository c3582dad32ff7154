"""Intervals for the risk indices that allow for storms.

Each takes its variance from resampling whole weeks, in the closed form of `resampling.deviation_of_sum`, and its shape
from the classical interval for independent events. None is narrower than that one. docs/uncertainty.md gives their
measured coverage.
"""

from typing import NamedTuple, Self

import numpy as np
from scipy import special

from grid_resilience.analysis.stats.resampling import CONFIDENCE_LEVEL, MIN_WEEKS, WEEK_SECONDS, tail_probabilities

_WEEKS_PER_YEAR = 365.25 * 86400 / WEEK_SECONDS
_WORST_WEEKS = 5
_MAX_UNSEEN = 8


class Weeks(NamedTuple):
    """Which events are drawn together."""

    of_event: np.ndarray  # numbered from 0
    in_record: float  # the quiet ones too

    @classmethod
    def of(cls, weeks: np.ndarray, years: float) -> Self:
        distinct, of_event = np.unique(weeks, return_inverse=True)
        return cls(of_event, np.fmax(years * _WEEKS_PER_YEAR, len(distinct)))

    @classmethod
    def independent(cls, events: int) -> Self:
        return cls(np.arange(events), np.inf)

    def where(self, is_kept: np.ndarray) -> Self:
        return self._replace(of_event=self.of_event[is_kept])

    def sums(self, terms: np.ndarray) -> np.ndarray:
        return np.bincount(self.of_event, terms)

    def variance(self, sums: np.ndarray) -> float:
        """Of the total of these weeks' sums. A short record cannot tell its usual week, so each counts as a storm."""
        usual = sums.sum() ** 2 / self.in_record if self.in_record >= MIN_WEEKS else 0
        return max(sums @ sums - usual, 0)


def sum_deviation(terms: np.ndarray, weeks: Weeks) -> float:
    """The standard deviation of the sum of one term for each event."""
    return np.sqrt(max(weeks.variance(weeks.sums(terms)), terms @ terms))


def sum_interval(terms: np.ndarray, weeks: Weeks, confidence_level: float = CONFIDENCE_LEVEL) -> np.ndarray:
    """For the expected sum of one term for each event. NaN when all are 0.

    The weeks with a positive sum get a gamma interval, and so do those with a negative one. The distances to their
    ends add in squares (Zou and Donner, 2008).
    """
    sums, squares = weeks.sums(terms), weeks.sums(terms**2)
    if not sums.any():
        return np.full(2, np.nan)
    margins = np.zeros(2)
    for sign in (1, -1):
        if (is_own := sign * sums > 0).any():
            own = sign * sums[is_own]
            variance = max(weeks.variance(own), squares[is_own].sum())
            one_more = max(_unseen_week(own), (sign * terms).max())
            margins += (_gamma_interval(own.sum(), variance, one_more, confidence_level) - own.sum())[::sign] ** 2
    return sums.sum() + np.array([-1, 1]) * np.sqrt(margins)


def _unseen_week(sums: np.ndarray) -> float:
    """A storm to allow for beyond the record: half of the worst week, and more the farther the worst weeks lie apart.

    The rule is empirical. With the worst week alone, three years of heavy-tailed storms cover LENORI 73% of the time.
    """
    worst = np.sort(sums)[-_WORST_WEEKS - 1 :]
    spread = np.log(worst[1:] / worst[0]).mean() if len(worst) > 1 else 0
    return worst[-1] * min(np.exp(2.5 * spread) / 2, _MAX_UNSEEN)


def _gamma_interval(total: float, variance: float, one_more: float, confidence_level: float) -> np.ndarray:
    """Fay and Feuer (1997). The upper end adds a term that the record may have missed."""
    means, variances = total + np.array([0, one_more]), variance + np.array([0, one_more**2])
    return special.gammaincinv(means**2 / variances, tail_probabilities(confidence_level)) * variances / means


def design_effect(values: np.ndarray, weeks: Weeks, confidence_level: float = CONFIDENCE_LEVEL) -> float:
    """How many events tell as much about the mean of `values` as one independent event would. It is at least 1.

    The most unusual week counts twice, for one that the record missed. Where a few weeks make up the variance, it is
    itself in doubt, and Student's t widens it (Korn and Graubard, 1998).
    """
    if not len(values) or not np.ptp(values) > 0:
        return 1.0
    residuals = values - values.mean()
    squares = weeks.sums(residuals) ** 2
    if np.isinf(weeks.in_record) or not squares.any():
        return 1.0
    freedom = max(squares.sum() ** 2 / (squares @ squares), 2)
    upper = tail_probabilities(confidence_level)[1]
    widening = (special.stdtrit(freedom, upper) / special.ndtri(upper)) ** 2
    return 1 + widening * max((squares.sum() + squares.max()) / (residuals @ residuals) - 1, 0)
