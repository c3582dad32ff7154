"""The table bad_years: what one year in so many passes, in history and under each scenario."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import NO_CUSTOMERS, Row, join_notes, number_fields
from grid_resilience.analysis.stats.daily_losses import HOURS, MONEY, Losses, Record
from grid_resilience.analysis.stats.simulated_years import Simulation, levels
from grid_resilience.analysis.stats.storm_frequency import NO_STORMS, TOO_SHORT
from grid_resilience.analysis.stats.storm_tail import CEILING_MINUTES, DAYS_A_YEAR, LEAST_YEARS
from grid_resilience.tables import INTEGER, TEXT, to_table

PERIODS = np.array([2, 5, 10, 20, 50])
UTILITY_YEARS, AREA_YEARS = 350_000, 7_000
FIGURES = ("saidi_minutes", "customer_hours", "customer_cost")
SCHEMA = pa.schema(
    [("scenario", TEXT), ("area", TEXT), ("return_period_years", INTEGER), *number_fields(*FIGURES), ("note", TEXT)]
)

_MOST_RECORD_LENGTHS = 4
_LEAST_SHARE_OF_FEW_RECORDS = 0.01
_NO_TAIL = "Too few weeks stand out to tell how bad one can be."
_PART_OF_SAIDI = "SAIDI is divided by the whole utility's customers, since the area's own are not given."
_PART_WITH_WIND = "Weeks with no wind readings count as unchanged, so the change is understated."


class _Result(NamedTuple):
    levels: np.ndarray  # by period and figure
    notes: list[str | None]  # by period


def bad_year_table(record: Record, seed: int) -> pa.Table:
    return to_table([row for losses in record.each_area() for row in _area_rows(record, losses, seed)], SCHEMA)


def _area_rows(record: Record, losses: Losses, seed: int) -> Iterator[Row]:
    years = len(losses.by_day) / DAYS_A_YEAR
    for scenario, result in _results(record, losses, seed):
        for period, figures, note in zip(PERIODS, result.levels, result.notes, strict=True):
            row = {"scenario": scenario, "area": losses.area, "return_period_years": period}
            # The margin lets five calendar years, which can be 1,826 days, count as five.
            if period > _MOST_RECORD_LENGTHS * (years + 0.01) and not np.isnan(figures).all():
                yield row | {"note": f"This is over four times the {years:.1f} years that the record covers."}
            else:
                yield row | dict(zip(FIGURES, figures, strict=True)) | {"note": note}


def _results(record: Record, losses: Losses, seed: int) -> Iterator[tuple[str, _Result]]:
    scenarios = record.scenarios(losses.area)
    reason = _why_none(record, losses)
    simulation = None if reason else _simulation(losses, losses.by_day, seed)
    if not (simulation and simulation.has_tail):
        yield from ((name, _none(reason or _NO_TAIL)) for name in ["history", *(each.label for each in scenarios)])
        return

    @lru_cache(maxsize=1)
    def years_at(factor: float) -> dict:
        return simulation.years(factor, losses.is_storm)

    history = levels(years_at(1.0), _figures(losses, losses.by_day), PERIODS)
    lacking = join_notes(
        [
            "SAIDI needs customers_served." if np.isnan(losses.customers_served).any() else None,
            _PART_OF_SAIDI if losses.area in record.without_own_customers else None,
            "Money needs your own price for every outage." if np.isnan(losses.by_day[:, MONEY]).any() else None,
        ]
    )
    yield "history", _Result(history, [join_notes([note, lacking]) for note in _few_records_notes(losses, seed)])
    for scenario in sorted(scenarios, key=lambda each: (each.storm_factor != 1, each.storm_factor)):
        if not scenario.is_rerun:
            yield scenario.label, _none(scenario.note)
            continue
        left = _figures(losses, record.left_by(scenario, losses))
        note = join_notes([_PART_WITH_WIND if scenario.lacks_wind else None, scenario.note, lacking])
        yield scenario.label, _Result(levels(years_at(scenario.storm_factor), left, PERIODS), [note] * len(PERIODS))


def _why_none(record: Record, losses: Losses) -> str | None:
    if len(losses.by_day) < LEAST_YEARS * DAYS_A_YEAR:
        return TOO_SHORT
    if not record.has_customers:
        return NO_CUSTOMERS
    return None if record.has_storms else NO_STORMS


def _none(reason: str | None) -> _Result:
    return _Result(np.full((len(PERIODS), len(FIGURES)), np.nan), [reason] * len(PERIODS))


def _figures(losses: Losses, by_day: np.ndarray) -> np.ndarray:
    return np.column_stack([60 * by_day[:, HOURS] / losses.customers_served, by_day])


def _simulation(losses: Losses, by_day: np.ndarray, seed: int) -> Simulation:
    """Of SAIDI where it is known, which stays comparable when the customers covered change."""
    count, (saidi, hours, _) = UTILITY_YEARS if losses.area == "all" else AREA_YEARS, _figures(losses, by_day).T
    if np.isnan(saidi).any():
        return Simulation(hours, np.nan, count, seed)
    return Simulation(saidi, CEILING_MINUTES, count, seed)


def _few_records_notes(losses: Losses, seed: int) -> list[str | None]:
    """For each period, the level of a history in which the major events that rest on few records were median days."""
    hours, is_doubted = losses.by_day[:, HOURS], losses.rests_on_few_records
    if hours[is_doubted].sum() <= _LEAST_SHARE_OF_FEW_RECORDS * hours.sum():
        return [None] * len(PERIODS)
    by_day = np.where(is_doubted[:, None], np.minimum(np.median(losses.by_day, axis=0), losses.by_day), losses.by_day)
    opening = "This includes the bad days that rest on few records. Without them"
    simulation = _simulation(losses, by_day, seed)
    if not simulation.has_tail:
        return [f"{opening} too few weeks stand out to give a level."] * len(PERIODS)
    return [
        f"{opening} it is " + (f"{total:,.0f} customer hours." if np.isnan(saidi) else f"{saidi:,.0f} SAIDI minutes.")
        for saidi, total, _ in levels(simulation.years(), _figures(losses, by_day), PERIODS)
    ]
