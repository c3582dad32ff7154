"""What a scenario does to the outages of an area. Every lever, and a plan of projects, comes down to this."""

from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.draws import UNTOUCHED, Removal
from grid_resilience.analysis.kernels.metrics import Restoration


class Shares(NamedTuple):
    """For each outage: the chance that it still happens, and what is left of its customers and of its duration."""

    keep: np.ndarray
    customers: np.ndarray
    duration: np.ndarray

    def take(self, rows: slice | np.ndarray) -> "Shares":
        return Shares(*(shares[rows] for shares in self))

    @property
    def is_touched(self) -> np.ndarray:
        return (self.keep < 1) | (self.customers < 1) | (self.duration < 1)

    def removal(self) -> Removal | None:
        """Outages with the same chance are a stratum. Rounding is unbiased, so that each keeps exactly its chance."""
        is_cut = self.keep < 1
        stratum = np.full(len(is_cut), UNTOUCHED)
        chances, stratum[is_cut] = np.unique(self.keep[is_cut], return_inverse=True)
        return Removal.of(stratum, chances, "unbiased") if len(chances) else None


class Change(NamedTuple):
    """Outages are removed, those left are scaled, and then their restores move."""

    removal: Removal | None
    restoration: Restoration
    customers_share: np.ndarray | float = 1.0  # of the outages in the restoration's scope
    duration_share: np.ndarray | float = 1.0

    @property
    def is_random(self) -> bool:
        return self.removal is not None and self.removal.is_random

    @property
    def is_scaled(self) -> bool:
        return bool(np.less(self.customers_share, 1).any() or np.less(self.duration_share, 1).any())

    def scaled(self, outages: np.ndarray) -> np.ndarray:
        """The outages with fewer customers and shorter durations. They link as before, so events keep their members."""
        if not self.is_scaled:
            return outages
        shares = self.customers_share, self.duration_share
        customers, duration = (np.where(self.restoration.in_scope, share, 1.0) for share in shares)
        after = outages.copy()
        # Rounded, so that restores which should coincide do, and give no absurd rate.
        after["restore"] = outages["start"] + np.round((outages["restore"] - outages["start"]) * duration, 6)
        after["customers"] *= customers
        after["customer_seconds"] *= customers * duration
        return after
