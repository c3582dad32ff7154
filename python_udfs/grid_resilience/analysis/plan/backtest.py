"""The plan as a forecast: chosen on the earlier years, and measured on the later ones."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from grid_resilience.analysis.plan.benefits import percent
from grid_resilience.analysis.plan.candidates import Candidates, Problem
from grid_resilience.analysis.plan.choosing import QUICK, THOROUGH, Chooser
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.plan.rules import Rules

STRATEGIES = ("plan", "worst_first", "hindsight")
MIN_YEARS = 0.99


def backtest_rows(
    candidates: Candidates, record: Record, years: pd.DataFrame, rules: Rules, in_money: bool
) -> Iterator[dict[str, Any]]:
    """A row for each of STRATEGIES. `years` is int_gridres__years. Some set must meet the rules."""
    first_test_year = int(years.first_test_year.iloc[0])
    lengths = [years.years_covered[(years.year >= first_test_year) == is_later].sum() for is_later in (False, True)]
    shared = {"first_test_year": first_test_year, "earlier_years": lengths[0], "later_years": lengths[1]}
    earlier = record.take(np.flatnonzero(record.year < first_test_year), lengths[0])
    later = record.take(np.flatnonzero(record.year >= first_test_year), lengths[1])
    if min(lengths) < MIN_YEARS or not (earlier.customer_hours.any() and later.customer_hours.any()):
        note = (
            f"A backtest needs a year of outages before {first_test_year} and a year from then on. "
            "Give a longer record, or another first_test_year."
        )
        yield from (shared | {"strategy": strategy, "note": note} for strategy in STRATEGIES)
        return

    def choose(problem: Problem, *sets: np.ndarray) -> np.ndarray:
        chooser, weights = Chooser(problem.objective, rules.use), problem.weights
        allowed = (each for each in sets if rules.are_met(each) and candidates.builds.allow(each))
        best = max(allowed, key=lambda each: problem.objective.value(each, weights), default=None)
        choice = chooser.choose(weights, rules, THOROUGH if len(rules.most) == 1 else QUICK, best)
        assert choice
        return chooser.without_idle(choice, weights, rules).selected

    plan, worst = choose(candidates.for_expected(earlier, in_money)), worst_first(candidates, earlier, rules)
    hindsight = choose(replace(candidates, discount_rate=0).for_hours(later, later.customer_hours), plan, worst)
    for strategy, selected in zip(STRATEGIES, map(candidates.chosen, (plan, worst, hindsight)), strict=True):
        before, after = (_avoided(candidates, selected, part) for part in (earlier, later))
        row = shared | {
            "strategy": strategy,
            "projects": selected.sum(),
            "cost": candidates.projects.cost @ selected,
            "delivered_customer_hours_per_year": after["historic_hours"],
            "delivered_share_percent": percent(after["historic_hours"], later.yearly_hours),
            "delivered_customer_cost_per_year": after["historic_cost"] if record.prices.is_priced.any() else None,
        }
        if strategy != "hindsight":
            basis = "expected" if strategy == "plan" else "historic"
            hours = before[f"{basis}_hours"]
            row |= {
                "promised_customer_hours_per_year": hours,
                "promised_share_percent": percent(hours, earlier.yearly_hours),
                "promised_customer_cost_per_year": before[f"{basis}_cost"] if record.prices.is_priced.any() else None,
            }
        yield row


def worst_first(candidates: Candidates, record: Record, rules: Rules) -> np.ndarray:
    """Funds the projects whose outages lost the most customer hours, each in the first year that has room for it.

    It keeps to the budgets and ceilings, and heeds no floor or percentage.
    """
    builds, hours = (
        candidates.builds,
        np.repeat(candidates.sum_touched(record, record.customer_hours), candidates.years),
    )
    selected, use = builds.is_fixed.copy(), rules.use[rules.is_ceiling].T
    left, taken = rules.lenient[rules.is_ceiling] - selected @ use, set()
    order = np.lexsort((builds.cost, builds.shares.prod(axis=1), -hours, ~builds.is_required))
    for build in order[(builds.is_free & (builds.is_required | (hours > 0)))[order]]:
        if builds.group[build] not in taken and (use[build] <= left).all():
            selected[build], left = True, left - use[build]
            taken |= {builds.group[build]} - {-1}
    return selected


def _avoided(candidates: Candidates, selected: np.ndarray, record: Record) -> dict[str, float]:
    return {name: values.sum() for name, values in record.avoided(*candidates.shares_under(selected, record)).items()}
