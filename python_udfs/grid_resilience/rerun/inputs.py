"""Turns the tables that the reruns start from into arrays."""

from dataclasses import replace
from typing import Any, NamedTuple

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.events.linking import index_events
from grid_resilience.kernels.linking import PlaceIndex
from grid_resilience.kernels.metrics import CUSTOMER_TIME, EVENT, OUTAGE, SIZE_CLASSES
from grid_resilience.kernels.rerun_sums import measure_history
from grid_resilience.readers.outages.cells import landed_cell, landed_headers
from grid_resilience.rerun.filters import Filterable
from grid_resilience.rerun.history import NO_WIND, Fit, History
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import STANDARD_COLUMNS
from grid_resilience.stats.risk import large_threshold, ratio
from grid_resilience.stats.risk_tables import EVENT_COLUMNS, Thresholds, large_thresholds

# Draws go by position, so the order must not depend on that of the files, and as little as it can on their ids.
_OUTAGE_ORDER = "area, event_id, started_at, restored_at, customers, latitude, longitude, outage_id"
_OUTAGE_COLUMNS = {
    "start": "epoch(started_at)",
    "restore": "epoch(restored_at)",
    "link_until": "epoch(link_until_at)",
    "customers": "customers::double",
    "customer_seconds": "customer_seconds::double",
    "cost_per_customer_hour": "cost_per_customer_hour::double",
    "wind_mph": f"coalesce(wind_mph, {NO_WIND})::smallint",
    "cost_is_given": "cost_is_given",
}
_PLACE_COLUMNS = {"latitude": "latitude", "longitude": "longitude"}


class Tables(NamedTuple):
    event_outages: duckdb.DuckDBPyRelation
    events: duckdb.DuckDBPyRelation
    areas: duckdb.DuckDBPyRelation
    customers_served: duckdb.DuckDBPyRelation
    outage_rate_fits: duckdb.DuckDBPyRelation
    outage_files: duckdb.DuckDBPyRelation
    outage_cells: duckdb.DuckDBPyRelation


def read_histories(tables: Tables, settings: Settings) -> tuple[list[History], Filterable]:
    """The areas in order, and the columns to filter on, whose rows are the outages of one area after another."""
    names = sorted({name for scenario in settings.scenarios for name in scenario.where})
    outages = _read_outages(tables, names, with_places=settings.event_link_km is not None)
    events = (
        tables.events.select(f"{EVENT_COLUMNS}, event_id, size_class, customers_served")
        .order("area, event_id")
        .to_arrow_table()
    )
    fits = _usable_fits(tables.outage_rate_fits)
    whole = tables.customers_served.filter("area = 'all'").df().set_index("year")["customers_served"]
    histories, first_outage, first_event = [], 0, 0
    for area in tables.areas.order("area").df().itertuples():
        own_outages, own_events = outages.slice(first_outage, area.outages), events.slice(first_event, area.events)
        costs = own_events.select(["cost_per_customer", "total_cost", "customer_hours", "saidi_minutes"]).to_pandas()
        large = large_thresholds(costs, settings.c_large, settings.large_event_size)
        history = _history(area, own_outages, own_events, large, whole)
        places = _index_places(history, own_outages, settings.event_link_km)
        histories.append(replace(history, fits=fits.get(area.area, {}), places=places))
        first_outage, first_event = first_outage + area.outages, first_event + area.events
    columns = {
        name: outages[f"filter_{index}"].dictionary_encode().to_pandas().array for index, name in enumerate(names)
    }
    return histories, Filterable(len(outages), columns, landed_headers(tables.outage_files))


def _read_outages(tables: Tables, filter_names: list[str], with_places: bool) -> pa.Table:
    wanted = _OUTAGE_COLUMNS | (_PLACE_COLUMNS if with_places else {})
    outages, cells = tables.event_outages, []
    for index, name in enumerate(filter_names):
        wanted[f"filter_{index}"] = f"coalesce({name if name in STANDARD_COLUMNS else f'cell_{index}'}, '')"
        if name not in STANDARD_COLUMNS:
            cells.append(f"{landed_cell(name, tables.outage_files)}::varchar as cell_{index}")
    if cells:
        of_extract = tables.outage_cells.select(", ".join(["sheet_number", "source_line", *cells])).set_alias("extract")
        outages = outages.join(of_extract, "sheet_number, source_line")
    columns = ", ".join(f'{expression} as "{name}"' for name, expression in wanted.items())
    return outages.order(_OUTAGE_ORDER).select(columns).to_arrow_table()


def _usable_fits(relation: duckdb.DuckDBPyRelation) -> dict[str, dict[tuple[str, str], Fit]]:
    """Moving a curve to the right removes outages only if it rises."""
    fits: dict[str, dict[tuple[str, str], Fit]] = {}
    rising = relation.filter("a > 0 and b > 0").select("area, model, method, a, b, greatest(c, 0), greatest(b_low, 0)")
    for area, model, method, *coefficients in rising.fetchall():
        fits.setdefault(area, {})[model, method] = Fit(*coefficients)
    return fits


def _index_places(history: History, outages: pa.Table, km: float | None) -> PlaceIndex | None:
    if km is None:
        return None
    return index_events(
        history.outages, history.events, _numbers(outages["latitude"]), _numbers(outages["longitude"]), km
    )


def _history(area: Any, outages: pa.Table, events: pa.Table, large: Thresholds, whole: pd.Series) -> History:
    outage_records = np.empty(len(outages), OUTAGE)
    for name in OUTAGE.names or ():
        outage_records[name] = _numbers(outages[name])
    event_records = group_events(outage_records, events["event_size"].to_numpy())
    event_records["size_class"] = pc.index_in(events["size_class"], pa.array(SIZE_CLASSES))
    _compare_with_thresholds(event_records, events, large)
    whole_served = whole.reindex(events["local_year"].to_numpy()).to_numpy(float, na_value=np.nan)
    return History(
        area=area.area,
        outages=outage_records,
        events=event_records,
        event_ids=events["event_id"].combine_chunks(),
        wind_mph=outages["wind_mph"].to_numpy().copy(),
        cost_is_given=outages["cost_is_given"].to_numpy(),
        customers_served=np.column_stack([_numbers(events["customers_served"]), whole_served]),
        years=area.period_years,
        wind_covered_years=area.wind_covered_years,
        c_large=large.cost,
        blocked_note=area.note if area.is_blocked else None,
    )


def group_events(outages: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The records of events that take these numbers of outages in turn, with their metrics as history has them."""
    events = np.zeros(len(sizes), EVENT)
    events["stop"] = np.cumsum(sizes)
    events["first"] = events["stop"] - sizes
    measure_history(outages, events)
    return events


def _compare_with_thresholds(records: np.ndarray, events: pa.Table, large: Thresholds) -> None:
    """Without the customers served, totals stand in for values per customer, as they do in `risk`."""
    if large.per_customer:
        costs, minutes, m_large = (
            _numbers(events["cost_per_customer"]),
            _numbers(events["saidi_minutes"]),
            large.minutes,
        )
    else:
        costs, minutes = _numbers(events["total_cost"]), records["base"][:, CUSTOMER_TIME]
        m_large = large_threshold(minutes)
    records["over_c_large"], records["over_m_large"] = ratio(costs, large.cost), ratio(minutes, m_large)


def _numbers(column: pa.ChunkedArray) -> np.ndarray:
    return column.cast(pa.float64()).to_numpy()
