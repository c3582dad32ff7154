"""The headline results of a run, as text for a terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import duckdb

from grid_resilience.cli.terminal import printable, wrap
from grid_resilience.quality import Finding, describe
from grid_resilience.quality.findings import counted
from grid_resilience.stats.risk_tables import FEW_LARGE_EVENTS
from grid_resilience.warehouse.files import open_warehouse

_AREAS_SHOWN = 4
_SCENARIOS_SHOWN = 12


def summary(warehouse: Path, findings: Sequence[Finding]) -> str:
    with open_warehouse(warehouse) as db:
        areas = _rows(db, "from resilience.areas order by area = 'unassigned', outages desc, area")
        parts = [_rows_read(db), *("\n".join(_area(db, area)) for area in areas[:_AREAS_SHOWN])]
        if len(areas) > _AREAS_SHOWN:
            parts.append(f"{len(areas) - _AREAS_SHOWN:,} more areas are in the warehouse.")
        parts += _reliability(db)
    parts.append("\n".join(describe(findings)) or "All checks passed.")
    return printable("\n\n".join(parts))


def _rows_read(db: duckdb.DuckDBPyConnection) -> str:
    (run,) = _rows(db, "from resilience.runs")
    reasons = _rows(
        db, "select reason, count(*) as n from resilience.rejected_rows group by all order by n desc, reason"
    )
    detail = ", ".join(f"{row['n']:,} {row['reason'].replace('_', ' ')}" for row in reasons)
    return wrap(
        "Synthetic data. " if run["is_synthetic"] else "",
        f"Rows: {run['rows_read']:,} read, {run['rows_kept']:,} kept, {run['rows_set_aside']:,} set aside"
        + (f" ({detail})." if detail else "."),
        2,
    )


def _reliability(db: duckdb.DuckDBPyConnection) -> list[str]:
    """The indices of the last whole year, if there is one."""
    rows = _rows(
        db,
        """
        from resilience.reliability
        where area = 'all' and not is_part_year and saidi_minutes is not null
        qualify year = max(year) over ()
        order by includes_major_event_days desc
        """,
    )
    indices = [f"SAIDI {row['saidi_minutes']:,.1f} minutes, SAIFI {row['saifi']:.3f}" for row in rows]
    return [f"Whole utility in {rows[0]['year']}: {'; without major event days, '.join(indices)}."] if rows else []


def _area(db: duckdb.DuckDBPyConnection, area: dict[str, Any]) -> Iterator[str]:
    name = area["area"]
    sizes = {
        row["size_class"]: row["n"]
        for row in _rows(
            db, "select size_class, count(*) as n from resilience.events where area = ? group by all", name
        )
    }
    yield f"Area {name}: {counted(area['outages'], 'outage')}, {area['outages_with_wind']:,} with a wind speed"
    classes = ", ".join(f"{sizes.get(size, 0):,} {size}" for size in ("small", "medium", "large"))
    yield _field("Events", f"{area['events']:,}: {classes}")
    if area["outages_with_wind"]:
        yield _field("Wind", _fits(db, name))
    if area["is_blocked"]:
        yield _field("Risk", "none, nor benefits: its events are chained (see the warning)")
        return
    yield _field("Risk", _risk(db, area))
    yield from _benefits(db, name)


def _fits(db: duckdb.DuckDBPyConnection, area: str) -> str:
    fits = _rows(db, "from resilience.outage_rate_fits where area = ? and model = 'exponential' order by method", area)
    methods = {"least_squares": "least squares", "poisson": "Poisson"}
    slopes = [f"{fit['b']:.3f} ({methods[fit['method']]})" for fit in fits if fit["b"] is not None]
    return f"outage rate = a exp(b mph), b = {', '.join(slopes)}" if slopes else f"no fit. {fits[0]['note']}"


def _risk(db: duckdb.DuckDBPyConnection, area: dict[str, Any]) -> str:
    (risk,) = _rows(db, "from resilience.risk where area = ?", area["area"])
    labels = {"c_large": "c_large", "alpha": "alpha", "alec": "ALEC", "alcri": "ALCRI"}
    values = [f"{label} {_digits(risk[column])}" for column, label in labels.items() if risk[column] is not None]
    if not values:
        return f"none. {risk['note']}"
    is_weak = risk["large_cost_events"] < FEW_LARGE_EVENTS or risk["alcri"] is None or area["period_years"] < 1
    caution = f". {risk['note']}" if is_weak and risk["note"] else ""
    return f"{counted(risk['large_cost_events'], 'large-cost event')}, {', '.join(values)}{caution}"


def _benefits(db: duckdb.DuckDBPyConnection, area: str) -> Iterator[str]:
    scenarios = _rows(
        db,
        """
        select
            scenarios.scenario,
            scenarios.scenario_number,
            scenarios.note,
            max(change_percent) filter (where metric = 'outage_hours') as outage_hours,
            max(change_percent) filter (where metric = 'customer_hours') as customer_hours,
            max(change_percent) filter (where metric = 'event_duration_hours') as event_duration
        from resilience.scenarios
        left join resilience.scenario_benefits as benefits
            on benefits.scenario = scenarios.scenario and benefits.area = scenarios.area and size_class = 'all'
        where scenarios.area = ?
        group by all
        order by scenarios.scenario_number
        """,
        area,
    )
    if not scenarios:
        return
    shown = scenarios[:_SCENARIOS_SHOWN]
    width = max(len("Change under"), *(len(row["scenario"]) for row in shown))
    metrics = ("outage_hours", "customer_hours", "event_duration")
    yield f"  {'Change under':{width}}" + "".join(f"{metric.replace('_', ' '):>16}" for metric in metrics)
    for row in shown:
        changes = "".join(
            f"{'-' if row[metric] is None else format(row[metric] / 100, '+.1%'):>16}" for metric in metrics
        )
        lead = f"  {row['scenario']:{width}}"
        if row["outage_hours"] is None:
            yield wrap(f"{lead}    ", row["note"] or "no result", min(width, 40) + 6)
        else:
            yield lead + changes
    if len(scenarios) > len(shown):
        yield f"  and {len(scenarios) - len(shown)} more scenarios"


def _digits(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _field(label: str, text: str) -> str:
    return wrap(f"  {label:8}", text, 10)


def _rows(db: duckdb.DuckDBPyConnection, query: str, *parameters: Any) -> list[dict[str, Any]]:
    return db.sql(query, params=list(parameters)).to_arrow_table().to_pylist()
