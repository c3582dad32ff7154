"""How much a figure owes to the storms that happened to come.

One storm makes many events, in many areas, so events are not independent. Whole weeks nearly are: a resampled history
is as many weeks as the record has, drawn from it with replacement. Arrays named `by_week` have a row for each week.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from grid_resilience.analysis.stats.storm_tail import DAYS_A_YEAR, fit_tail

CONFIDENCE_LEVEL = 0.95
SAMPLES = 2000
MIN_WEEKS = 8
MAX_BLOCKS = 2000
POSTERIOR_QUANTILE = 0.875
WEEK_SECONDS = 7 * 86400

RANGE_OF_HISTORIES = "range of resampled histories"
HEAVY_TAIL_NOTE = (
    f"A few storms may carry the total, so low to high is only a {RANGE_OF_HISTORIES}: "
    "the long-run mean can well lie above it."
)


def week_of(seconds: ArrayLike) -> np.ndarray:
    """The week of each instant, given in seconds since 1970. Weeks begin on Thursdays, in UTC."""
    return (np.asarray(seconds) // WEEK_SECONDS).astype(np.int64)


def without_gaps(weeks: np.ndarray, years: float) -> np.ndarray:
    """The weeks renumbered, so that from the first to the last there are no more than `years` can touch.

    A week with no record is not a quiet one. The longest silences give up the surplus.
    """
    distinct, place = np.unique(weeks, return_inverse=True)
    silences = np.diff(distinct) - 1
    surplus = len(distinct) + silences.sum() - (np.ceil(years * 365.25 / 7) + 1)
    if not surplus > 0:
        return weeks
    order = np.argsort(-silences, kind="stable")
    longer = np.cumsum(silences[order]) - silences[order]
    silences[order] -= np.clip(int(surplus) - longer, 0, silences[order])
    return (distinct[0] + np.r_[0, np.cumsum(silences + 1)])[place]


def sum_by_week(weeks: np.ndarray, values: ArrayLike, span: ArrayLike = ()) -> np.ndarray:
    """The sums of `values`, a vector or one column for each figure, over each week from the first to the last.

    `span` holds the record's first and last week, so that its quiet ends count too. A record of over MAX_BLOCKS weeks
    has neighbouring weeks joined.
    """
    values, ends = np.asarray(values, float), np.concatenate([weeks, np.asarray(span, np.int64)])
    if not len(ends):
        return values
    width = np.ptp(ends) // MAX_BLOCKS + 1
    blocks, count = (weeks - ends.min()) // width, np.ptp(ends) // width + 1
    if values.ndim == 1:
        return np.bincount(blocks, values, count).astype(float)
    return np.column_stack([np.bincount(blocks, column, count) for column in values.T]).astype(float)


def times_drawn(weeks: int, rng: np.random.Generator, samples: int = SAMPLES) -> np.ndarray:
    """How often each history (row) draws each week (column). `times_drawn(...) @ by_week` gives the histories' sums."""
    draws = rng.integers(weeks, size=(samples, weeks)) + weeks * np.arange(samples)[:, None]
    return np.bincount(draws.ravel(), minlength=samples * weeks).reshape(samples, weeks).astype(float)


@lru_cache(maxsize=4)
def seeded_times_drawn(weeks: int, seed: int) -> np.ndarray:
    """`times_drawn`, the same for every figure of a run, so that their ranges compare. It is shared, and read-only."""
    times = _times_by_week(weeks, seed).T.astype(float, order="C")
    times.flags.writeable = False
    return times


@lru_cache(maxsize=128)
def _times_by_week(weeks: int, seed: int) -> np.ndarray:
    """With a row for each week. Areas differ in their number of weeks, so many are kept, at a byte for each count."""
    return times_drawn(weeks, np.random.default_rng(seed)).T.astype(np.uint8, order="C")


def tail_probabilities(confidence_level: float = CONFIDENCE_LEVEL) -> np.ndarray:
    return np.array([round((1 - confidence_level) / 2, 12), round((1 + confidence_level) / 2, 12)])


def central_range(resampled: np.ndarray, confidence_level: float = CONFIDENCE_LEVEL) -> np.ndarray:
    """The low and the high end of the middle share of a figure's values in the histories, which are the rows."""
    return np.quantile(resampled, tail_probabilities(confidence_level), axis=0)


def resampled_range(by_week: np.ndarray, seed: int, confidence_level: float = CONFIDENCE_LEVEL) -> np.ndarray:
    """Low and high for the sum of each column, as of hours or money. NaN under MIN_WEEKS. See `range_note`."""
    if len(by_week) < MIN_WEEKS:
        return np.full((2, *by_week.shape[1:]), np.nan)
    # Most weeks of a small area are empty.
    used = by_week.reshape(len(by_week), -1).any(axis=1)
    return central_range(_times_by_week(len(by_week), seed)[used].astype(float).T @ by_week[used], confidence_level)


def range_of_mean(
    by_week: np.ndarray, hours: np.ndarray, ceiling: float, seed: int, grows: np.ndarray | bool = True
) -> tuple[np.ndarray, np.ndarray, str | None]:
    """`resampled_range`, stretched to allow for worse storms than the record has. With no tail to fit, `range_note`.

    The tail is that of history's `hours` by week. In the worst weeks, each column that `grows` does so as their hours
    would, were their mean at POSTERIOR_QUANTILE of its posterior. The note goes by the first column.
    """
    low, high = resampled_range(by_week, seed)
    tail = fit_tail(hours, 7 * len(hours) / DAYS_A_YEAR, ceiling)
    if not tail:
        return low, high, range_note(by_week[:, 0])
    growth = max(tail.mean(POSTERIOR_QUANTILE) / hours[tail.worst].mean() - 1, 0)
    with_tail = by_week.sum(axis=0) + grows * growth * by_week[tail.worst].sum(axis=0)
    return np.minimum(low, with_tail), np.maximum(high, with_tail), None


def deviation_of_sum(by_week: np.ndarray) -> np.ndarray:
    """The standard deviation of the sum over all possible resampled histories, which needs no draws."""
    return np.sqrt(len(by_week) * by_week.var(axis=0))


def is_heavy_tailed(by_week: np.ndarray) -> bool:
    """Whether the weeks' sums of one figure may lack a variance, without which no interval for a mean keeps its level.

    They may unless the whole 95% interval of Hill's index, over the largest tenth of the weeks, lies above 2.
    """
    sizes = np.sort(np.abs(by_week[np.isfinite(by_week) & (by_week != 0)]))
    count = len(sizes) // 10
    if count < 5:
        return True
    log_excess = np.log(sizes[-count:] / sizes[-count - 1]).sum()
    return bool(special.gammaincinv(count, tail_probabilities()[0]) <= 2 * log_excess)


def range_note(by_week: np.ndarray) -> str | None:
    """The caution that goes with the `resampled_range` of one figure, if it has a range and needs one."""
    has_range = len(by_week) >= MIN_WEEKS and np.nan_to_num(by_week).any()
    return HEAVY_TAIL_NOTE if has_range and is_heavy_tailed(by_week) else None
