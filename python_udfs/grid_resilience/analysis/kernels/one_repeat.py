"""The metrics of one super event in one repeat, by the definition. A piece is an event that is left of it."""

import numpy as np

from grid_resilience.analysis.kernels import metrics
from grid_resilience.analysis.kernels.compiled import kernel_part
from grid_resilience.analysis.kernels.draws import has_repeat
from grid_resilience.analysis.kernels.metrics import Restoration, levers_for, mean_customers, moved_restore

REMOVED = -1

PIECE = np.dtype(
    [
        (name, "f8")
        for name in ("size", "first_start", "last_start", "first_restore", "last_restore", "old_first_restore")
    ]
)


@kernel_part()
def split_by_time(outages: np.ndarray, kept: np.ndarray, repeat: int, piece_of: np.ndarray) -> int:
    """Numbers the pieces in order of start, writes each outage's to `piece_of`, and returns how many there are."""
    pieces, linked_until = 0, -np.inf
    for index in range(len(outages)):
        if has_repeat(kept[index], repeat):
            pieces += outages[index]["start"] > linked_until
            linked_until = max(linked_until, outages[index]["link_until"])
            piece_of[index] = pieces - 1
        else:
            piece_of[index] = REMOVED
    return pieces


@kernel_part()
def measure_pieces(
    outages: np.ndarray, piece_of: np.ndarray, restoration: Restoration, pieces: np.ndarray, state: np.void, repeat: int
) -> None:
    """Writes the super event's metrics to this repeat's place in `state`. `pieces` is room for one record a piece."""
    for metric in range(metrics.METRIC_COUNT):
        state["values"][metric, repeat] = 0
    state["pieces"][repeat] = state["with_restore_rate"][repeat] = state["with_outage_rate"][repeat] = 0
    for piece in pieces:
        piece["size"] = 0
        piece["first_start"] = piece["first_restore"] = piece["old_first_restore"] = np.inf
        piece["last_restore"] = -np.inf
    for index in range(len(outages)):
        if piece_of[index] != REMOVED:
            piece = pieces[piece_of[index]]
            piece["old_first_restore"] = min(piece["old_first_restore"], outages[index]["restore"])

    for index in range(len(outages)):
        if piece_of[index] == REMOVED:
            continue
        outage, piece = outages[index], pieces[piece_of[index]]
        earlier, factor = levers_for(restoration, index)
        restore = moved_restore(outage["start"], outage["restore"], piece["old_first_restore"], earlier, factor)
        seconds = outage["customer_seconds"] - (outage["restore"] - restore) * mean_customers(outage)
        customers, price = outage["customers"], outage["cost_per_customer_hour"]
        metrics.add_outage(state, repeat, restore - outage["start"], customers, seconds, price)
        piece["size"] += 1
        piece["first_start"] = min(piece["first_start"], outage["start"])
        piece["last_start"] = outage["start"]
        piece["first_restore"] = min(piece["first_restore"], restore)
        piece["last_restore"] = max(piece["last_restore"], restore)

    covered_until = -np.inf
    for piece in pieces:
        times = piece["first_start"], piece["last_start"], piece["first_restore"], piece["last_restore"]
        metrics.add_piece(state, repeat, piece["size"], times, covered_until)
        covered_until = max(covered_until, piece["last_restore"])
    _sort_by_first_restore(pieces)
    covered_until = -np.inf
    for piece in pieces:
        metrics.add_restoring(state, repeat, piece["first_restore"], piece["last_restore"], covered_until)
        covered_until = max(covered_until, piece["last_restore"])
    metrics.take_means(state, repeat)


@kernel_part()
def _sort_by_first_restore(pieces: np.ndarray) -> None:
    """Afterwards only their times of restore hold. A Shell sort, as numba's compiles slowly."""
    gap = len(pieces)
    while gap > 1:
        gap = max(gap * 5 // 11, 1)
        for index in range(gap, len(pieces)):
            begin, end, place = pieces[index]["first_restore"], pieces[index]["last_restore"], index
            while place >= gap and pieces[place - gap]["first_restore"] > begin:
                pieces[place] = pieces[place - gap]
                place -= gap
            pieces[place]["first_restore"], pieces[place]["last_restore"] = begin, end
