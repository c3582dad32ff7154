"""Curves of a rate against an intensity, by least squares (Ahmad and Dobson, 2024) and by Poisson likelihood.

Every model is `c + a·exp(b·z)`, where `z` is the intensity or, for the power law, its logarithm. Once `b` is fixed
the rest is linear, so the fit scans `b` and then solves for it. It needs no starting values, and finds the optimum
that Levenberg-Marquardt reaches from a good start.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

Model = Literal["exponential", "power", "exponential_plus_constant"]
Method = Literal["least_squares", "poisson"]
MODELS: tuple[Model, ...] = ("exponential", "power", "exponential_plus_constant")
METHODS: tuple[Method, ...] = ("least_squares", "poisson")

CONFIDENCE = 0.99
MIN_OUTAGES = 10
# A curve that grows by more than e^100 over the data is a step at the last point.
MAX_LOG_GROWTH = 100
# Beyond this the parameters can stand in for one another, and the data does not settle them.
MAX_CONDITION = 1e6


@dataclass(frozen=True)
class RateFit:
    """A fitted curve. With none, the numbers are NaN and `note` says why. `c` is NaN if the model lacks it."""

    model: Model
    method: Method
    points: int
    note: str | None = None
    a: float = np.nan
    b: float = np.nan
    c: float = np.nan
    covariance: np.ndarray = field(default_factory=lambda: np.full((3, 3), np.nan))
    """Of (a, b, c)."""
    quantile: float = np.nan
    """An interval reaches this many standard errors each way."""
    dispersion: float = np.nan
    """Least squares: the variance of the rates about the curve. Poisson: the counts' variance over their mean."""
    rmse: float = np.nan
    """Of the empirical rates about the curve."""

    @property
    def is_fitted(self) -> bool:
        return bool(np.isfinite(self.b))

    def predict(self, intensity: ArrayLike) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.nan_to_num(self.c) + self.a * np.exp(self.b * _scale(self.model, intensity))

    def standard_error(self, intensity: ArrayLike) -> np.ndarray:
        """Of the curve, by the delta method."""
        with np.errstate(all="ignore"):
            gradient = _gradient(self.a, self.b, _scale(self.model, intensity))
            return np.sqrt(np.maximum(((gradient @ self.covariance) * gradient).sum(axis=-1), 0))

    def band(self, intensity: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The confidence band of the curve itself, which single points scatter around."""
        low, high = self._interval(self.predict(intensity), self.standard_error(intensity))
        return np.maximum(low, 0), high

    def coefficients(self) -> dict[str, float]:
        """`a`, `b` and `c`, each with its `_low` and `_high`."""
        a_error, b_error, c_error = np.sqrt(np.diag(self.covariance))
        a_low, a_high = self._interval(np.asarray(self.a), a_error)
        c_floor = 0 if self.method == "poisson" else -np.inf
        return {
            "a": self.a,
            "a_low": float(a_low),
            "a_high": float(a_high),
            "b": self.b,
            "b_low": self.b - self.quantile * b_error,
            "b_high": self.b + self.quantile * b_error,
            "c": self.c,
            "c_low": np.maximum(self.c - self.quantile * c_error, c_floor),
            "c_high": self.c + self.quantile * c_error,
        }

    def _interval(self, value: np.ndarray, error: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Symmetric for least squares, as in the study; symmetric in the logarithm for Poisson, so positive."""
        reach = self.quantile * error
        with np.errstate(all="ignore"):
            if self.method == "poisson":
                return value * np.exp(-reach / value), value * np.exp(reach / value)
            return value - reach, value + reach


class _Points(NamedTuple):
    z: np.ndarray
    counts: np.ndarray
    exposure: np.ndarray

    @property
    def rates(self) -> np.ndarray:
        return self.counts / self.exposure


class _Profile(NamedTuple):
    """The best `a` and `c` for each `b`, with their loss and its derivative by `b`."""

    a: np.ndarray
    c: np.ndarray
    loss: np.ndarray
    slope: np.ndarray


class _NoFitError(Exception):
    """Carries the reason, for the note."""


def fit_rate_curve(
    intensity: ArrayLike,
    counts: ArrayLike,
    exposure: ArrayLike = 1.0,
    model: Model = "exponential",
    method: Method = "least_squares",
    confidence: float = CONFIDENCE,
) -> RateFit:
    """Fits `counts / exposure` against `intensity`. Every point with exposure counts, also with no outages."""
    z, counts, exposure = np.broadcast_arrays(_scale(model, intensity), np.asarray(counts, float), exposure)
    usable = np.flatnonzero(np.isfinite(z) & np.isfinite(counts) & (exposure > 0))
    usable = usable[np.lexsort((exposure[usable], counts[usable], z[usable]))]
    points = _Points(z[usable], counts[usable], exposure[usable].astype(float))
    try:
        return _fit(points, model, method, confidence)
    except _NoFitError as reason:
        return RateFit(model, method, len(usable), str(reason))


def _fit(points: _Points, model: Model, method: Method, confidence: float) -> RateFit:
    has_constant = model == "exponential_plus_constant"
    parameters = 2 + has_constant
    _require_enough(points, parameters)
    a, b, c = _optimum(points, method, has_constant)

    fitted = c + a * np.exp(b * points.z)
    weights = points.exposure / fitted if method == "poisson" else np.ones_like(fitted)
    freedom = len(fitted) - parameters
    dispersion = float(weights @ (points.rates - fitted) ** 2 / freedom)
    quantile, variance = special.stdtrit(freedom, (1 + confidence) / 2), dispersion
    normal = special.ndtri((1 + confidence) / 2)
    # Outages come in clusters, so the scatter seen sets a Poisson interval, but never below that of pure chance.
    if method == "poisson" and quantile**2 * dispersion < normal**2:
        quantile, variance = normal, 1.0
    covariance = np.zeros((3, 3))
    design = _gradient(a, b, points.z)[:, :parameters] * np.sqrt(weights)[:, None]
    covariance[:parameters, :parameters] = variance * _inverse_information(design)

    note = _caution(a, b, c, b_reach=quantile * np.sqrt(covariance[1, 1]))
    rmse = float(np.sqrt(np.mean((points.rates - fitted) ** 2)))
    c = c if has_constant else np.nan
    return RateFit(model, method, len(fitted), note, a, b, c, covariance, float(quantile), dispersion, rmse)


def _require_enough(points: _Points, parameters: int) -> None:
    outages, levels = points.counts.sum(), len(np.unique(points.z))
    levels_with_outages = len(np.unique(points.z[points.counts > 0]))
    if outages < MIN_OUTAGES or levels <= parameters or levels_with_outages < parameters:
        raise _NoFitError(
            f"Too little data: the fit needs {MIN_OUTAGES} outages and {parameters + 1} different intensities, "
            f"{parameters} of them with outages. It has {outages:.0f}, {levels} and {levels_with_outages}."
        )


def _optimum(points: _Points, method: Method, has_constant: bool) -> tuple[float, float, float]:
    solve = _poisson_profile if method == "poisson" else _least_squares_profile

    def profile(b: np.ndarray | float) -> _Profile:
        return solve(points, np.exp(np.outer(b, points.z)), has_constant)

    # The second limit keeps exp(b·z) and its square within floating point.
    limit = min(MAX_LOG_GROWTH / np.ptp(points.z), 300 / np.abs(points.z).max())
    grid = limit * np.sinh(np.linspace(-5, 5, 200)) / np.sinh(5)
    scan = profile(grid)
    best = int(np.argmin(scan.loss))
    if scan.a[best] == 0 or (has_constant and np.allclose(points.rates, points.rates[0], rtol=1e-9, atol=0)):
        raise _NoFitError("No convergence: a constant rate fits as well as any curve.")
    # A loss that levels out towards an end of the grid has no minimum, wherever rounding puts its lowest value.
    if min(scan.loss[0], scan.loss[-1]) - scan.loss[best] <= 1e-12 * np.ptp(scan.loss):
        raise _NoFitError("No convergence: the best curve is a step at one extreme point, so b has no finite value.")
    left, right = grid[best - 1], grid[best + 1]
    if not profile(left).slope[0] <= 0 <= profile(right).slope[0]:
        raise _NoFitError("No convergence: the data does not settle b.")
    b = optimize.brentq(lambda b: profile(b).slope[0], left, right, xtol=1e-14 * limit, disp=False)
    found = profile(b)
    return float(found.a[0]), float(b), float(found.c[0])


def _least_squares_profile(points: _Points, growth: np.ndarray, has_constant: bool) -> _Profile:
    """`growth` is exp(b·z), with a row for each `b`."""
    mean = growth.mean(axis=1) * has_constant
    centred = growth - mean[:, None]
    a = centred @ points.rates / np.maximum((centred**2).sum(axis=1), np.finfo(float).tiny)
    c = (points.rates.mean() - a * mean) * has_constant
    rising = a[:, None] * growth
    residuals = c[:, None] + rising - points.rates
    return _Profile(a, c, (residuals**2).sum(axis=1), 2 * (residuals * rising) @ points.z)


def _poisson_profile(points: _Points, growth: np.ndarray, has_constant: bool) -> _Profile:
    """At the optimum the expected counts add up to those seen, so only their split between the terms is open."""
    total, hours, weighted_hours = points.counts.sum(), points.exposure.sum(), growth @ points.exposure
    share = np.ones(len(growth))
    if has_constant:
        share = _rising_share(growth * hours / weighted_hours[:, None], points.counts)
    a, c = share * total / weighted_hours, (1 - share) * total / hours
    rising = a[:, None] * growth
    fitted = c[:, None] + rising
    slope = ((points.exposure - points.counts / fitted) * rising) @ points.z
    return _Profile(a, c, -np.log(fitted) @ points.counts, slope)


def _rising_share(relative: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """For each row, the `w` in [0, 1] that maximises `Σ counts·ln(1 − w + w·relative)`, which is concave."""
    low, high = np.zeros(len(relative)), np.ones(len(relative))
    excess = relative - 1
    for _ in range(50):
        middle = (low + high) / 2
        rises = (excess / (1 + middle[:, None] * excess)) @ counts > 0
        low, high = np.where(rises, middle, low), np.where(rises, high, middle)
    return np.where(high == 1, 1.0, low)


def _inverse_information(design: np.ndarray) -> np.ndarray:
    lengths = np.linalg.norm(design, axis=0)
    if lengths.all():
        _, singular, axes = np.linalg.svd(design / lengths, full_matrices=False)
        if singular[0] < MAX_CONDITION * singular[-1]:
            return (axes.T / singular**2) @ axes / np.outer(lengths, lengths)
    raise _NoFitError("No convergence: the data cannot tell the parameters apart.")


def _caution(a: float, b: float, c: float, b_reach: float) -> str | None:
    if abs(b) <= b_reach:
        return "The interval of b includes 0, so this fit does not show that outages rise with the intensity."
    if a * b < 0:
        return "The fitted rate falls as the intensity rises."
    if c < 0:
        return "The constant is negative, so the curve can fall below 0 at low intensities."
    return None


def _scale(model: Model, intensity: ArrayLike) -> np.ndarray:
    values = np.asarray(intensity, float)
    return np.log(np.where(values > 0, values, np.nan)) if model == "power" else values


def _gradient(a: float, b: float, z: np.ndarray) -> np.ndarray:
    """Of the curve by (a, b, c), along the last axis."""
    growth = np.exp(b * z)
    return np.stack([growth, a * z * growth, np.ones_like(growth)], axis=-1)
