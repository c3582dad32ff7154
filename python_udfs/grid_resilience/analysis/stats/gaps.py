"""Tells a stretch with no record from one with no outages. docs/method.md gives the rule.

`counts` has the number of outages on each of `days`, which are in order but need not be consecutive.
"""

from itertools import pairwise

import numpy as np

MIN_OUTAGE_DAYS = 30
# A gap lacks more outages than this, and each outage in it speaks for ten that are not lacking.
MIN_LACKING, ROW_WEIGHT = 40, 10
# One other year cannot say what is usual.
MIN_THIN_WEEKS, MIN_OTHER_WEEKS, MIN_USUAL_WEEK = 26, 78, 5


def runs(values: np.ndarray) -> list[tuple[int, int]]:
    """The start and stop of each run of equal values."""
    edges = [0, *(np.flatnonzero(values[1:] != values[:-1]) + 1).tolist(), len(values)]
    return list(pairwise(edges)) if len(values) else []


def too_quiet(days: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Marks the stretches with far fewer outages than even the quietest season would give."""
    found, busy = np.zeros(len(days), bool), np.flatnonzero(counts)
    if len(busy) < MIN_OUTAGE_DAYS:
        return found
    capped, own = np.minimum(counts, np.median(counts[busy])), slice(busy[0], busy[-1] + 1)
    scores = _quietest_rate(days[own], capped[own]) - ROW_WEIGHT * capped
    pieces = [(0, len(days))]
    while pieces:
        start, stop = pieces.pop()
        sums = np.r_[0, np.cumsum(scores[start:stop])]
        end = int(np.argmax(sums - np.minimum.accumulate(sums)))
        begin = int(np.argmin(sums[: end + 1]))
        if sums[end] - sums[begin] > MIN_LACKING:
            found[start + begin : start + end] = True
            pieces += [(start, start + begin), (start + end, stop)]
    return found


def _quietest_rate(days: np.ndarray, counts: np.ndarray) -> float:
    """The outages a day in the quietest calendar month, in its median year."""
    weights = np.ones(len(days))
    # Where most days have outages, a silent week is suspect, and must not set the rate by which it is judged.
    if np.mean(counts > 0) > 2 / 3:
        for start, stop in runs(counts == 0):
            if stop - start >= 7 and not counts[start]:
                weights[start:stop] = 0
    months, month = np.unique(days.astype("M8[M]").astype(int), return_inverse=True)
    lengths, sums = np.bincount(month), np.bincount(month, counts)
    means, rates = sums / np.maximum(np.bincount(month, weights), 1), []
    for of_year in range(12):
        same = means[(months % 12 == of_year) & (lengths >= 7)]
        if same.any():
            rates.append(float(np.median(same[same > 0])))
        elif len(same) > 1:
            return 0.0
    return min(rates, default=0.0)


def in_empty_years(days: np.ndarray, counts: np.ndarray, min_days_a_year: int = 0) -> np.ndarray:
    """Marks the calendar years with no outage between years that have some, on at least so many days each."""
    years = days.astype("M8[Y]").astype(int)
    recorded, outage_days = np.unique(years[counts > 0], return_counts=True)
    if not len(recorded) or np.median(outage_days) < min_days_a_year:
        return np.zeros(len(days), bool)
    return (years > recorded[0]) & (years < recorded[-1]) & ~np.isin(years, recorded)


def in_thin_years(days: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Marks the years whose median week has under half the outages of the other years'."""
    years, weeks = days.astype("M8[Y]").astype(int), len(days) // 7
    by_week, year_of_week = counts[: 7 * weeks].reshape(weeks, 7).sum(axis=1), years[3::7][:weeks]
    found = np.zeros(len(days), bool)
    for year in np.unique(year_of_week):
        own, others = by_week[year_of_week == year], by_week[year_of_week != year]
        if len(own) >= MIN_THIN_WEEKS and len(others) >= MIN_OTHER_WEEKS and np.median(others) >= MIN_USUAL_WEEK:
            found[years == year] = np.median(own) < np.median(others) / 2
    return found
