"""What each outage lost, as it happened and as it is to be expected."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from grid_resilience.plan.objective import BY_HOUR, CUSTOMERS, DURATION, KEEP, Curve
from grid_resilience.plan.weighting import Weighting, choose_weighting
from grid_resilience.prices import CostCurve, OutagePrices


_COLUMNS = ("cell", "stratum", "customers", "customer_hours", "week", "year")


class MeanCost:
    """A class's cost for one customer, as a mean over all durations of the record, each multiplied by a share."""

    def __init__(self, curve: CostCurve, hours: np.ndarray, customers: np.ndarray) -> None:
        """`hours` is in falling order."""
        self._curve, self._negated_hours = curve, -hours
        total = customers.sum() or 1
        self._share_above = np.r_[0, np.cumsum(customers)] / total
        self._hours_above = np.r_[0, np.cumsum(customers * hours)] / total
        self._slopes = np.diff(curve.costs) / np.diff(curve.hours)
        self.full = float(self._mean(np.ones(1))[0])

    def _mean(self, share: np.ndarray) -> np.ndarray:
        """The curve is its first cost, plus each change of slope times the hours beyond that point."""
        points = self._curve.hours[:-1]
        above = np.searchsorted(self._negated_hours, -points / np.maximum(share, 1e-200)[:, None])
        beyond = share[:, None] * self._hours_above[above] - points * self._share_above[above]
        return self._curve.costs[0] + beyond @ np.diff(self._slopes, prepend=0)

    def share_left(self, share: np.ndarray) -> np.ndarray:
        distinct, place = np.unique(share, return_inverse=True)
        return self._mean(distinct)[place] / (self.full or 1)

    @property
    def steepest(self) -> float:
        """The curve's highest elasticity, which it has at one of its points, or far beyond them, where it is 1."""
        hours, costs = self._curve
        if ((costs[:-1] == 0) & (hours[:-1] > 0) & (self._slopes > 0)).any():
            return np.inf
        return float(max(1, *(hours[:-1] * self._slopes / np.where(costs[:-1] > 0, costs[:-1], 1))))


@dataclass(frozen=True)
class Record:
    """The outages of some years, with an entry for each.

    An outage is expected to interrupt the customers that `weighting` gives it, for as long as the whole utility's
    outages last, weighted by their customers.
    """

    cell: np.ndarray
    stratum: np.ndarray  # its cause and class
    customers: np.ndarray
    customer_hours: np.ndarray
    week: np.ndarray  # from 0
    year: np.ndarray
    prices: OutagePrices
    restoration_cost: float | None
    years: float
    weeks: int

    def take(self, rows: np.ndarray, years: float) -> Self:
        columns = {name: getattr(self, name)[rows] for name in _COLUMNS}
        return replace(self, **columns, prices=self.prices.take(rows), years=years)

    @cached_property
    def hours(self) -> np.ndarray:
        return self.customer_hours / np.maximum(self.customers, 1)

    @cached_property
    def weighting(self) -> Weighting:
        return choose_weighting(self.customers, self.customer_hours, self.stratum, self.cell, self.week, self.years)

    @cached_property
    def expected_customers(self) -> np.ndarray:
        return self.weighting.customers(self.customers, self.customer_hours, self.stratum)

    @cached_property
    def expected_hours(self) -> np.ndarray:
        return self.expected_customers * self.customer_hours.sum() / (self.customers.sum() or 1)

    @cached_property
    def cost(self) -> np.ndarray:
        return self.prices.cost(self.customers, self.hours)

    @cached_property
    def expected_cost(self) -> np.ndarray:
        if self.prices.curve_of is None:
            return np.where(self.customers == 0, 0, self.expected_hours * self.prices.per_hour)
        each = np.array([*(mean.full for mean in self._mean_costs), np.nan])[self.prices.curve_of]
        return np.where(self.customers == 0, 0, self.expected_customers * each)

    @cached_property
    def cost_kind(self) -> np.ndarray:
        return np.full(len(self.cell), BY_HOUR) if self.prices.curve_of is None else self.prices.curve_of

    @property
    def curves(self) -> Sequence[Curve]:
        return [Curve(mean.share_left, mean.steepest) for mean in self._mean_costs]

    @cached_property
    def _mean_costs(self) -> list[MeanCost]:
        curves = list(self.prices.curves)
        if self.prices.mix:
            points = np.unique(np.concatenate([curve.hours for curve in curves]))
            curves.append(CostCurve(points, np.array(self.prices.mix) @ [curve.cost(points) for curve in curves]))
        order = np.argsort(-self.hours, kind="stable") if curves else []
        return [MeanCost(curve, self.hours[order], self.customers[order]) for curve in curves]

    def avoided(self, rows: np.ndarray, shares: np.ndarray) -> dict[str, np.ndarray]:
        """What is avoided of each of these outages, a year, where levers leave these shares of it."""
        interrupted, duration = shares[:, KEEP] * shares[:, CUSTOMERS], shares[:, DURATION]
        customers, hours, of_hours = self.customers[rows], self.hours[rows], 1 - interrupted * duration
        cost, beyond, of_expected = self.cost[rows] * of_hours, np.full(len(rows), np.nan), duration.copy()
        if self.prices.has_table:
            cost = self.cost[rows] - interrupted * self.prices.cost(customers, hours * duration, rows)
            beyond = self.prices.beyond_table(customers, hours, rows)
            beyond -= interrupted * self.prices.beyond_table(customers, hours * duration, rows)
            for index, mean in enumerate(self._mean_costs):
                own = (self.cost_kind[rows] == index) & (duration < 1)
                of_expected[own] = mean.share_left(duration[own])
        found = {
            "historic_hours": self.customer_hours[rows] * of_hours,
            "expected_hours": self.expected_hours[rows] * of_hours,
            "historic_cost": cost,
            "expected_cost": self.expected_cost[rows] * (1 - interrupted * of_expected),
            "beyond_table": beyond,
            "restoration_cost": (1 - shares[:, KEEP]) * (self.restoration_cost or 0),
        }
        return {name: values / self.years for name, values in found.items()}

    def duration_factors(self, times_drawn: np.ndarray, in_money: bool) -> np.ndarray:
        """For each resampled history, what its own durations multiply the expected losses by."""
        losses = (self.cost, self.expected_cost) if in_money else (self.customer_hours, self.expected_hours)
        historic, expected = (np.bincount(self.week, np.nan_to_num(loss), self.weeks) for loss in losses)
        if not historic.any():
            return np.ones(len(times_drawn))
        drawn = times_drawn @ expected
        factors = np.divide(times_drawn @ historic, drawn, out=np.zeros(len(drawn)), where=drawn > 0)
        return factors * expected.sum() / historic.sum()
