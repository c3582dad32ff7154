"""Each area's customer hours and their cost by covered day, and what each scenario leaves of them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import duckdb
import numpy as np
import pandas as pd

from grid_resilience.analysis.prices import PRICE_COLUMNS, OutagePrices
from grid_resilience.analysis.stats.risk import ratio
from grid_resilience.settings import Settings

HOURS, MONEY = range(2)

Relation = duckdb.DuckDBPyRelation
_DAY = "(local_date - date '1970-01-01') as day"
_FIRST_AND_LAST = "first_date - date '1970-01-01', last_date - date '1970-01-01'"


class Tables(NamedTuple):
    calendar: Relation
    coverage: Relation
    customers_served: Relation
    interruptions: Relation
    outages: Relation
    interruption_costs: Relation
    snapshots: Relation
    major_events: Relation
    reruns: Relation


class Losses(NamedTuple):
    """Of one area, or of all, with a row for each day that it covers."""

    area: str
    days: np.ndarray  # their positions among the whole utility's
    by_day: np.ndarray  # HOURS and MONEY
    customers_served: np.ndarray
    is_storm: np.ndarray  # whether storm_frequency_factor acts on the day
    rests_on_few_records: np.ndarray


class Scenario(NamedTuple):
    label: str  # its name, unless that is `history`
    name: str
    storm_factor: float
    is_rerun: bool
    lacks_wind: bool
    note: str | None


class Record:
    """What the indices of reliability count. Days are numbered from 1970."""

    def __init__(self, tables: Tables, settings: Settings) -> None:
        calendar = tables.calendar.filter("is_covered").select(f"{_DAY}, year, customers_served").order("day").df()
        self._days, self._years = pd.Index(calendar.day), calendar.year.to_numpy()
        self._whole_served = calendar.customers_served.to_numpy(float, na_value=np.nan)
        served = tables.customers_served.df().groupby("area")
        self._served = {area: rows.set_index("year").customers_served.astype(float) for area, rows in served}
        shared = {area for area, rows in served if rows.is_utility_wide.any()} - {"all"}
        self.without_own_customers = shared if len(shared) > 1 else set()
        self._gaps = defaultdict(list)
        for area, *ends in tables.coverage.filter("not is_covered").select(f"area, {_FIRST_AND_LAST}").fetchall():
            self._gaps[area].append(ends)
        storms, doubted = (
            self._within(tables.major_events.filter(condition).select(_FIRST_AND_LAST).fetchall())
            for condition in ("worst_rank is not null", "rests_on_few_records")
        )
        self.has_storms, self._doubted = bool(storms.any()), doubted
        self._storms = storms | (settings.method == "study")

        sums = _daily_sums(tables, settings)
        self.has_customers = bool(sums.seconds.notna().any())
        self._position = self._days.get_indexer(sums.day)
        sums = sums[self._position >= 0]
        self._position, self._rows = self._position[self._position >= 0], sums.groupby("area").indices
        self._seconds, self._money, self._rerun_seconds = (
            sums[name].to_numpy(float, na_value=np.nan) for name in ("seconds", "money", "rerun_seconds")
        )
        self._scenarios = _read_scenarios(tables.reruns, len(calendar))
        self._cuts, self._is_by_count = _read_cuts(tables.reruns), settings.has_snapshots

    def each_area(self) -> Iterator[Losses]:
        """The whole utility comes first."""
        for area in ["all", *sorted((self._served.keys() | self._rows.keys()) - {"all"})] if len(self._days) else []:
            rows, served = slice(None), self._whole_served
            if area != "all":
                rows = self._rows.get(area, np.empty(0, int))
                served = self._served.get(area, pd.Series(dtype=float)).reindex(self._years).to_numpy()
            seconds, money = (
                np.bincount(self._position[rows], values[rows], len(self._days))
                for values in (self._seconds, self._money)
            )
            days = np.flatnonzero(~self._within(self._gaps[area]))
            by_day = np.column_stack([seconds / 3600, money if np.isfinite(self._money).any() else money * np.nan])
            served = np.where(served > 0, served, np.nan)
            yield Losses(area, days, by_day[days], served[days], self._storms[days], self._doubted[days])

    def scenarios(self, area: str) -> list[Scenario]:
        return self._scenarios[area]

    def left_by(self, scenario: Scenario, losses: Losses) -> np.ndarray:
        """`by_day` under the scenario, before any factor on the storms."""
        cuts, avoided = self._cuts[scenario.name], np.zeros((len(self._days), 2))
        for area in [name for name in sorted(cuts) if name in self._rows and losses.area in ("all", name)]:
            rows, (days, shares) = self._rows[area], cuts[area]
            position, cut = self._days.get_indexer(days), np.zeros_like(avoided)
            cut[position[position >= 0]] = shares[position >= 0]
            in_reach = self._rerun_seconds[rows]
            # Planned work has no price, so all money is in reach, unless it is by the hour of a count.
            money = self._money[rows] * np.where(self._is_by_count, ratio(in_reach, self._seconds[rows]), 1)
            own = self._position[rows]
            avoided[own] += cut[own] * np.column_stack([in_reach / 3600, money])
        return np.maximum(losses.by_day - avoided[losses.days], 0)

    def _within(self, stretches: list) -> np.ndarray:
        is_within = np.zeros(len(self._days), bool)
        for first, last in stretches:
            is_within[self._days.searchsorted(first) : self._days.searchsorted(last, "right")] = True
        return is_within


def _daily_sums(tables: Tables, settings: Settings) -> pd.DataFrame:
    """By area and day. `rerun_seconds` are those that a scenario can act on: unplanned, and from counts, in events."""
    counted = tables.interruptions.filter("is_counted").select(f"outage_id, area, {_DAY}, is_planned, customer_seconds")
    sums = counted.aggregate(
        """
        area, day, sum(customer_seconds)::double as seconds,
        sum(if(is_planned, 0, customer_seconds))::double as rerun_seconds
        """
    ).df()
    sums = sums.set_index(["area", "day"]).sort_index()
    if not settings.has_snapshots:
        return sums.assign(money=_daily_money(tables, counted, settings, sums.index)).reset_index()
    zone = duckdb.ConstantExpression(settings.timezone or "UTC")
    counts = tables.snapshots.select(
        f"""
        area, event_id, timezone({zone}, timezone('UTC', from_at))::date as local_date,
        customers_out * epoch(to_at - from_at) as seconds
        """
    )
    in_events = counts.aggregate(f"area, {_DAY}, sum(if(event_id is null, 0, seconds)) / sum(seconds) as share").df()
    sums["rerun_seconds"] *= in_events.set_index(["area", "day"]).share.reindex(sums.index).fillna(1)
    return sums.assign(money=sums.seconds / 3600 * (settings.cost_per_customer_hour or np.nan)).reset_index()


def _daily_money(tables: Tables, counted: Relation, settings: Settings, index: pd.Index) -> pd.Series | float:
    """NaN on a day with an outage that has no price."""
    if not len(index) or not (len(tables.interruption_costs) or len(tables.outages.filter("cost_is_given").limit(1))):
        return np.nan
    columns = f"area, day, customers::double as customers, customer_seconds / 3600 as hours, {PRICE_COLUMNS}"
    joined = tables.outages.join(counted.select("outage_id, day").set_alias("counted"), "outage_id")
    outages = joined.order("outage_id").select(columns).to_arrow_table()
    customers, hours = outages["customers"].to_numpy(), outages["hours"].to_numpy()
    money = OutagePrices.of(outages, tables.interruption_costs, settings).cost(customers, ratio(hours, customers))
    priced = outages.select(["area", "day"]).to_pandas().assign(money=money, is_unpriced=np.isnan(money))
    sums = priced.groupby(["area", "day"]).sum().reindex(index, fill_value=0)
    return sums.money.where(sums.is_unpriced == 0)


def _read_scenarios(reruns: Relation, covered_days: int) -> dict[str, list[Scenario]]:
    columns = f"""
        area, if(scenario = 'history', 'history (scenario)', scenario), scenario,
        coalesce(of_area.storm_frequency_factor, 1), of_area.is_rerun,
        (of_area.wind_only and coalesce(of_area.years, 0) * 365.25 < 0.95 * {covered_days}) is true, of_area.note
    """
    scenarios = defaultdict(list)
    for area, *fields in reruns.filter("of_area is not null").select(columns).fetchall():
        scenarios[area].append(Scenario(*fields))
    return scenarios


def _read_cuts(reruns: Relation) -> dict[str, dict[str, tuple[np.ndarray, np.ndarray]]]:
    """By scenario and area: the days that it changes, and the shares of their hours and money that it avoids."""
    cuts: dict[str, dict] = defaultdict(dict)
    found = reruns.filter("of_days is not null").select("scenario, area, unnest(of_days)").df()
    for scenario, area, days, *shares in found.itertuples(index=False):
        cuts[scenario][area] = np.asarray(days), np.column_stack(shares)
    return cuts
