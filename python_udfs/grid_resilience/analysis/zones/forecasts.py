"""From a storm's intensity to its outages, and from those to the hours until the last is restored."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from grid_resilience.analysis.stats.exponential_sums import ExponentialSum
from grid_resilience.analysis.stats.rate_curves import RateFit

DRAWS = 4000
# An event's duration is drawn from those of its size, and this many of the next smaller and of the next larger.
NEIGHBOURS = 20
# Past this a Poisson draw overflows, and no forecast is given anyway.
LOG_MOST_OUTAGES = np.log(1e12)


@dataclass(frozen=True)
class Restoration:
    """The fitted curve, which knows nothing of small events if large ones rule it, and so has a floor."""

    curve: ExponentialSum
    shortest_hours: float = 0.0

    def hours(self, outages: ArrayLike) -> np.ndarray:
        """Less than one outage is the chance of one."""
        outages = np.asarray(outages, float)
        return np.minimum(outages, 1) * np.maximum(self.curve.predict(np.maximum(outages, 1)), self.shortest_hours)


def draw_outages(
    fit: RateFit, intensity: np.ndarray, outages: np.ndarray, at: float, random: np.random.Generator
) -> np.ndarray:
    """Counts that one new storm of intensity `at` could bring, given the Poisson `fit` to past storms.

    Storms of one intensity differ by a factor, taken as lognormal, so a count's variance is `μ + spread·μ²`.
    The curve's own error is the sandwich estimate under that variance.
    """
    mean, freedom = fit.predict(intensity), len(outages) - 2
    spread = _spread(outages, mean, freedom)
    design = np.column_stack([np.ones(len(mean)), intensity - at])
    influence = np.linalg.solve(design.T * mean @ design, design.T)[0]
    log_error = np.sqrt(influence**2 @ (mean + spread * mean**2))
    log_mean = np.log(fit.a) + fit.b * at + log_error * random.standard_t(freedom, DRAWS)
    log_factor = random.normal(-np.log1p(spread) / 2, np.sqrt(np.log1p(spread)), DRAWS)
    return random.poisson(np.exp(np.minimum(log_mean + log_factor, LOG_MOST_OUTAGES)))


def draw_hours(
    restoration: Restoration, sizes: np.ndarray, hours: np.ndarray, outages: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """For each count, the curve's hours times the ratio to the curve of a past event of like size. Sizes are sorted."""
    first = np.maximum(np.searchsorted(sizes, outages, "left") - NEIGHBOURS, 0)
    beyond = np.minimum(np.searchsorted(sizes, outages, "right") + NEIGHBOURS, len(sizes))
    past = random.integers(first, beyond)
    return restoration.hours(outages) * hours[past] / np.maximum(restoration.hours(sizes[past]), 1e-9)


def _spread(outages: np.ndarray, mean: np.ndarray, freedom: int) -> float:
    """The value at which Pearson's statistic equals its degrees of freedom, or 0 if chance explains all."""

    def excess(spread: float) -> float:
        return float(((outages - mean) ** 2 / (mean + spread * mean**2)).sum() - freedom)

    least, most = 0.0, 100.0
    if excess(least) <= 0 or excess(most) >= 0:
        return least if excess(least) <= 0 else most
    return float(optimize.brentq(excess, least, most, xtol=1e-12))
