"""The budgets and limits, as ceilings on sums over what is built. A floor is a ceiling on the negated sum."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from grid_resilience.analysis.plan.objective import Projects
from grid_resilience.settings.plan import PlanLimit

BUDGET = -1
ROUNDING = 1e-12


class Tally(NamedTuple):
    """A limit against the candidates."""

    limit: PlanLimit
    amounts: np.ndarray  # each project's cell in the column that is summed
    is_counted: np.ndarray  # it meets the limit's `where`

    def achieved(self, built: np.ndarray) -> float:
        """`built` is projects by years. For a limit on each year, this is the year that comes nearest to it."""
        built = built if self.limit.each_year else built.max(axis=1, keepdims=True)
        sums, wholes = (self.amounts * self.is_counted) @ built, self.amounts @ built
        if self.limit.is_percent:
            sums = 100 * sums[wholes > 0] / wholes[wholes > 0]
        return float((min if self.limit.is_floor else max)(sums, default=np.nan))


class Rules(NamedTuple):
    """A set meets them if `use @ selected <= most`. The first rows are the years' budgets."""

    use: np.ndarray  # rows by builds
    most: np.ndarray
    source: np.ndarray  # of each row: BUDGET, or the place of its limit in plan_limits

    @classmethod
    def of(cls, builds: Projects, budgets: Sequence[float], tallies: Sequence[Tally] = ()) -> Self:
        in_year = np.arange(len(builds)) % builds.years == np.arange(builds.years)[:, None]
        use, most, source = [in_year * builds.cost], list(budgets), [BUDGET] * builds.years
        for place, (limit, amounts, is_counted) in enumerate(tallies):
            share, bound = (limit.bound / 100, 0) if limit.is_percent else (0, limit.bound)
            sign = -1 if limit.is_floor else 1
            each = sign * np.repeat(amounts * (is_counted - share), builds.years)
            use.append(in_year * each if limit.each_year else each[None])
            most += [sign * bound] * len(use[-1])
            source += [place] * len(use[-1])
        return cls(np.vstack(use), np.array(most, float), np.array(source))

    @property
    def budgets(self) -> np.ndarray:
        return self.most[self.source == BUDGET]

    @property
    def is_ceiling(self) -> np.ndarray:
        """The rows that no further project helps to meet."""
        return self.use.min(axis=1) >= 0

    @property
    def lenient(self) -> np.ndarray:
        """`most`, with room for the rounding of a sum."""
        return self.most + ROUNDING * np.maximum(np.abs(self.most), -100 * self.use.min(axis=1))

    def are_met(self, selected: np.ndarray) -> bool:
        return bool((self.use @ selected <= self.lenient).all())

    def with_budget(self, total: float) -> Self:
        """Scales every year's budget alike."""
        shares = self.budgets if self.budgets.any() else np.ones(len(self.budgets))
        return self._replace(most=np.r_[total * (shares / shares.sum()), self.most[len(shares) :]])

    def without(self, *sources: int) -> Self:
        """Those rows stay, with a ceiling that nothing reaches."""
        return self._replace(most=np.where(np.isin(self.source, sources), np.abs(self.use).sum(axis=1), self.most))
