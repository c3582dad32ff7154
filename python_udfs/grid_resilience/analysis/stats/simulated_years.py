"""Years made of a record's weeks, in which the worst weeks are redrawn from their tail. See docs/uncertainty.md."""

from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from grid_resilience.analysis.stats.storm_tail import DAYS_A_YEAR, Tail, fit_tail

_WEEKS = 52
# Ordinary weeks add up to much the same in any year, so the simulated years share this many sets of them.
_ORDINARY_SETS = 200
# Beyond this factor on the storms, fewer years keep the number of draws in bounds.
_FACTOR_AT_FULL_COUNT = 3


def by_week(by_day: np.ndarray, weekday: int) -> np.ndarray:
    """Sums over whole weeks that begin on this day of the record. The days before it follow the last."""
    weeks = len(by_day) // 7
    return np.roll(by_day, -weekday, axis=0)[: 7 * weeks].reshape(weeks, 7, *by_day.shape[1:]).sum(axis=1)


class Years(NamedTuple):
    """Simulated years of weeks that begin on one weekday, as the weight of each of the record's weeks in them."""

    worst: sparse.csr_array  # years by weeks: the size drawn, over the week's own
    ordinary: np.ndarray  # sets by weeks: the times drawn, in a year of ordinary weeks alone
    ordinary_share: np.ndarray  # of each year's weeks

    @classmethod
    def draw(cls, sizes: np.ndarray, tail: Tail, frequency: np.ndarray, count: int, rng: np.random.Generator) -> Self:
        """`frequency` multiplies how often each week comes. The years are those at 1, with weeks added or dropped."""
        weeks, worst = len(sizes), tail.worst
        others = np.delete(np.arange(weeks), worst)
        drawn = rng.choice(others, (_ORDINARY_SETS, _WEEKS)) + weeks * np.arange(_ORDINARY_SETS)[:, None]
        ordinary = np.bincount(drawn.ravel(), minlength=_ORDINARY_SETS * weeks).reshape(-1, weeks) * frequency
        points = tail.points(count, rng)

        def weights(per_year: np.ndarray, week: np.ndarray) -> sparse.csr_array:
            redrawn = tail.draw(np.repeat(points, per_year), rng) / sizes[week]
            return sparse.csr_array((redrawn, week, np.r_[0, np.cumsum(per_year)]), (count, weeks))

        per_year = rng.binomial(_WEEKS, len(worst) / weeks, count)
        of_worst = weights(per_year, rng.choice(worst, per_year.sum()))
        if (frequency < 1).any():
            of_worst.data *= rng.random(of_worst.nnz) < frequency[of_worst.indices]
        if (more := np.maximum(frequency[worst] - 1, 0)).any():
            added = rng.poisson(more.sum() * _WEEKS / weeks, count)
            of_worst = of_worst + weights(added, rng.choice(worst, added.sum(), p=more / more.sum()))
        return cls(of_worst, ordinary, 1 - per_year / _WEEKS)

    def totals(self, values: np.ndarray) -> np.ndarray:
        """Each year's sum (row) of each figure (column), from those of the record's weeks."""
        sets = np.arange(len(self.ordinary_share)) % _ORDINARY_SETS
        return self.worst @ values + self.ordinary_share[:, None] * (self.ordinary @ values)[sets]


class Simulation:
    """Fits a record once, for each of the seven weekdays on which weeks could begin.

    Args:
        sizes: SAIDI minutes or customer hours, on each covered day.
        ceiling: the most that a week can hold, or NaN.
        count: of the years to simulate.
    """

    def __init__(self, sizes: np.ndarray, ceiling: float, count: int, seed: int) -> None:
        self._sizes, self._count, self._seed = sizes, count, seed
        weekly = {weekday: by_week(sizes, weekday) for weekday in range(7)}
        tails = {weekday: fit_tail(weeks, len(sizes) / DAYS_A_YEAR, ceiling) for weekday, weeks in weekly.items()}
        self._fits = {weekday: (weekly[weekday], tail) for weekday, tail in tails.items() if tail}

    @property
    def has_tail(self) -> bool:
        return bool(self._fits)

    def years(self, storm_factor: float = 1.0, is_storm: np.ndarray | bool = True) -> dict[int, Years]:
        """By weekday. The factor acts on a week by the share of its size that lies on the days of storms."""
        count = int(self._count / len(self._fits) / max(storm_factor / _FACTOR_AT_FULL_COUNT, 1))
        years = {}
        for weekday, (sizes, tail) in self._fits.items():
            storm_share = by_week(self._sizes * is_storm, weekday) / np.where(sizes > 0, sizes, 1)
            rng = np.random.default_rng([self._seed, weekday])
            years[weekday] = Years.draw(sizes, tail, 1 + (storm_factor - 1) * storm_share, count, rng)
        return years


def levels(years: dict[int, Years], by_day: np.ndarray, periods: np.ndarray) -> np.ndarray:
    """What each figure (column) passes in one year of each period (row). NaN for a figure that any day lacks."""
    is_known = ~np.isnan(by_day).any(axis=0)
    totals = np.vstack([own.totals(by_week(by_day[:, is_known], weekday)) for weekday, own in years.items()])
    found = np.full((len(periods), by_day.shape[1]), np.nan)
    found[:, is_known] = np.sort(totals.T.copy())[:, (len(totals) * (1 - 1 / periods)).astype(int)].T
    return found
