"""Repeats a rerun until its margin holds, and averages it (Ahmad and Dobson, 2024)."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from grid_resilience.analysis.kernels.draws import ALL_REPEATS, BATCH_SIZE, draw_kept, stream_key
from grid_resilience.analysis.kernels.metrics import PER_UNIT, RATES
from grid_resilience.analysis.kernels.rerun_sums import EVENT_SUMS, REPEAT_SUMS, VectorisedRepeats
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.history import History, with_all
from grid_resilience.analysis.stats.risk import RiskIndices, indices_from_sums, ratio
from grid_resilience.settings.scenarios import STUDY_REPEATS

CONFIDENCE = 0.99
MARGIN_SHARE = 0.01
MAX_ROUNDS = 10
RISK_METRICS = (*RiskIndices._fields, "large_cost_events", "saledi")

# The tasks are sized without regard to the threads, and added up in order, so that their number changes no digit.
_REPEATS_PER_TASK = 4 * BATCH_SIZE
# In an area of few outages, handing out a task and averaging it take longer than its repeats.
_FEW_OUTAGES, _REPEATS_PER_TASK_OF_FEW = 2000, 32 * BATCH_SIZE
# In one of many, there may be few repeats to share among the threads.
_MANY_OUTAGES = 200_000
_BYTES_FOR_TASKS = 2**30
_MOST_DRAWS, _LEAST_REPEATS = 10**8, 2 * BATCH_SIZE


def usual_repeats(outages: int) -> int:
    """A mean's noise goes by the outages times the repeats, as the time does. So a large area needs fewer."""
    return min(max(_MOST_DRAWS // max(outages, 1), _LEAST_REPEATS), STUDY_REPEATS)


class Sampling(NamedTuple):
    repeats: int = STUDY_REPEATS
    seed: int = 0
    threads: int | None = None
    max_rounds: int = MAX_ROUNDS


class _Task(NamedTuple):
    repeats: int
    blocks: list[np.void]  # the REPEAT_SUMS of each batch
    event_sums: np.ndarray


class Average:
    """The running mean and margin of an array that each repeat gives. A NaN stays out of both."""

    def __init__(self) -> None:
        self._origin: np.ndarray | None = None
        self._count = self._sum = self._squares = np.zeros(())

    def add(self, by_repeat: np.ndarray) -> None:
        if self._origin is None:
            # Counted from the first value, the squares lose no digits and a constant has a margin of exactly 0.
            self._origin = np.nan_to_num(by_repeat[0])
        values = by_repeat - self._origin
        self._count = self._count + np.isfinite(values).sum(axis=0)
        values[np.isnan(values)] = 0
        self._sum = self._sum + values.sum(axis=0)
        self._squares = self._squares + (values**2).sum(axis=0)

    @property
    def mean(self) -> np.ndarray:
        return self._origin + ratio(self._sum, self._count)

    @property
    def margin(self) -> np.ndarray:
        """`t(0.995, m − 1) · s / √m`."""
        variance = ratio(np.maximum(self._squares - ratio(self._sum**2, self._count), 0), self._count - 1)
        return special.stdtrit(self._count - 1, (1 + CONFIDENCE) / 2) * np.sqrt(ratio(variance, self._count))


@dataclass
class Rerun:
    """Averages over the repeats so far. The first three are by size class and metric, in the kernels' units."""

    history: History
    change: Change
    sampling: Sampling

    def __post_init__(self) -> None:
        self.mean_change, self.event_change, self.events_counted = Average(), Average(), Average()
        self.risk_change = Average()
        self.event_sums = np.zeros(len(self.history.events), EVENT_SUMS)
        self.repeats = 0
        self._outages = self.change.scaled(self.history.outages)
        self._restoration = self.change.restoration._replace(is_scaled=self.change.is_scaled)

    def until_settled(self) -> "Rerun":
        self.add_round()
        while not self.is_settled and self.repeats < self.sampling.max_rounds * self.sampling.repeats:
            self.add_round()
        return self

    def add_round(self) -> None:
        repeats = self._round
        for count, blocks, event_sums in self._tasks(range(self.repeats, self.repeats + repeats)):
            self._average(_by_repeat(blocks, count))
            for name in EVENT_SUMS.names or ():
                self.event_sums[name] += event_sums[name]
        self.repeats += repeats

    def mean_change_of_one_round(self, metric: int) -> float:
        """Over all events, of a metric that is not a rate. It spares a search the work of all the other results."""
        total = sum(task.event_sums["change"][:, metric].sum() for task in self._tasks(range(self._round)))
        return total / self._round / len(self.history.events)

    @property
    def _round(self) -> int:
        return self.sampling.repeats if self.change.is_random else 1

    @property
    def is_settled(self) -> bool:
        """The two rates never settle: two outages a second apart are 7,200 an hour."""
        too_wide = self.margin(self.mean_change) > MARGIN_SHARE * self.history.base.mean
        return not np.delete(too_wide, RATES, axis=1).any()

    @property
    def is_changed(self) -> np.ndarray:
        """For each event."""
        return (self.event_sums["change"] != 0).any(axis=1) | (self.event_sums["rates_lost"] != 0).any(axis=1)

    def margin(self, average: Average) -> np.ndarray:
        return average.margin if self.change.is_random else average.mean * 0

    def event_means(self) -> np.ndarray:
        """Each event's metrics afterwards, in the units of `events`."""
        base = self.history.events["base"]
        means = np.maximum(base + self.event_sums["change"] / self.repeats, 0)
        means[:, RATES] *= ratio(self.repeats, self.repeats - self.event_sums["rates_lost"])
        return means / PER_UNIT

    def _tasks(self, repeats: range) -> Iterator[_Task]:
        size = _REPEATS_PER_TASK_OF_FEW if len(self.history.outages) < _FEW_OUTAGES else _REPEATS_PER_TASK
        if len(self.history.outages) > _MANY_OUTAGES and len(repeats) < 4 * _REPEATS_PER_TASK:
            size = BATCH_SIZE
        tasks = [repeats[first : first + size] for first in range(0, len(repeats), size)]
        task_bytes = self.event_sums.nbytes + self.history.outages.nbytes // 4
        threads = min(self.sampling.threads or os.cpu_count() or 1, len(tasks), _BYTES_FOR_TASKS // task_bytes + 1)
        if threads == 1:
            yield from map(self._run, tasks)
            return
        with ThreadPoolExecutor(threads) as pool:
            for first in range(0, len(tasks), threads):
                yield from pool.map(self._run, tasks[first : first + threads])

    def _run(self, repeats: range) -> _Task:
        history, removal = self.history, self.change.removal
        key = stream_key(self.sampling.seed, history.area)
        batches = VectorisedRepeats(self._outages, history.events, history.places)
        blocks = []
        for first in repeats[::BATCH_SIZE]:
            kept = draw_kept(removal, key, first) if removal else np.full(len(history.outages), ALL_REPEATS)
            blocks.append(batches.add(kept, min(BATCH_SIZE, repeats.stop - first), self._restoration))
        return _Task(len(repeats), blocks, batches.event_sums)

    def _average(self, sums: dict[str, np.ndarray]) -> None:
        base, lost = self.history.base, with_all(sums["rates_lost"])
        self.events_counted.add(base.events - lost)
        self.mean_change.add(ratio(base.total + with_all(sums["change"]), base.events - lost) - base.mean)
        # The kernels count each lost rate as a change of -1.
        self.event_change.add(ratio(with_all(sums["relative_change"]) + lost, base.positive_events - lost))
        # A last repeat with no change gives history's own.
        changes = (sums[name] for name in ("events_lost", "cost_tail", "minutes_tail"))
        risk = _risk(self.history, *(np.concatenate([change, np.zeros_like(change[:1])]) for change in changes))
        self.risk_change.add(risk[:-1] - risk[-1])


def _by_repeat(blocks: list[np.void], repeats: int) -> dict[str, np.ndarray]:
    """Each of the sums, with the repeats as first axis."""
    joined = {name: np.concatenate([block[name] for block in blocks], axis=-1) for name in REPEAT_SUMS.names or ()}
    return {name: sums.transpose(-1, *range(sums.ndim - 1))[:repeats] for name, sums in joined.items()}


def _risk(history: History, events_lost: np.ndarray, cost_tail: np.ndarray, minutes_tail: np.ndarray) -> np.ndarray:
    """RISK_METRICS for each repeat."""
    (large, log_excess), (_, minutes_excess) = (
        (history.cost_tail + cost_tail[:, :2]).T,
        (history.minutes_tail + minutes_tail[:, :2]).T,
    )
    # Where no excess is left, the sum of the changes cancels the base only to within rounding.
    log_excess = np.where(log_excess > 1e-11 * history.cost_tail[1], log_excess, 0)
    indices = indices_from_sums(len(history.events) - events_lost, large, log_excess, history.c_large, history.years)
    return np.column_stack([*indices, large, ratio(minutes_excess, history.years)])
