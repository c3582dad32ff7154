"""The plan as a forecast: chosen on the earlier years, and measured on the later ones."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from grid_resilience.analysis.plan.benefits import percent
from grid_resilience.analysis.plan.candidates import Candidates, Problem
from grid_resilience.analysis.plan.choosing import THOROUGH, Chooser
from grid_resilience.analysis.plan.record import Record

STRATEGIES = ("plan", "worst_first", "hindsight")
MIN_YEARS = 0.99


def backtest_rows(
    candidates: Candidates, record: Record, years: pd.DataFrame, budget: float, in_money: bool
) -> Iterator[dict[str, Any]]:
    """A row for each of STRATEGIES. `years` is int_gridres__years."""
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

    def choose(problem: Problem, *known: np.ndarray) -> np.ndarray:
        chooser, weights = Chooser(problem.objective), problem.weights
        best = max(known, key=lambda selected: problem.objective.value(selected, weights), default=None)
        return chooser.without_idle(chooser.choose(weights, budget, THOROUGH, best), weights).selected

    plan, worst = choose(candidates.for_expected(earlier, in_money)), worst_first(candidates, earlier, budget)
    hindsight = choose(candidates.for_hours(later, later.customer_hours), plan, worst)
    for strategy, selected in zip(STRATEGIES, (plan, worst, hindsight), strict=True):
        before, after = (_avoided(candidates, selected, part) for part in (earlier, later))
        row = shared | {
            "strategy": strategy,
            "projects": selected.sum(),
            "cost": candidates.projects.cost @ selected,
            "delivered_customer_hours_per_year": after["historic_hours"],
            "delivered_share_percent": percent(after["historic_hours"], later.customer_hours.sum() / later.years),
            "delivered_customer_cost_per_year": after["historic_cost"] if record.prices.is_priced.any() else None,
        }
        if strategy != "hindsight":
            basis = "expected" if strategy == "plan" else "historic"
            hours = before[f"{basis}_hours"]
            row |= {
                "promised_customer_hours_per_year": hours,
                "promised_share_percent": percent(hours, earlier.customer_hours.sum() / earlier.years),
                "promised_customer_cost_per_year": before[f"{basis}_cost"] if record.prices.is_priced.any() else None,
            }
        yield row


def worst_first(candidates: Candidates, record: Record, budget: float) -> np.ndarray:
    """Funds the projects whose outages lost the most customer hours, passing over those that no longer fit."""
    projects = candidates.projects
    selected, hours = projects.is_required.copy(), candidates.sum_touched(record, record.customer_hours)
    left, taken = budget * (1 + 1e-12) - projects.cost @ selected, set(projects.group[selected])
    for project in np.lexsort((projects.cost, projects.shares.prod(axis=1), -hours)):
        is_barred = projects.group[project] >= 0 and projects.group[project] in taken
        if hours[project] > 0 and projects.cost[project] <= left and not (selected[project] or is_barred):
            selected[project], left = True, left - projects.cost[project]
            taken.add(projects.group[project])
    return selected


def _avoided(candidates: Candidates, selected: np.ndarray, record: Record) -> dict[str, float]:
    return {name: values.sum() for name, values in record.avoided(*candidates.shares_under(selected, record)).items()}
