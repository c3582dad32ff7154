"""The generalised Pareto tail of a record's worst weeks or storms, with the doubt that so few of them leave."""

from typing import NamedTuple

import numpy as np
from scipy import special

WORST_A_YEAR = 4
DAYS_A_YEAR = 365.25
LEAST_YEARS = 0.95  # a shorter record lacks a season
# The largest blackout of Ahmad and Dobson (2025): every customer out for 30 days.
CEILING_MINUTES = 30 * 1440

_FEWEST = 3
_CEILING_OVER_WORST = 100
# The prior is flat over the shapes from -0.2 to 2.5, and over the logarithm of the scale. No shape here is 0.
_SHAPES = np.linspace(-0.175, 2.475, 54)
_SCALES_OVER_MEDIAN = np.geomspace(1 / 40, 25, 44)


class Tail(NamedTuple):
    """The posterior on a grid: `shape`, `scale` and `chance` have an element for each point."""

    worst: np.ndarray  # the positions of the sizes above the threshold
    threshold: float
    ceiling: float
    shape: np.ndarray
    scale: np.ndarray
    chance: np.ndarray

    def points(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Points of the grid in random order, each as often as its chance says."""
        evenly = np.searchsorted(np.cumsum(self.chance), (np.arange(count) + 0.5) / count)
        return rng.permutation(evenly)

    def exceedance(self, size: float) -> np.ndarray:
        """At each point, the share of the tail that lies above a size."""
        beyond = self._survival(self.ceiling)
        return (self._survival(size) - beyond) / (1 - beyond)

    def draw(self, points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A size for each of these points."""
        survival = 1 - rng.random(len(points)) * (1 - self._survival(self.ceiling))[points]
        return self.threshold + (self.scale / self.shape)[points] * (survival ** -self.shape[points] - 1)

    def mean(self, quantile: float) -> float:
        """That quantile of the posterior of the tail's mean size."""
        room, beyond = self.ceiling - self.threshold, self._survival(self.ceiling)
        under_survival = (self.scale - beyond * (self.scale + self.shape * room)) / (1 - self.shape)
        means = self.threshold + (under_survival - room * beyond) / (1 - beyond)
        return float(np.quantile(means, quantile, weights=self.chance, method="inverted_cdf"))

    def _survival(self, size: float) -> np.ndarray:
        return np.maximum(1 + self.shape * (size - self.threshold) / self.scale, 0) ** (-1 / self.shape)


def fit_tail(sizes: np.ndarray, years: float, ceiling: float = np.nan) -> Tail | None:
    """Fits the excess of the worst four a year over the next worst. None if under three stand above it.

    No size passes the ceiling. It is at least twice the worst, and where it is not known, a hundred times.
    """
    count = min(round(WORST_A_YEAR * years), len(sizes) - 1)
    if count < _FEWEST:
        return None
    threshold = np.sort(sizes)[-count - 1]
    # The margin keeps rounding from lifting one of two equal sizes above the other.
    worst = np.flatnonzero(sizes > threshold * (1 + 1e-9))
    if len(worst) < _FEWEST:
        return None
    excess = sizes[worst] - threshold
    shape, scale = (grid.ravel() for grid in np.meshgrid(_SHAPES, _SCALES_OVER_MEDIAN * np.median(excess)))
    is_possible = shape * excess.max() > -scale
    shape, scale = shape[is_possible], scale[is_possible]
    log_likelihood = -len(worst) * np.log(scale) - (1 + 1 / shape) * np.log1p(np.outer(shape / scale, excess)).sum(1)
    ceiling = _CEILING_OVER_WORST * sizes.max() if np.isnan(ceiling) else max(ceiling, 2 * sizes.max())
    return Tail(worst, threshold, ceiling, shape, scale, special.softmax(log_likelihood))
