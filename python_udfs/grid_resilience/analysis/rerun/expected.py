"""What is expected to be left of each outage, for results that are not sums by event: prices and major events.

The kernels give the same by repeats, and a test holds the two together.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.draws import BATCH_SIZE, UNTOUCHED, draw_kept, stream_key
from grid_resilience.analysis.kernels.linking import link_by_place
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.history import History
from grid_resilience.analysis.stats.risk import ratio


class Version(NamedTuple):
    """Some outages as they could be, each with a weight."""

    rows: np.ndarray
    weights: np.ndarray
    outages: np.ndarray  # of metrics.OUTAGE


def differences(history: History, change: Change, seed: int) -> Iterator[Version]:
    """The outages touched as they were, with the weight -1, and then as they can become, with their chances.

    So the weighted sum of any figure of an outage is its expected change. That is exact, except that faster restoration
    counts from the first restore that a hardening leaves: its restores are then those of the first batch of repeats.
    """
    chance = keep_chance(change, len(history.outages))
    rows = np.flatnonzero(change.restoration.in_scope | (chance < 1))
    yield Version(rows, np.full(len(rows), -1.0), history.outages[rows])
    outages = change.scaled(history.outages)
    if change.removal and change.restoration.faster_factor < 1:
        words = draw_kept(change.removal, stream_key(seed, history.area), 0)
        draws = [np.uint64(1) << np.uint64(repeat) for repeat in range(BATCH_SIZE if change.is_random else 1)]
        times_kept = sum((words & draw > 0).astype(int) for draw in draws)
        for draw in draws:
            kept = words & draw > 0
            own = rows[kept[rows]]
            first_restores = _first_restores(outages, _pieces(history, kept), kept)
            yield Version(own, chance[own] / np.take(times_kept, own), _moved(outages, own, first_restores, change))
        rows = rows[np.take(times_kept, rows) == 0]
    yield Version(rows, chance[rows], _moved(outages, rows, _first_restores_of_events(history, outages), change))


def keep_chance(change: Change, outages: int) -> np.ndarray:
    """Each outage's chance of staying, after rounding."""
    if not change.removal:
        return np.ones(outages)
    stratum, counts, to_keep = change.removal
    return np.where(stratum == UNTOUCHED, 1.0, ratio(to_keep, counts)[stratum])


def erased(history: History, change: Change) -> int:
    """The outages that earlier or faster restoration, with no hardening, would restore no later than they start."""
    if change.restoration.faster_factor == 1 and not change.restoration.earlier_seconds:
        return 0
    outages = change.scaled(history.outages)
    rows = np.flatnonzero(outages["restore"] > outages["start"])
    after = _moved(outages, rows, _first_restores_of_events(history, outages), change)
    return int((after["restore"] <= after["start"]).sum())


def _moved(outages: np.ndarray, rows: np.ndarray, first_restores: np.ndarray, change: Change) -> np.ndarray:
    after, restoration, first = outages[rows], change.restoration, first_restores[rows]
    starts, restores = after["start"], after["restore"]
    moved = np.maximum(first + (restores - first) * restoration.faster_factor - restoration.earlier_seconds, starts)
    moved = np.where(restoration.in_scope[rows], moved, restores)
    after["customer_seconds"] *= np.where(restores > starts, ratio(moved - starts, restores - starts), 1)
    after["restore"] = moved
    return after


def _first_restores_of_events(history: History, outages: np.ndarray) -> np.ndarray:
    return np.minimum.reduceat(outages["restore"], history.events["first"])[history.event_of]


def _first_restores(outages: np.ndarray, piece_of: np.ndarray, kept: np.ndarray) -> np.ndarray:
    earliest = np.full(len(outages) + 1, np.inf)
    np.minimum.at(earliest, piece_of[kept], outages["restore"][kept])
    return earliest[piece_of]


def _pieces(history: History, kept: np.ndarray) -> np.ndarray:
    """A number that the outages kept share with those of their event."""
    if history.places:
        return link_by_place(history.places, kept)
    linked_until = np.maximum.accumulate(np.where(kept, history.outages["link_until"], -np.inf))
    return np.cumsum(history.outages["start"] > np.r_[-np.inf, linked_until[:-1]])
