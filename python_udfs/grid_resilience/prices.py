"""What outages cost their customers: by a table of class and duration if there is one, or else by the hour."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa

from grid_resilience.readers.small_table import header_key

# What `OutagePrices.of` needs of int_gridres__outages, as a select list.
PRICE_COLUMNS = (
    "coalesce(customer_class, '') as price_class, "
    "case when cost_is_given then cost_per_customer_hour::double end as price_per_hour"
)
NO_HOURLY_PRICE = "Money needs your own cost_per_customer_hour, or a cost for every customer class."

Rows = slice | np.ndarray
_ALL = slice(None)
_UNPRICED = -1


class CostCurve(NamedTuple):
    """The cost for one customer: straight between the points, and with the last slope beyond them."""

    hours: np.ndarray
    costs: np.ndarray

    def beyond(self, hours: np.ndarray) -> np.ndarray:
        slope = (self.costs[-1] - self.costs[-2]) / (self.hours[-1] - self.hours[-2])
        return slope * np.maximum(hours - self.hours[-1], 0)

    def cost(self, hours: np.ndarray) -> np.ndarray:
        return np.interp(hours, self.hours, self.costs) + self.beyond(hours)


@dataclass(frozen=True)
class OutagePrices:
    """The prices of some outages. In its methods, `hours` is the mean duration for a customer of each of `rows`."""

    per_hour: np.ndarray  # for each outage; NaN where the user gave none
    curves: tuple[CostCurve, ...] = ()  # for each class of the table
    mix: tuple[float, ...] = ()  # each class's share, for the outages of no class
    curve_of: np.ndarray | None = None  # for each outage: its class, len(curves) for the mix, or _UNPRICED
    year: int | None = None
    note: str | None = None

    @classmethod
    def of(cls, outages: pa.Table, interruption_costs: Any, settings: Any) -> Self:
        """`outages` has PRICE_COLUMNS, and `interruption_costs` is the relation inp_gridres__interruption_costs."""
        per_hour = outages["price_per_hour"].cast(pa.float64()).to_numpy()
        table = interruption_costs.order("customer_class, duration_hours").df()
        if table.empty:
            return cls(per_hour, year=settings.price_year, note=NO_HOURLY_PRICE if np.isnan(per_hour).any() else None)
        classes = dict(list(table.groupby("customer_class")))
        curves = tuple(_curve(rows.duration_hours, rows.cost_per_customer) for rows in classes.values())
        mix = tuple(rows.customer_share.iloc[0] for rows in classes.values() if rows.customer_share.notna().all())
        position = {header_key(str(name)): index for index, name in enumerate(classes)}
        written = outages["price_class"].cast(pa.string()).combine_chunks().dictionary_encode()
        names, otherwise = written.dictionary.to_pylist(), len(curves) if mix else _UNPRICED
        of_name = np.array([position.get(header_key(name), otherwise) for name in names], np.int32)
        unknown = sorted(name for name in names if header_key(name) not in position)
        year = table.price_year.dropna()
        note = _class_note(unknown, list(map(str, classes)), bool(mix))
        return cls(per_hour, curves, mix, of_name[written.indices], int(year.iloc[0]) if len(year) else None, note)

    @property
    def has_table(self) -> bool:
        return bool(self.curves)

    @property
    def is_priced(self) -> np.ndarray:
        return ~np.isnan(self.per_hour) if self.curve_of is None else self.curve_of != _UNPRICED

    def take(self, rows: Rows) -> Self:
        curve_of = None if self.curve_of is None else self.curve_of[rows]
        return replace(self, per_hour=self.per_hour[rows], curve_of=curve_of)

    def cost(self, customers: np.ndarray, hours: np.ndarray, rows: Rows = _ALL) -> np.ndarray:
        """0 for an outage of no customers, and otherwise NaN for one with no price."""
        each = self._by_class(CostCurve.cost, hours, rows) if self.curves else hours * self.per_hour[rows]
        return np.where(customers == 0, 0.0, customers * each)

    def beyond_table(self, customers: np.ndarray, hours: np.ndarray, rows: Rows = _ALL) -> np.ndarray:
        """The part of `cost` that comes from continuing the table's last slope."""
        each = self._by_class(CostCurve.beyond, hours, rows) if self.curves else 0 * self.per_hour[rows]
        return np.where(customers == 0, 0.0, customers * each)

    def _by_class(self, formula: Any, hours: np.ndarray, rows: Rows) -> np.ndarray:
        assert self.curve_of is not None
        curve_of = self.curve_of[rows]
        hours, each = np.broadcast_to(hours, curve_of.shape), np.full(len(curve_of), np.nan)
        for index, curve in enumerate(self.curves):
            each[curve_of == index] = formula(curve, hours[curve_of == index])
        if self.mix:
            mixed = curve_of == len(self.curves)
            shares = zip(self.mix, self.curves, strict=True)
            each[mixed] = sum(share * formula(curve, hours[mixed]) for share, curve in shares)
        return each


def _curve(hours: Any, costs: Any) -> CostCurve:
    """With no momentary cost in the table, an interruption of no length costs nothing."""
    origin = [0.0] if hours.iloc[0] > 0 else []
    return CostCurve(np.r_[origin, hours], np.r_[origin, costs])


def _class_note(unknown: list[str], classes: list[str], has_mix: bool) -> str | None:
    named = ", ".join(f'"{name}"' for name in [name for name in unknown if name][:5])
    if has_mix:
        as_what = "by customer_mix" if len(classes) > 1 else f"as {classes[0]}"
        return f"interruption_costs has no class {named}, so those outages are priced {as_what}." if named else None
    if not unknown:
        return None
    which = f"of the class {named}" if named else "with no class"
    return f"Money needs customer_mix, to price the outages {which}. Give it a share for each of {', '.join(classes)}."
