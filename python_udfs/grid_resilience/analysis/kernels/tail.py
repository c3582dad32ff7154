"""The compiled loops of the power-law test.

`logs` holds the logarithms of a sample from the largest down, and `sums` their running sum. The cutoff at index `k`
leaves the tail `logs[: k + 1]`, of which the share `(i + 1) / (k + 1)` is at or above point `i`. The fitted share is
`exp(−(logs[i] − logs[k]) / scale)`, where `scale = 1 / α` is the tail's mean excess. The Kolmogorov-Smirnov distance
is the largest gap between the two.

A bootstrap sample only has to tell whether any cutoff beats the observed distance. One point with a wider gap, a
witness, rules a cutoff out, and nearly always its neighbours too. Samples are drawn in order, so nothing is sorted.
"""

import numpy as np

from grid_resilience.analysis.kernels.compiled import kernel

PROBES = 12


@kernel
def _gap(logs: np.ndarray, k: int, floor: float, scale: float, i: int) -> float:
    return np.exp((floor - logs[i]) / scale) - (i + 1) / (k + 1)


@kernel
def widest_gap(logs: np.ndarray, k: int, floor: float, scale: float, enough: float) -> tuple[float, int]:
    """A gap of at least `enough` and its point, if there is one; else the widest gap, or 0 if that is not asked for.

    `floor` is the logarithm of the cutoff. Ask for the exact distance with an infinite `enough`.
    """
    widest, at = 0.0, 0
    for i in range(k, -1, -(k // PROBES + 1)):
        gap = abs(_gap(logs, k, floor, scale, i))
        if gap > widest:
            widest, at = gap, i
    # Both shares grow with i, the empirical one by 1 / (k + 1) a point. So a gap that is short of the width sought
    # clears that many points: those after it for gaps below the fit, those before it for gaps above.
    for direction in (1, -1):
        i = 0 if direction == 1 else k
        while 0 <= i <= k and widest < enough:
            gap = -direction * _gap(logs, k, floor, scale, i)
            if gap > widest:
                widest, at = gap, i
            sought = widest if np.isinf(enough) else enough
            i += direction * max(1, int((sought - gap) * (k + 1)))
    return widest, at


@kernel
def _rules_out(logs: np.ndarray, sums: np.ndarray, witness: int, first: int, last: int, limit: float) -> bool:
    """Whether the witness has a gap of `limit` for every cutoff from `first` to `last`, by bounds on both shares."""
    largest_scale, smallest_scale = sums[first] / (first + 1) - logs[last], sums[last] / (last + 1) - logs[first]
    if smallest_scale <= 0:
        return False
    if np.exp((logs[last] - logs[witness]) / smallest_scale) - (witness + 1) / (first + 1) >= limit:
        return True
    return (witness + 1) / (last + 1) - np.exp((logs[first] - logs[witness]) / largest_scale) >= limit


@kernel
def next_better(logs: np.ndarray, sums: np.ndarray, start: int, stop: int, limit: float, margin: float) -> int:
    """The first cutoff in `range(start, stop)` with a distance below `limit + margin / √(tail size)`, or −1."""
    k, witness, stride = start, 0, 1
    while k < stop:
        last = min(k + stride, stop) - 1
        bar = limit + margin / np.sqrt(k + 1)
        if _rules_out(logs, sums, witness, k, last, bar):
            k, stride = last + 1, 2 * stride
        elif stride > 1:
            stride = max(1, stride // 4)
        else:
            # A cutoff takes in all its ties, and needs some larger value.
            if logs[k] < logs[0] and (k + 1 == stop or logs[k + 1] < logs[k]):
                gap, witness = widest_gap(logs, k, logs[k], sums[k] / (k + 1) - logs[k], bar)
                if gap < bar:
                    return k
            k += 1
    return -1


@kernel
def best_cutoff(logs: np.ndarray, sums: np.ndarray) -> tuple[int, float]:
    """The cutoff with the smallest distance, and that distance. It is −1 if all values are equal."""
    best, distance = -1, 2.0
    while True:
        k = next_better(logs, sums, best + 1, len(logs), distance, 0.0)
        if k < 0:
            return best, distance
        best, distance = k, widest_gap(logs, k, logs[k], sums[k] / (k + 1) - logs[k], np.inf)[0]


@kernel
def _draw_tail(rng: np.random.Generator, logs: np.ndarray, size: int, scale: float) -> float:
    """Fills in a power law above 1 and returns its sum. By Rényi, the spacings of its logarithms are exponential."""
    level, total = 0.0, 0.0
    for i in range(size - 1, -1, -1):
        spacing = scale * rng.standard_exponential()
        level += spacing / (i + 1)
        total += spacing
        logs[i] = level
    return total


@kernel
def _draw_body(rng: np.random.Generator, logs: np.ndarray, size: int, body: np.ndarray, counts: np.ndarray) -> None:
    """Fills in `size` draws from the ordered `body`, by counting how often each value comes up."""
    counts[:] = 0
    for _ in range(size):
        counts[int(rng.random() * len(body))] += 1
    # Each value marks where its run begins, and a later one overwrites an empty run: no branch to mispredict.
    logs[: size + 1] = np.inf
    position = 0
    for index in range(len(body)):
        logs[position] = body[index]
        position += counts[index]
    level = np.inf
    for i in range(size):
        level = min(level, logs[i])
        logs[i] = level


@kernel
def _accumulate(logs: np.ndarray, sums: np.ndarray, start: int, stop: int) -> None:
    total = sums[start - 1] if start else 0.0
    for i in range(start, stop):
        total += logs[i]
        sums[i] = total


@kernel
def count_worse_searched(
    rng: np.random.Generator, sizes: np.ndarray, body: np.ndarray, scale: float, distance: float
) -> int:
    """How many samples have no cutoff below `distance`. A row of `sizes` holds a sample's draws from tail and body."""
    room = 1
    for sample in range(len(sizes)):
        room = max(room, sizes[sample, 0] + sizes[sample, 1] + 1)
    logs, sums, counts = np.empty(room), np.empty(room), np.empty(len(body), np.int32)
    worse = 0
    for sample in range(len(sizes)):
        tail, size = sizes[sample, 0], sizes[sample, 0] + sizes[sample, 1]
        _draw_tail(rng, logs, tail, scale)
        _accumulate(logs, sums, 0, tail)
        if next_better(logs, sums, 0, tail, distance, 0.0) >= 0:
            continue
        _draw_body(rng, logs[tail:], size - tail, body, counts)
        _accumulate(logs, sums, tail, size)
        worse += next_better(logs, sums, tail, size, distance, 0.0) < 0
    return worse


@kernel
def count_worse_fixed(rng: np.random.Generator, samples: int, size: int, distance: float) -> int:
    """How many power-law samples lie at least `distance` from their own fit. That does not depend on α."""
    logs = np.empty(size)
    worse = 0
    for _ in range(samples):
        scale = _draw_tail(rng, logs, size, 1.0) / size
        worse += widest_gap(logs, size - 1, 0.0, scale, distance)[0] >= distance
    return worse
