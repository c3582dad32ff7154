"""A constant and two exponentials, `c + a1·exp(−b1·x) + a2·exp(−b2·x)`, by least squares with no starting values.

Once the two decay rates are fixed the rest is linear (variable projection), so the fit scans pairs of rates and
refines the best of them.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage, optimize

Shape = Literal["falling", "rising", "free"]

MIN_POINTS = 6
GRID_RATES = 24
STARTS = 3
# A term decays by at least e^-0.05 over all the data, and by at most e^-5 over one step of it. Beyond these it is
# a straight line or a spike at the first point, and its coefficients run off to infinity.
SLOWEST_DECAY = 0.05
FASTEST_DECAY = 5.0


@dataclass(frozen=True)
class ExponentialSum:
    """A fitted curve, with `b1 ≤ b2`. Where there is none, the numbers are NaN and `note` says why.

    `falling` is `c + a1·exp(−b1·x) + a2·exp(−b2·x)` and `rising` is `c − a1·exp(−b1·x) − a2·exp(−b2·x)`, both with no
    negative coefficient. `free` is the first form with any signs. A term that is not needed comes last, as zeros.
    """

    c: float = np.nan
    a1: float = np.nan
    b1: float = np.nan
    a2: float = np.nan
    b2: float = np.nan
    shape: Shape = "falling"
    points: int = 0
    rmse: float = np.nan
    note: str | None = None

    @property
    def is_fitted(self) -> bool:
        return bool(np.isfinite(self.c))

    def predict(self, x: ArrayLike) -> np.ndarray:
        x = np.asarray(x, float)
        return self.c + _sign(self.shape) * (self.a1 * np.exp(-self.b1 * x) + self.a2 * np.exp(-self.b2 * x))

    def coefficients(self) -> dict[str, float]:
        return {"c": self.c, "a1": self.a1, "b1": self.b1, "a2": self.a2, "b2": self.b2}


def fit_exponential_sum(x: ArrayLike, y: ArrayLike, shape: Shape = "falling") -> ExponentialSum:
    """Fits the points, each of equal weight, for `x ≥ 0`. Points with a NaN are left out."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    usable = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    usable = usable[np.lexsort((y[usable], x[usable]))]
    x, y = x[usable], y[usable]
    levels = np.unique(x)
    if len(levels) < MIN_POINTS:
        reason = f"Too little data: the fit needs {MIN_POINTS} different event sizes, and has {len(levels)}."
        return ExponentialSum(shape=shape, points=len(x), note=reason)

    unit = np.abs(y).max() or 1.0
    bounds = np.log([SLOWEST_DECAY / levels[-1], FASTEST_DECAY / max(levels[0], np.diff(levels).min())])
    log_rates = _best_log_rates(x, y / unit, shape, bounds)
    (c, *amplitudes), residuals = _project(log_rates, x, y / unit, shape)

    terms = sorted((np.exp(rate), a * unit) for rate, a in zip(log_rates, amplitudes, strict=True) if abs(a) > 1e-9)
    (b1, a1), (b2, a2) = [*terms, (0.0, 0.0), (0.0, 0.0)][:2]
    note = None
    if terms and np.log(b1) < bounds[0] + 1e-3:
        note = "The curve does not level off within the data, so its constant is no estimate of a limit."
    elif terms and np.log(terms[-1][0]) > bounds[1] - 1e-3:
        note = "The fastest term fits little but the smallest size, so its coefficients mean nothing by themselves."
    rmse = unit * np.sqrt(np.mean(residuals**2))
    return ExponentialSum(c * unit, a1, b1, a2, b2, shape, len(x), rmse, note)


def _best_log_rates(x: np.ndarray, y: np.ndarray, shape: Shape, bounds: np.ndarray) -> np.ndarray:
    def residuals(log_rates: np.ndarray) -> np.ndarray:
        return _project(log_rates, x, y, shape)[1]

    grid = np.linspace(bounds[0], bounds[1], GRID_RATES)
    losses = np.full((GRID_RATES, GRID_RATES), np.inf)
    for slow, fast in combinations(range(GRID_RATES), 2):
        losses[slow, fast] = np.sum(residuals(grid[[slow, fast]]) ** 2)
    valleys = np.argwhere(np.isfinite(losses) & (losses == ndimage.minimum_filter(losses, size=3)))
    # Where one term is not needed, its rate changes nothing, and a whole row of the grid is one valley.
    _, distinct = np.unique(losses[tuple(valleys.T)].round(12), return_index=True)
    refined = [
        optimize.least_squares(residuals, grid[start], bounds=bounds, xtol=1e-10, ftol=1e-13, gtol=1e-13, max_nfev=100)
        for start in valleys[distinct[:STARTS]]
    ]
    return min(refined, key=lambda result: result.cost).x


def _project(log_rates: np.ndarray, x: np.ndarray, y: np.ndarray, shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    """The best (c, a1, a2) for two decay rates, and the residuals."""
    design = np.ones((len(x), 3))
    design[:, 1:] = _sign(shape) * np.exp(-x[:, None] * np.exp(log_rates))
    linear = np.linalg.lstsq(design, y)[0] if shape == "free" else optimize.nnls(design, y, maxiter=100)[0]
    return linear, design @ linear - y


def _sign(shape: Shape) -> int:
    return -1 if shape == "rising" else 1
