"""The risk indices, as the tables `risk`, `utility_risk` and `risk_by_year`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats import risk
from grid_resilience.analysis.stats.by_area import (
    Row,
    each_area,
    interval_fields,
    join_notes,
    number_fields,
    with_interval,
)
from grid_resilience.analysis.stats.resampling import week_of
from grid_resilience.analysis.stats.risk_intervals import Weeks, design_effect, sum_deviation, sum_interval
from grid_resilience.analysis.stats.risk_thresholds import Thresholds, thresholds_of
from grid_resilience.analysis.stats.sensitivity import RISK_FIGURES, Varied, sensitivity_note
from grid_resilience.tables import BOOLEAN, INTEGER, NUMBER, TEXT, to_table

EVENT_COLUMNS = "area, started_at, local_year, event_size, cost_per_customer, total_cost, customer_hours, saidi_minutes"
_FEW_LARGE_EVENTS = 10
NEGATIVE_ALEC_NOTE = (
    "ALEC and ALCRI are negative because they take the logarithm of large events' costs, which are typically under 1 "
    "per customer served. More large events then lower ALCRI, so judge by f_large and SALEDI, which need no price."
)

COUNTS = [("events", INTEGER), ("events_per_year", NUMBER), ("large_cost_events", INTEGER)]
INDICES = [
    *interval_fields("p_large", "f_large", "alpha", "alec", "alcri", "saledi", "lenori"),
    ("large_size_events", INTEGER),
]
RESAMPLED = number_fields(
    "f_large_deviation", "alpha_resampled_low", "alpha_resampled_high", "alec_resampled_low", "alec_resampled_high"
)
RISK = pa.schema(
    [
        ("area", TEXT),
        *COUNTS,
        *interval_fields("c_large"),
        *INDICES,
        *number_fields("typical_large_cost", "mean_cost", "cvar_cost", "m_large_minutes", "customers_served"),
        *number_fields("c_large_total", "alec_total", "typical_large_cost_total"),
        ("note", TEXT),
        *RESAMPLED,
        ("season_note", TEXT),
        ("few_events_note", TEXT),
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
        *RESAMPLED,
    ]
)


class Events(NamedTuple):
    """What the indices need of each event. Costs and minutes are per customer or in total, as the thresholds are."""

    costs: np.ndarray
    minutes: np.ndarray
    sizes: np.ndarray
    years: np.ndarray
    weeks: np.ndarray | None  # without them, events count as independent

    @classmethod
    def of(cls, events: pd.DataFrame, per_customer: bool) -> Self:
        weeks = (
            week_of(events.started_at.to_numpy("datetime64[s]").astype(np.int64)) if "started_at" in events else None
        )
        costs, minutes = event_costs(events, per_customer), _minutes(events, per_customer)
        sizes = _numbers(events.event_size)
        # A fixed order makes the sums repeatable.
        order = np.lexsort((sizes, minutes, costs))
        return cls(costs, minutes, sizes, np.asarray(events.get("local_year", sizes * np.nan)), weeks).take(order)

    def take(self, rows: np.ndarray) -> Self:
        return type(self)(*(None if column is None else column[rows] for column in self))  # type: ignore[arg-type]


def event_costs(events: pd.DataFrame, per_customer: bool) -> np.ndarray:
    return _numbers(events.cost_per_customer if per_customer else events.total_cost)


def risk_table(
    events: pd.DataFrame,
    areas: pd.DataFrame,
    c_large: float | None,
    large_size: int,
    variations: pd.DataFrame | None = None,
) -> pa.Table:
    """`events` has EVENT_COLUMNS. `variations` has the `area`, `figure` and `value` of the indices under others."""
    rows, varied = [], defaultdict(list)
    if variations is not None:
        for name, figure, value in zip(variations.area, variations.figure, _numbers(variations.value), strict=True):
            varied[name, figure].append(value)
    for area, own in each_area(areas, events):
        row: Row = {"area": area.area, "events": len(own), "note": area.note}
        years = _number(area.period_years)
        row["season_note"] = _season_note(_number(getattr(area, "record_years", years)))
        if not area.is_blocked:
            large = large_thresholds(own, c_large, large_size)
            arrays = Events.of(own, large.per_customer)
            row |= _indices(arrays, large, years)
            row |= _levels(arrays, large, years, _number(area.customers_served), is_given=c_large is not None)
            carried = getattr(area, "period_note", None), sensitivity_note(_varied(row, varied))
            row["note"] = join_notes([row["note"], row["season_note"], _heavy_tail_note(row["alpha"]), *carried])
        rows.append(row)
    return to_table(rows, RISK)


def risk_by_year_table(
    events: pd.DataFrame, areas: pd.DataFrame, years: pd.DataFrame, c_large: float | None, large_size: int
) -> pa.Table:
    """`years` has the columns of int_gridres__years, and optionally `period_note`.

    All years of an area share its thresholds.
    """
    rows, recorded, calendar = [], set(events.local_year.unique()), years.sort_values("year").to_dict("records")
    for area, own in each_area(areas, events):
        large = large_thresholds(own, c_large, large_size)
        arrays = Events.of(own, large.per_customer)
        for year in calendar:
            of_year = arrays.take(arrays.years == year["year"])
            gaps = year["gap_years_by_area"]
            covered = year["years_in_period"] - (gaps.get(area.area, 0) if isinstance(gaps, dict) else 0)
            row = year | {"area": area.area, "events": len(of_year.costs), "note": area.note}
            row |= {"years_covered": max(covered, 0), "is_part_year": covered < year["whole_share"]}
            if year["year"] not in recorded:
                row["note"] = "The extract has no outage in this year. Is a file missing?"
            elif covered < 1e-9 < year["years_in_period"]:
                row["note"] = "The record does not cover this area in this year: see the table coverage."
            elif not area.is_blocked:
                row |= _indices(of_year, large, covered)
                part = "Part year: its rates carry the season that it covers." if row["is_part_year"] else None
                row["note"] = join_notes([part, row["note"], year.get("period_note")])
            rows.append(row)
    return to_table(rows, RISK_BY_YEAR)


def large_thresholds(events: pd.DataFrame, c_large: float | None, large_size: int) -> Thresholds:
    per_customer = bool(events.cost_per_customer.notna().all())
    return thresholds_of(
        event_costs(events, per_customer), _minutes(events, per_customer), per_customer, c_large, large_size
    )


def _indices(events: Events, large: Thresholds, years: float) -> Row:
    """The columns that the whole period and a single year share."""
    weeks, is_large = _weeks(events, years), events.costs >= large.cost
    large_weeks, excesses = weeks.where(is_large), np.log(events.costs[is_large] / large.cost)
    count = len(excesses)
    found = risk.indices_from_sums(len(is_large), count, excesses.sum(), large.cost, years)
    alpha = float(found.alpha)
    resampled_alpha = risk.alpha_interval(alpha, count / design_effect(excesses, large_weeks))
    row: Row = {
        "events_per_year": float(found.events_per_year),
        **with_interval("alpha", alpha, risk.alpha_interval(alpha, count)),
        **with_interval("alpha_resampled", alpha, resampled_alpha),
    }
    size_note = "LENORI needs single outages, which counts of customers out do not give."
    if not np.isnan(events.sizes).any():
        row["large_size_events"] = int((events.sizes >= large.size).sum())
        row |= _log_index("lenori", events.sizes, large.size - 0.5, weeks, years)
        size_note = "" if row["large_size_events"] else "No event is large in size, so LENORI is 0."
    row["few_events_note"] = _count_note(excesses) if large.cost > 0 else None
    notes = [large.note, _period_note(years), row["few_events_note"], size_note or None]
    if large.cost > 0:
        effect, ones = design_effect(is_large.astype(float), weeks), np.ones(count)
        frequency = risk.ratio(sum_interval(ones, large_weeks), years) if count else risk.frequency_interval(0, years)
        row["large_cost_events"] = count
        row["f_large_deviation"] = float(risk.ratio(sum_deviation(ones, large_weeks), years))
        row |= with_interval("p_large", found.p_large, risk.share_interval(count / effect, len(is_large) / effect))
        row |= with_interval("f_large", found.f_large, frequency)
        row |= _log_index("saledi", events.minutes, large.minutes, weeks, years)
    if large.cost > 0 and large.per_customer:
        log10_sum = sum_interval(np.log10(events.costs[is_large]), large_weeks) if count > 1 else np.full(2, np.nan)
        resampled_alec = np.log10(large.cost) + risk.ratio(1, np.log(10) * resampled_alpha[::-1])
        row["c_large"] = large.cost
        row |= with_interval("alec", found.alec, risk.alec_interval(float(found.alec), alpha, count))
        row |= with_interval("alec_resampled", found.alec, resampled_alec)
        row |= with_interval("alcri", found.alcri, risk.ratio(log10_sum, years))
        notes.append(NEGATIVE_ALEC_NOTE if found.alec < 0 else None)
    return row | {"note": join_notes(notes)}


def _levels(events: Events, large: Thresholds, years: float, customers_served: float, is_given: bool) -> Row:
    """The thresholds and the size of large costs, per customer and in total."""
    if not large.cost > 0:
        return {}
    costs = events.costs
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
            effect = design_effect((costs >= large.cost).astype(float), _weeks(events, years))
            row |= with_interval("c_large", large.cost, risk.threshold_interval(costs, effect))
    return row


def _varied(row: Row, values: dict[tuple[str, str], list[float]]) -> Iterator[Varied]:
    for name, label in RISK_FIGURES.items():
        if name in row:
            interval = f"{name}_resampled" if f"{name}_resampled" in row else name
            yield Varied(label, row[name], row[f"{interval}_low"], row[f"{interval}_high"], values[row["area"], name])


def _weeks(events: Events, years: float) -> Weeks:
    return Weeks.independent(len(events.costs)) if events.weeks is None else Weeks.of(events.weeks, years)


def _log_index(name: str, values: np.ndarray, threshold: float, weeks: Weeks, years: float) -> Row:
    is_large = (values >= threshold) & (threshold > 0)
    excesses = np.log(values[is_large] / threshold)
    interval = risk.ratio(sum_interval(excesses, weeks.where(is_large)), years)
    return with_interval(name, risk.yearly_log_index(excesses, years), interval)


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
    if len(excesses) < _FEW_LARGE_EVENTS:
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
