"""The objective as a sum over small clusters of projects, with the exact worth of every option of each cluster.

An option is a subset of a cluster's projects. A project that overlaps many others, such as a programme for the whole
utility, is shared by several clusters, which must agree on it. A term that too many projects touch is crowded: it is
in no cluster, and each project is credited with the most that it could avoid there alone. So the options of a set
never add up to less than its worth, and without crowded terms they add up to exactly that.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from grid_resilience.analysis.plan.matching import batches, row_entries
from grid_resilience.analysis.plan.objective import Objective


class Limits(NamedTuple):
    merged: int  # the projects in a cluster that is made of several terms
    crowded: int  # a term that more projects touch is crowded
    options: int  # in all


# The first that the problem fits is taken.
LIMITS = (Limits(15, 15, 40_000), Limits(8, 12, 400_000), Limits(6, 8, 600_000), Limits(4, 6, 10**6), Limits(1, 1, 0))
# Each year multiplies the options, so clusters stay small.
LIMITS_BY_YEAR = (*(Limits(4, crowded, 500_000) for crowded in (15, 8, 6, 4)), Limits(1, 2, 10**6), Limits(1, 1, 0))
_MOST_PAIRS = 8_000_000  # of an option and a term of its cluster
_PAIRS_AT_ONCE = 400_000
_NARROW = 200  # terms; clusters merge only by way of a project that touches no more


@dataclass(frozen=True)
class Options:
    """A cluster's options are neighbours, with the cheapest first. Fixed projects are built, and in no option."""

    cluster: np.ndarray  # of each option
    starts: np.ndarray  # each cluster's first option
    holds: sparse.csr_array  # options by projects
    clusters_of: list[list[int]]  # for each project
    part: np.ndarray  # of a project's cost and charge, which each of its clusters bears
    use: np.ndarray  # options by rules
    full_use: np.ndarray  # with the whole of shared projects
    lacks_required: np.ndarray
    avoids: sparse.csr_array  # options by terms
    avoids_alone: sparse.csr_array  # projects by terms, for the crowded terms
    is_crowded: np.ndarray

    @cached_property
    def units(self) -> np.ndarray:
        """For each rule, the typical size of an option's use."""
        sums = np.abs(self.use).sum(axis=0)
        return np.where(sums > 0, sums, 1) / np.maximum(np.count_nonzero(self.use, axis=0), 1)

    def matching(self, selected: np.ndarray) -> np.ndarray:
        """The options that make up a set."""
        size = np.diff(self.holds.indptr)
        size = np.where(self.holds @ selected.astype(int) == size, size, -1)
        return np.flatnonzero(size == np.maximum.reduceat(size, self.starts)[self.cluster])

    def values(self, objective: Objective, weights: np.ndarray) -> tuple[np.ndarray, float]:
        """The worth of each option, and what the fixed projects add to any choice of options."""
        own = self.avoids_alone @ weights - objective.charge
        term, project = objective.entries
        is_fixed = objective.projects.is_fixed
        is_built = is_fixed[project] & ~self.is_crowded[term]
        base = weights @ objective.avoided(term[is_built], project[is_built], objective.kind) + own @ is_fixed
        return self.avoids @ weights + self.holds @ (self.part * own), float(base)


def list_options(objective: Objective, use: np.ndarray, limits: Sequence[Limits] = ()) -> Options:
    """`use` is that of the rules. A project that avoids nothing may yet be required, or help to meet a floor."""
    projects, years = objective.projects, objective.projects.years
    is_free = projects.is_free & (
        (np.diff(objective.touches.indptr) > 0) | projects.is_required | (use < 0).any(axis=0)
    )
    # In forming clusters, a project's build in the last year stands for them all.
    is_last = is_free & (np.arange(len(projects)) % years == years - 1)
    term, project = objective.entries
    free, group = project[is_last[project]].tolist(), projects.group.tolist()
    ends = np.r_[0, np.cumsum(np.bincount(term[is_last[project]], minlength=len(objective.kind)))]
    for limit in limits or (LIMITS if years == 1 else LIMITS_BY_YEAR):
        is_crowded = np.diff(ends) > limit.crowded
        sets = [frozenset(free[start:end] if end - start <= limit.crowded else ()) for start, end in pairwise(ends)]
        lasts, cluster_of_term = _clusters(sets, np.where(is_last, projects.group, -1), is_last, limit.merged)
        clusters = [[b for last in each for b in range(last - years + 1, last + 1) if is_free[b]] for each in lasts]
        rivals = [_rivals([group[member] for member in members]) for members in clusters]
        counts = np.array([min(math.prod(size + 1 for size in Counter(each).values()), 10**9) for each in rivals])
        pairs = years * counts[cluster_of_term[cluster_of_term >= 0]].sum()
        if counts.sum() <= limit.options and pairs <= _MOST_PAIRS:
            break

    subsets = list(map(_subsets, rivals))
    clusters_of: list[list[int]] = [[] for _ in range(len(projects))]
    for index, members in enumerate(clusters):
        for member in members:
            clusters_of[member].append(index)
    part = 1 / np.maximum([len(each) for each in clusters_of], 1)
    held = [np.array(members, np.int32)[each[1]] for members, each in zip(clusters, subsets, strict=True)]
    starts = np.r_[0, np.cumsum(np.concatenate([each[0] for each in subsets]))]
    holds = sparse.csr_array((np.ones(starts[-1], bool), np.concatenate(held), starts), (counts.sum(), len(projects)))
    cluster, cost = np.repeat(np.arange(len(clusters)), counts), holds @ (part * projects.cost)
    order = np.lexsort((cost, cluster))
    holds, first = holds[order], np.r_[0, np.cumsum(counts)]
    holds.sort_indices()
    term, project = term[is_crowded[term]], project[is_crowded[term]]
    alone = objective.annuity[project] * objective.most_avoided(project, objective.kind[term])
    required = holds @ projects.is_required.astype(int)
    return Options(
        cluster=cluster,
        starts=first[:-1],
        holds=holds,
        clusters_of=clusters_of,
        part=part,
        use=holds @ (part * use).T,
        full_use=holds @ use.T,
        lacks_required=required < np.maximum.reduceat(required, first[:-1])[cluster],
        avoids=_avoids(objective, holds, first, cluster_of_term),
        avoids_alone=sparse.csr_array((alone, (project, term)), objective.touches.shape),
        is_crowded=is_crowded,
    )


def _clusters(
    sets: list[frozenset[int]], group: np.ndarray, is_free: np.ndarray, most: int
) -> tuple[list[list[int]], np.ndarray]:
    """Puts each term's set of projects, and each group, whole into some cluster. The cluster of an empty set is -1."""
    rivals = defaultdict(set)
    for project in np.flatnonzero(group >= 0).tolist():
        rivals[group[project]].add(project)
    wanted = sorted({*sets, *map(frozenset, rivals.values())} - {frozenset()}, key=lambda each: sorted(each))
    width = np.bincount([project for each in wanted for project in each], minlength=len(group)).tolist()
    wanted += [frozenset([project]) for project in np.flatnonzero(is_free).tolist() if not width[project]]
    clusters: list[set[int]] = [set()]
    joined = [0]  # the cluster that each has become a part of
    near: dict[int, list[int]] = defaultdict(list)
    home = {}

    def root(index: int) -> int:
        while joined[index] != index:
            index = joined[index]
        return index

    for members in sorted(wanted, key=len, reverse=True):
        by_width = sorted(members, key=lambda project: (width[project], project))
        anchors = by_width[:1] + [project for project in by_width[1:] if width[project] <= _NARROW]
        own, index = set(members), len(clusters)
        for other in dict.fromkeys(root(each) for project in anchors for each in near[project][-8:]):
            if len(union := own | clusters[other]) <= max(most, len(own), len(clusters[other])):
                own, clusters[other], joined[other] = union, set(), index
        clusters.append(own)
        joined.append(index)
        home[members] = index
        for project in members:
            near[project].append(index)
    for index in reversed(range(len(joined))):
        joined[index] = joined[joined[index]]
    kept = {index: place for place, index in enumerate(dict.fromkeys(joined))}
    cluster_of_set = np.array([kept[joined[home[each]]] if each else -1 for each in sets], np.int64)
    return [sorted(clusters[index]) for index in kept], cluster_of_set


def _rivals(groups: list[int]) -> tuple[int, ...]:
    """For each project of a cluster, the place of the first in its group."""
    return tuple(place if group < 0 else groups.index(group) for place, group in enumerate(groups))


@cache
def _subsets(rivals: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    """Those with at most one of each group: the size of each, and their places one after another."""
    subsets: list[tuple[int, ...]] = [()]
    for group in set(rivals):
        places = [place for place, other in enumerate(rivals) if other == group]
        subsets += [(*subset, place) for subset in subsets for place in places]
    return np.array(list(map(len, subsets))), np.array([place for subset in subsets for place in subset], np.int64)


def _avoids(
    objective: Objective, holds: sparse.csr_array, first: np.ndarray, cluster_of_term: np.ndarray
) -> sparse.csr_array:
    """What each option avoids of each term of its cluster, beyond what the fixed projects do."""
    term, project = objective.entries
    is_fixed = objective.projects.is_fixed
    base = objective.avoided(term[is_fixed[project]], project[is_fixed[project]], objective.kind)
    terms = np.flatnonzero(cluster_of_term >= 0)
    parts = [sparse.csr_array((0, holds.shape[0]))]
    for batch in (
        batches(np.diff(first)[cluster_of_term[terms]], _PAIRS_AT_ONCE // objective.projects.years)
        if len(terms)
        else ()
    ):
        owner, option = row_entries(first, cluster_of_term[terms[batch]])
        pair, position = row_entries(objective.touched_by.indptr, of_pair := terms[batch][owner])
        is_built = is_fixed[project[position]] | holds[option[pair], project[position]]
        avoided = objective.avoided(pair[is_built], project[position[is_built]], objective.kind[of_pair])
        parts.append(sparse.csr_array((avoided - base[of_pair], (owner, option)), (len(batch), holds.shape[0])))
    found = sparse.csr_array(sparse.vstack(parts).T)
    found.eliminate_zeros()
    return sparse.csr_array((found.data, terms[found.indices], found.indptr), (holds.shape[0], len(objective.kind)))
