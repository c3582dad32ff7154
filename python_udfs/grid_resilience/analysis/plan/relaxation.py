"""Good sets and a proven bound, fast, by putting a price on money (Lagrangian relaxation).

At any price, no set within the budget is worth more than the price of the budget plus each cluster's best option net
of the price of its cost. That stays so when worth is moved between the clusters that share a project.
"""

from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.plan.many_rules import find_prices, meet_rules
from grid_resilience.analysis.plan.matching import row_entries
from grid_resilience.analysis.plan.options import Options

_MOST_STEPS = 60


class Relaxed(NamedTuple):
    choice: np.ndarray  # an option of each cluster. Clusters may differ on a shared project.
    bound: float
    prices: np.ndarray  # of the rules


def best_options(options: Options, score: np.ndarray) -> np.ndarray:
    """The cheapest of each cluster's options with the highest score."""
    tops = np.flatnonzero(score == np.maximum.reduceat(score, options.starts)[options.cluster])
    return tops[np.diff(options.cluster[tops], prepend=-1) > 0]


def relax(options: Options, values: np.ndarray, spare: np.ndarray, start: np.ndarray | None = None) -> Relaxed:
    """At the prices that give the lowest bound, which may lie near `start`. Options worth minus infinity are barred."""
    if len(spare) == 1:
        return _relax_budget(options, values, spare[0])
    prices = find_prices(options, values, spare, start)
    score = values - options.use @ prices
    choice = best_options(options, score)
    return Relaxed(choice, score[choice].sum() + prices @ spare, prices)


def rounded(options: Options, values: np.ndarray, relaxed: Relaxed, spare: np.ndarray) -> np.ndarray:
    """An option of each cluster, near the relaxation's."""
    if len(spare) == 1:
        return _spend_the_rest(options, values, relaxed.choice, spare[0])
    return meet_rules(options, values, relaxed.prices, relaxed.choice, spare)


def _relax_budget(options: Options, values: np.ndarray, budget: float) -> Relaxed:
    """A lone price is found exactly, with a choice that is within the budget."""
    cost = options.use[:, 0]
    under, over = best_options(options, np.isfinite(values)), best_options(options, values)
    if cost[over].sum() <= budget:
        return Relaxed(over, values[over].sum(), np.zeros(1))
    price, bound = 0.0, values[over].sum()
    for _ in range(_MOST_STEPS if cost[under].sum() <= budget else 0):
        price = max((values[over].sum() - values[under].sum()) / (cost[over].sum() - cost[under].sum()), 0)
        score = values - price * cost
        choice = best_options(options, score)
        bound = score[choice].sum() + price * budget
        if score[choice].sum() <= score[under].sum() + 1e-12 * abs(bound):
            break
        under, over = (choice, over) if cost[choice].sum() <= budget else (under, choice)
    return Relaxed(under, bound, np.array([price]))


def _spend_the_rest(options: Options, values: np.ndarray, choice: np.ndarray, budget: float) -> np.ndarray:
    """Moves clusters to better options while money is left, those that give the most for it first."""
    choice, open_options, cost = choice.copy(), np.arange(len(values)), options.use[:, 0]
    for _ in range(_MOST_STEPS):
        left, now = budget - cost[choice].sum(), choice[options.cluster[open_options]]
        gain, extra = values[open_options] - values[now], cost[open_options] - cost[now]
        fits = np.flatnonzero((gain > 0) & (extra <= left))
        if not len(fits):
            break
        fits = fits[np.argsort(extra[fits] / gain[fits], kind="stable")]
        moves = fits[np.sort(np.unique(options.cluster[open_options[fits]], return_index=True)[1])]
        moved = open_options[moves[np.cumsum(extra[moves]) <= left]]
        choice[options.cluster[moved]], open_options = moved, open_options[fits]
    return choice


class Sharing:
    """Some shared projects, of which no two are in one cluster, so that they can be settled at once."""

    def __init__(self, options: Options, projects: list[int]) -> None:
        self.projects = np.array(projects)
        clusters = np.concatenate([options.clusters_of[project] for project in projects])
        self._counts = np.array([len(options.clusters_of[project]) for project in projects])
        self._owner = np.repeat(np.arange(len(projects)), self._counts)
        slot, option = row_entries(np.r_[options.starts, len(options.cluster)], clusters)
        # Each cluster's options without its project, and then those with it.
        half = 2 * slot + options.holds[option, self.projects[self._owner[slot]]]
        self._options = option[np.argsort(half, kind="stable")]
        self._sizes = np.bincount(half)
        self._starts = np.cumsum(self._sizes) - self._sizes

    def gains(self, score: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What building each project adds to the best score of each of its clusters, and of all of them."""
        best = np.maximum.reduceat(score[self._options], self._starts)
        each = best[1::2] - best[::2]
        return each, np.bincount(self._owner, each)

    def even_out(self, score: np.ndarray) -> None:
        """Moves worth between clusters until a project gains each the same, which never raises the bound."""
        each, total = self.gains(score)
        moved = np.zeros(len(self._sizes))
        moved[1::2] = np.where(np.isfinite(total), total / self._counts, np.nan)[self._owner] - each
        score[self._options] += np.repeat(np.nan_to_num(moved, nan=0), self._sizes)

    def settle(self, score: np.ndarray, is_built: np.ndarray) -> None:
        """Bars the options that differ."""
        is_barred = np.column_stack([is_built[self._owner], ~is_built[self._owner]]).ravel()
        score[self._options[np.repeat(is_barred, self._sizes)]] = -np.inf


def find_sharings(options: Options) -> list[Sharing]:
    """The most widely shared projects come first."""
    rounds: list[list[int]] = []
    taken = [0] * len(options.starts)  # for each cluster, a bit for each round that has one of its projects
    shared = [project for project, clusters in enumerate(options.clusters_of) if len(clusters) > 1]
    for project in sorted(shared, key=lambda project: -len(options.clusters_of[project])):
        used = 0
        for cluster in options.clusters_of[project]:
            used |= taken[cluster]
        first_free = (~used & (used + 1)).bit_length() - 1
        if first_free == len(rounds):
            rounds.append([])
        rounds[first_free].append(project)
        for cluster in options.clusters_of[project]:
            taken[cluster] |= 1 << first_free
    return [Sharing(options, projects) for projects in rounds]


def settle_shared(
    sharings: list[Sharing], score: np.ndarray, cost: np.ndarray, use: np.ndarray, spare: np.ndarray
) -> np.ndarray:
    """Builds each shared project that gains and fits under these ceilings. Returns which options agree with that."""
    score = score.copy()
    for sharing in sharings:
        gain, own_cost, own_use = sharing.gains(score)[1], cost[sharing.projects], use[:, sharing.projects].T
        gaining = np.flatnonzero((gain > 0) & (own_use <= spare).all(axis=1))
        gaining = gaining[np.argsort(own_cost[gaining] / gain[gaining], kind="stable")]
        is_built = np.zeros(len(gain), bool)
        is_built[gaining[(np.cumsum(own_use[gaining], axis=0) <= spare).all(axis=1)]] = True
        spare = spare - is_built @ own_use
        sharing.settle(score, is_built)
    return np.isfinite(score)
