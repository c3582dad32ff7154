"""Which outages a hardening keeps, for 64 repeats at once: one bit of a word for each repeat.

A random number here is a hash of the seed, the repeat and the outage. So no result depends on threads, and all
scenarios share their draws: a stronger hardening removes the outages that a weaker one does, and more.
"""

import hashlib
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from grid_resilience.analysis.kernels.compiled import kernel, kernel_part

BATCH_SIZE = 64
ALL_REPEATS = np.uint64(2**BATCH_SIZE - 1)
UNTOUCHED = -1


class Removal(NamedTuple):
    """The outages of an area in strata, and how many of each stratum to keep."""

    stratum: np.ndarray  # int32 for each outage, or UNTOUCHED
    outages: np.ndarray  # int32 for each stratum
    to_keep: np.ndarray  # for each stratum; a fraction is the chance of keeping one more

    @classmethod
    def of(cls, stratum: np.ndarray, keep_share: np.ndarray, rounding: str) -> "Removal":
        outages = np.bincount(stratum[stratum != UNTOUCHED], minlength=len(keep_share))
        # 1 - 0.1 is not quite 0.9 in binary, which must not decide on which side of a half a count falls.
        exact = np.round(outages * keep_share, 8)
        to_keep = np.rint(exact) if rounding == "study" else exact
        return cls(stratum.astype(np.int32), outages.astype(np.int32), to_keep)

    @property
    def is_random(self) -> bool:
        return bool(((self.to_keep > 0) & (self.to_keep < self.outages)).any())


def stream_key(seed: int, name: str) -> int:
    """Each name, such as an area's, has draws of its own."""
    return int.from_bytes(hashlib.blake2b(f"{seed} {name}".encode(), digest_size=8).digest(), "little") >> 1


@kernel
def draw_kept(removal: Removal, key: int, first_repeat: int) -> np.ndarray:
    """A word for each outage, whose bit `repeat` says that repeat `first_repeat + repeat` keeps it.

    Selection sampling (Knuth's Algorithm S): an outage stays with the chance `still to keep / still to come`, which
    keeps an exact number of each stratum, every subset being equally likely.
    """
    repeat_keys = np.empty(BATCH_SIZE, np.uint32)
    for repeat in range(BATCH_SIZE):
        repeat_keys[repeat] = _mix(_mix(first_repeat + repeat) ^ (key >> 32))

    to_come = removal.outages.copy()
    to_keep = np.empty((len(to_come), BATCH_SIZE), np.uint32)
    for stratum in range(len(to_come)):
        stratum_key = _mix(_mix(-1 - stratum) ^ key)
        for repeat in range(BATCH_SIZE):
            to_keep[stratum, repeat] = int(removal.to_keep[stratum] + _mix(stratum_key ^ repeat_keys[repeat]) / 2**32)

    kept = np.empty(len(removal.stratum), np.uint64)
    randoms = np.empty(BATCH_SIZE, np.uint32)
    for outage, stratum in enumerate(removal.stratum):
        if stratum == UNTOUCHED:
            kept[outage] = ALL_REPEATS
            continue
        outage_key = _mix(_mix(outage) ^ key)
        left = np.uint64(np.uint32(to_come[stratum]))
        # A loop of its own, so that it runs on vectors of 32-bit numbers.
        for repeat in range(BATCH_SIZE):
            randoms[repeat] = _mix(np.uint32(outage_key ^ repeat_keys[repeat]))
        word = np.uint64(0)
        for repeat in range(BATCH_SIZE):
            rank = np.uint32(np.uint64(randoms[repeat]) * left >> np.uint64(32))
            stays = rank < to_keep[stratum, repeat]
            to_keep[stratum, repeat] -= stays
            word |= repeat_bit(repeat, stays)
        kept[outage] = word
        to_come[stratum] -= 1
    return kept


@kernel_part()
def has_repeat(word: np.uint64, repeat: int) -> bool:
    return bool(word >> np.uint64(repeat) & np.uint64(1))


@kernel_part()
def repeat_bit(repeat: int, is_set: bool) -> np.uint64:
    return np.uint64(is_set) << np.uint64(repeat)


@kernel_part()
def lowest_repeat(word: np.uint64) -> int:
    return np.int64(trailing_zeros(word))  # type: ignore[return-value]


@kernel_part()
def _mix(value: int | np.integer) -> np.uint32:
    """Wellons's `lowbias32`, a one-to-one hash of the low 32 bits. Vector units do eight or more at a time."""
    bits = np.uint32(value)
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(16))) * np.uint32(0x7FEB352D))
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(15))) * np.uint32(0x846CA68B))
    return np.uint32(bits ^ (bits >> np.uint32(16)))
