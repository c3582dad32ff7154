"""What a scenario avoids in a year, and how much that owes to the storms that happened to come."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from grid_resilience.kernels.metrics import COST, CUSTOMER_TIME
from grid_resilience.rerun.history import NO_WIND
from grid_resilience.rerun.outcome import Outcome
from grid_resilience.rerun.repeats import Rerun
from grid_resilience.stats.risk import ratio

MEASURES = ("customer_hours", "saidi_minutes", "customer_cost")
SAMPLES = 2000
MIN_WEEKS = 8

_COLUMNS = [CUSTOMER_TIME, COST]
_WEEK_SECONDS = 7 * 86400
_MAX_BLOCKS = 2000


class Avoided(NamedTuple):
    """MEASURES avoided in a year, as sums over the events that start in each week."""

    weeks: np.ndarray
    by_week: np.ndarray
    by_other_fit: np.ndarray | None  # in all
    years: float
    worst_event_id: str  # the event in which the scenario changes the most customer hours
    by_worst_event: np.ndarray


def avoided_in_area(outcome: Outcome, rerun: Rerun) -> tuple[Avoided, Avoided]:
    """The area's own, and its part of the whole utility's. They differ in the customers that SAIDI is divided by."""
    history = outcome.history
    values = _avoided_by_event(outcome, rerun)
    other = _avoided_by_event(outcome, outcome.other_rerun) if outcome.other_rerun else None
    years, is_counted = history.years, np.ones(len(values), bool)
    if _is_wind_only(outcome):
        years = history.wind_covered_years
        is_counted = (history.sum_by_event(history.wind_mph != NO_WIND) > 0) | (values[:, 0] != 0)
    starts = history.outages["start"][history.events["first"]]
    weeks, week_of_event = np.unique((starts[is_counted] // _WEEK_SECONDS).astype(int), return_inverse=True)
    worst = int(np.argmax(np.abs(values[:, 0])))

    def avoided(customers_served: np.ndarray) -> Avoided:
        by_event = _with_saidi(values, customers_served)
        by_week = np.column_stack([np.bincount(week_of_event, column) for column in by_event[is_counted].T])
        by_other_fit = None if other is None else _with_saidi(other, customers_served)[is_counted].sum(axis=0)
        return Avoided(weeks, by_week, by_other_fit, years, history.event_ids[worst].as_py(), by_event[worst])

    return avoided(history.customers_served[:, 0]), avoided(history.customers_served[:, 1])


def _avoided_by_event(outcome: Outcome, rerun: Rerun) -> np.ndarray:
    """Customer hours and their cost, for each year of the record."""
    history, frequency = outcome.history, outcome.scenario.storm_frequency_factor
    frequency = frequency if isinstance(frequency, float) else 1.0
    change = ratio(_change(rerun), history.years)
    if _is_wind_only(outcome):
        # Restoration acts on the whole record, and the hardening only on the time with wind readings.
        unhardened = _change(Rerun(history, rerun.change._replace(removal=None), rerun.sampling).until_settled())
        change = ratio(unhardened, history.years) + ratio(_change(rerun) - unhardened, history.wind_covered_years)
    avoided = ((1 - frequency) * ratio(history.events["base"][:, _COLUMNS], history.years) - frequency * change) / 3600
    touched = (outcome.matches | (frequency != 1)) & (history.outages["customers"] > 0)
    if not (history.cost_is_given[touched].all() if touched.any() else history.cost_is_given.any()):
        avoided[:, 1] = np.nan
    return avoided


def _is_wind_only(outcome: Outcome) -> bool:
    return outcome.scenario.wind_only and bool(outcome.in_scope.any())


def _change(rerun: Rerun) -> np.ndarray:
    return rerun.event_sums["change"][:, _COLUMNS] / rerun.repeats


def _with_saidi(avoided: np.ndarray, customers_served: np.ndarray) -> np.ndarray:
    hours, cost = avoided.T
    return np.column_stack([hours, 60 * hours / customers_served, cost])


def yearly_row(parts: list[Avoided], seed: int) -> dict[str, Any]:
    """The sum of one or more areas, with a 95% interval from resampling the events.

    The events of one week are drawn together, as one storm can make many events, in many areas.
    """
    weeks = np.concatenate([part.weeks for part in parts])
    by_week = np.concatenate([part.by_week for part in parts])
    blocks = (weeks - weeks.min()) // (np.ptp(weeks) // _MAX_BLOCKS + 1)
    by_block = np.column_stack([np.bincount(blocks, column) for column in by_week.T])
    low = high = other = np.full(len(MEASURES), np.nan)
    if len(by_block) >= MIN_WEEKS:
        low, high = np.quantile(_times_drawn(len(by_block), seed) @ by_block, [0.025, 0.975], axis=0)
    if any(part.by_other_fit is not None for part in parts):
        totals = [part.by_week.sum(axis=0) if part.by_other_fit is None else part.by_other_fit for part in parts]
        other = np.sum(totals, axis=0)
    worst = max(parts, key=lambda part: abs(part.by_worst_event[0]))
    found = {"": by_block.sum(axis=0), "_low": low, "_high": high, "_other": other, "_worst": worst.by_worst_event}
    return {
        "years": max(part.years for part in parts),
        "worst_event_id": worst.worst_event_id if abs(worst.by_worst_event[0]) > 0 else None,
        **{name + kind: values[index] + 0.0 for index, name in enumerate(MEASURES) for kind, values in found.items()},
    }


@lru_cache(maxsize=4)
def _times_drawn(blocks: int, seed: int) -> np.ndarray:
    """The same for every scenario, so that their intervals can be compared."""
    draws = np.random.default_rng(seed).integers(blocks, size=(SAMPLES, blocks)) + blocks * np.arange(SAMPLES)[:, None]
    return np.bincount(draws.ravel(), minlength=SAMPLES * blocks).reshape(SAMPLES, blocks).astype(float)
