"""Forms the events again under several values of event_link_hours and event_link_km, to choose among them."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.events.link_choice import (
    HOURS_TO_TRY,
    KM_TO_TRY,
    LEAST_LOCATED_PERCENT,
    SHORT_HOURS,
    SHORT_KM,
    choose_links,
)
from grid_resilience.analysis.events.linking import index_places
from grid_resilience.analysis.kernels.linking import link_by_place
from grid_resilience.analysis.stats.risk import large_threshold, log_excesses, risk_indices, yearly_log_index
from grid_resilience.settings import Settings
from grid_resilience.settings.analysis import LINK_LIMITS
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

_RISK = ("c_large", "f_large", "alpha", "alec", "alcri", "saledi")
_SCHEMA = pa.schema(
    {
        "area": TEXT,
        "event_link_hours": NUMBER,
        "event_link_km": NUMBER,
        "events": INTEGER,
        "largest_event_size": INTEGER,
    }
    | dict.fromkeys(("longest_span_days", *_RISK), NUMBER)
    | dict.fromkeys(("outages", "located_outages", "calm_day_outages", "calm_day_outages_in_large_events"), INTEGER)
)


def fixed_limits(settings: Settings) -> dict[str, float | None]:
    """The limits that are not left to the record."""
    return {name: getattr(settings, name) for name in LINK_LIMITS if name not in settings.to_choose}


def link_trials(outages: pd.DataFrame, settings: Settings) -> pa.Table:
    """Tries the user's values, and where a limit is to be chosen and the user gives none, ours."""
    fixed = fixed_limits(settings)
    is_choosing = len(fixed) < len(LINK_LIMITS)
    is_located = 100 * outages["latitude"].count() >= LEAST_LOCATED_PERCENT * len(outages)

    def values(name: str, asked: list[float], ours: Sequence[float]) -> Sequence[float]:
        if name not in fixed:
            return asked or ours
        return [*asked, limit] if is_choosing and (limit := fixed[name]) else asked

    def trials(hours: Sequence[float], km: Sequence[float]) -> pa.Table:
        hours = values("event_link_hours", settings.try_link_hours, hours)
        km = values("event_link_km", settings.try_link_km, km if is_located else ())
        return try_links(outages, hours, km, settings.c_large, settings.large_event_size)

    usual = trials(HOURS_TO_TRY, KM_TO_TRY)
    if not (is_choosing and len(usual)) or choose_links(usual.to_pandas(), fixed).is_sound:
        return usual
    return trials(SHORT_HOURS + HOURS_TO_TRY, SHORT_KM + KM_TO_TRY)


def try_links(
    outages: pd.DataFrame, hours: Sequence[float], km: Sequence[float], c_large: float | None, large_size: int = 16
) -> pa.Table:
    """One row for each area and pair of values, no limit (None) being one of each.

    `outages` is sorted by start. The risk indices need its columns of costs and customers served.
    """
    rows = []
    for area, of_area in outages.groupby("area"):
        is_calm = _on_calm_days(of_area)
        for link_hours, link_km in product([None, *sorted(set(hours))], [None, *sorted(set(km))]):
            first = _first_outages(of_area, link_hours, link_km)
            rows.append(
                {"area": area, "event_link_hours": link_hours, "event_link_km": link_km}
                | _shape(of_area, first, is_calm, large_size)
                | (_risk(of_area, first, c_large) if "customers_served" in outages else {})
            )
    return to_table(rows, _SCHEMA)


def _on_calm_days(outages: pd.DataFrame) -> np.ndarray:
    """A calm day, in UTC, has no more outages than the median day of the area's record. A month can be all storm."""
    days = outages["start_second"].to_numpy() // 86400
    counts = np.bincount(days - days.min())
    return (counts[days - days.min()] <= np.median(counts)) & (len(counts) > 31)


def _first_outages(outages: pd.DataFrame, hours: float | None, km: float | None) -> np.ndarray:
    starts, ends = outages["start_second"].to_numpy(), outages["restore_second"].to_numpy()
    if hours:
        ends = np.minimum(ends, starts + round(hours * 3600))
    # Outages that all lie in one place are linked by time alone.
    places = _floats(outages[["latitude", "longitude"]]) if km else np.zeros((len(starts), 2))
    return link_by_place(
        index_places(starts, ends, places[:, 0], places[:, 1], km or 1), np.ones(len(starts), np.bool_)
    )


def _shape(outages: pd.DataFrame, first: np.ndarray, is_calm: np.ndarray, large_size: int) -> dict[str, float]:
    starts, sizes = outages["start_second"].to_numpy(), np.bincount(first)
    return {
        "events": np.count_nonzero(sizes),
        "largest_event_size": sizes.max(),
        "longest_span_days": (starts - starts[first]).max() / 86400,
        "outages": len(outages),
        "located_outages": outages["latitude"].count(),
        "calm_day_outages": is_calm.sum(),
        "calm_day_outages_in_large_events": (sizes[first[is_calm]] >= large_size).sum(),
    }


def _risk(outages: pd.DataFrame, first: np.ndarray, c_large: float | None) -> dict[str, float]:
    leaders, event = np.unique(first, return_inverse=True)
    served = _floats(outages["customers_served"])[leaders]
    costs = np.bincount(event, _floats(outages["cost_seconds"])) / 3600 / served
    if np.isnan(costs).any():
        return {}
    minutes = np.bincount(event, _floats(outages["customer_seconds"])) / 60 / served
    years, threshold = _floats(outages["period_years"])[0], c_large or large_threshold(costs)
    return {
        **{name: float(value) for name, value in risk_indices(costs, threshold, years)._asdict().items()},
        "c_large": threshold,
        "saledi": yearly_log_index(log_excesses(minutes, large_threshold(minutes)), years),
    }


def _floats(columns: pd.DataFrame | pd.Series) -> np.ndarray:
    return columns.to_numpy(float, na_value=np.nan)
