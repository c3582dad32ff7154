"""Splits a super event by time and place in 64 repeats at once, by the rule and with the tree of linking.py.

The open outages of a box narrower than the distance are one event in every repeat. So a newcomer searches such a
box only in the repeats in which it is not yet joined to one of them, and one walk of the tree serves all the repeats.
"""

from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.compiled import kernel, kernel_part
from grid_resilience.analysis.kernels.draws import BATCH_SIZE, has_repeat, lowest_repeat, repeat_bit
from grid_resilience.analysis.kernels.linking import PlaceIndex
from grid_resilience.analysis.kernels.one_repeat import REMOVED

_OUTSIDE = -1


class PlaceSweep(NamedTuple):
    """The tree, and room for one sweep through the events in order."""

    tree: PlaceIndex
    open_until: np.ndarray  # for each node
    last_open: np.ndarray  # for each node, the outage that is open until then
    leader: np.ndarray  # for each outage of an event and repeat, an earlier outage of its piece; itself for the first
    stack: np.ndarray

    @classmethod
    def of(cls, tree: PlaceIndex, largest_event: int) -> "PlaceSweep":
        nodes = len(tree.low)
        leader = np.empty((largest_event, BATCH_SIZE), np.int32)
        return cls(tree, np.full(nodes, -1), np.zeros(nodes, np.int64), leader, np.empty(128, np.int64))


@kernel
def link_batch(sweep: PlaceSweep, kept: np.ndarray, first: int, stop: int) -> np.uint64:
    """Writes `sweep.leader` for the event of the outages `first:stop`. Returns the repeats in which it splits."""
    tree, open_until, last_open, leader, stack = sweep
    starts, ends, points, leaf, root, members, low, high, is_narrow, reach = tree
    leaves = len(members)
    for outage in range(first, stop):
        for repeat in range(BATCH_SIZE):
            leader[outage - first, repeat] = outage - first
        x, y, z = points[outage, 0], points[outage, 1], points[outage, 2]
        if not kept[outage] or np.isnan(x):
            continue
        stack[0], depth, narrow_depth, unlinked = root[outage], int(outage > first), _OUTSIDE, kept[outage]
        while depth:
            depth -= 1
            node = stack[depth]
            if depth < narrow_depth:
                narrow_depth, unlinked = _OUTSIDE, kept[outage]
            if not unlinked or open_until[node] < starts[outage]:
                continue
            gap = (
                max(low[node, 0] - x, x - high[node, 0], 0.0) ** 2
                + max(low[node, 1] - y, y - high[node, 1], 0.0) ** 2
                + max(low[node, 2] - z, z - high[node, 2], 0.0) ** 2
            )
            if gap > reach:
                continue
            other = last_open[node]
            # Any open outage of a narrow box stands for them all. That of the node above has been tried.
            is_new = is_narrow[node] if narrow_depth == _OUTSIDE else other != last_open[node >> 1]
            if is_new:
                narrow_depth = depth if narrow_depth == _OUTSIDE else narrow_depth
                unlinked &= ~_repeats_joined(leader, outage - first, other - first, unlinked & kept[other])
            if node < leaves:
                stack[depth], stack[depth + 1] = 2 * node, 2 * node + 1
                depth += 2
                continue
            for place in range(members.shape[1]):
                other = members[node - leaves, place]
                if other >= outage or ends[other] < starts[outage] or not unlinked & kept[other]:
                    continue
                if (points[other, 0] - x) ** 2 + (points[other, 1] - y) ** 2 + (points[other, 2] - z) ** 2 <= reach:
                    _join(leader, outage - first, other - first, unlinked & kept[other])
                    if narrow_depth != _OUTSIDE:
                        unlinked &= ~kept[other]
        node = leaf[outage]
        while node >= root[outage] and open_until[node] < ends[outage]:
            open_until[node], last_open[node] = ends[outage], outage
            node >>= 1
    return _repeats_split(leader, kept[first:stop])


@kernel
def number_pieces(leader: np.ndarray, kept: np.ndarray, repeat: int, piece_of: np.ndarray) -> int:
    """As one_repeat.split_by_time does."""
    pieces = 0
    for outage in range(len(kept)):
        if not has_repeat(kept[outage], repeat):
            piece_of[outage] = REMOVED
        elif leader[outage, repeat] == outage:
            piece_of[outage] = pieces
            pieces += 1
        else:
            piece_of[outage] = piece_of[leader[outage, repeat]]
    return pieces


@kernel_part()
def _join(leader: np.ndarray, newest: int, other: int, repeats: np.uint64) -> None:
    """Union-find. Mostly the newest outage has no piece yet or the same leader, which vectors settle."""
    apart = np.uint64(0)
    for repeat in range(BATCH_SIZE):
        mine, theirs = leader[newest, repeat], leader[other, repeat]
        mine = theirs if has_repeat(repeats, repeat) & (mine == newest) else mine
        leader[newest, repeat] = mine
        apart |= repeat_bit(repeat, mine != theirs)
    apart &= repeats
    while apart:
        repeat = lowest_repeat(apart)
        apart &= apart - np.uint64(1)
        mine, theirs = _first_of(leader, newest, repeat), _first_of(leader, other, repeat)
        leader[mine, repeat] = leader[theirs, repeat] = leader[newest, repeat] = leader[other, repeat] = min(
            mine, theirs
        )


@kernel_part()
def _repeats_joined(leader: np.ndarray, newest: int, other: int, repeats: np.uint64) -> np.uint64:
    """Those of `repeats` in which two outages are of one piece."""
    same = alone = np.uint64(0)
    for repeat in range(BATCH_SIZE):
        same |= repeat_bit(repeat, leader[newest, repeat] == leader[other, repeat])
        alone |= repeat_bit(repeat, leader[newest, repeat] == newest)
    in_doubt = repeats & ~same & ~alone
    while in_doubt:
        repeat = lowest_repeat(in_doubt)
        in_doubt &= in_doubt - np.uint64(1)
        same |= repeat_bit(repeat, _first_of(leader, newest, repeat) == _first_of(leader, other, repeat))
    return same & repeats


@kernel_part()
def _first_of(leader: np.ndarray, outage: int, repeat: int) -> int:
    while leader[outage, repeat] != outage:
        leader[outage, repeat] = leader[leader[outage, repeat], repeat]
        outage = leader[outage, repeat]
    return outage


@kernel_part()
def _repeats_split(leader: np.ndarray, kept: np.ndarray) -> np.uint64:
    with_one = with_two = np.uint64(0)
    for outage in range(len(kept)):
        leads = np.uint64(0)
        for repeat in range(BATCH_SIZE):
            leads |= repeat_bit(repeat, leader[outage, repeat] == outage)
        with_two |= with_one & leads & kept[outage]
        with_one |= leads & kept[outage]
    return with_two
