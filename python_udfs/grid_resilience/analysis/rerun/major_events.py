"""What each major event cost, and what a scenario does to it. Its members start on its days, in any area."""

from collections.abc import Iterable

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.analysis.kernels.metrics import OUTAGE
from grid_resilience.analysis.prices import PRICE_COLUMNS, OutagePrices
from grid_resilience.analysis.rerun.expected import Version
from grid_resilience.analysis.stats.by_area import Row
from grid_resilience.analysis.stats.risk import ratio
from grid_resilience.settings import Settings
from grid_resilience.tables import NUMBER, TEXT, to_table

_SUMS = ("outages", "customers_out", "customer_hours", "customer_cost")
FIGURES = (*_SUMS, "peak_customers_out", "base_customers_out", "base_peak")
COSTS = pa.schema({"major_event_id": TEXT, "customer_cost": NUMBER})
_GROUPS = 8


def cost_table(
    members: duckdb.DuckDBPyRelation, interruption_costs: duckdb.DuckDBPyRelation, settings: Settings
) -> pa.Table:
    """`members` are rows of int_gridres__outages, each with its `major_event_id`."""
    columns = f"major_event_id, customers::double as customers, customer_seconds / 3600 as hours, {PRICE_COLUMNS}"
    outages = members.order("outage_id").select(columns).to_arrow_table()
    if not len(outages):
        return COSTS.empty_table()
    customers, hours = outages["customers"].to_numpy(), outages["hours"].to_numpy()
    costs = OutagePrices.of(outages, interruption_costs, settings).cost(customers, ratio(hours, customers))
    ids, event = np.unique(outages["major_event_id"].to_numpy(), return_inverse=True)
    return to_table(pd.DataFrame({"major_event_id": ids, "customer_cost": np.bincount(event, costs)}), COSTS)


def restore_steps(outages: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each group of customers that came back together: its outage's position, its restore and its size.

    The rule is that of the macro restore_steps, and a test holds the two together.
    """
    duration = outages["restore"] - outages["start"]
    is_stepped = outages["customer_seconds"] < outages["customers"] * (duration - 60)
    whole, stepped = np.flatnonzero(~is_stepped), np.flatnonzero(is_stepped)
    customers = outages["customers"][stepped, None]
    edges = np.hstack([np.floor(customers * np.arange(_GROUPS) / _GROUPS), customers])
    row, group = np.nonzero(np.diff(edges) > 0)
    own, low, high = stepped[row], edges[row, group], edges[row, group + 1]
    total = outages["customers"][own]
    power = 1 / (1 - outages["customer_seconds"][own] / total / duration[own])
    share = 1 - ((high / total) ** power - (low / total) ** power) / (power * (high - low) / total)
    restores = outages["start"][own] + np.floor(duration[own] * share + 0.5)
    return np.r_[whole, own], np.r_[outages["restore"][whole], restores], np.r_[outages["customers"][whole], high - low]


class MajorEvents:
    """The curves of customers out, at the instants when members start: a curve can peak at no other.

    Args:
        windows: `major_event_id`, `first_date` and `last_date`, in order.
        timezone: of those dates.
        areas: the outages of each.
    """

    def __init__(self, windows: pd.DataFrame, timezone: str, areas: list[np.ndarray]) -> None:
        self.ids = list(windows.major_event_id)
        days = np.column_stack([windows.first_date, windows.last_date + pd.Timedelta(days=1)]).ravel()
        midnights = pd.DatetimeIndex(days).tz_localize(timezone, np.ones(len(days), bool), "shift_forward")
        self._edges = midnights.as_unit("s").asi8
        members = np.concatenate([outages[self._event_of(outages) >= 0] for outages in [np.empty(0, OUTAGE), *areas]])
        self._instants = np.unique(members["start"])
        self._first, self._stop = np.searchsorted(self._instants, self._edges).reshape(-1, 2).T
        self._base = self.no_change()
        self.add(self._base, [Version(np.empty(0), np.ones(len(members)), members)])

    def no_change(self) -> tuple[np.ndarray, np.ndarray]:
        """Room for `add`: the four sums of each major event, and the steps of the curves."""
        return np.zeros((len(_SUMS), len(self.ids))), np.zeros(len(self._instants) + 1)

    def add(
        self, change: tuple[np.ndarray, np.ndarray], versions: Iterable[Version], prices: OutagePrices | None = None
    ) -> None:
        sums, steps = change
        for version in versions if self.ids else ():
            event = self._event_of(version.outages)
            is_member = event >= 0
            outages, weights, event = (values[is_member] for values in (version.outages, version.weights, event))
            customers, hours = weights * outages["customers"], outages["customer_seconds"] / 3600
            cost: np.ndarray | float = np.nan
            if prices:
                cost = prices.cost(outages["customers"], ratio(hours, outages["customers"]), version.rows[is_member])
            for row, values in enumerate((weights, customers, weights * hours, weights * cost)):
                sums[row] += np.bincount(event, values, len(self.ids))
            own, restores, restored = restore_steps(outages)
            ends = np.minimum(np.searchsorted(self._instants, restores), self._stop[event[own]])
            np.add.at(steps, np.searchsorted(self._instants, outages["start"]), customers)
            np.add.at(steps, ends, -weights[own] * restored)

    def rows(self, change: tuple[np.ndarray, np.ndarray]) -> list[Row]:
        """FIGURES: the changes in the four sums, the peak of the expected curve, and two figures of history."""
        (sums, steps), (base_sums, base_steps) = change, self._base
        peaks = self._peaks(base_steps + steps), self._peaks(base_steps)
        by_event = zip(self.ids, np.vstack([sums, peaks[0], base_sums[1], peaks[1]]).T, strict=True)
        return [{"major_event_id": name, **dict(zip(FIGURES, values, strict=True))} for name, values in by_event]

    def _peaks(self, steps: np.ndarray) -> np.ndarray:
        # Rounded, so that what one major event's sums leave over does not show in the next.
        curve = np.round(np.cumsum(steps), 6)
        return np.array([curve[first:stop].max(initial=0) for first, stop in zip(self._first, self._stop, strict=True)])

    def _event_of(self, outages: np.ndarray) -> np.ndarray:
        event, is_inside = np.divmod(np.searchsorted(self._edges, outages["start"], "right"), 2)
        return np.where(is_inside, event, -1)
