"""The compiled loops of the power-law test, which live in `kernels.tail`."""

from grid_resilience.kernels.tail import (
    PROBES,
    best_cutoff,
    count_worse_fixed,
    count_worse_searched,
    next_better,
    widest_gap,
)

__all__ = ["PROBES", "best_cutoff", "count_worse_fixed", "count_worse_searched", "next_better", "widest_gap"]
