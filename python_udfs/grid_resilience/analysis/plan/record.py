"""What each outage lost, as it happened and as it is to be expected."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from grid_resilience.analysis.plan.objective import CUSTOMERS, DURATION, KEEP, Curve
from grid_resilience.analysis.plan.weighting import Weighting, choose_weighting
from grid_resilience.analysis.prices import CostCurve, OutagePrices

_COLUMNS = ("cell", "stratum", "customers", "customer_hours", "week", "year", "area")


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
    area: np.ndarray
    area_years: pd.DataFrame  # the years `covered` and `lost`, by `area` and `year`
    prices: OutagePrices
    restoration_cost: float | None
    years: float
    weeks: int

    def take(self, rows: np.ndarray, years: float) -> Self:
        columns = {name: getattr(self, name)[rows] for name in _COLUMNS}
        return replace(self, **columns, prices=self.prices.take(rows), years=years)

    @cached_property
    def own_years(self) -> np.ndarray:
        """What each outage is divided by for a yearly figure. An area goes on at its own rate in the time it lost."""
        sums = self.area_years[self.area_years.year.isin(np.unique(self.year))].groupby("area").sum()
        lost_share = (sums.lost / (sums.covered + sums.lost)).where(sums.covered > 1e-9, 0)
        return self.years * (1 - lost_share.to_numpy()[self.area])

    @cached_property
    def yearly_hours(self) -> float:
        return float(np.sum(self.customer_hours / self.own_years))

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
        if not self.prices.has_table:
            return np.where(self.customers == 0, 0, self.expected_hours * self.prices.per_hour)
        return np.where(np.isnan(self.cost), np.nan, self.expected_cost_by_curve.sum(axis=0))

    @cached_property
    def expected_cost_by_curve(self) -> np.ndarray:
        """A row for each of `curves`. The stages of an incident may be of several classes."""
        found, parts = np.zeros((len(self._mean_costs), len(self.cell))), self.prices.parts
        if parts:
            outage, part = parts.pairs()
            for index, mean in enumerate(self._mean_costs):
                share = np.bincount(outage, parts.customers_share[part] * (parts.curve[part] == index), len(self.cell))
                found[index] = mean.full * self.expected_customers * share
        return found

    @property
    def curves(self) -> Sequence[Curve]:
        return [Curve(mean.share_left, mean.steepest) for mean in self._mean_costs]

    @cached_property
    def _mean_costs(self) -> list[MeanCost]:
        curves = list(self.prices.curves)
        if self.prices.mix:
            points = np.unique(np.concatenate([curve.hours for curve in curves]))
            curves.append(CostCurve(points, np.array(self.prices.mix) @ [curve.cost(points) for curve in curves]))
        order = np.argsort(-self.hours, kind="stable") if curves else np.zeros(0, int)
        return [MeanCost(curve, self.hours[order], self.customers[order]) for curve in curves]

    def avoided(self, rows: np.ndarray, shares: np.ndarray) -> dict[str, np.ndarray]:
        """What is avoided of each of these outages, a year, where levers leave these shares of it."""
        interrupted, duration = shares[:, KEEP] * shares[:, CUSTOMERS], shares[:, DURATION]
        customers, hours, of_hours = self.customers[rows], self.hours[rows], 1 - interrupted * duration
        cost, expected_cost = self.cost[rows] * of_hours, self.expected_cost[rows] * of_hours
        beyond = np.full(len(rows), np.nan)
        if self.prices.has_table:
            cost = self.cost[rows] - interrupted * self.prices.cost(customers, hours * duration, rows)
            beyond = self.prices.beyond_table(customers, hours, rows)
            beyond -= interrupted * self.prices.beyond_table(customers, hours * duration, rows)
            for costs, mean in zip(self.expected_cost_by_curve, self._mean_costs, strict=True):
                own = np.flatnonzero((costs[rows] > 0) & (duration < 1))
                expected_cost[own] += (
                    costs[rows[own]] * interrupted[own] * (duration[own] - mean.share_left(duration[own]))
                )
        found = {
            "historic_hours": self.customer_hours[rows] * of_hours,
            "expected_hours": self.expected_hours[rows] * of_hours,
            "historic_cost": cost,
            "expected_cost": expected_cost,
            "beyond_table": beyond,
            "restoration_cost": (1 - shares[:, KEEP]) * (self.restoration_cost or 0),
        }
        return {name: values / self.own_years[rows] for name, values in found.items()}

    def duration_factors(self, times_drawn: np.ndarray, in_money: bool) -> np.ndarray:
        """For each resampled history, what its own durations multiply the expected losses by."""
        losses = (self.cost, self.expected_cost) if in_money else (self.customer_hours, self.expected_hours)
        historic, expected = (np.bincount(self.week, np.nan_to_num(loss), self.weeks) for loss in losses)
        if not historic.any():
            return np.ones(len(times_drawn))
        drawn = times_drawn @ expected
        factors = np.divide(times_drawn @ historic, drawn, out=np.zeros(len(drawn)), where=drawn > 0)
        return factors * expected.sum() / historic.sum()
