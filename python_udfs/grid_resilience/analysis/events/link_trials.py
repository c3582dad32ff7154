"""Forms the events again under several values of event_link_hours and event_link_km, to choose among them."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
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
from grid_resilience.analysis.events.linking import index_places, link_by_time, link_ends, within
from grid_resilience.analysis.kernels.linking import link_by_place
from grid_resilience.analysis.stats.risk import large_threshold, log_excesses, risk_indices, yearly_log_index
from grid_resilience.settings import Settings
from grid_resilience.settings.analysis import LINK_LIMITS
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

_Columns = dict[str, np.ndarray]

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
        return try_links(outages, hours, km, settings.c_large, settings.large_event_size, settings.threads)

    usual = trials(HOURS_TO_TRY, KM_TO_TRY)
    if not (is_choosing and len(usual)) or choose_links(usual.to_pandas(), fixed).is_sound:
        return usual
    return trials(SHORT_HOURS + HOURS_TO_TRY, SHORT_KM + KM_TO_TRY)


def try_links(
    outages: pd.DataFrame,
    hours: Sequence[float],
    km: Sequence[float],
    c_large: float | None,
    large_size: int = 16,
    threads: int | None = None,
) -> pa.Table:
    """One row for each area and pair of values, no limit (None) being one of each.

    `outages` is sorted by start. The risk indices need its columns of costs and customers served.
    """
    if outages.empty:
        return _SCHEMA.empty_table()
    positions = outages.groupby("area").indices
    order, stops = np.concatenate(list(positions.values())), np.cumsum([len(own) for own in positions.values()])
    areas = {name: slice(stop - len(own), stop) for (name, own), stop in zip(positions.items(), stops, strict=True)}
    columns = {name: outages[name].to_numpy(float, na_value=np.nan)[order] for name in outages if name != "area"}
    columns["is_calm"] = np.concatenate([_on_calm_days(columns["start_second"][own]) for own in areas.values()])
    rows = []
    for link_hours, link_km, first in _first_outages(columns, np.diff(stops, prepend=0), hours, km, threads):
        for area, own in areas.items():
            of_area, own_first = {name: values[own] for name, values in columns.items()}, first[own] - own.start
            rows.append(
                {"area": area, "event_link_hours": link_hours, "event_link_km": link_km}
                | _shape(of_area, own_first, large_size)
                | (_risk(of_area, own_first, c_large) if "customers_served" in columns else {})
            )
    return to_table(rows, _SCHEMA).sort_by("area")


def _on_calm_days(starts: np.ndarray) -> np.ndarray:
    """A calm day, in UTC, has no more outages than the median day of the area's record. A month can be all storm."""
    days = starts.astype(np.int64) // 86400
    counts = np.bincount(days - days.min())
    return (counts[days - days.min()] <= np.median(counts)) & (len(counts) > 31)


def _first_outages(
    outages: _Columns, area_sizes: np.ndarray, hours: Sequence[float], km: Sequence[float], threads: int | None
) -> Iterator[tuple[float | None, float | None, np.ndarray]]:
    """Each pair of limits, with the position of the first outage of each outage's event."""
    # Laid end to end in time, the areas are linked in one pass and cannot touch.
    span = outages["restore_second"].max() - outages["start_second"].min() + 1
    shift = np.repeat(span * np.arange(len(area_sizes)), area_sizes)
    starts, restores = ((outages[name] + shift).astype(np.int64) for name in ("start_second", "restore_second"))
    everything = np.ones(len(starts), np.bool_)
    # The tree of the loosest links serves for all.
    index = index_places(starts, restores, outages["latitude"], outages["longitude"], max(km)) if km else None

    def link(limits: tuple[float | None, float | None]) -> tuple[float | None, float | None, np.ndarray]:
        link_hours, link_km = limits
        ends = link_ends(starts, restores, link_hours)
        if index and link_km:
            return link_hours, link_km, link_by_place(within(index, link_km)._replace(ends=ends), everything)
        return link_hours, link_km, link_by_time(starts, ends, everything)

    # Every other model waits for these.
    with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
        yield from pool.map(link, product([None, *sorted(set(hours))], [None, *sorted(set(km))]))


def _shape(outages: _Columns, first: np.ndarray, large_size: int) -> dict[str, float]:
    starts, is_calm, sizes = outages["start_second"], outages["is_calm"], np.bincount(first)
    return {
        "events": np.count_nonzero(sizes),
        "largest_event_size": sizes.max(),
        "longest_span_days": (starts - starts[first]).max() / 86400,
        "outages": len(starts),
        "located_outages": np.count_nonzero(~np.isnan(outages["latitude"])),
        "calm_day_outages": np.count_nonzero(is_calm),
        "calm_day_outages_in_large_events": np.count_nonzero(sizes[first[is_calm]] >= large_size),
    }


def _risk(outages: _Columns, first: np.ndarray, c_large: float | None) -> dict[str, float]:
    is_leader = first == np.arange(len(first))
    event, served = (np.cumsum(is_leader) - 1)[first], outages["customers_served"][is_leader]
    costs = np.bincount(event, outages["cost_seconds"]) / 3600 / served
    if np.isnan(costs).any():
        return {}
    minutes = np.bincount(event, outages["customer_seconds"]) / 60 / served
    years, threshold = outages["period_years"][0], c_large or large_threshold(costs)
    return {
        **{name: float(value) for name, value in risk_indices(costs, threshold, years)._asdict().items()},
        "c_large": threshold,
        "saledi": yearly_log_index(log_excesses(minutes, large_threshold(minutes)), years),
    }
