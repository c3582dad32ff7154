"""Is the tail a power law? The test of Clauset, Shalizi and Newman (2009). `alpha` is their exponent less 1."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels import tail as tail_kernels
from grid_resilience.analysis.stats.risk import log_excesses

SEARCHED_SAMPLES = 2_500
FIXED_SAMPLES = 10_000
PLAUSIBLE_ABOVE = 0.1
MIN_VALUES = 50
MIN_TAIL = 10
# Below this many values in the tail the test seldom rejects anything.
WEAK_TAIL = 50
# Each batch has its own random stream, so the p-value is the same on any number of threads.
BATCH_SAMPLES = 500
# Resampling moves a gap in a tail of n values with a deviation of about 0.6 / √n at most: this is over six of those.
CHANCE_MARGIN = 4.0

Mapper = Callable[..., Iterable[int]]


class TailTest(NamedTuple):
    """What the data cannot support is None, and `note` says why."""

    cutoff: float | None = None
    tail_events: int | None = None
    alpha: float | None = None
    ks_distance: float | None = None
    p_value: float | None = None
    samples: int = 0
    note: str | None = None


def searched_cutoff_test(
    values: np.ndarray, seed: int = 0, samples: int = SEARCHED_SAMPLES, mapper: Mapper = map
) -> TailTest:
    """Takes the cutoff with the least Kolmogorov-Smirnov distance, and searches again in each bootstrap sample.

    A sample draws each value from the fitted tail or from the observed values below it, in the observed proportion.
    `mapper` may be the `map` of a pool of threads.
    """
    values = np.sort(values[values > 0])[::-1]
    if len(values) < MIN_VALUES:
        return TailTest(note=f"Too little data: the test needs {MIN_VALUES} events with a cost, and has {len(values)}.")
    logs = np.log(values / values[-1])
    sums = np.cumsum(logs)
    k, distance = tail_kernels.best_cutoff(logs, sums)
    tail, scale = k + 1, sums[k] / max(k + 1, 1) - logs[k]
    if tail < MIN_TAIL:
        return _too_short(tail)
    body = logs[tail : _contending_values(logs, sums, k, distance)] - logs[k]
    shares = np.array([tail, len(body), len(logs) - tail - len(body)]) / len(logs)

    def count_worse(rng: np.random.Generator, batch: int) -> int:
        sizes = rng.multinomial(len(logs), shares, batch)
        return tail_kernels.count_worse_searched(rng, sizes, body, scale, distance)

    p_value = _share_worse(count_worse, samples, seed, mapper)
    return TailTest(float(values[k]), tail, 1 / scale, distance, p_value, samples, _caution(tail))


def fixed_cutoff_test(
    values: np.ndarray, cutoff: float, seed: int = 0, samples: int = FIXED_SAMPLES, mapper: Mapper = map
) -> TailTest:
    """Tests the values from `cutoff` up, against samples of as many that each fit α again."""
    logs = log_excesses(values, cutoff)[::-1].copy()
    tail = len(logs)
    if tail < MIN_TAIL or logs[0] == logs[-1]:
        return _too_short(len(np.unique(logs)))
    distance, _ = tail_kernels.widest_gap(logs, tail - 1, 0.0, logs.mean(), np.inf)

    def count_worse(rng: np.random.Generator, batch: int) -> int:
        return tail_kernels.count_worse_fixed(rng, batch, tail, distance)

    p_value = _share_worse(count_worse, samples, seed, mapper)
    return TailTest(cutoff, tail, 1 / logs.mean(), distance, p_value, samples, _caution(tail))


def _contending_values(logs: np.ndarray, sums: np.ndarray, best: int, distance: float) -> int:
    """How many of the largest values could be a sample's best cutoff. The rest need not be drawn.

    Putting the fitted tail in place of the observed one moves a lower cutoff's distance by at most `distance`, and
    resampling moves it by chance. A cutoff that is worse than the best by more than both together cannot win.
    """
    # Bisection by existence: `low` contends, and no cutoff from `high` on does.
    low, high = best, len(logs)
    while high - low > 1:
        middle = (low + high) // 2
        found = tail_kernels.next_better(logs, sums, middle, len(logs), 2 * distance, CHANCE_MARGIN)
        low, high = (low, middle) if found < 0 else (found, high)
    return low + 1


def _share_worse(
    count_worse: Callable[[np.random.Generator, int], int], samples: int, seed: int, mapper: Mapper
) -> float:
    batches = [min(BATCH_SAMPLES, samples - done) for done in range(0, samples, BATCH_SAMPLES)]
    return sum(mapper(count_worse, np.random.default_rng(seed).spawn(len(batches)), batches)) / samples


def _too_short(tail: int) -> TailTest:
    return TailTest(note=f"Too little data: the test needs {MIN_TAIL} different costs in the tail, and has {tail}.")


def _caution(tail: int) -> str | None:
    return f"With only {tail} events in the tail, the test can seldom reject a power law." if tail < WEAK_TAIL else None
