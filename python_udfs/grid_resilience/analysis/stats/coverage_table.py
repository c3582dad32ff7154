"""The stretches of days that the outage records cover, for the whole utility and for each area."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.stats.gaps import MIN_OUTAGE_DAYS, in_empty_years, in_thin_years, runs, too_quiet
from grid_resilience.errors import SettingsError
from grid_resilience.settings import Settings
from grid_resilience.settings.coverage import Stretch
from grid_resilience.settings.hints import nearest_hint
from grid_resilience.tables import BOOLEAN, DATE, NUMBER, TEXT, to_table

KINDS = ("covered", "thin", "gap", "absent", "declared")
COVERED, THIN, GAP, ABSENT, DECLARED = range(len(KINDS))
# A small area can have an empty year by chance.
MIN_AREA_DAYS_A_YEAR = 20

SCHEMA = pa.schema(
    [
        ("area", TEXT),
        *[(name, DATE) for name in ("first_date", "last_date")],
        *[(name, pa.timestamp("us")) for name in ("from_at", "to_at")],
        ("is_covered", BOOLEAN),
        ("kind", TEXT),
        ("outages_a_day", NUMBER),
    ]
)


def coverage_table(daily: pd.DataFrame, settings: Settings) -> pa.Table:
    """`daily` has the unplanned `outages` of each `area` and `local_date` that has some."""
    if daily.empty:
        return SCHEMA.empty_table()
    _check_areas(settings, set(daily.area))
    dates, outages = daily.local_date.to_numpy("M8[D]"), daily.outages.to_numpy(float)
    first, last = (settings.period_start or dates.min()), (settings.period_end or dates.max())
    days = np.arange(np.datetime64(first, "D"), np.datetime64(last, "D") + 1)
    day, zone = (dates - days[0]).astype(int), ZoneInfo(settings.timezone or "UTC")
    counts = np.bincount(day, outages, len(days))
    whole = _kinds("all", days, counts, np.full(len(days), COVERED), settings)
    inherited = np.where(whole == THIN, COVERED, whole)
    rows: list[dict[str, Any]] = []
    lacks_area = np.zeros(len(days), bool)
    for area, own in daily.groupby("area").indices.items():
        if area != "all":
            of_area = np.bincount(day[own], outages[own], len(days))
            kinds = _kinds(str(area), days, of_area, inherited, settings)
            rows += _stretches(str(area), days, of_area, kinds, zone)
            lacks_area |= (kinds > THIN) & (inherited == COVERED)
    # A year that lacks an area for most of its days has fewer outages for that reason.
    is_explained = pd.Series(lacks_area).groupby(days.astype("M8[Y]")).transform("mean").to_numpy() > 0.5
    rows += _stretches("all", days, counts, np.where(is_explained, inherited, whole), zone)
    return to_table(rows, SCHEMA)


def _check_areas(settings: Settings, known: set[str]) -> None:
    for name in ("covered", "not_covered"):
        for area in (area for stretch in getattr(settings, name) for area in stretch.areas):
            if area not in known | {"all"}:
                hint = nearest_hint(area, known) or f" The areas include {', '.join(sorted(known)[:10])}."
                raise SettingsError(f'{name} names the area "{area}", which has no outage.{hint}')


def _kinds(area: str, days: np.ndarray, counts: np.ndarray, inherited: np.ndarray, settings: Settings) -> np.ndarray:
    """One of KINDS for each day. An area is judged on the days that the whole utility covers."""
    kinds = inherited.copy()
    is_judged = area == "all" or (area != "unassigned" and np.count_nonzero(counts) >= MIN_OUTAGE_DAYS)
    is_declared = _named(settings.not_covered, area, days)
    if is_judged:
        own = np.flatnonzero((inherited == COVERED) & ~is_declared)
        least = 0 if area == "all" else MIN_AREA_DAYS_A_YEAR
        kinds[own[too_quiet(days[own], counts[own]) | in_empty_years(days, counts, least)[own]]] = GAP
    kinds[_named(settings.covered, area, days) & (kinds == GAP)] = COVERED
    kinds[is_declared] = DECLARED
    own = np.flatnonzero(kinds == COVERED)
    if is_judged and len(own):
        kinds[own[in_thin_years(days[own], counts[own])]] = THIN
        if area != "all":
            position = np.arange(len(days))
            kinds[(kinds == GAP) & (inherited == COVERED) & ((position < own[0]) | (position > own[-1]))] = ABSENT
    return kinds


def _named(stretches: list[Stretch], area: str, days: np.ndarray) -> np.ndarray:
    found = np.zeros(len(days), bool)
    for stretch in stretches:
        if not stretch.areas or {area, "all"} & set(stretch.areas):
            found |= (days >= np.datetime64(stretch.first_date)) & (days <= np.datetime64(stretch.last_date))
    return found


def _stretches(
    area: str, days: np.ndarray, counts: np.ndarray, kinds: np.ndarray, zone: ZoneInfo
) -> Iterator[dict[str, Any]]:
    def midnight(day: date) -> datetime:
        return datetime.combine(day, time(), zone).astimezone(UTC).replace(tzinfo=None)

    rate = counts[kinds <= THIN].sum() / max(np.count_nonzero(kinds <= THIN), 1)
    for start, stop in runs(kinds):
        yield {
            "area": area,
            "first_date": days[start].item(),
            "last_date": days[stop - 1].item(),
            "from_at": midnight(days[start].item()),
            "to_at": midnight((days[stop - 1] + 1).item()),
            "is_covered": bool(kinds[start] <= THIN),
            "kind": KINDS[kinds[start]],
            "outages_a_day": rate,
        }
