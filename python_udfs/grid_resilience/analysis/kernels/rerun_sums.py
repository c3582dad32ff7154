"""Reruns every event of an area for up to 64 repeats, and adds up how each differs from history."""

from typing import Any

import numpy as np

from grid_resilience.analysis.kernels.batch_of_repeats import STATE, measure_all_or_nothing, measure_batch
from grid_resilience.analysis.kernels.compiled import kernel, kernel_part
from grid_resilience.analysis.kernels.draws import ALL_REPEATS, BATCH_SIZE, has_repeat
from grid_resilience.analysis.kernels.linking import PlaceIndex
from grid_resilience.analysis.kernels.metrics import (
    COST,
    CUSTOMER_TIME,
    METRIC_COUNT,
    RATES,
    SIZE,
    SIZE_CLASSES,
    Restoration,
)
from grid_resilience.analysis.kernels.one_repeat import PIECE, measure_pieces, split_by_time
from grid_resilience.analysis.kernels.split_by_place import PlaceSweep, link_batch, number_pieces

# The rows of a tail: the change in the number of large events, that in the sum of their log excesses, and scratch.
_LARGE_EVENTS, _LOG_EXCESS, _PRODUCT = range(3)
_BY_CLASS = (len(SIZE_CLASSES), METRIC_COUNT, BATCH_SIZE)

# Sums over the events, for each repeat. They hold changes, so that what a rerun leaves alone adds exactly 0.
REPEAT_SUMS = np.dtype(
    [
        ("change", "f8", _BY_CLASS),
        ("relative_change", "f8", _BY_CLASS),
        ("rates_lost", "f8", _BY_CLASS),  # events that had a rate and are left with none
        ("events_lost", "f8", BATCH_SIZE),
        ("cost_tail", "f8", (3, BATCH_SIZE)),
        ("minutes_tail", "f8", (3, BATCH_SIZE)),
    ]
)

# Sums over the repeats, for each event.
EVENT_SUMS = np.dtype([("change", "f8", METRIC_COUNT), ("rates_lost", "i4", len(RATES)), ("lost", "f8")])


@kernel
def measure_history(outages: np.ndarray, events: np.ndarray) -> None:
    """Writes each event's `base`."""
    one_piece = np.zeros(len(outages), np.int32)
    unmoved = Restoration(np.zeros(len(outages), np.bool_), 0.0, 1.0, False)
    pieces, states = np.empty(1, PIECE), np.empty(1, STATE)
    repeat: Any = np.int64(0)  # for a plain 0, numba would compile another copy of measure_pieces
    for event in events:
        first, stop = event["first"], event["stop"]
        measure_pieces(outages[first:stop], one_piece[first:stop], unmoved, pieces, states[0], repeat)
        for metric in range(METRIC_COUNT):
            event["base"][metric] = states[0]["values"][metric, repeat]


class VectorisedRepeats:
    """Room for the kernels, and the sums for each event over the repeats so far."""

    def __init__(self, outages: np.ndarray, events: np.ndarray, places: PlaceIndex | None) -> None:
        largest = int((events["stop"] - events["first"]).max(initial=1))
        self._outages, self._events = outages, events
        self._sweep = PlaceSweep.of(places, largest) if places else None
        self._room = _aligned(STATE), np.empty(largest, PIECE), np.empty(largest, np.int32)
        self.event_sums = np.zeros(len(events), EVENT_SUMS)

    def add(self, kept: np.ndarray, repeats: int, restoration: Restoration) -> np.void:
        """Reruns this many repeats of the batch `kept`, and returns their REPEAT_SUMS."""
        sums = _aligned(REPEAT_SUMS)
        sums["cost_tail"][:, _PRODUCT] = sums["minutes_tail"][:, _PRODUCT] = 1
        if self._sweep:
            self._sweep.open_until.fill(-1)
        _rerun_batch(
            self._outages, self._events, kept, repeats, restoration, self._sweep, self._room, sums, self.event_sums
        )
        return sums[0]


def _aligned(record: np.dtype) -> np.ndarray:
    """One zeroed record that starts on a cache line, so that no vector straddles two."""
    memory = np.zeros(record.itemsize + 64, np.uint8)
    offset = -memory.ctypes.data % 64
    return memory[offset : offset + record.itemsize].view(record)


@kernel
def _rerun_batch(*arguments: Any) -> None:
    _rerun_events(*arguments)


@kernel_part()
def _rerun_events(
    all_outages: np.ndarray,
    events: np.ndarray,
    all_kept: np.ndarray,
    repeats: int,
    all_restoration: Restoration,
    sweep: PlaceSweep | None,
    room: tuple[np.ndarray, ...],
    repeat_sums: np.ndarray,
    event_sums: np.ndarray,
) -> None:
    states, pieces, piece_of = room
    state, sums = states[0], repeat_sums[0]
    in_scope, earlier, factor, is_scaled = all_restoration
    for index in range(len(events)):
        event = events[index]
        first, stop = event["first"], event["stop"]
        outages, kept = all_outages[first:stop], all_kept[first:stop]
        restoration = Restoration(in_scope[first:stop], earlier, factor, is_scaled)
        has_removals, is_moved = _changes(kept, restoration)
        if not (has_removals or is_moved):
            continue
        if len(outages) == 1 and not is_moved:
            measure_all_or_nothing(event, kept[0], state)
            one_by_one = np.uint64(0)
        else:
            one_by_one = measure_batch(outages, kept, restoration, state) if repeats > 1 else ALL_REPEATS
            if sweep is not None and has_removals:
                one_by_one |= link_batch(sweep, all_kept, first, stop)
        for repeat in range(repeats if one_by_one else 0):
            if has_repeat(one_by_one, repeat):
                if sweep is not None and has_removals:
                    count = number_pieces(sweep.leader, kept, repeat, piece_of)
                else:
                    count = split_by_time(outages, kept, repeat, piece_of)
                measure_pieces(outages, piece_of, restoration, pieces[:count], state, repeat)
        _add_changes(event, state, repeats, sums, event_sums[index])
        base, after = event["base"], state["values"]
        if event["over_c_large"] >= 1:
            _add_tail(event["over_c_large"], base[COST], after[COST], sums["cost_tail"])
        if event["over_m_large"] >= 1:
            _add_tail(event["over_m_large"], base[CUSTOMER_TIME], after[CUSTOMER_TIME], sums["minutes_tail"])
    _take_logs(sums["cost_tail"])
    _take_logs(sums["minutes_tail"])


@kernel_part()
def _changes(kept: np.ndarray, restoration: Restoration) -> tuple[bool, bool]:
    """Whether any outage is removed, and whether any may differ in its restore or customers."""
    always_kept, is_in_scope = ALL_REPEATS, False
    for index in range(len(kept)):
        always_kept &= kept[index]
        is_in_scope |= restoration.in_scope[index]
    return always_kept != ALL_REPEATS, is_in_scope and (
        restoration.earlier_seconds > 0 or restoration.faster_factor < 1 or restoration.is_scaled
    )


# Leave to reorder additions is what lets a sum over repeats run on vectors. The order is still the same in every run.
@kernel_part(fastmath={"reassoc"})
def _add_changes(event: np.void, state: np.void, repeats: int, sums: np.void, event_sums: np.void) -> None:
    size_class, values = event["size_class"], state["values"]
    for rate, metric in enumerate(RATES):
        if event["base"][metric] > 0:
            lost = 0
            for repeat in range(repeats):
                is_lost = np.isnan(values[metric, repeat])
                lost += is_lost
                sums["rates_lost"][size_class, metric, repeat] += is_lost
                # As 0 it leaves the sum of the rates, and as one of `rates_lost` it leaves their count.
                values[metric, repeat] = 0.0 if is_lost else values[metric, repeat]
            event_sums["rates_lost"][rate] += lost
    for metric in range(METRIC_COUNT):
        base = event["base"][metric]
        if np.isnan(base):
            continue
        total, per_base = 0.0, 1 / base if base > 0 else 0.0
        for repeat in range(repeats):
            change = values[metric, repeat] - base
            total += change
            sums["change"][size_class, metric, repeat] += change
            sums["relative_change"][size_class, metric, repeat] += change * per_base
        event_sums["change"][metric] += total
    lost = 0
    for repeat in range(repeats):
        is_lost = values[SIZE, repeat] == 0
        lost += is_lost
        sums["events_lost"][repeat] += is_lost
    event_sums["lost"] += lost


@kernel_part()
def _add_tail(over_threshold: float, base: float, values: np.ndarray, tail: np.ndarray) -> None:
    """Only an event that was large can be so afterwards, since no rerun raises a cost.

    Logarithms are slow, so the shares that are left of the excesses are multiplied for as long as a float holds them.
    """
    least_share, is_tiny = 1 / over_threshold, False
    for repeat in range(BATCH_SIZE):
        share = values[repeat] / base
        tail[_LARGE_EVENTS, repeat] -= over_threshold * share < 1
        tail[_PRODUCT, repeat] *= max(share, least_share)
        is_tiny |= tail[_PRODUCT, repeat] < 1e-200
    if is_tiny:
        _take_logs(tail)


@kernel_part()
def _take_logs(tail: np.ndarray) -> None:
    for repeat in range(BATCH_SIZE):
        tail[_LOG_EXCESS, repeat] += np.log(tail[_PRODUCT, repeat])
        tail[_PRODUCT, repeat] = 1
