"""What a scenario avoids in a year, and how much that owes to the storms that happened to come."""

from typing import Any, NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.metrics import COST, CUSTOMER_TIME, PER_UNIT, SIZE
from grid_resilience.analysis.rerun.expected import Version, differences
from grid_resilience.analysis.rerun.history import NO_WIND, History
from grid_resilience.analysis.rerun.outcome import Outcome
from grid_resilience.analysis.rerun.repeats import Rerun
from grid_resilience.analysis.rerun.sensitivity import variation_columns, variation_shifts
from grid_resilience.analysis.rerun.storms import frequencies
from grid_resilience.analysis.stats.resampling import range_of_mean, sum_by_week, week_of, without_gaps
from grid_resilience.analysis.stats.risk import ratio
from grid_resilience.analysis.stats.storm_tail import CEILING_MINUTES

MEASURES = ("customer_hours", "customer_cost", "outages", "cost_beyond_table", "saidi_minutes")
_HOURS, _MONEY, _OUTAGES, _BEYOND = range(4)
_OF_KERNELS = [CUSTOMER_TIME, COST, SIZE]


class Avoided(NamedTuple):
    """MEASURES avoided in a year, as sums over the events that start in each week."""

    weeks: np.ndarray
    by_week: np.ndarray
    of_history: np.ndarray  # the customer hours and SAIDI minutes that each week had
    by_other_fit: np.ndarray | None  # in all
    years: float
    worst_event_id: str  # the event in which the scenario changes the most customer hours
    by_worst_event: np.ndarray
    by_variation: np.ndarray  # as `variation_shifts` gives it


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
    weeks, week_of_event = np.unique(week_of(starts[is_counted]), return_inverse=True)
    hours = _of_kernels(history.events["base"])[:, _HOURS]
    worst = int(np.argmax(np.abs(values[:, 0])))

    def avoided(customers_served: np.ndarray, by_variation: np.ndarray) -> Avoided:
        by_event = _with_saidi(values, customers_served)
        by_week = np.column_stack([np.bincount(week_of_event, column) for column in by_event[is_counted].T])
        by_other_fit = None if other is None else _with_saidi(other, customers_served)[is_counted].sum(axis=0)
        had = (hours, 60 * hours / customers_served)
        of_history = np.column_stack([np.bincount(week_of_event, column[is_counted]) for column in had])
        worst_id = history.event_ids[worst].as_py()
        return Avoided(weeks, by_week, of_history, by_other_fit, years, worst_id, by_event[worst], by_variation)

    own, part = variation_shifts(outcome, rerun.change, years)
    return avoided(history.customers_served[:, 0], own), avoided(history.customers_served[:, 1], part)


def _avoided_by_event(outcome: Outcome, rerun: Rerun) -> np.ndarray:
    """MEASURES but the last, for each year of the record."""
    history, (base_frequency, frequency) = outcome.history, frequencies(outcome)
    change = _weighted_change(outcome, rerun, frequency)
    yearly_change = ratio(change, history.years)
    if _is_wind_only(outcome):
        # The other levers act on the whole record, and the hardening only on the time with wind readings.
        unhardened = Rerun(history, rerun.change._replace(removal=None), rerun.sampling).until_settled()
        rest = _weighted_change(outcome, unhardened, frequency)
        yearly_change = ratio(rest, history.years) + ratio(change - rest, history.wind_covered_years)
    avoided, fewer = -yearly_change, base_frequency - frequency
    if fewer.any():
        avoided += ratio(_by_event(history, Version(np.arange(len(fewer)), fewer, history.outages)), history.years)
    touched, is_priced = (
        (outcome.matches | (fewer != 0)) & (history.outages["customers"] > 0),
        history.prices.is_priced,
    )
    if not (is_priced[touched].all() if touched.any() else is_priced.any()):
        avoided[:, [_MONEY, _BEYOND]] = np.nan
    return np.where(np.isnan(_of_kernels(history.events["base"])), np.nan, avoided)


def _is_wind_only(outcome: Outcome) -> bool:
    return outcome.scenario.wind_only and bool(outcome.in_scope.any())


def _weighted_change(outcome: Outcome, rerun: Rerun, frequency: np.ndarray) -> np.ndarray:
    """The change in each event, with each outage counted as often as it comes."""
    change = _change(outcome, rerun)
    if np.ptp(frequency) == 0:
        return frequency[0] * change
    for rows, weights, outages in differences(rerun.history, rerun.change, rerun.sampling.seed):
        change = change + _by_event(rerun.history, Version(rows, weights * (frequency[rows] - 1), outages))
    return change


def _change(outcome: Outcome, rerun: Rerun) -> np.ndarray:
    """The mean over the repeats. The plan's is exact, so that it equals the portfolio's, and so is money by a table."""
    if outcome.planned:
        return _expected_change(rerun)
    change = _of_kernels(rerun.event_sums["change"] / rerun.repeats)
    if outcome.history.prices.has_table:
        change[:, [_MONEY, _BEYOND]] = _expected_change(rerun)[:, [_MONEY, _BEYOND]]
    return change


def cost_avoided_by_table(rerun: Rerun) -> np.ndarray:
    """In each event. An outage with no price counts as 0."""
    return 0.0 - _expected_change(rerun)[:, _MONEY]


def _expected_change(rerun: Rerun) -> np.ndarray:
    versions = differences(rerun.history, rerun.change, rerun.sampling.seed)
    return sum((_by_event(rerun.history, version) for version in versions), np.zeros(1))


def _of_kernels(metrics: np.ndarray) -> np.ndarray:
    return np.column_stack([metrics[:, _OF_KERNELS] / PER_UNIT[_OF_KERNELS], np.zeros(len(metrics))])


def _by_event(history: History, version: Version) -> np.ndarray:
    (rows, weights, outages), prices = version, history.prices
    customers, hours = outages["customers"], outages["customer_seconds"] / 3600
    money, beyond = hours * outages["cost_per_customer_hour"], 0.0
    if prices.has_table:
        each = ratio(hours, customers)
        money, beyond = np.nan_to_num([prices.cost(customers, each, rows), prices.beyond_table(customers, each, rows)])
    event = history.event_of[rows]
    columns = (np.bincount(event, weights * values, len(history.events)) for values in (hours, money, 1.0, beyond))
    return np.column_stack(list(columns)).astype(float)


def _with_saidi(avoided: np.ndarray, customers_served: np.ndarray) -> np.ndarray:
    return np.column_stack([avoided, 60 * avoided[:, _HOURS] / customers_served])


def over_years(part: Avoided, own_years: float, lost_years: float, years: float) -> Avoided:
    """An area's part of a year of the whole record.

    It counts at its own rate in the time that it lost, but not before it joined or after it left, so that one that was
    renamed counts once.
    """
    if not 0 < own_years < years:
        return part
    share = (own_years + lost_years) / years
    return part._replace(
        by_week=share * part.by_week,
        by_other_fit=None if part.by_other_fit is None else share * part.by_other_fit,
        years=part.years * years / own_years,
        by_worst_event=share * part.by_worst_event,
        by_variation=share * part.by_variation,
    )


def yearly_row(parts: list[Avoided], years: float, seed: int) -> dict[str, Any]:
    """The sum of one or more areas, with its range over histories that resample the weeks of these `years`."""
    weeks = without_gaps(np.concatenate([part.weeks for part in parts]), years)
    by_week = sum_by_week(weeks, np.concatenate([part.by_week for part in parts]))
    hours, minutes = sum_by_week(weeks, np.concatenate([part.of_history for part in parts])).T
    ceiling = CEILING_MINUTES * float(ratio(hours.sum(), minutes.sum()))
    # A storm's outages do not grow in number as its hours do.
    low, high, note = range_of_mean(by_week, hours, ceiling, seed, grows=np.arange(len(MEASURES)) != _OUTAGES)
    other = np.full(len(MEASURES), np.nan)
    if any(part.by_other_fit is not None for part in parts):
        totals = [part.by_week.sum(axis=0) if part.by_other_fit is None else part.by_other_fit for part in parts]
        other = np.sum(totals, axis=0)
    worst = max(parts, key=lambda part: abs(part.by_worst_event[0]))
    found = {"": by_week.sum(axis=0), "_low": low, "_high": high, "_other": other, "_worst": worst.by_worst_event}
    row = {
        "years": np.max([part.years for part in parts]),
        "range_note": note,
        "worst_event_id": worst.worst_event_id if abs(worst.by_worst_event[0]) > 0 else None,
        **{name + kind: values[index] + 0.0 for index, name in enumerate(MEASURES) for kind, values in found.items()},
    }
    return row | variation_columns(row, np.sum([part.by_variation for part in parts], axis=0))
