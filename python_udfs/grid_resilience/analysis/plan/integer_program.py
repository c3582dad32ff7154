"""The choice as a mixed-integer program for SciPy's `milp`.

There is a binary x for each project, and a y for each option. A cluster's y add up to 1, and those that hold a project
to its x. A crowded term is a chain in each slice of time: z is the share left when a project's turn comes, if it is
built, and else 0. Each budget and limit is a row on the x.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from grid_resilience.analysis.plan.objective import Objective
from grid_resilience.analysis.plan.options import Options
from grid_resilience.analysis.plan.rules import Rules
from grid_resilience.analysis.plan.solver import Effort, Program, solve


def solve_program(
    objective: Objective, options: Options, weights: np.ndarray, listed: np.ndarray, rules: Rules, effort: Effort
) -> tuple[np.ndarray, float] | None:
    """The best set that the `listed` options make, and a bound on the worth of any. None if none was found."""
    projects, (term, project) = objective.projects, objective.entries
    entry = np.flatnonzero(options.is_crowded[term] & (weights[term] > 0))
    if 2 * len(entry) > effort.variables:
        return None
    in_slice, link = np.nonzero(objective.slices[:, project[entry]])
    chained_term, chained = term[entry[link]], project[entry[link]]
    is_open = np.bincount(options.cluster[listed])[options.cluster[listed]] > 1
    if is_open.sum() + 2 * len(chained) > effort.variables:
        return None
    settled, listed = listed[~is_open], listed[is_open]
    lowest = projects.is_fixed | (options.holds[settled].sum(axis=0) > 0)
    holds = options.holds[listed]
    xs = np.union1d(holds.indices, chained)
    if not len(xs):
        return lowest, objective.value(lowest, weights)
    is_fixed_out = np.zeros(len(projects), bool)
    is_settled = np.isin(np.arange(len(options.starts)), options.cluster[settled])
    is_fixed_out[xs] = [not lowest[x] and is_settled[options.clusters_of[x]].any() for x in xs]
    highest = lowest | (~is_fixed_out & (holds.sum(axis=0) > 0))
    built = lowest & ~np.isin(np.arange(len(projects)), xs)

    is_base = projects.is_fixed[project] & ~options.is_crowded[term]
    base = weights @ objective.avoided(term[is_base], project[is_base], objective.kind)
    base += (options.avoids[settled] @ weights).sum() - objective.charge @ built
    avoided = objective.most_avoided(chained, objective.kind[chained_term])
    worth = np.r_[
        -objective.charge[xs],
        options.avoids[listed] @ weights,
        weights[chained_term] * objective.slices[in_slice, chained] * avoided,
        np.zeros(len(chained)),
    ]
    others = np.zeros(len(worth) - len(xs))
    chains = _chains(in_slice * len(weights) + chained_term, np.searchsorted(xs, chained), avoided, len(worth))
    program = Program(
        worth,
        (rules.use * highest)[:, xs],
        rules.lenient - rules.use @ built,
        Bounds(np.r_[lowest[xs], others], np.r_[highest[xs], others + 1]),
        [_one_option_each(options, listed, xs, len(worth)), chains],
    )
    if not (solved := solve(program, effort)):
        return None
    built[xs] = solved[0]
    return built, base + solved[1]


def _one_option_each(options: Options, listed: np.ndarray, xs: np.ndarray, width: int) -> LinearConstraint:
    clusters, cluster = np.unique(options.cluster[listed], return_inverse=True)
    option, project = options.holds[listed].nonzero()
    place = {each: index for index, each in enumerate(clusters.tolist())}
    slots = np.array(
        sorted(
            place[each] * len(xs) + x for x in range(len(xs)) for each in options.clusters_of[xs[x]] if each in place
        ),
        np.int64,
    )
    slot = np.searchsorted(slots, cluster[option] * len(xs) + np.searchsorted(xs, project))
    entries = [
        (cluster, len(xs) + np.arange(len(listed)), 1),
        (len(clusters) + slot, len(xs) + option, 1),
        (len(clusters) + np.arange(len(slots)), slots % len(xs), -1),
    ]
    sums = np.r_[np.ones(len(clusters)), np.zeros(len(slots))]
    return LinearConstraint(_matrix(entries, len(sums), width), sums, sums)


def _chains(term: np.ndarray, x: np.ndarray, avoided: np.ndarray, width: int) -> LinearConstraint:
    """With r the share that is left before a project: z ≤ x, z ≤ r, and the next r is r - z times what it avoids."""
    count, link = len(term), np.arange(len(term))
    z, r = width - 2 * count + link, width - count + link
    later = link[1:][term[1:] == term[:-1]]
    entries = [
        (link, z, 1),
        (link, x, -1),
        (count + link, z, 1),
        (count + link, r, -1),
        (2 * count + later, r[later], 1),
        (2 * count + later, r[later - 1], -1),
        (2 * count + later, z[later - 1], avoided[later - 1]),
    ]
    return LinearConstraint(_matrix(entries, 3 * count, width), ub=0)


def _matrix(entries: list, height: int, width: int) -> sparse.csr_array:
    """From groups of rows, columns and values."""
    row, column, value = map(np.concatenate, zip(*(np.broadcast_arrays(*each) for each in entries), strict=True))
    return sparse.csr_array((value.astype(float), (row, column)), (height, width))
