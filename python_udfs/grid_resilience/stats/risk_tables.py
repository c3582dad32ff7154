"""The risk indices of every area, as the tables `risk` and `risk_by_year`."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.stats import risk
from grid_resilience.stats.by_area import (
    NO_CUSTOMERS,
    Row,
    each_area,
    interval_fields,
    join_notes,
    number_fields,
    with_interval,
)
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_table

EVENT_COLUMNS = "area, local_year, event_size, cost_per_customer, total_cost, customer_hours, saidi_minutes"
FEW_LARGE_EVENTS = 10

COUNTS = [("events", INTEGER), ("events_per_year", NUMBER), ("large_cost_events", INTEGER)]
INDICES = [
    *interval_fields("p_large", "f_large", "alpha", "alec", "alcri", "saledi", "lenori"),
    ("large_size_events", INTEGER),
]
RISK = pa.schema(
    [
        ("area", TEXT),
        *COUNTS,
        *interval_fields("c_large"),
        *INDICES,
        *number_fields("typical_large_cost", "mean_cost", "cvar_cost", "m_large_minutes", "customers_served"),
        *number_fields("c_large_total", "alec_total", "typical_large_cost_total"),
        ("note", TEXT),
    ]
)
RISK_BY_YEAR = pa.schema(
    [
        ("area", TEXT),
        ("year", INTEGER),
        ("is_part_year", BOOLEAN),
        ("years_covered", NUMBER),
        *COUNTS,
        ("c_large", NUMBER),
        *INDICES,
        ("note", TEXT),
    ]
)


class Thresholds(NamedTuple):
    """From where an area's events are large.

    Without the customers served, totals stand in for costs and minutes per customer: a common divisor changes
    neither which events are large nor any ratio between them.
    """

    per_customer: bool
    cost: float
    minutes: float
    size: int
    note: str | None


def event_costs(events: pd.DataFrame, per_customer: bool) -> np.ndarray:
    return _numbers(events.cost_per_customer if per_customer else events.total_cost)


def risk_table(events: pd.DataFrame, areas: pd.DataFrame, c_large: float | None, large_size: int) -> pa.Table:
    rows = []
    for area, own in each_area(areas, events):
        row: Row = {"area": area.area, "events": len(own), "note": area.note}
        if not area.is_blocked:
            large = large_thresholds(own, c_large, large_size)
            indices = _indices(own, large, _number(area.period_years))
            row |= indices | _levels(own, large, _number(area.customers_served), is_given=c_large is not None)
            row["note"] = join_notes(
                [indices["note"], _season_note(_number(area.period_years)), _heavy_tail_note(indices["alpha"])]
            )
        rows.append(row)
    return to_table(rows, RISK)


def risk_by_year_table(
    events: pd.DataFrame, areas: pd.DataFrame, years: pd.DataFrame, c_large: float | None, large_size: int
) -> pa.Table:
    """`years` has `year`, `is_part_year` and `years_covered`. All years of an area share its thresholds."""
    rows, recorded = [], set(events.local_year.unique())
    for area, own in each_area(areas, events):
        large = large_thresholds(own, c_large, large_size)
        year_of_event = own.local_year.to_numpy()
        for year in years.sort_values("year").to_dict("records"):
            of_year = own[year_of_event == year["year"]]
            row = year | {"area": area.area, "events": len(of_year), "note": area.note}
            if year["year"] not in recorded:
                row["note"] = "The extract has no outage in this year. Is a file missing?"
            elif not area.is_blocked:
                row |= _indices(of_year, large, year["years_covered"])
                if year["is_part_year"]:
                    row["note"] = join_notes(["Part year: its rates carry the season that it covers.", row["note"]])
            rows.append(row)
    return to_table(rows, RISK_BY_YEAR)


def large_thresholds(events: pd.DataFrame, c_large: float | None, large_size: int) -> Thresholds:
    per_customer = bool(events.cost_per_customer.notna().all())
    costs, minutes = event_costs(events, per_customer), _minutes(events, per_customer)
    cost, minute = risk.large_threshold(costs), risk.large_threshold(minutes)
    note = None
    if np.isnan(costs).any():
        cost, minute, note = np.nan, np.nan, NO_CUSTOMERS
    elif not per_customer:
        note = "Costs per customer, ALEC and ALCRI need customers_served for this area."
        note += " So does the setting c_large, which the 90th percentile replaces here." if c_large else ""
    elif c_large is not None and costs.any():
        # At the area's mean cost of a customer minute, which is exact where all classes cost the same.
        cost, minute = c_large, c_large * np.sort(minutes).sum() / np.sort(costs).sum()
    if cost == 0:
        cost, minute, note = np.nan, np.nan, "Nine events in ten have no cost, so none is large. Set c_large."
    return Thresholds(per_customer, cost, minute, large_size, note)


def _indices(events: pd.DataFrame, large: Thresholds, years: float) -> Row:
    """The columns that the whole period and a single year share."""
    costs = event_costs(events, large.per_customer)
    excesses = risk.log_excesses(costs, large.cost)
    count = len(excesses)
    found = risk.indices_from_sums(len(costs), count, excesses.sum(), large.cost, years)
    size_excesses = risk.log_excesses(_numbers(events.event_size), large.size - 0.5)
    row: Row = {
        "events_per_year": float(found.events_per_year),
        "large_size_events": len(size_excesses),
        **_log_index("lenori", size_excesses, years),
        **with_interval("alpha", found.alpha, risk.alpha_interval(float(found.alpha), count)),
    }
    notes = [large.note, _period_note(years), _count_note(excesses) if large.cost > 0 else None]
    row["note"] = join_notes([*notes, None if len(size_excesses) else "No event is large in size, so LENORI is 0."])
    if large.cost > 0:
        row["large_cost_events"] = count
        row |= with_interval("p_large", found.p_large, risk.share_interval(count, len(costs)))
        row |= with_interval("f_large", found.f_large, risk.frequency_interval(count, years))
        row |= _log_index("saledi", risk.log_excesses(_minutes(events, large.per_customer), large.minutes), years)
    if large.cost > 0 and large.per_customer:
        log10_costs = np.log10(large.cost) + excesses / np.log(10)
        row["c_large"] = large.cost
        row |= with_interval("alec", found.alec, risk.alec_interval(float(found.alec), float(found.alpha), count))
        row |= with_interval("alcri", found.alcri, risk.alcri_interval(log10_costs, years))
    return row


def _levels(events: pd.DataFrame, large: Thresholds, customers_served: float, is_given: bool) -> Row:
    """The thresholds and the size of large costs, per customer and in total."""
    if not large.cost > 0:
        return {}
    costs = np.sort(event_costs(events, large.per_customer))
    large_costs = costs[costs >= large.cost]
    typical = np.exp(_mean(np.log(large_costs)))
    divisor = customers_served if large.per_customer else 1
    row = {
        "c_large_total": large.cost * divisor,
        "alec_total": np.log10(typical * divisor),
        "typical_large_cost_total": typical * divisor,
    }
    if large.per_customer:
        row |= {"typical_large_cost": typical, "mean_cost": _mean(costs), "cvar_cost": _mean(large_costs)}
        row |= {"m_large_minutes": large.minutes, "customers_served": customers_served}
        if not is_given:
            row |= with_interval("c_large", large.cost, risk.threshold_interval(costs))
    return row


def _log_index(name: str, excesses: np.ndarray, years: float) -> Row:
    return with_interval(name, risk.yearly_log_index(excesses, years), risk.yearly_log_index_interval(excesses, years))


def _period_note(years: float) -> str | None:
    return None if years > 0 else "The record has no length, so no yearly rates. Set period_start and period_end."


def _season_note(years: float) -> str | None:
    # A calendar year's first and last outages can lie some days inside it.
    return "The record is shorter than a year, so its yearly rates carry the season." if years < 0.95 else None


def _count_note(excesses: np.ndarray) -> str | None:
    if not len(excesses):
        return "No event reaches c_large, so there is no alpha or ALEC."
    if not excesses.any():
        return "No event costs more than c_large, so there is no alpha."
    if len(excesses) < FEW_LARGE_EVENTS:
        return f"Too few large-cost events ({len(excesses)}) to rely on: read the intervals."
    return None


def _heavy_tail_note(alpha: float) -> str | None:
    if alpha <= 2:
        limit, moment = (1, "mean") if alpha <= 1 else (2, "variance")
        return f"With alpha at most {limit} the tail has no finite {moment}, so mean cost and CVaR do not settle."
    return None


def _minutes(events: pd.DataFrame, per_customer: bool) -> np.ndarray:
    return _numbers(events.saidi_minutes) if per_customer else 60 * _numbers(events.customer_hours)


def _mean(values: np.ndarray) -> float:
    return values.mean() if len(values) else np.nan


def _numbers(column: pd.Series) -> np.ndarray:
    return column.to_numpy(float, na_value=np.nan)


def _number(value: Any) -> float:
    return np.nan if pd.isna(value) else float(value)
