"""The candidate projects against a record of outages, and the objective that they make."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grid_resilience.analysis.plan.objective import BY_HOUR, BY_OUTAGE, DURATION, Objective, Projects, combined_shares
from grid_resilience.analysis.plan.record import Record


class Problem(NamedTuple):
    objective: Objective
    by_week: sparse.csr_array  # the terms' weights, by week

    @property
    def weights(self) -> np.ndarray:
        return self.by_week.sum(axis=1)


def annuity(years: np.ndarray, rate: float) -> np.ndarray:
    """The present value of 1 at the end of each year."""
    return -np.expm1(-years * np.log1p(rate)) / rate if rate else years


@dataclass(frozen=True)
class Candidates:
    projects: Projects
    annual_cost: np.ndarray
    lifetime_years: np.ndarray
    discount_rate: float
    touches: sparse.csr_array  # projects by cells
    years: int = 1  # of the plan
    earliest: np.ndarray | int = 0  # counted from its first

    @cached_property
    def builds(self) -> Projects:
        return self.projects.in_each_year(self.years, self.earliest)

    @cached_property
    def discount(self) -> np.ndarray:
        """Of each build's year, to the plan's first."""
        return np.tile((1.0 + self.discount_rate) ** -np.arange(self.years), len(self.projects))

    @cached_property
    def service(self) -> tuple[np.ndarray, np.ndarray]:
        """When each build's benefits start and end, in discounted years."""
        year = np.tile(np.arange(self.years, dtype=float), len(self.projects))
        last = year + np.repeat(self.lifetime_years, self.years)
        return annuity(year, self.discount_rate), annuity(last, self.discount_rate)

    @cached_property
    def build_cost(self) -> np.ndarray:
        """The present value of all that each build costs."""
        return self.discount * np.repeat(self.present_cost, self.years)

    def by_year(self, builds: np.ndarray) -> np.ndarray:
        """A set of builds, as projects by years."""
        return builds.reshape(-1, self.years)

    def chosen(self, builds: np.ndarray) -> np.ndarray:
        """The projects of a set of builds."""
        return self.by_year(builds).max(axis=1)

    @cached_property
    def annuity(self) -> np.ndarray:
        return annuity(self.lifetime_years, self.discount_rate)

    @cached_property
    def present_cost(self) -> np.ndarray:
        return self.projects.cost + self.annuity * self.annual_cost

    def sum_touched(self, record: Record, values: np.ndarray) -> np.ndarray:
        """For each project, over the outages that it touches."""
        return self.touches @ np.bincount(record.cell, values, self.touches.shape[1])

    def shares_under(self, selected: np.ndarray, record: Record) -> tuple[np.ndarray, np.ndarray]:
        """The outages that the selected projects touch, and the shares that they leave of each."""
        shares = combined_shares(self.touches, self.projects.shares, selected)
        rows = np.flatnonzero(shares.min(axis=1)[record.cell] < 1)
        return rows, shares[record.cell[rows]]

    def for_hours(self, record: Record, customer_hours: np.ndarray) -> Problem:
        """To avoid the most of these hours in a year. What a later build adds is discounted for the wait."""
        losses = [(np.full(len(record.cell), BY_HOUR), customer_hours)]
        return self._problem(record, losses, (1 - self.discount, np.ones(len(self.builds))), np.zeros(len(self.builds)))

    def for_expected(self, record: Record, in_money: bool) -> Problem:
        """For the highest net present value, or else the most expected customer hours."""
        if not in_money:
            return self.for_hours(record, record.expected_hours)
        is_shortened = self.touches.T @ (self.projects.shares[:, DURATION] < 1)
        by_curve = enumerate(record.expected_cost_by_curve) if record.curves else [(BY_HOUR, record.expected_cost)]
        losses = [(np.where(is_shortened[record.cell], curve, BY_HOUR), costs) for curve, costs in by_curve]
        if record.restoration_cost:
            losses.append((np.full(len(record.cell), BY_OUTAGE), np.full(len(record.cell), record.restoration_cost)))
        return self._problem(record, losses, self.service, self.build_cost)

    def _problem(
        self,
        record: Record,
        losses: list[tuple[np.ndarray, np.ndarray]],
        service: tuple[np.ndarray, np.ndarray],
        charge: np.ndarray,
    ) -> Problem:
        touched_by = sparse.csr_array(self.touches.T)
        kind, loss = map(np.concatenate, zip(*losses, strict=True))
        cell, week = np.tile(record.cell, len(losses)), np.tile(record.week, len(losses))
        counts = (loss > 0) & (np.diff(touched_by.indptr) > 0)[cell]
        cells = touched_by.shape[0]
        keys, term = np.unique((kind.astype(np.int64) * cells + cell)[counts], return_inverse=True)
        yearly = loss / np.tile(record.own_years, len(losses))
        by_week = sparse.csr_array((yearly[counts], (term, week[counts])), (len(keys), record.weeks))
        curves = record.curves if (keys >= 0).any() else ()
        by_builds = touched_by[keys % cells][:, np.repeat(np.arange(len(self.projects)), self.years)]
        objective = Objective(self.builds, by_builds, keys // cells, *service, charge, curves)
        return Problem(objective, by_week)
