"""A day's outages from its weather: a Poisson regression for the mean, and a negative binomial for the scatter."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import optimize, special

from grid_resilience.analysis.stats.daily_terms import TERMS, Knees, Weather, hot_f, some_days, supported_terms
from grid_resilience.analysis.stats.poisson import fit_poisson

MIN_DAYS = 60
MIN_OUTAGES = 200
KNEE_QUANTILES = (0.5, 0.75, 0.9, 0.95)
INTERVAL = (0.05, 0.95)
# Past this many times the worst day, a curve is arithmetic and no longer a forecast.
CREDIBLE_MULTIPLE = 10
# Each coefficient is drawn toward 0 as by a normal prior with this deviation, for one deviation of its term. That
# keeps a term which rests on a few days from running off.
PRIOR_DEVIATION = 0.5


@dataclass(frozen=True)
class Regression:
    """`ln(mean) = level + Σ coefficient · term`. A term that is unknown on a day takes its mean."""

    knees: Knees
    terms: tuple[str, ...]
    term_means: np.ndarray
    coefficients: np.ndarray
    levels: np.ndarray
    deviance: float
    ceiling: float

    def weather_factor(self, weather: Weather) -> np.ndarray:
        total = np.zeros(len(weather["peak_wind_mph"]))
        for name, mean, coefficient in zip(self.terms, self.term_means, self.coefficients, strict=True):
            values = TERMS[name].value(weather, self.knees)
            total += coefficient * np.where(np.isnan(values), mean, values)
        return np.exp(np.minimum(total, 100))

    def mean(self, weather: Weather) -> np.ndarray:
        """At the first level, and no higher than the ceiling."""
        return np.minimum(np.exp(self.levels[0]) * self.weather_factor(weather), self.ceiling)


def fit_regression(
    weather: Weather, values: np.ndarray, outages: float, groups: np.ndarray | None = None
) -> Regression:
    """By Poisson likelihood, which suits any daily total. The knee is the one of least deviance on these days.

    Args:
        weather: of the days.
        values: each day's total. They are not all 0.
        outages: how many lie behind the values, which limits the number of terms.
        groups: a number from 0 up for each day. Each gets a level of its own.
    """
    speeds = np.unique(np.maximum(np.quantile(weather["peak_wind_mph"], KNEE_QUANTILES).round(1), 1))
    levels = np.ones((len(values), 1)) if groups is None else np.eye(groups.max() + 1)[groups]
    hot = hot_f(weather)
    fits = (_fit_at(Knees(speed, hot), weather, values, outages, levels) for speed in speeds)
    return min(fits, key=lambda fit: fit.deviance)


def _fit_at(knees: Knees, weather: Weather, values: np.ndarray, outages: float, levels: np.ndarray) -> Regression:
    terms = supported_terms(weather, knees, outages)
    raw = np.array(list(terms.values())).reshape(len(terms), len(values)).T
    means = np.nanmean(raw, axis=0)
    centred = np.where(np.isnan(raw), 0, raw - means)
    deviations, count, unit = centred.std(axis=0), levels.shape[1], values.mean()
    # The values' variance stands for their scatter, so that the penalty is the same in any unit.
    penalty = np.r_[np.full(count, 1e-9), np.full(len(terms), (values / unit).var() / PRIOR_DEVIATION**2)]
    design = np.hstack([levels, centred / deviations])
    solution = fit_poisson(design, values / unit, penalty).coefficients
    coefficients = solution[count:] / deviations
    fitted = deviance(values, unit * np.exp(design @ solution)).sum()
    log_levels = solution[:count] + np.log(unit) - coefficients @ means
    return Regression(knees, tuple(terms), means, coefficients, log_levels, fitted, CREDIBLE_MULTIPLE * values.max())


def deviance(observed: np.ndarray, mean: np.ndarray) -> np.ndarray:
    """Poisson's, for each day."""
    return 2 * special.kl_div(observed, mean)


@dataclass(frozen=True)
class Scatter:
    """A negative binomial of variance `mean + dispersion·mean²`, where `ln(dispersion) = level + slope·ln(mean)`.

    Beyond the highest mean fitted, the dispersion stays as it is there.
    """

    level: float
    slope: float
    highest_mean: float

    @classmethod
    def fit(cls, counts: np.ndarray, means: np.ndarray) -> Self:
        """By maximum likelihood, with the means held fixed. Storms scatter no less than calm days."""
        centre = np.log(means).mean()
        x = np.log(means) - centre

        def loss(line: np.ndarray) -> tuple[float, np.ndarray]:
            size = np.exp(-line[0] - line[1] * x)
            log_share = -np.log1p(means / size)
            likelihood = special.gammaln(counts + size) - special.gammaln(size) - counts * np.log(size + means)
            by_size = special.digamma(counts + size) - special.digamma(size) + (means - counts) / (size + means)
            by_level = size * (by_size + log_share)
            return -(likelihood + size * log_share).mean(), np.array([by_level.mean(), by_level @ x / len(x)])

        level, slope = optimize.minimize(loss, [-1.0, 0.0], jac=True, method="L-BFGS-B", bounds=[(-8, 4), (0, 2)]).x
        return cls(level - slope * centre, slope, means.max())

    def size(self, mean: np.ndarray) -> np.ndarray:
        """One over the dispersion. That is held to 10, past which a 95% bound falls as the scatter grows."""
        log_dispersion = self.level + self.slope * np.log(np.minimum(mean, self.highest_mean))
        return np.exp(-np.minimum(log_dispersion, max(np.log(10), self.level)))

    def quantile(self, mean: np.ndarray, share: float) -> np.ndarray:
        size = self.size(mean)
        return np.ceil(special.nbdtrik(share, size, size / (size + mean)) - 1e-9) + 0.0

    def interval(self, mean: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """90%, with both ends inside it. Quantiles are slow, so means within half a percent share them.

        The lower end never falls as the mean rises. The distribution's own does, to 0 for the worst storms.
        """
        milder = np.arange(0, np.log(mean.max()), 0.1)
        rounded, index = np.unique(np.r_[np.log(mean), milder].round(2), return_inverse=True)
        low, high = (self.quantile(np.exp(rounded), share) for share in INTERVAL)
        return np.maximum.accumulate(low)[index[: len(mean)]], high[index[: len(mean)]]


@dataclass(frozen=True)
class DailyModel:
    regression: Regression
    scatter: Scatter

    @classmethod
    def fit(cls, weather: Weather, outages: np.ndarray) -> Self:
        regression = fit_regression(weather, outages, outages.sum())
        return cls(regression, Scatter.fit(outages, regression.mean(weather)))


def too_little(outages: np.ndarray) -> str | None:
    """Why days with these counts get no model, if they do not."""
    if len(outages) >= MIN_DAYS and outages.sum() >= MIN_OUTAGES:
        return None
    return f"Too little data: the model needs {MIN_OUTAGES} outages, on {MIN_DAYS} days or more whose wind is known."


def held_out(weather: Weather, outages: np.ndarray, seasons: np.ndarray) -> np.ndarray:
    """For each day, from the other seasons alone: the forecast, the ends of its interval, and those seasons' mean."""
    rows = np.full((4, len(outages)), np.nan)
    for out in (seasons == season for season in np.unique(seasons)):
        if not too_little(outages[~out]):
            model = DailyModel.fit(some_days(weather, ~out), outages[~out])
            mean = model.regression.mean(some_days(weather, out))
            rows[:, out] = np.broadcast_arrays(mean, *model.scatter.interval(mean), outages[~out].mean())
    return rows
