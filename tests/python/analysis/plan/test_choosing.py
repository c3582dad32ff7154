"""The chosen set against brute force, which values every schedule year by year."""

import ctypes
import os
import sys
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest
from scipy import sparse

from grid_resilience.analysis.plan import solver
from grid_resilience.analysis.plan.choosing import QUICK, Chooser
from grid_resilience.analysis.plan.objective import BY_HOUR, BY_OUTAGE, Curve, Objective, Projects
from grid_resilience.analysis.plan.options import Limits
from grid_resilience.analysis.plan.rules import Rules, Tally
from grid_resilience.analysis.plan.solver import Effort
from grid_resilience.settings.plan import PlanLimit

RATE = 0.07
# A cost that falls faster than the duration at first, and then far more slowly.
CURVE = Curve(lambda s: np.interp(s, [0, 0.5, 1], [0.2, 0.3, 1]), steepest=1.4 * 0.5 / 0.3)
SMALL_CLUSTERS, CROWDED = [Limits(3, 15, 10**6)], [Limits(2, 2, 10**6)]
NEVER = -1


class Case(NamedTuple):
    projects: Projects
    lifetimes: np.ndarray
    earliest: np.ndarray
    charge: np.ndarray
    touched: np.ndarray  # terms by projects
    kind: np.ndarray
    weights: np.ndarray
    budgets: np.ndarray
    tallies: list[Tally]


def random_case(seed, has_curve, years, limits):
    random = np.random.default_rng(seed)
    count, terms = int(random.integers(1, {1: 14, 2: 8, 3: 7}[years])), int(random.integers(1, 25 // years))
    levers = random.choice([0, 0, 0.2, 0.5, 0.7, 1], (count, 3), p=[0.3, 0.2, 0.2, 0.15, 0.1, 0.05])
    group = np.where(random.random(count) < 0.4, random.integers(3, size=count), -1)
    is_required = (random.random(count) < 0.1) & [group[j] < 0 or group[j] not in group[:j] for j in range(count)]
    cost, tallies = random.integers(0, 100, count).astype(float), []
    for _ in range(limits):
        kind = random.choice(["at_least", "at_most", "at_least_percent", "at_most_percent"])
        amounts = cost if random.random() < 0.5 else random.integers(0, 10, count).astype(float)
        bound = random.integers(10, 90) if "percent" in kind else round(random.uniform(0, 0.3) * amounts.sum() / years)
        limit = PlanLimit(name="limit", where={"any": "x"}, each_year=random.random() < 0.4, **{kind: float(bound)})
        tallies.append(Tally(limit, amounts, random.random(count) < 0.6))
    return Case(
        Projects(1 - levers, cost, group, is_required),
        lifetimes=random.integers(1, 6, count),
        earliest=np.where(is_required, random.integers(years, size=count), random.integers(-3, years + 1, size=count)),
        charge=random.integers(2) * cost * random.uniform(1, 1.5, count),
        touched=random.random((terms, count)) < random.uniform(0.1, 0.45),
        kind=random.choice([BY_HOUR, BY_OUTAGE, 0 if has_curve else BY_HOUR], terms),
        weights=30 * random.pareto(1.5, terms),
        budgets=np.round(cost @ is_required + random.uniform(0, 0.9, years) * cost.sum() / years),
        tallies=tallies,
    )


def brute_force(case):
    """The worth of each schedule, which has each project's year or NEVER. Minus infinity if it breaks a rule."""
    projects, years = case.projects, len(case.budgets)
    when = np.array(list(product(range(NEVER, years), repeat=len(projects))))
    is_built = when != NEVER
    worth = -(is_built / (1 + RATE) ** when) @ case.charge
    for year in range(1, years + case.lifetimes.max()):
        in_service = is_built & (when < year) & (year <= when + case.lifetimes)
        for touched, kind, weight in zip(case.touched, case.kind, case.weights, strict=True):
            keep, customers, duration = np.where((in_service & touched)[..., None], projects.shares, 1).prod(axis=1).T
            left = {BY_OUTAGE: 1, BY_HOUR: customers * duration, 0: customers * CURVE.share_left(duration)}
            worth += weight * (1 - keep * left[kind]) / (1 + RATE) ** year
    is_allowed = is_built[:, projects.is_required].all(axis=1) & ~(is_built & (when < case.earliest)).any(axis=1)
    for year, budget in enumerate(case.budgets):
        is_allowed &= (when == year) @ projects.cost <= budget
    for group in range(3):
        is_allowed &= is_built[:, projects.group == group].sum(axis=1) <= 1
    for limit, amounts, is_counted in case.tallies:
        for counted in [when == year for year in range(years)] if limit.each_year else [is_built]:
            part, whole = 100 * counted @ (amounts * is_counted), counted @ amounts if limit.is_percent else 100
            is_allowed &= part >= limit.bound * whole if limit.is_floor else part <= limit.bound * whole
    return np.where(is_allowed, worth, -np.inf).reshape([years + 1] * len(projects))


def as_program(case):
    years = len(case.budgets)
    builds, year = case.projects.in_each_year(years, case.earliest), np.tile(np.arange(years), len(case.projects))
    start, end = ((1 - (1 + RATE) ** -t) / RATE for t in (year, year + np.repeat(case.lifetimes, years)))
    touched_by, charge = sparse.csr_array(np.repeat(case.touched, years, axis=1)), np.repeat(case.charge, years)
    objective = Objective(builds, touched_by, case.kind, start, end, charge / (1 + RATE) ** year, [CURVE])
    return objective, Rules.of(builds, case.budgets, case.tallies)


def hold_to_brute_force(case, limits, is_exact, efforts=()):
    worth, (objective, rules), years = brute_force(case), as_program(case), len(case.budgets)
    chooser = Chooser(objective, rules.use, limits)
    choice = chooser.choose(case.weights, rules)
    assert (choice is None) == (worth.max() == -np.inf)
    if choice is None:
        return
    choice = chooser.without_idle(choice, case.weights, rules)
    for found in (choice, *(chooser.choose(case.weights, rules, effort) for effort in efforts)):
        assert found.value == pytest.approx(worth[tuple(found.selected.reshape(-1, years) @ np.arange(1, years + 1))])
        assert found.bound >= worth.max() - 1e-6
    if is_exact:
        assert choice.value == pytest.approx(worth.max(), abs=1e-6)
        assert choice.bound == pytest.approx(choice.value, abs=1e-4)


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_of_one_year_equals_brute_force(seed):
    """Small clusters share projects, and crowded terms are chains: both as in far larger problems."""
    has_curve = seed % 2 == 0
    case = random_case(seed, has_curve, years=1, limits=0)
    for limits in ((), SMALL_CLUSTERS, CROWDED):
        hold_to_brute_force(case, limits, not (has_curve and limits is CROWDED), (QUICK, Effort(0, 0, 0)))


@pytest.mark.parametrize("seed", range(240))
def test_a_plan_by_year_under_limits_equals_brute_force(seed):
    limits = [(), (), SMALL_CLUSTERS, CROWDED][seed % 4]
    case = random_case(seed, has_curve=limits is not CROWDED, years=1 + seed % 3, limits=seed % 5 % 3)
    hold_to_brute_force(case, limits, True, [Effort(0, 0, 0), Effort(0, 12, 5)] if seed % 7 == 0 else [])


def plain(cost, touched, left=0.0):
    """Projects that each leave this share of the outages that they touch, for one year."""
    count = len(cost)
    projects = Projects(
        np.tile([left, 1, 1], (count, 1)), np.array(cost, float), np.full(count, -1), np.zeros(count, bool)
    )
    kind, zeros = np.full(len(touched), BY_HOUR), np.zeros(count)
    return Objective(projects, sparse.csr_array(touched), kind, zeros, zeros + 1, zeros)


def best_of(objective, weights, budget, **keys):
    rules = Rules.of(objective.projects, [budget])
    chooser = Chooser(objective, rules.use)
    return chooser.without_idle(chooser.choose(weights, rules, **keys), weights, rules)


def test_a_project_that_adds_nothing_is_left_out():
    objective = plain([5, 1], [[True, True]])
    assert best_of(objective, np.array([10.0]), 6, known=np.ones(2, bool)).selected.tolist() == [False, True]


def test_a_set_that_is_a_few_dollars_over_does_not_hide_the_best():
    choice = best_of(plain([30_000_020, 60e6, 40e6, 30e6], np.eye(4, dtype=bool)), np.array([36.0, 63, 42, 35]), 100e6)
    assert (choice.value, choice.gap) == (105, 0)


def test_no_bound_exceeds_what_there_is_to_avoid():
    random = np.random.default_rng(0)
    objective = plain(random.uniform(1, 2, 300), random.random((100, 300)) < 0.2, left=0.5)
    choice = best_of(objective, np.ones(100), 80)
    assert 99 < choice.value <= choice.bound <= 100


def test_the_solvers_debug_lines_are_kept_from_the_user(capfd, monkeypatch):
    milp = solver.milp

    def noisy(*arguments, **keys):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).puts(b"HighsMipSolverData::run();")
        os.write(1, b"A line of another thread\n")
        return milp(*arguments, **keys)

    monkeypatch.setattr(solver, "milp", noisy)
    best_of(plain([3, 2, 2], np.eye(3, dtype=bool)), np.array([4.0, 2.5, 2.5]), 4)
    assert set(capfd.readouterr().out.splitlines()) == {"A line of another thread"}
