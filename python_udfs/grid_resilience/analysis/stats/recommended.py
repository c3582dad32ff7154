"""The recommended forecast from an event's size: the best of a few curves, judged on years left out of their fit.

The judge is the mean absolute error, so the forecast is of a typical event (a median), and not of the mean one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from grid_resilience.analysis.stats.size_classes import Blend, size_classes

# In a tie the first wins.
METHODS = ("naive", "curve", "power_law")
INTERVAL = (0.05, 0.95)
# The fewest events of which the least and the most are a 90% interval for the next.
MIN_EVENTS = 19
MIN_BAND_EVENTS = 3
MOST_FOLDS = 6
# Added before a logarithm, since all the outages of an event can be restored at one instant.
_OFFSET = 0.01


@dataclass(frozen=True)
class Candidates:
    """`naive` is the mean of the size class. The other two rest on the median event of each doubling of size:
    `curve` joins those points on logarithmic axes, and `power_law` is the straight line that fits them best.
    """

    class_starts: Sequence[int]
    class_means: np.ndarray
    log_sizes: np.ndarray
    log_values: np.ndarray

    @classmethod
    def fit(cls, sizes: np.ndarray, values: np.ndarray, units: np.ndarray, class_starts: Sequence[int]) -> Self:
        """Of `values` for each of their `units`. `sizes` are in order."""
        classes, count = size_classes(sizes, class_starts), len(class_starts) + 1
        totals = np.bincount(classes, units, count)
        means = np.bincount(classes, values, count) / np.where(totals > 0, totals, np.nan)
        bands, each = _bands(sizes), values / units
        points = np.array([(_median(sizes[band]), _median(each[band]) + _OFFSET) for band in bands]).reshape(-1, 2)
        return cls(class_starts, means, np.log(points[:, 0]), np.log(points[:, 1]))

    def predict(self, sizes: np.ndarray) -> np.ndarray:
        """A row for each of METHODS. Past its last point the curve runs parallel to the line, and neither falls."""
        naive, x, y = self.class_means[size_classes(sizes, self.class_starts)], self.log_sizes, self.log_values
        if not len(x):
            return np.array([naive] * len(METHODS))
        at, centred = np.log(sizes), x - x.mean()
        slope = centred @ y / (centred @ centred) if len(x) > 1 else 0.0
        beyond = max(slope, 0) * np.maximum(at - x[-1], 0)
        curves = np.array([np.interp(at, x, y), y.mean() + slope * (np.minimum(at, x[-1]) - x.mean())]) + beyond
        return np.vstack([naive, np.maximum(np.exp(curves) - _OFFSET, 0)])

    def blended(self, sizes: np.ndarray, choices: np.ndarray, blend: Blend) -> np.ndarray:
        """By the method that each class chose, with no jump between classes."""
        is_naive = choices == METHODS.index("naive")
        by_class = np.where(is_naive[:, None], self.class_means[:, None], self.predict(sizes)[choices])
        weights = blend.weights(sizes, np.isnan(by_class).sum(axis=1) == 0)
        return np.where(weights.any(axis=0), (weights * np.nan_to_num(by_class)).sum(axis=0), np.nan)


@dataclass(frozen=True)
class Recommendation:
    """For each size class: the method chosen, its error on the years left out, and the ends of its 90% interval
    as multiples of the forecast. A class that could not be tested has `curve`, and NaN for the rest.
    Between the classes' median sizes, the forecasts and the multiples are blended.
    """

    candidates: Candidates
    choices: np.ndarray
    errors: np.ndarray
    multiples: np.ndarray
    blend: Blend

    def methods(self, sizes: ArrayLike) -> np.ndarray:
        return np.array(METHODS)[self.choices[self.classes(sizes)]]

    def classes(self, sizes: ArrayLike) -> np.ndarray:
        return size_classes(sizes, self.candidates.class_starts)

    def predict(self, sizes: ArrayLike) -> np.ndarray:
        """Three rows: the forecast for each unit, and the ends of its interval."""
        sizes, classes = np.asarray(sizes, float), self.classes(sizes)
        forecast = self.candidates.blended(sizes, self.choices, self.blend)
        low, high = self.multiples.T
        # High multiples can differ tenfold between classes, so they blend as logarithms. A low one can be 0.
        ends = self.blend.between(low, sizes, classes), np.exp(self.blend.between(np.log(high), sizes, classes))
        return np.vstack([forecast, forecast * np.array(ends)])


def recommend(
    sizes: ArrayLike,
    values: ArrayLike,
    periods: ArrayLike,
    class_starts: Sequence[int] = (),
    units: ArrayLike = 1.0,
) -> Recommendation:
    """Chooses among the candidates by leaving out each period in turn.

    Args:
        sizes: of past events, at least 1.
        values: what each came to. Those that are NaN are left out.
        periods: each event's year, or other stretch of time that is left out as a whole.
        class_starts: the smallest size of each class but the first. Each class makes its own choice.
        units: what the value is in proportion to, such as customers out. The forecast is for one of them.
    """
    columns = np.array(np.broadcast_arrays(sizes, values, periods, units), float)
    columns = columns[:, np.isfinite(columns).all(axis=0) & (columns[3] > 0)]
    size, value, period, unit = columns[:, np.lexsort(columns[::-1])]
    fold, held_out = folds(period), np.full((len(METHODS), len(size)), np.nan)
    outs = [fold == number for number in np.unique(fold)]
    fits = [(out, Candidates.fit(size[~out], value[~out], unit[~out], class_starts)) for out in outs]
    for out, fit in fits:
        held_out[:, out] = fit.predict(size[out]) * unit[out]

    classes, count = size_classes(size, class_starts), len(class_starts) + 1
    choices = np.full(count, METHODS.index("curve"))
    errors = np.full(count, np.nan)
    tests = [(classes == number) & np.isfinite(held_out).all(axis=0) for number in range(count)]
    for number, tested in enumerate(tests):
        if tested.any():
            mean_errors = np.abs(held_out[:, tested] - value[tested]).mean(axis=1)
            choices[number], errors[number] = mean_errors.argmin(), mean_errors.min()

    # A class with no events follows the curve from its first size on.
    blend = Blend(np.fmax(Blend.of(size, classes, count).log_medians, np.log([1, *class_starts])))
    forecast = np.full(len(size), np.nan)
    for out, fit in fits:
        forecast[out] = fit.blended(size[out], choices, blend) * unit[out]
    multiples = np.array([_multiples(value[tested], forecast[tested]) for tested in tests])
    return Recommendation(Candidates.fit(size, value, unit, class_starts), choices, errors, multiples, blend)


def folds(periods: np.ndarray) -> np.ndarray:
    """A number for each period. In a long record several periods share one, which bounds the work."""
    return np.unique(periods, return_inverse=True)[1] % MOST_FOLDS


def _bands(sizes: np.ndarray) -> list[slice]:
    """The events of each doubling of size, from the largest down. Too few of them join the next smaller."""
    bands, end = [], len(sizes)
    for start in np.flatnonzero(np.diff(np.floor(np.log2(sizes)), prepend=-1))[::-1]:
        if end - start >= MIN_BAND_EVENTS:
            bands.append(slice(start, end))
            end = start
    return bands[::-1]


def _median(values: np.ndarray) -> float:
    """NumPy's own takes ten times as long on a short array."""
    ordered = np.sort(values)
    return float(ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


def _multiples(observed: np.ndarray, forecast: np.ndarray) -> tuple[float, float]:
    ratios = observed[forecast > 0] / forecast[forecast > 0]
    if len(ratios) < MIN_EVENTS:
        return np.nan, np.nan
    low, high = np.quantile(ratios, INTERVAL, method="weibull")
    return min(low, 1), max(high, 1)
