"""The plan under other budgets and other histories."""

from collections.abc import Iterator

import numpy as np

from grid_resilience.analysis.plan.candidates import Problem
from grid_resilience.analysis.plan.choosing import QUICK, Choice, Chooser
from grid_resilience.analysis.plan.objective import BY_OUTAGE
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.stats import resampling

_STEPS = 16
_MULTIPLES = (0.25, 0.5, 0.75, 1.25, 1.5, 2)
_HISTORIES, _FEWEST_HISTORIES, _OPTIONS_IN_ALL_HISTORIES = 100, 25, 5_000_000
_ROUGH = QUICK._replace(gap=0.01)


def frontier(
    chooser: Chooser, weights: np.ndarray, budget: float | None, plan: Choice | None
) -> Iterator[tuple[float, Choice]]:
    """Budgets from that of the required projects to that beyond which money buys nothing, each with its plan."""
    projects = chooser.objective.projects
    unlimited = chooser.without_idle(chooser.choose(weights, projects.cost.sum(), QUICK), weights)
    least, most = projects.cost @ projects.is_required, projects.cost @ unlimited.selected
    # The steps are closer at the low end, where the curve bends.
    steps = [float(f"{step:.2g}") for step in least + (most - least) * (np.arange(1, _STEPS) / _STEPS) ** 2]
    steps += [budget * multiple for multiple in _MULTIPLES] if budget else []
    budgets = {least, most, *(step for step in steps if least < step < most), *([] if budget is None else [budget])}
    known = None
    for step in sorted(budgets):
        if step == budget and plan:
            choice = plan
        else:
            choice = chooser.choose(weights, step, QUICK, unlimited.selected if step >= most else known)
        known = choice.selected
        yield step, choice


def selection_frequency(
    chooser: Chooser, problem: Problem, record: Record, budget: float, plan: Choice, in_money: bool, seed: int
) -> tuple[np.ndarray, int]:
    """The share of resampled histories in whose own plan each project is, and the number of those histories."""
    if record.weeks < resampling.MIN_WEEKS:
        return np.full(len(plan.selected), np.nan), 0
    count = int(np.clip(_OPTIONS_IN_ALL_HISTORIES // len(chooser.options.cluster), _FEWEST_HISTORIES, _HISTORIES))
    drawn = resampling.seeded_times_drawn(record.weeks, seed)[:count]
    chosen = np.zeros(len(plan.selected))
    for times, factor in zip(drawn, record.duration_factors(drawn, in_money), strict=True):
        weights = (problem.by_week @ times) * np.where(problem.objective.kind == BY_OUTAGE, 1, factor)
        chosen += chooser.choose(weights, budget, _ROUGH).selected
    return chosen / count, count
