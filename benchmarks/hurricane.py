"""Events by time and place when every outage is open at once: time must follow the outages, not their pairs.

python benchmarks/hurricane.py
"""

import timeit

import numpy as np

from grid_resilience.analysis.events.linking import index_places
from grid_resilience.analysis.kernels.linking import link_by_place


def seconds_to_link(outages: int) -> float:
    rng = np.random.default_rng(0)
    latitude, longitude = rng.uniform([27, -83], [30, -80], (outages, 2)).T
    starts, ends, kept = np.arange(outages), np.full(outages, outages), np.ones(outages, bool)
    return min(
        timeit.repeat(
            lambda: link_by_place(index_places(starts, ends, latitude, longitude, 30), kept), number=1, repeat=3
        )
    )


if __name__ == "__main__":
    for size in (10_000, 100_000, 1_000_000):
        print(f"{size:>10,} synthetic outages open at once: {seconds_to_link(size):.3f} s")
