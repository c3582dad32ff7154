"""What outages cost their customers: by a table of class and duration if there is one, or else by the hour."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa

from grid_resilience.analysis.stats.risk import ratio
from grid_resilience.readers.interruption_costs import find_class
from grid_resilience.readers.small_table import header_key

# What `OutagePrices.of` needs of int_gridres__outages, as a select list. An earlier release's table has no `stages`.
PRICE_COLUMNS = r"""
    coalesce(customer_class, '') as price_class,
    case when cost_is_given then cost_per_customer_hour::double end as price_per_hour,
    columns('^(stages|cost_is_given)$') as "price_\1"
"""
NO_HOURLY_PRICE = "Money needs your own cost_per_customer_hour, or a cost for every customer class."

Rows = slice | np.ndarray
_ALL = slice(None)
_UNPRICED = -1
_MOST_NAMED = 5


class CostCurve(NamedTuple):
    """The cost for one customer: straight between the points, and with the last slope beyond them."""

    hours: np.ndarray
    costs: np.ndarray

    def beyond(self, hours: np.ndarray) -> np.ndarray:
        slope = (self.costs[-1] - self.costs[-2]) / (self.hours[-1] - self.hours[-2])
        return slope * np.maximum(hours - self.hours[-1], 0)

    def cost(self, hours: np.ndarray) -> np.ndarray:
        return np.interp(hours, self.hours, self.costs) + self.beyond(hours)


class _Parts(NamedTuple):
    """The groups of customers that are priced alike. An outage is one, and an incident has one for each stage."""

    first: np.ndarray  # for each outage
    size: np.ndarray  # for each outage
    curve: np.ndarray  # the part's class, the number of classes for the mix, or _UNPRICED
    customers_share: np.ndarray  # of its outage's customers
    relative_hours: np.ndarray  # its duration over the outage's mean

    def pairs(self, rows: Rows = _ALL) -> tuple[np.ndarray, np.ndarray]:
        """For each part of these outages, its outage's position in `rows`, and its own among all parts."""
        first, size = self.first[rows], self.size[rows]
        outage = np.repeat(np.arange(len(size)), size)
        return outage, np.arange(len(outage)) + (first - np.cumsum(size) + size)[outage]


@dataclass(frozen=True)
class OutagePrices:
    """The prices of some outages. In its methods, `hours` is the mean duration for a customer of each of `rows`."""

    per_hour: np.ndarray  # for each outage; NaN where the user gave none
    curves: tuple[CostCurve, ...] = ()  # for each class of the table
    mix: tuple[float, ...] = ()  # each class's share, for the outages of no class
    parts: _Parts | None = None
    year: int | None = None
    note: str | None = None

    @classmethod
    def of(cls, outages: pa.Table, interruption_costs: Any, settings: Any) -> Self:
        """`outages` has PRICE_COLUMNS, and `interruption_costs` is the relation inp_gridres__interruption_costs."""
        per_hour = outages["price_per_hour"].cast(pa.float64()).to_numpy()
        table = interruption_costs.order("customer_class, duration_hours").df()
        if table.empty:
            return cls(per_hour, year=settings.price_year, note=NO_HOURLY_PRICE if np.isnan(per_hour).any() else None)
        classes = {str(name): rows for name, rows in table.groupby("customer_class")}
        curves = tuple(_curve(rows.duration_hours, rows.cost_per_customer) for rows in classes.values())
        mix = tuple(rows.customer_share.iloc[0] for rows in classes.values() if rows.customer_share.notna().all())
        parts, names = _read_parts(outages)
        found = {name: find_class(name, list(classes)) for name in names}
        otherwise = len(curves) if mix else _UNPRICED
        of_name = np.array([otherwise if position is None else position for position in found.values()], int)
        note = _class_note(found, list(classes), bool(mix))
        year = int(table.price_year.iloc[0]) if table.price_year.notna().all() else None
        return cls(per_hour, curves, mix, parts._replace(curve=of_name[parts.curve]), year, note)

    @property
    def has_table(self) -> bool:
        return bool(self.curves)

    @cached_property
    def is_priced(self) -> np.ndarray:
        ones = np.ones(len(self.per_hour))
        return ~np.isnan(self.cost(ones, ones))

    def take(self, rows: Rows) -> Self:
        parts = self.parts and self.parts._replace(first=self.parts.first[rows], size=self.parts.size[rows])
        return replace(self, per_hour=self.per_hour[rows], parts=parts)

    def cost(self, customers: np.ndarray, hours: np.ndarray, rows: Rows = _ALL) -> np.ndarray:
        """0 for an outage of no customers, and otherwise NaN for one with no price."""
        each = self._by_table(CostCurve.cost, hours, rows) if self.curves else hours * self.per_hour[rows]
        return np.where(customers == 0, 0.0, customers * each)

    def beyond_table(self, customers: np.ndarray, hours: np.ndarray, rows: Rows = _ALL) -> np.ndarray:
        """The part of `cost` that comes from continuing the table's last slope."""
        each = self._by_table(CostCurve.beyond, hours, rows) if self.curves else 0 * self.per_hour[rows]
        return np.where(customers == 0, 0.0, customers * each)

    def _by_table(self, formula: Callable[..., np.ndarray], mean_hours: np.ndarray, rows: Rows) -> np.ndarray:
        assert self.parts is not None
        outage, part = self.parts.pairs(rows)
        count = len(self.parts.size[rows])
        hours = np.broadcast_to(mean_hours, count)[outage] * self.parts.relative_hours[part]
        curve_of, each = self.parts.curve[part], np.full(len(part), np.nan)
        for index, curve in enumerate(self.curves):
            each[curve_of == index] = formula(curve, hours[curve_of == index])
        if self.mix:
            mixed = curve_of == len(self.curves)
            shares = zip(self.mix, self.curves, strict=True)
            each[mixed] = sum(share * formula(curve, hours[mixed]) for share, curve in shares)
        return np.bincount(outage, each * self.parts.customers_share[part], count)


def _read_parts(outages: pa.Table) -> tuple[_Parts, list[str]]:
    """The parts, whose `curve` is still a position among the classes as they are written, and those."""
    classes, size = outages["price_class"].cast(pa.string()).combine_chunks(), len(outages)
    first, count, shares, relative_hours = np.arange(size), np.ones(size, int), np.ones(size), np.ones(size)
    if "price_stages" in outages.column_names and outages["price_stages"].null_count < size:
        lists = outages["price_stages"].combine_chunks()
        stages, lengths = lists.flatten(), lists.value_lengths().fill_null(0).to_numpy()
        outage = np.repeat(first, lengths)
        customers, seconds = (
            stages.field(name).fill_null(0).to_numpy().astype(float) for name in ("customers", "customer_seconds")
        )
        share = ratio(customers, np.bincount(outage, customers)[outage])
        relative = ratio(ratio(seconds, np.bincount(outage, seconds)[outage]), share)
        shares, relative_hours = (
            np.r_[shares, np.nan_to_num(share)],
            np.r_[relative_hours, np.nan_to_num(relative, nan=1)],
        )
        classes = pa.concat_arrays([classes, stages.field("customer_class").cast(pa.string()).fill_null("")])
        first, count = np.where(lengths, size + np.cumsum(lengths) - lengths, first), np.maximum(lengths, 1)
    written = classes.dictionary_encode()
    return _Parts(first, count, written.indices.to_numpy(), shares, relative_hours), written.dictionary.to_pylist()


def _curve(hours: Any, costs: Any) -> CostCurve:
    """With no momentary cost in the table, an interruption of no length costs nothing."""
    origin = [0.0] if hours.iloc[0] > 0 else []
    return CostCurve(np.r_[origin, hours], np.r_[origin, costs])


def _class_note(found: dict[str, int | None], classes: list[str], has_mix: bool) -> str | None:
    """`found` has the position among `classes` of each class that outages have."""
    unknown = sorted(name for name, position in found.items() if position is None)
    named = ", ".join(f'"{name}"' for name in [name for name in unknown if name][:_MOST_NAMED])
    if unknown and not has_mix:
        which = f"of the class {named}" if named else "with no class"
        return (
            f"Money needs customer_mix, to price the outages {which}. Give it a share for each of {', '.join(classes)}."
        )
    notes = [
        f'"{name}" is priced as {classes[position]}.'
        for name, position in sorted(found.items())
        if position is not None and header_key(name) != header_key(classes[position])
    ][:_MOST_NAMED]
    if named:
        as_what = "by customer_mix" if len(classes) > 1 else f"as {classes[0]}"
        notes.append(f"interruption_costs has no class {named}, so those outages are priced {as_what}.")
    return " ".join(notes) or None
