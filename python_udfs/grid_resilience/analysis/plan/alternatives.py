"""The plan under other budgets, without each limit, and in other histories."""

from collections.abc import Iterator

import numpy as np

from grid_resilience.analysis.plan.candidates import Problem
from grid_resilience.analysis.plan.choosing import QUICK, THOROUGH, Choice, Chooser
from grid_resilience.analysis.plan.objective import BY_OUTAGE
from grid_resilience.analysis.plan.record import Record
from grid_resilience.analysis.plan.rules import Rules
from grid_resilience.analysis.stats import resampling

_STEPS = 16
_MULTIPLES = (0.25, 0.5, 0.75, 1.25, 1.5, 2)
_HISTORIES, _FEWEST_HISTORIES, _OPTIONS_IN_ALL_HISTORIES = 100, 25, 5_000_000
_ROUGH = QUICK._replace(gap=0.01)


def frontier(
    chooser: Chooser, weights: np.ndarray, rules: Rules, plan: Choice | None
) -> Iterator[tuple[float, Choice]]:
    """Some budgets in all, each with its plan. One under which the limits cannot be met is left out.

    For one year they run from that of the required projects to that beyond which money buys nothing.
    """
    projects, budget = chooser.objective.projects, rules.budgets.sum() if plan else None
    budgets, most, everything = {budget * multiple for multiple in _MULTIPLES} if budget else set(), np.inf, None
    lavish = rules.with_budget(projects.cost.sum())
    if projects.years == 1 and (unlimited := chooser.choose(weights, lavish, QUICK)):
        everything = chooser.without_idle(unlimited, weights, lavish).selected
        least, most = projects.cost @ projects.is_required, projects.cost @ everything
        # The steps are closer at the low end, where the curve bends.
        budgets |= {float(f"{step:.2g}") for step in least + (most - least) * (np.arange(1, _STEPS) / _STEPS) ** 2}
        budgets = {least, most, *(step for step in budgets if least < step < most)}
    known = None
    for step in sorted(budgets if budget is None else budgets | {budget}):
        start = everything if step >= most else known
        if choice := plan if step == budget else chooser.choose(weights, rules.with_budget(step), QUICK, start):
            known = choice.selected
            yield step, choice


def worth_forgone(chooser: Chooser, weights: np.ndarray, rules: Rules, plan: Choice, limit: int) -> float:
    """How much better a set was found that breaks only this limit. 0 if none was."""
    free = chooser.choose(weights, rules.without(limit), QUICK if plan.gap else THOROUGH, plan.selected) or plan
    gain = free.value - plan.value
    return gain if gain > 1e-9 * abs(plan.value) and not rules.are_met(free.selected) else 0.0


def selection_frequency(
    chooser: Chooser, problem: Problem, record: Record, rules: Rules, plan: Choice, in_money: bool, seed: int
) -> tuple[np.ndarray, int]:
    """The share of resampled histories in whose own plan each build is, and the number of those histories."""
    if record.weeks < resampling.MIN_WEEKS:
        return np.full(len(plan.selected), np.nan), 0
    count = int(np.clip(_OPTIONS_IN_ALL_HISTORIES // len(chooser.options.cluster), _FEWEST_HISTORIES, _HISTORIES))
    count = count if len(rules.most) == 1 else _FEWEST_HISTORIES
    drawn = resampling.seeded_times_drawn(record.weeks, seed)[:count]
    chosen = np.zeros(len(plan.selected))
    for times, factor in zip(drawn, record.duration_factors(drawn, in_money), strict=True):
        weights = (problem.by_week @ times) * np.where(problem.objective.kind == BY_OUTAGE, 1, factor)
        chosen += (chooser.choose(weights, rules, _ROUGH) or plan).selected
    return chosen / count, count
