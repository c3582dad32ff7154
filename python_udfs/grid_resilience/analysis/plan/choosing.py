"""The best set of builds that meets the rules."""

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.plan.conflicts import any_set
from grid_resilience.analysis.plan.integer_program import solve_program
from grid_resilience.analysis.plan.many_rules import near_misses
from grid_resilience.analysis.plan.matching import row_entries
from grid_resilience.analysis.plan.objective import Objective
from grid_resilience.analysis.plan.options import Limits, list_options
from grid_resilience.analysis.plan.relaxation import Relaxed, find_sharings, relax, rounded, settle_shared
from grid_resilience.analysis.plan.rules import ROUNDING, Rules
from grid_resilience.analysis.plan.solver import Effort

THOROUGH = Effort(gap=1e-9, variables=12_000, nodes=2000)
QUICK = Effort(gap=2e-3, variables=1500, nodes=50)
# With more projects than this, proving the last ten-thousandth takes longer than all the rest.
_MANY_PROJECTS, _GAP_OF_MANY = 1000, 1e-4
# Under several rules, a problem of more builds than this is solved on ever more options, until it is near enough.
_MANY_BUILDS, _CORES, _NEAR_ENOUGH = 100, (150, 1000, 12_000), 0.01
_GAP_OF_A_CORE = 7e-3
_ROUNDS, _SWEEPS = 12, 3
_STALLED = 0.9  # a round that leaves more of the gap than this is the last


class Choice(NamedTuple):
    selected: np.ndarray
    value: float  # exact
    bound: float  # no set that meets the rules is worth more

    @property
    def gap(self) -> float:
        """The most by which the value may fall short of the best, as a share of the larger of the two."""
        gap = (self.bound - self.value) / max(abs(self.bound), abs(self.value), 1e-300)
        return gap if gap > 1e-9 else 0.0


class Chooser:
    """A relaxation gives a good set and a bound, and rules out most options. `milp` then chooses among the rest."""

    def __init__(self, objective: Objective, use: np.ndarray, limits: Sequence[Limits] = ()) -> None:
        """`use` is that of all the rules that it will be given."""
        self.objective = objective
        self.options = list_options(objective, use, limits)
        self._sharings = find_sharings(self.options)

    def choose(
        self, weights: np.ndarray, rules: Rules, effort: Effort = THOROUGH, known: np.ndarray | None = None
    ) -> Choice | None:
        """None if no set meets the rules. The result is never worse than `known`, if that meets them."""
        objective, options, projects = self.objective, self.options, self.objective.projects
        efforts, most = self._within_reach(effort, rules), rules.lenient
        effort, near_enough = efforts[0], max(_NEAR_ENOUGH, 20 * effort.gap)
        spare, is_ceiling = most - rules.use @ projects.is_fixed, rules.is_ceiling
        values, base = options.values(objective, weights)
        values[options.lacks_required | ((options.full_use > spare) & is_ceiling).any(axis=1)] = -np.inf
        if not self._has_options(values):
            return None
        avoidable = weights @ objective.avoidable - objective.charge @ projects.is_fixed
        best = Choice(projects.is_fixed, -np.inf, np.inf)

        def consider(selected: np.ndarray | None) -> Choice:
            if selected is None or (rules.use @ selected > most).any() or not projects.allow(selected):
                return best
            value = objective.value(selected, weights)
            return Choice(selected, value, best.bound) if value > best.value else best

        def is_open() -> bool:
            return best.value == -np.inf or best._replace(bound=min(best.bound, avoidable)).gap > effort.gap

        best = consider(projects.is_fixed)
        best = consider(known)
        for relaxed, selected in self._relaxations(values, rules, spare):
            before, best = best, consider(selected)._replace(bound=base + relaxed.bound)
            if not is_open() or best.bound - best.value > _STALLED * (before.bound - before.value):
                break
        if best.value == -np.inf and (best := consider(any_set(projects, rules))).value == -np.inf:
            return None
        if is_open() and options.is_crowded.any():
            best = consider(self._add_greedily(best.selected & projects.is_required, weights, rules))
        if is_open() and self._sharings:
            best = consider(self._add_greedily(best.selected, weights, rules))
        relaxed = relaxed._replace(bound=best.bound)
        for each in efforts if is_open() else ():
            listed, beyond = self._promising(values, relaxed, best, each.variables)
            if solved := solve_program(objective, options, weights, listed, rules, each):
                best = consider(solved[0])._replace(bound=min(best.bound, max(solved[1], beyond)))
            if best.gap <= near_enough:
                break
        return best._replace(bound=max(min(best.bound, avoidable), best.value))

    def without_idle(self, choice: Choice, weights: np.ndarray, rules: Rules) -> Choice:
        """Leaves out the projects that add nothing, such as trimming where the lines go underground."""
        objective, selected = self.objective, choice.selected.copy()
        has_loss_left = weights * objective.share_left(objective.shares_under(selected), objective.kind) > 0
        is_doubtful = selected & ~objective.projects.is_required & ~(objective.touches @ has_loss_left)
        shared = [project for project in np.flatnonzero(is_doubtful) if len(self.options.clusters_of[project]) > 1]
        doubtful = np.flatnonzero(is_doubtful) if is_doubtful.sum() <= 200 else np.array(shared[:200], int)
        for project in doubtful[np.argsort(-objective.projects.cost[doubtful], kind="stable")]:
            selected[project] = False
            is_needed = objective.value(selected, weights) < choice.value - ROUNDING * abs(choice.value)
            selected[project] = is_needed or not rules.are_met(selected)
        return choice._replace(selected=selected, value=objective.value(selected, weights))

    def _within_reach(self, effort: Effort, rules: Rules) -> list[Effort]:
        """The programs to try in turn."""
        builds = len(self.objective.projects)
        if len(rules.most) > 1 and builds > _MANY_BUILDS:
            # With few builds, the gap that a quick search leaves is mostly their lumps, so it tries no large core.
            room = effort.variables if effort == THOROUGH else min(effort.variables, max(builds, _CORES[0]))
            gap, cores = max(10 * effort.gap, _GAP_OF_A_CORE), [core for core in _CORES if core <= room]
            return [Effort(gap, core, min(effort.nodes, core // 12)) for core in cores or [0]]
        return [effort._replace(gap=max(effort.gap, _GAP_OF_MANY)) if builds > _MANY_PROJECTS else effort]

    def _has_options(self, values: np.ndarray) -> bool:
        return bool(np.isfinite(np.maximum.reduceat(values, self.options.starts)).all())

    def _relaxations(
        self, values: np.ndarray, rules: Rules, spare: np.ndarray
    ) -> Iterator[tuple[Relaxed, np.ndarray | None]]:
        """Ever lower bounds, each with a set. It moves worth within `values`, which changes no set's total."""
        options, projects, is_ceiling = self.options, self.objective.projects, rules.is_ceiling
        relaxed = relax(options, values, spare)
        for _ in range(_ROUNDS if self._sharings else 1):
            agreeing, agreed = values, relaxed
            if self._sharings:
                with np.errstate(invalid="ignore"):
                    score = values - options.use @ relaxed.prices
                    for sharing in self._sharings * _SWEEPS:
                        sharing.even_out(score)
                    values[:] = score + options.use @ relaxed.prices
                    relaxed = relax(options, values, spare, relaxed.prices)
                    score = values - options.use @ relaxed.prices
                    agrees = settle_shared(
                        self._sharings, score, projects.cost, rules.use[is_ceiling], spare[is_ceiling]
                    )
                if not self._has_options(agreeing := np.where(agrees, values, -np.inf)):
                    yield relaxed, None
                    return
                agreed = relax(options, agreeing, spare, relaxed.prices)
            choice = rounded(options, agreeing, agreed, spare)
            yield relaxed, projects.is_fixed | (options.holds[choice].sum(axis=0) > 0)

    def _promising(
        self, values: np.ndarray, relaxed: Relaxed, best: Choice, variables: int
    ) -> tuple[np.ndarray, float]:
        """Some options, and a bound on the sets that have any other.

        An option that scores more than the gap below its cluster's best is in no set as good as the one in hand.
        """
        options = self.options
        score = values - options.use @ relaxed.prices
        short = np.maximum.reduceat(score, options.starts)[options.cluster] - score
        is_listed = short <= relaxed.bound - best.value + 1e-9 * (abs(relaxed.bound) + abs(score[relaxed.choice]).max())
        if len(relaxed.prices) > 1:
            # Rounding leaves more to gain under several rules, so the program takes as many as it has room for.
            own, nearest = options.matching(best.selected), near_misses(options, values, relaxed.prices, relaxed.choice)
            # The set in hand is among them, unless it is far from the relaxation's.
            moved = own[own != relaxed.choice]
            own = moved if 4 * len(moved) <= variables else moved[:0]
            room = variables // 2 - len(own)
            listed = np.unique(np.r_[nearest[is_listed[nearest]][:room], relaxed.choice, own])
            return listed, relaxed.bound - np.delete(short, listed).min(initial=np.inf)
        listed = np.flatnonzero(is_listed)
        if options.is_crowded.any():
            return listed, -np.inf
        # Nor is one needed that is worth no more than a cheaper one, in a cluster that shares no project.
        shares = np.maximum.reduceat(options.holds @ (options.part < 1), options.starts)[options.cluster[listed]]
        rank = options.cluster[listed] * len(listed) + np.unique(values[listed], return_inverse=True)[1]
        return listed[shares | (np.diff(np.maximum.accumulate(rank), prepend=-1) > 0)], -np.inf

    def _add_greedily(self, selected: np.ndarray, weights: np.ndarray, rules: Rules) -> np.ndarray:
        """Adds the project that gives the most for its cost, until none fits. It takes all to last equally long."""
        objective, projects = self.objective, self.objective.projects
        selected, shares = selected.copy(), objective.shares_under(selected)
        left, use, taken = rules.lenient - rules.use @ selected, rules.use.T, set()
        starts, terms = objective.touches.indptr, objective.touches.indices

        def cost_of_gain(candidates: np.ndarray) -> np.ndarray:
            owner, position = row_entries(starts, candidates)
            now, kind = shares[terms[position]], objective.kind[terms[position]]
            then = now * projects.shares[candidates[owner]]
            avoided = weights[terms[position]] * (objective.share_left(now, kind) - objective.share_left(then, kind))
            gain = objective.annuity[candidates] * np.bincount(owner, avoided, len(candidates))
            gain -= objective.charge[candidates]
            return np.divide(projects.cost[candidates], gain, out=np.full(len(gain), np.inf), where=gain > 0)

        candidates = np.flatnonzero(
            projects.is_free & projects.is_open(selected) & (use <= np.maximum(left, 0)).all(axis=1)
        )
        queue = sorted(zip(cost_of_gain(candidates).tolist(), candidates.tolist(), strict=True))
        while queue and queue[0][0] < np.inf:
            _, project = heapq.heappop(queue)
            if projects.group[project] in taken or (use[project] > np.maximum(left, 0)).any():
                continue
            ratio = cost_of_gain(np.array([project]))[0]
            if queue and ratio > 1.01 * queue[0][0]:
                heapq.heappush(queue, (ratio, project))
            elif ratio < np.inf:
                selected[project], left = True, left - use[project]
                shares[terms[starts[project] : starts[project + 1]]] *= projects.shares[project]
                taken |= {projects.group[project]} - {-1}
        return selected
