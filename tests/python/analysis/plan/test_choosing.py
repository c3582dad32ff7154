"""The chosen set against brute force, which values every subset year by year."""

import numpy as np
import pytest
from scipy import sparse

from grid_resilience.analysis.plan.choosing import QUICK, Chooser
from grid_resilience.analysis.plan.integer_program import Effort
from grid_resilience.analysis.plan.objective import BY_HOUR, BY_OUTAGE, Curve, Objective, Projects
from grid_resilience.analysis.plan.options import LIMITS, Limits

RATE = 0.07
# A cost that falls faster than the duration at first, and then far more slowly.
CURVE = Curve(lambda s: np.interp(s, [0, 0.5, 1], [0.2, 0.3, 1]), steepest=1.4 * 0.5 / 0.3)
SMALL_CLUSTERS, CROWDED = [Limits(3, 15, 10**6)], [Limits(2, 2, 10**6)]


def random_case(seed, has_curve):
    random = np.random.default_rng(seed)
    count, terms, in_money = int(random.integers(1, 16)), int(random.integers(1, 25)), seed % 2
    levers = random.choice([0, 0, 0.2, 0.5, 0.7, 1], (count, 3), p=[0.3, 0.2, 0.2, 0.15, 0.1, 0.05])
    group = np.where(random.random(count) < 0.4, random.integers(3, size=count), -1)
    is_required = (random.random(count) < 0.1) & [group[j] < 0 or group[j] not in group[:j] for j in range(count)]
    projects = Projects(1 - levers, random.integers(0, 100, count).astype(float), group, is_required)
    years = random.integers(1, 6, count) if in_money else np.ones(count, int)
    objective = Objective(
        projects,
        sparse.csr_array(random.random((terms, count)) < random.uniform(0.1, 0.45)),
        kind=random.choice([BY_HOUR, BY_OUTAGE, 0 if has_curve else BY_HOUR], terms),
        annuity=(1 - (1 + RATE) ** -years) / RATE,
        charge=in_money * projects.cost * random.uniform(1, 1.5, count),
        curves=[CURVE],
    )
    budget = projects.cost @ is_required + round(random.uniform(0, 0.7) * projects.cost.sum())
    return objective, years, 30 * random.pareto(1.5, terms), budget


def brute_force(objective, years, weights, budget):
    """The worth of every subset, by its bits; minus infinity for one that breaks a rule."""
    projects, touched = objective.projects, objective.touched_by.toarray()
    subsets = (np.arange(2 ** len(projects))[:, None] >> np.arange(len(projects)) & 1).astype(bool)
    worth = -(subsets @ objective.charge)
    for year in range(1, years.max() + 1):
        for term, weight in enumerate(weights):
            keep, customers, duration = shares = np.ones((3, len(subsets)))
            for project in np.flatnonzero(touched[term] & (years >= year)):
                shares *= np.where(subsets[:, project], projects.shares[project][:, None], 1)
            left = {BY_OUTAGE: 1, BY_HOUR: customers * duration, 0: customers * CURVE.share_left(duration)}
            worth += weight * (1 - keep * left[objective.kind[term]]) / (1 + RATE) ** year
    is_allowed = (subsets @ projects.cost <= budget) & subsets[:, projects.is_required].all(axis=1)
    for group in range(3):
        is_allowed &= subsets[:, projects.group == group].sum(axis=1) <= 1
    return np.where(is_allowed, worth, -np.inf)


def bits(choice):
    return int(choice.selected @ 2 ** np.arange(len(choice.selected)))


@pytest.mark.parametrize("seed", range(40))
def test_the_plan_equals_brute_force(seed):
    """Small clusters share projects, and crowded terms are chains: both as in far larger problems."""
    has_curve = seed % 4 < 2
    objective, years, weights, budget = random_case(seed, has_curve)
    worth = brute_force(objective, years, weights, budget)
    for limits in (LIMITS, SMALL_CLUSTERS, CROWDED):
        chooser = Chooser(objective, limits)
        choice = chooser.without_idle(chooser.choose(weights, budget), weights)
        assert choice.value == pytest.approx(worth[bits(choice)])
        if not (has_curve and limits is CROWDED):
            assert choice.value == pytest.approx(worth.max())
            assert choice.gap < 1e-6
        for found in (choice, *(chooser.choose(weights, budget, effort) for effort in (QUICK, Effort(0, 0, 0)))):
            assert found.value == pytest.approx(worth[bits(found)])
            assert found.bound >= worth.max() - 1e-6


def test_a_project_that_adds_nothing_is_left_out():
    projects = Projects(np.array([[0, 1, 1], [0.6, 1, 1]]), np.array([5.0, 1]), np.full(2, -1), np.zeros(2, bool))
    objective = Objective(projects, sparse.csr_array([[True, True]]), np.array([BY_HOUR]), np.ones(2), np.zeros(2))
    chooser, weights = Chooser(objective), np.array([10.0])
    both = chooser.choose(weights, 6, known=np.ones(2, bool))
    assert chooser.without_idle(both, weights).selected.tolist() == [True, False]
