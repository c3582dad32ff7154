"""Turns the tables that the reruns start from into arrays."""

from typing import NamedTuple, Self

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.analysis.events.linking import index_events
from grid_resilience.analysis.events.variations import VARIATIONS
from grid_resilience.analysis.kernels.metrics import COST, CUSTOMER_TIME, EVENT, METRICS, OUTAGE, SIZE_CLASSES
from grid_resilience.analysis.kernels.rerun_sums import measure_history
from grid_resilience.analysis.prices import PRICE_COLUMNS, OutagePrices
from grid_resilience.analysis.rerun import notes
from grid_resilience.analysis.rerun.change import Shares
from grid_resilience.analysis.rerun.filters import Filterable
from grid_resilience.analysis.rerun.history import NO_WIND, Fit, History, RateCurve
from grid_resilience.analysis.rerun.major_events import MajorEvents
from grid_resilience.analysis.rerun.storms import is_in_storm, local_days
from grid_resilience.analysis.stats.by_area import Row, join_notes
from grid_resilience.analysis.stats.risk import large_threshold, ratio
from grid_resilience.analysis.stats.risk_tables import EVENT_COLUMNS, large_thresholds
from grid_resilience.readers.outages.cells import landed_cell, landed_headers
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import STANDARD_COLUMNS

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
}
_PLACE_COLUMNS = {"latitude": "latitude", "longitude": "longitude"}


# An event from counts of customers out, as one outage.
_EVENT_AS_OUTAGE = """
    area, event_id, event_id as outage_id, started_at, ended_at as restored_at, ended_at as link_until_at,
    1 as customers, 3600 * customer_hours as customer_seconds,
    coalesce(total_cost / nullif(customer_hours, 0), 0) as cost_per_customer_hour, {is_given} as cost_is_given,
    null::integer as wind_mph, null::double as latitude, null::double as longitude, null::varchar as station,
    null::varchar as cause, null::varchar as circuit, null::varchar as customer_class,
    null::bigint as sheet_number, null::bigint as source_line
"""

Relation = duckdb.DuckDBPyRelation


class Tables(NamedTuple):
    event_outages: Relation
    events: Relation
    areas: Relation
    customers_served: Relation
    outage_rate_fits: Relation
    outage_files: Relation
    outage_cells: Relation
    interruption_costs: Relation
    major_events: Relation
    plan_outages: Relation
    utility: Relation
    utility_outages: Relation
    utility_events: Relation


class Record(NamedTuple):
    """All that the reruns start from. What is given for each outage is in the order of `histories`."""

    histories: list[History]  # of each area
    filterable: Filterable
    planned: Shares | None  # by the chosen plan
    utility: tuple[History, np.ndarray] | None  # with the areas ignored, and the position of each of its outages
    utility_note: str | None  # why there is none
    major_events: MajorEvents
    price_terms: Row
    years: float  # that the whole utility's record covers
    lost_years: dict[str, float]  # by area


class _Area(NamedTuple):
    area: str
    period_years: float
    wind_covered_years: float
    blocked_note: str | None
    wind_note: str | None = None
    wind_sample_note: str | None = None


def read_record(tables: Tables, settings: Settings) -> Record:
    names = sorted({name for scenario in settings.scenarios for name in scenario.where})
    areas = tables.areas.order("area").df()
    has_plan = len(tables.plan_outages) > 0
    [(is_blocked, utility_note)] = tables.utility.select("is_blocked, note").fetchall()
    years, record_years = tables.utility.select("period_years, record_years").df().astype(float).iloc[0]
    has_utility = list(areas.area) != ["all"] and not is_blocked
    outages = _read_outages(tables, settings, names, has_plan, has_utility and not settings.has_snapshots)
    reader = _HistoryReader(tables, settings, outages)
    events = _read_events(tables.events, settings)
    histories, first_outage, first_event = [], 0, 0
    for row in areas.itertuples():
        own_events = events.slice(first_event, row.events)
        stop = first_outage + pc.sum(own_events["event_size"], min_count=0).as_py()
        area = _Area(row.area, row.period_years, row.wind_covered_years, row.note if row.is_blocked else None)
        area = area._replace(wind_note=join_notes([row.wind_note]), wind_sample_note=join_notes([row.wind_sample_note]))
        if row.events:
            histories.append(reader.history(area, slice(first_outage, stop), own_events))
        first_outage, first_event = stop, first_event + row.events
    columns = {
        name: outages[f"filter_{index}"].dictionary_encode().to_pandas().array for index, name in enumerate(names)
    }
    windows = tables.major_events.filter(str(not settings.has_snapshots)).order("first_date").df()
    utility = None
    if has_utility:
        of_utility = _HistoryReader.of_summed_counts(tables, settings) if settings.has_snapshots else reader
        utility = of_utility.whole_utility(tables.utility_events, years)
    return Record(
        histories=histories,
        filterable=Filterable(len(outages), columns, landed_headers(tables.outage_files)),
        planned=Shares(*(_numbers(outages[f"{name}_share"]) for name in Shares._fields)) if has_plan else None,
        utility=utility,
        utility_note=utility_note,
        major_events=MajorEvents(windows, settings.timezone or "UTC", [history.outages for history in histories]),
        price_terms=_price_terms(reader.prices, settings),
        years=record_years,
        lost_years=dict(zip(areas.area, areas.lost_years, strict=True)),
    )


def _read_outages(tables: Tables, settings: Settings, names: list[str], has_plan: bool, has_utility: bool) -> pa.Table:
    """`names` are the columns that filters name."""
    wanted = _OUTAGE_COLUMNS | (_PLACE_COLUMNS if settings.event_link_km or has_utility else {})
    wanted["curve"] = "coalesce(station, '')" if settings.wind_from == "nearest" else "area"
    outages, cells = tables.event_outages, []
    if settings.has_snapshots:
        outages = tables.events.select(_EVENT_AS_OUTAGE.format(is_given=settings.cost_per_customer_hour is not None))
    for index, name in enumerate(names):
        wanted[f"filter_{index}"] = f"coalesce({name if name in STANDARD_COLUMNS else f'cell_{index}'}, '')"
        if name not in STANDARD_COLUMNS:
            cells.append(f"{landed_cell(name, tables.outage_files)}::varchar as cell_{index}")
    if cells:
        of_extract = tables.outage_cells.select(", ".join(["sheet_number", "source_line", *cells])).set_alias("extract")
        outages = outages.join(of_extract, "sheet_number, source_line", "left")
    if has_plan:
        shares = [f"{name}_share" for name in Shares._fields]
        wanted |= {share: f"coalesce({share}, 1)" for share in shares}
        of_plan = tables.plan_outages.select(", ".join(["outage_id", *shares])).set_alias("planned")
        outages = outages.join(of_plan, "outage_id", "left")
    if not settings.has_snapshots:
        wanted |= {name: name for name in VARIATIONS}
        varied = tables.utility_outages.select(", ".join(["outage_id", *VARIATIONS]))
        outages = outages.join(varied.set_alias("varied"), "outage_id")
    if has_utility:
        wanted["utility_event"] = "utility_event"
        outages = outages.join(_utility_members(tables, settings).set_alias("members"), "outage_id")
    columns = ", ".join(f'{expression} as "{name}"' for name, expression in wanted.items())
    return outages.order(_OUTAGE_ORDER).select(f"{columns}, {PRICE_COLUMNS}").to_arrow_table()


def _utility_members(tables: Tables, settings: Settings) -> Relation:
    """Each outage, with the position of its event among the whole utility's."""
    events = tables.utility_events.select("*, row_number() over (order by event_id) as utility_event")
    if settings.has_snapshots:
        return events.select("event_id as outage_id, utility_event")
    events = events.select("first_outage_id as utility_first_outage_id, utility_event").set_alias("numbered")
    return tables.utility_outages.join(events, "utility_first_outage_id").select("outage_id, utility_event")


def _read_events(events: Relation, settings: Settings) -> pa.Table:
    if settings.has_snapshots:
        events = events.select(f"* replace (1 as event_size, '{SIZE_CLASSES[0]}' as size_class)")
    columns = f"{EVENT_COLUMNS}, event_id, size_class, customers_served"
    return events.select(columns).order("area, event_id").to_arrow_table()


def _price_terms(prices: OutagePrices, settings: Settings) -> Row:
    note = prices.note if prices.has_table else None
    if settings.has_snapshots and (settings.interruption_costs or settings.interruption_costs_relation):
        note = notes.COUNTS_HAVE_NO_DURATIONS
    return {"has_cost_table": prices.has_table, "price_year": prices.year, "price_note": note}


class _HistoryReader:
    """Makes a History of some of the outages."""

    def __init__(self, tables: Tables, settings: Settings, outages: pa.Table) -> None:
        self._settings, self._outages = settings, outages
        costs = tables.interruption_costs.filter(str(not settings.has_snapshots))
        self.prices = OutagePrices.of(outages, costs, settings)
        self._storms = tables.major_events.filter("worst_rank is not null").order("first_date").df()
        self._fits = _usable_fits(tables.outage_rate_fits)
        self._served = tables.customers_served.filter("area = 'all'").df().set_index("year")["customers_served"]

    @classmethod
    def of_summed_counts(cls, tables: Tables, settings: Settings) -> Self:
        """The events of several places' summed curve are not made of those places' events, so they are read apart."""
        summed = tables._replace(events=tables.utility_events.select("*, started_at as ended_at"))
        return cls(tables, settings, _read_outages(summed, settings, [], has_plan=False, has_utility=True))

    def whole_utility(self, events: Relation, years: float) -> tuple[History, np.ndarray]:
        keys = ("utility_event", "start", "restore", "customers", "latitude", "longitude")
        order = pc.sort_indices(self._outages, [(key, "ascending") for key in keys]).to_numpy()
        return self.history(_Area("all", years, np.nan, None), order, _read_events(events, self._settings)), order

    def history(self, area: _Area, rows: slice | np.ndarray, events: pa.Table) -> History:
        settings = self._settings
        outages = self._outages[rows] if isinstance(rows, slice) else self._outages.take(rows)
        outage_records = np.empty(len(outages), OUTAGE)
        for name in OUTAGE.names or ():
            outage_records[name] = _numbers(outages[name])
        event_records = group_events(outage_records, events["event_size"].to_numpy())
        event_records["size_class"] = pc.index_in(events["size_class"], pa.array(SIZE_CLASSES))
        if settings.has_snapshots:
            event_records["base"][:, np.delete(np.arange(len(METRICS)), [CUSTOMER_TIME, COST])] = np.nan
        c_large = _compare_with_thresholds(event_records, events, settings)
        places = None
        if settings.event_link_km and not settings.has_snapshots and not area.blocked_note:
            latitude, longitude = _numbers(outages["latitude"]), _numbers(outages["longitude"])
            places = index_events(outage_records, event_records, latitude, longitude, settings.event_link_km)
        curves = outages["curve"].combine_chunks().dictionary_encode()
        served = self._served.reindex(events["local_year"].to_numpy()).to_numpy(float, na_value=np.nan)
        days = local_days(outage_records, settings.timezone or "UTC", settings.has_snapshots)
        return History(
            area=area.area,
            outages=outage_records,
            events=event_records,
            event_ids=events["event_id"].combine_chunks(),
            wind_mph=outages["wind_mph"].to_numpy().copy(),
            prices=self.prices.take(rows),
            customers_served=np.column_stack([_numbers(events["customers_served"]), served]),
            years=area.period_years,
            wind_covered_years=np.nan if area.wind_sample_note else area.wind_covered_years,
            c_large=c_large,
            curves=tuple(RateCurve(name, self._fits.get(name, {})) for name in curves.dictionary.to_pylist()),
            own_curves=curves.indices.to_numpy() if len(curves.dictionary) > 1 else None,
            places=places,
            variation_events=None if settings.has_snapshots else np.array([outages[name] for name in VARIATIONS]),
            days=days,
            is_in_storm=None if settings.method == "study" else is_in_storm(days, self._storms),
            blocked_note=area.blocked_note,
            wind_note=area.wind_note,
            wind_sample_note=area.wind_sample_note,
            is_from_counts=settings.has_snapshots,
        )


def _usable_fits(relation: duckdb.DuckDBPyRelation) -> dict[str, dict[tuple[str, str], Fit]]:
    """Moving a curve to the right removes outages only if it rises."""
    fits: dict[str, dict[tuple[str, str], Fit]] = {}
    rising = relation.filter("a > 0 and b > 0").select("area, model, method, a, b, greatest(c, 0), greatest(b_low, 0)")
    for area, model, method, *coefficients in rising.fetchall():
        fits.setdefault(area, {})[model, method] = Fit(*coefficients)
    return fits


def group_events(outages: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The records of events that take these numbers of outages in turn, with their metrics as history has them."""
    events = np.zeros(len(sizes), EVENT)
    events["stop"] = np.cumsum(sizes)
    events["first"] = events["stop"] - sizes
    measure_history(outages, events)
    return events


def _compare_with_thresholds(records: np.ndarray, events: pa.Table, settings: Settings) -> float:
    """Returns c_large. Without the customers served, totals stand in for values per customer, as they do in `risk`."""
    figures = events.select(["cost_per_customer", "total_cost", "customer_hours", "saidi_minutes"]).to_pandas()
    large = large_thresholds(figures, settings.c_large, settings.large_event_size)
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
    return large.cost


def _numbers(column: pa.ChunkedArray) -> np.ndarray:
    return column.cast(pa.float64()).to_numpy()
