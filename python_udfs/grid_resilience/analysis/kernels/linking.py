"""Events by time and place: outages are linked when their spans overlap or touch and they lie within a distance.

The outages are swept in order of start through a tree of bounding boxes. All the open outages of a box that is
narrower than the distance are already one event, so a newcomer needs one link to that box, not one to each of them.
That keeps a hurricane's cost in proportion to its outages and not to their pairs.
"""

from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.compiled import kernel

LEAF_SIZE = 8
_NEVER = np.iinfo(np.int64).min


class PlaceIndex(NamedTuple):
    """Outages in order of start, and a binary tree over them in which node `k` has the children `2k` and `2k + 1`."""

    starts: np.ndarray
    ends: np.ndarray
    points: np.ndarray  # on the unit sphere; NaN without a location
    leaf: np.ndarray  # the node that holds each outage
    root: np.ndarray  # the lowest node that holds all the outages that time alone would link with it
    members: np.ndarray  # the outages of each leaf; the number of outages marks an empty place
    low: np.ndarray
    high: np.ndarray
    is_narrow: np.ndarray
    reach: float  # the squared chord of the distance


@kernel
def hilbert_order(north: np.ndarray, east: np.ndarray) -> np.ndarray:
    """The distance along a Hilbert curve, which never jumps, so any run of outages in this order has a tight box."""
    keys, steps = np.zeros(len(north), np.int64), (2**24 - 1) / (2 * np.pi)
    for outage in range(len(keys)):
        if np.isnan(north[outage] + east[outage]):
            continue
        x, y, key = int((north[outage] + np.pi) * steps), int((east[outage] + np.pi) * steps), 0
        for bit in range(23, -1, -1):
            right, up = x >> bit & 1, y >> bit & 1
            key = key << 2 | (3 * right ^ up)
            # The curve is transposed in the lower quadrants, and in the right one of them mirrored too.
            flip = ((x ^ y) ^ -right) & (up - 1)
            x, y = x ^ flip, y ^ flip
        keys[outage] = key
    return keys


@kernel
def _first_of(first: np.ndarray, outage: int) -> int:
    while first[outage] != outage:
        first[outage] = first[first[outage]]
        outage = first[outage]
    return outage


@kernel
def link_by_place(index: PlaceIndex, kept: np.ndarray) -> np.ndarray:
    """For each outage, the position of the first outage of its event among those `kept`; -1 when it is not kept."""
    starts, ends, points, leaf, root, members, low, high, is_narrow, reach = index
    leaves = len(members)
    first = np.full(len(starts), -1)
    open_until = np.full(2 * leaves, _NEVER)
    last_open = np.zeros(2 * leaves, np.int64)
    stack = np.empty(128, np.int64)
    for outage in range(len(starts)):
        if not kept[outage]:
            continue
        first[outage] = mine = outage
        x, y, z = points[outage, 0], points[outage, 1], points[outage, 2]
        if np.isnan(x):
            continue
        stack[0], depth = root[outage], 1
        while depth:
            depth -= 1
            node = stack[depth]
            if open_until[node] < starts[outage]:
                continue
            gap = (
                max(low[node, 0] - x, x - high[node, 0], 0.0) ** 2
                + max(low[node, 1] - y, y - high[node, 1], 0.0) ** 2
                + max(low[node, 2] - z, z - high[node, 2], 0.0) ** 2
            )
            if gap > reach or (is_narrow[node] and _first_of(first, last_open[node]) == mine):
                continue
            if node < leaves:
                stack[depth], stack[depth + 1] = 2 * node, 2 * node + 1
                depth += 2
                continue
            for place in range(LEAF_SIZE):
                other = members[node - leaves, place]
                if other >= outage or not kept[other] or ends[other] < starts[outage]:
                    continue
                if (points[other, 0] - x) ** 2 + (points[other, 1] - y) ** 2 + (points[other, 2] - z) ** 2 <= reach:
                    theirs = _first_of(first, other)
                    first[mine] = first[theirs] = min(mine, theirs)
                    mine = first[mine]
        node = leaf[outage]
        while node >= root[outage] and open_until[node] < ends[outage]:
            open_until[node], last_open[node] = ends[outage], outage
            node >>= 1
    for outage in range(len(starts)):
        if kept[outage]:
            first[outage] = first[first[outage]]
    return first
