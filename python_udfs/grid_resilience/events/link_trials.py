"""Forms the events again under several values of event_link_hours and event_link_km, so that users can choose them."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa

from grid_resilience.events.linking import index_places
from grid_resilience.kernels.linking import link_by_place
from grid_resilience.stats.risk import large_threshold, log_excesses, risk_indices, yearly_log_index
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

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
)


def try_links(outages: pd.DataFrame, hours: Sequence[float], km: Sequence[float], c_large: float | None) -> pa.Table:
    """One row for each area and pair of values, no limit (None) being one of each. `outages` is sorted by start."""
    trials = list(product([None, *sorted(set(hours))], [None, *sorted(set(km))]))
    rows = (
        {"area": area, "event_link_hours": link_hours, "event_link_km": link_km}
        | _measure(of_area, _first_outages(of_area, link_hours, link_km), c_large)
        for area, of_area in outages.groupby("area")
        for link_hours, link_km in trials
    )
    return to_table(rows, _SCHEMA)


def _first_outages(outages: pd.DataFrame, hours: float | None, km: float | None) -> np.ndarray:
    starts, ends = outages["start_second"].to_numpy(), outages["restore_second"].to_numpy()
    if hours:
        ends = np.minimum(ends, starts + round(hours * 3600))
    # Outages that all lie in one place are linked by time alone.
    places = _floats(outages[["latitude", "longitude"]]) if km else np.zeros((len(starts), 2))
    return link_by_place(
        index_places(starts, ends, places[:, 0], places[:, 1], km or 1), np.ones(len(starts), np.bool_)
    )


def _measure(outages: pd.DataFrame, first: np.ndarray, c_large: float | None) -> dict[str, float]:
    leaders, event = np.unique(first, return_inverse=True)
    starts = outages["start_second"].to_numpy()
    shape = {
        "events": len(leaders),
        "largest_event_size": np.bincount(event).max(),
        "longest_span_days": (starts - starts[first]).max() / 86400,
    }
    served = _floats(outages["customers_served"])[leaders]
    costs = np.bincount(event, _floats(outages["cost_seconds"])) / 3600 / served
    if np.isnan(costs).any():
        return shape
    minutes = np.bincount(event, _floats(outages["customer_seconds"])) / 60 / served
    years, threshold = _floats(outages["period_years"])[0], c_large or large_threshold(costs)
    return shape | {
        **{name: float(value) for name, value in risk_indices(costs, threshold, years)._asdict().items()},
        "c_large": threshold,
        "saledi": yearly_log_index(log_excesses(minutes, large_threshold(minutes)), years),
    }


def _floats(columns: pd.DataFrame | pd.Series) -> np.ndarray:
    return columns.to_numpy(float, na_value=np.nan)
