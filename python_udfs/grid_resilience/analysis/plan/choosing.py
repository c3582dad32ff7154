"""The best set of projects within a budget."""

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.plan.integer_program import Effort, solve_program
from grid_resilience.analysis.plan.matching import row_entries
from grid_resilience.analysis.plan.objective import Objective
from grid_resilience.analysis.plan.options import LIMITS, Limits, list_options
from grid_resilience.analysis.plan.relaxation import Relaxed, find_sharings, relax, settle_shared, spend_the_rest

THOROUGH = Effort(gap=1e-9, variables=12_000, nodes=2000)
QUICK = Effort(gap=2e-3, variables=1500, nodes=50)
# With more projects than this, proving the last ten-thousandth takes longer than all the rest.
_MANY_PROJECTS, _GAP_OF_MANY = 1000, 1e-4
_ROUNDS, _SWEEPS = 12, 3
_STALLED = 0.9  # a round that leaves more of the gap than this is the last
_ROUNDING = 1e-12


class Choice(NamedTuple):
    selected: np.ndarray
    value: float  # exact
    bound: float  # no set within the budget is worth more

    @property
    def gap(self) -> float:
        """The most by which the value may fall short of the best, as a share of the larger of the two."""
        gap = (self.bound - self.value) / max(abs(self.bound), abs(self.value), 1e-300)
        return gap if gap > 1e-9 else 0.0


class Chooser:
    """A relaxation gives a good set and a bound, and rules out most options. `milp` then chooses among the rest."""

    def __init__(self, objective: Objective, limits: Sequence[Limits] = LIMITS) -> None:
        self.objective = objective
        self.options = list_options(objective, limits)
        self._sharings = find_sharings(self.options)

    def choose(
        self, weights: np.ndarray, budget: float, effort: Effort = THOROUGH, known: np.ndarray | None = None
    ) -> Choice:
        """The budget must cover the required projects. The result is never worse than `known`, a set within it."""
        objective, options, projects = self.objective, self.options, self.objective.projects
        if len(projects) > _MANY_PROJECTS:
            effort = effort._replace(gap=max(effort.gap, _GAP_OF_MANY))
        budget *= 1 + _ROUNDING
        spare = max(budget - projects.cost @ projects.is_required, 0)
        values, base = options.values(objective, weights)
        values[options.full_cost > spare] = -np.inf
        best = Choice(projects.is_required, objective.value(projects.is_required, weights), np.inf)

        def consider(selected: np.ndarray) -> Choice:
            value = objective.value(selected, weights) if projects.cost @ selected <= budget else -np.inf
            return Choice(selected, value, best.bound) if value > best.value else best

        best = best if known is None else consider(known)
        for relaxed, selected in self._relaxations(values, spare):
            before, best = best, consider(selected)._replace(bound=base + relaxed.bound)
            if best.gap <= effort.gap or best.bound - best.value > _STALLED * (before.bound - before.value):
                break
        if best.gap > effort.gap and options.is_crowded.any():
            best = consider(self._add_greedily(projects.is_required, weights, budget))
        if best.gap > effort.gap and self._sharings:
            best = consider(self._add_greedily(best.selected, weights, budget))
        if best.gap > effort.gap:
            listed = self._promising(values, relaxed.price, (best.bound - best.value) + 1e-9 * abs(best.bound))
            if solved := solve_program(objective, options, weights, listed, spare, effort):
                best = consider(solved[0])._replace(bound=min(best.bound, solved[1]))
        return best._replace(bound=max(best.bound, best.value))

    def without_idle(self, choice: Choice, weights: np.ndarray) -> Choice:
        """Leaves out the projects that add nothing, such as trimming where the lines go underground."""
        objective, selected = self.objective, choice.selected.copy()
        has_loss_left = weights * objective.share_left(objective.shares_under(selected), objective.kind) > 0
        is_doubtful = selected & ~objective.projects.is_required & ~(objective.touches @ has_loss_left)
        shared = [project for project in np.flatnonzero(is_doubtful) if len(self.options.clusters_of[project]) > 1]
        doubtful = np.flatnonzero(is_doubtful) if is_doubtful.sum() <= 200 else np.array(shared[:200], int)
        for project in doubtful[np.argsort(-objective.projects.cost[doubtful], kind="stable")]:
            selected[project] = False
            selected[project] = objective.value(selected, weights) < choice.value - _ROUNDING * abs(choice.value)
        return choice._replace(selected=selected)

    def _relaxations(self, values: np.ndarray, spare: float) -> Iterator[tuple[Relaxed, np.ndarray]]:
        """Ever lower bounds, each with a set. It moves worth within `values`, which changes no set's total."""
        options, projects = self.options, self.objective.projects
        relaxed = relax(options, values, spare)
        for _ in range(_ROUNDS if self._sharings else 1):
            agreeing, choice = values, relaxed.choice
            if self._sharings:
                score = values - relaxed.price * options.cost
                with np.errstate(invalid="ignore"):
                    for sharing in self._sharings * _SWEEPS:
                        sharing.even_out(score)
                values[:] = score + relaxed.price * options.cost
                relaxed = relax(options, values, spare)
                agrees = settle_shared(self._sharings, values - relaxed.price * options.cost, projects.cost, spare)
                agreeing = np.where(agrees, values, -np.inf)
                choice = relax(options, agreeing, spare).choice
            choice = spend_the_rest(options, agreeing, choice, spare)
            yield relaxed, projects.is_required | (options.holds[choice].sum(axis=0) > 0)

    def _promising(self, values: np.ndarray, price: float, gap: float) -> np.ndarray:
        """An option that scores more than the gap below its cluster's best is in no set as good as the one in hand."""
        options = self.options
        score = values - price * options.cost
        listed = np.flatnonzero(score >= np.maximum.reduceat(score, options.starts)[options.cluster] - gap)
        if options.is_crowded.any():
            return listed
        # Nor is one needed that is worth no more than a cheaper one, in a cluster that shares no project.
        shares = np.maximum.reduceat(options.holds @ (options.part < 1), options.starts)[options.cluster[listed]]
        rank = options.cluster[listed] * len(listed) + np.unique(values[listed], return_inverse=True)[1]
        return listed[shares | (np.diff(np.maximum.accumulate(rank), prepend=-1) > 0)]

    def _add_greedily(self, selected: np.ndarray, weights: np.ndarray, budget: float) -> np.ndarray:
        """Adds the project that gives the most for its cost, until none fits. It takes all to last equally long."""
        objective, projects = self.objective, self.objective.projects
        selected, shares = selected.copy(), objective.shares_under(selected)
        left, taken = budget - projects.cost @ selected, set()
        starts, terms = objective.touches.indptr, objective.touches.indices

        def cost_of_gain(candidates: np.ndarray) -> np.ndarray:
            owner, position = row_entries(starts, candidates)
            now, kind = shares[terms[position]], objective.kind[terms[position]]
            then = now * projects.shares[candidates[owner]]
            avoided = weights[terms[position]] * (objective.share_left(now, kind) - objective.share_left(then, kind))
            gain = objective.annuity[candidates] * np.bincount(owner, avoided, len(candidates))
            gain -= objective.charge[candidates]
            return np.divide(projects.cost[candidates], gain, out=np.full(len(gain), np.inf), where=gain > 0)

        candidates = np.flatnonzero(projects.is_open(selected) & (projects.cost <= left))
        queue = sorted(zip(cost_of_gain(candidates).tolist(), candidates.tolist(), strict=True))
        while queue and queue[0][0] < np.inf:
            _, project = heapq.heappop(queue)
            if projects.cost[project] > left or projects.group[project] in taken:
                continue
            ratio = cost_of_gain(np.array([project]))[0]
            if queue and ratio > 1.01 * queue[0][0]:
                heapq.heappush(queue, (ratio, project))
            elif ratio < np.inf:
                selected[project], left = True, left - projects.cost[project]
                shares[terms[starts[project] : starts[project + 1]]] *= projects.shares[project]
                taken |= {projects.group[project]} - {-1}
        return selected
