"""The metrics of one super event in 64 repeats at once.

Every loop over repeats is free of jumps and works on one record, so the compiler turns it into vector instructions.
Where a repeat needs more than one pass in order of start can give, the caller is told to use one_repeat.py for it.
"""

import numpy as np

from grid_resilience.analysis.kernels import metrics
from grid_resilience.analysis.kernels.compiled import kernel_part
from grid_resilience.analysis.kernels.draws import BATCH_SIZE, has_repeat, lowest_repeat, repeat_bit
from grid_resilience.analysis.kernels.metrics import Restoration, levers_for, mean_customers, moved_restore

_OPEN_PIECE = ("size", "first_start", "last_start", "first_restore", "last_restore", "linked_until")
_CLOSED_PIECES = ("covered_until", "restoring_from", "restoring_until")
_LOOK_BACK = 12
STATE = np.dtype(
    metrics.MEASURED + [(name, "f8", BATCH_SIZE) for name in (*_OPEN_PIECE, *_CLOSED_PIECES, "old_first_restore")]
)


@kernel_part()
def measure_batch(outages: np.ndarray, kept: np.ndarray, restoration: Restoration, state: np.void) -> np.uint64:
    """Writes `state["values"]`, splitting by time. Returns the repeats whose values do not hold."""
    _clear(state)
    is_faster = restoration.faster_factor < 1
    if is_faster:
        _find_first_restore(outages, kept, state)
    begun = split = out_of_order = np.uint64(0)
    for index in range(len(outages)):
        outage, word = outages[index], kept[index]
        ended = _repeats_ended(outages, kept, index, begun & word, state)
        begun |= word
        split |= ended
        while ended:
            repeat = lowest_repeat(ended)
            out_of_order |= _close_piece(state, repeat)
            _open_piece(state, repeat)
            ended &= ended - np.uint64(1)
        earlier, factor = levers_for(restoration, index)
        # Two calls, so that the compiler makes a copy without the arithmetic of moving a restore.
        if earlier > 0 or factor < 1:
            _add_outage(state, outage, word, earlier, factor)
        else:
            _add_outage(state, outage, word, 0.0, 1.0)
    out_of_order |= _close_all(state)
    for repeat in range(BATCH_SIZE):
        metrics.take_means(state, repeat)
    # Faster restoration counts from the first restore of each piece, which is known here only if there is one piece.
    return split if is_faster else out_of_order


@kernel_part()
def measure_all_or_nothing(event: np.void, kept: np.uint64, state: np.void) -> None:
    """For an event of one outage whose restore stays. Half of all events are such, and need no arithmetic."""
    for metric in range(metrics.METRIC_COUNT):
        base = event["base"][metric]
        for repeat in range(BATCH_SIZE):
            state["values"][metric, repeat] = base if has_repeat(kept, repeat) else 0.0


@kernel_part()
def _clear(state: np.void) -> None:
    for metric in range(metrics.METRIC_COUNT):
        for repeat in range(BATCH_SIZE):
            state["values"][metric, repeat] = 0
    for repeat in range(BATCH_SIZE):
        state["size"][repeat] = state["pieces"][repeat] = 0
        state["with_restore_rate"][repeat] = state["with_outage_rate"][repeat] = 0
        state["first_start"][repeat] = state["first_restore"][repeat] = np.inf
        state["last_restore"][repeat] = state["linked_until"][repeat] = -np.inf
        state["covered_until"][repeat] = state["restoring_from"][repeat] = state["restoring_until"][repeat] = -np.inf


@kernel_part()
def _find_first_restore(outages: np.ndarray, kept: np.ndarray, state: np.void) -> None:
    for repeat in range(BATCH_SIZE):
        state["old_first_restore"][repeat] = np.inf
    for index in range(len(outages)):
        restore, word = outages[index]["restore"], kept[index]
        for repeat in range(BATCH_SIZE):
            if has_repeat(word, repeat):
                state["old_first_restore"][repeat] = min(state["old_first_restore"][repeat], restore)


@kernel_part(forceinline=True)
def _repeats_ended(outages: np.ndarray, kept: np.ndarray, index: int, repeats: np.uint64, state: np.void) -> np.uint64:
    """Those of `repeats` in which nothing is open when this outage starts. The last few outages mostly settle it."""
    start = outages[index]["start"]
    for before in range(index - 1, max(index - _LOOK_BACK, 0) - 1, -1):
        if outages[before]["link_until"] >= start:
            repeats &= ~kept[before]
            if not repeats:
                return repeats
    if index <= _LOOK_BACK:
        return repeats
    ended = np.uint64(0)
    for repeat in range(BATCH_SIZE):
        ended |= repeat_bit(repeat, state["linked_until"][repeat] < start)
    return ended & repeats


@kernel_part(forceinline=True)
def _add_outage(state: np.void, outage: np.void, kept: np.uint64, earlier: float, factor: float) -> None:
    start, old_restore, link_until = outage["start"], outage["restore"], outage["link_until"]
    customer_seconds, out_at_a_time = outage["customer_seconds"], mean_customers(outage)
    customers, price = outage["customers"], outage["cost_per_customer_hour"]
    for repeat in range(BATCH_SIZE):
        if has_repeat(kept, repeat):
            restore, seconds = old_restore, customer_seconds
            if earlier > 0 or factor < 1:
                restore = moved_restore(start, old_restore, state["old_first_restore"][repeat], earlier, factor)
                seconds -= (old_restore - restore) * out_at_a_time
            metrics.add_outage(state, repeat, restore - start, customers, seconds, price)
            state["size"][repeat] += 1
            state["first_start"][repeat] = min(state["first_start"][repeat], start)
            state["last_start"][repeat] = start
            state["first_restore"][repeat] = min(state["first_restore"][repeat], restore)
            state["last_restore"][repeat] = max(state["last_restore"][repeat], restore)
            state["linked_until"][repeat] = max(state["linked_until"][repeat], link_until)


@kernel_part()
def _close_all(state: np.void) -> np.uint64:
    out_of_order = np.uint64(0)
    for repeat in range(BATCH_SIZE):
        if state["size"][repeat] > 0:
            out_of_order |= _close_piece(state, repeat)
    return out_of_order


# The loop of _close_all runs on vectors only if this is compiled into it.
@kernel_part(forceinline=True)
def _close_piece(state: np.void, repeat: int) -> np.uint64:
    """Adds the open piece to the values. Gives the repeat's bit if it began restoring before an earlier piece."""
    first_start, last_start = state["first_start"][repeat], state["last_start"][repeat]
    first_restore, last_restore = state["first_restore"][repeat], state["last_restore"][repeat]
    restoring_from, restoring_until = state["restoring_from"][repeat], state["restoring_until"][repeat]
    times = first_start, last_start, first_restore, last_restore
    metrics.add_piece(state, repeat, state["size"][repeat], times, state["covered_until"][repeat])
    metrics.add_restoring(state, repeat, first_restore, last_restore, restoring_until)
    return repeat_bit(repeat, (last_restore > first_restore) & (first_restore < restoring_from))


@kernel_part()
def _open_piece(state: np.void, repeat: int) -> None:
    """Notes what the closed piece covers, and clears its place for the next."""
    first_restore, last_restore = state["first_restore"][repeat], state["last_restore"][repeat]
    state["covered_until"][repeat] = max(state["covered_until"][repeat], last_restore)
    if last_restore > first_restore:
        if first_restore > state["restoring_until"][repeat]:
            state["restoring_from"][repeat] = first_restore
        state["restoring_until"][repeat] = max(state["restoring_until"][repeat], last_restore)
    state["size"][repeat] = 0
    state["first_start"][repeat] = state["first_restore"][repeat] = np.inf
    state["last_restore"][repeat] = -np.inf
