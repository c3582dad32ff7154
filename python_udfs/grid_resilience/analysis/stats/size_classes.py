"""Passes smoothly from what holds for one size class of events to what holds for the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike


def size_classes(sizes: ArrayLike, class_starts: Sequence[int]) -> np.ndarray:
    return np.searchsorted(class_starts, np.asarray(sizes), side="right")


@dataclass(frozen=True)
class Blend:
    """A class's value holds in full at its median size, and yields to the next along the logarithm of size."""

    log_medians: np.ndarray

    @classmethod
    def of(cls, sizes: np.ndarray, classes: np.ndarray, count: int) -> Self:
        members = (sizes[classes == number] for number in range(count))
        return cls(np.array([np.log(np.median(own)) if len(own) else np.nan for own in members]))

    def weights(self, sizes: np.ndarray, is_known: np.ndarray) -> np.ndarray:
        """A row for each class, and a column for each size. Only classes with events and a known value have any."""
        used = np.flatnonzero(is_known & np.isfinite(self.log_medians))
        weights = np.zeros((len(is_known), len(sizes)))
        for number in used:
            weights[number] = np.interp(np.log(sizes), self.log_medians[used], used == number)
        return weights

    def between(self, values: np.ndarray, sizes: np.ndarray, classes: np.ndarray) -> np.ndarray:
        """`values` has one for each class. A size whose own class has none gets NaN."""
        is_known = np.isfinite(values)
        return np.where(is_known[classes], np.nan_to_num(values) @ self.weights(sizes, is_known), np.nan)
