"""Every setting that the record chose, with its reason and the line of settings that fixes it."""

from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import yaml
from duckdb import DuckDBPyRelation

from grid_resilience.analysis.events.link_choice import choose_links
from grid_resilience.analysis.events.link_trials import fixed_limits
from grid_resilience.settings import Settings
from grid_resilience.settings.analysis import LINK_LIMITS
from grid_resilience.tables import TEXT, to_table
from grid_resilience.units import MS_PER_MPH

_SCHEMA = pa.schema(dict.fromkeys(("setting", "value", "reason", "settings_line"), TEXT))
_FEWEST_WIND_DAYS = 100

Choice = tuple[str, Any, str]


def choices_table(
    areas: DuckDBPyRelation, trials: DuckDBPyRelation, weather_days: DuckDBPyRelation, settings: Settings
) -> pa.Table:
    """Counts of customers out leave nothing to choose: their places are the areas, and they have no outages to link."""
    made = [] if settings.has_snapshots else [*_areas(areas), *_links(trials, settings), *_speeds(weather_days)]
    rows = [
        {"setting": name, "value": str(value), "reason": reason, "settings_line": _line(name, value)}
        for name, value, reason in made
        if name in settings.to_choose
    ]
    return to_table(rows, _SCHEMA)


def _areas(areas: DuckDBPyRelation) -> Iterator[Choice]:
    [row] = areas.to_arrow_table().to_pylist()
    for name in ("area_by", "wind_from"):
        if reason := row[f"{name}_reason"]:
            yield name, row[name], reason


def _links(trials: DuckDBPyRelation, settings: Settings) -> Iterator[Choice]:
    fixed = fixed_limits(settings)
    if len(fixed) < len(LINK_LIMITS) and len(trials):
        choice = choose_links(trials.df(), fixed)
        for name, limit in zip(LINK_LIMITS, (choice.hours, choice.km), strict=True):
            yield name, "none" if limit is None else int(limit) if limit.is_integer() else limit, choice.reason


def _speeds(weather_days: DuckDBPyRelation) -> Iterator[Choice]:
    """The study's speed lies beyond most records, where there is no forecast."""
    figures = "count(*), quantile_disc(peak_wind_mph, 0.99), max(peak_wind_mph)"
    [(days, rare, highest)] = weather_days.aggregate(figures).fetchall()
    if days >= _FEWEST_WIND_DAYS and rare * MS_PER_MPH >= 1:
        speeds = sorted({int(mph * MS_PER_MPH) for mph in (rare, (rare + highest) / 2, highest)})
        reason = "Storms to forecast for, in m/s: from the wind of one day in a hundred up to the highest on record."
        yield "forecast_wind_ms", speeds, reason


def _line(name: str, value: Any) -> str:
    """One line of YAML, quoted where a header needs it."""
    flow = yaml.safe_dump({name: value}, default_flow_style=True, allow_unicode=True, width=float("inf"))
    return flow.strip()[1:-1]
