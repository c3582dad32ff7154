"""The formulas of the metrics of a super event. Times are seconds, so sums over unchanged outages are exact."""

from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.kernels.compiled import kernel_part
from grid_resilience.analysis.kernels.draws import BATCH_SIZE

OUTAGE = np.dtype(
    [
        ("start", "f8"),
        ("restore", "f8"),
        ("link_until", "f8"),
        ("customers", "f8"),
        ("customer_seconds", "f8"),
        ("cost_per_customer_hour", "f8"),
    ]
)

# The columns of `events` that a rerun gives, each with how many of the kernels' units make one of the column's.
UNITS = {
    "event_size": 1,
    "outage_hours": 3600,
    "event_duration_hours": 3600,
    "time_to_first_restore_hours": 3600,
    "restore_duration_hours": 3600,
    "restore_rate_per_hour": 1 / 3600,
    "outage_rate_per_hour": 1 / 3600,
    "customers_out": 1,
    "customer_hours": 3600,
    "total_cost": 3600,
}
METRICS = tuple(UNITS)
PER_UNIT = np.array(list(UNITS.values()))
METRIC_COUNT = len(METRICS)
(
    SIZE, OUTAGE_TIME, EVENT_DURATION, TIME_TO_FIRST_RESTORE, RESTORE_DURATION, RESTORE_RATE, OUTAGE_RATE,
    CUSTOMERS_OUT, CUSTOMER_TIME, COST,
) = range(METRIC_COUNT)  # fmt: skip
RATES = (RESTORE_RATE, OUTAGE_RATE)
SIZE_CLASSES = ("small", "medium", "large")

EVENT = np.dtype(
    [
        ("first", "i8"),  # its outages are first:stop
        ("stop", "i8"),
        ("size_class", "i8"),
        ("over_c_large", "f8"),  # its cost as a multiple of the threshold of large events
        ("over_m_large", "f8"),  # likewise its customer minutes, for SALEDI
        ("base", "f8", METRIC_COUNT),
    ]
)

# The metrics of one super event in each repeat of a batch, and how many pieces stand behind each mean.
MEASURED = [
    ("values", "f8", (METRIC_COUNT, BATCH_SIZE)),
    *[(name, "f8", BATCH_SIZE) for name in ("pieces", "with_restore_rate", "with_outage_rate")],
]


class Restoration(NamedTuple):
    """How the restores of the outages in scope move."""

    in_scope: np.ndarray
    earlier_seconds: float = 0.0
    faster_factor: float = 1.0
    is_scaled: bool = False  # the outages in scope already differ from those that history was measured on


@kernel_part()
def levers_for(restoration: Restoration, outage: int) -> tuple[float, float]:
    """The seconds earlier and the factor that apply to this outage."""
    return (restoration.earlier_seconds, restoration.faster_factor) if restoration.in_scope[outage] else (0.0, 1.0)


@kernel_part()
def moved_restore(start: float, restore: float, first_restore: float, earlier: float, factor: float) -> float:
    """`max(r1 + (r − r1)·c − t, o)`, where `r1` is the first restore of the outage's event."""
    return max(first_restore + (restore - first_restore) * factor - earlier, start)


@kernel_part()
def mean_customers(outage: np.void) -> float:
    """Out at a time. That is fewer than `customers` where they came back in stages."""
    return outage["customer_seconds"] / max(outage["restore"] - outage["start"], 1e-9)


@kernel_part(forceinline=True)
def add_outage(
    state: np.void, repeat: int, seconds: float, customers: float, customer_seconds: float, price: float
) -> None:
    """The metrics that are sums over the outages kept. `state` has the fields MEASURED, which start at 0.

    It takes numbers, since a loop that reads an outage's record and writes `state` would not run on vectors.
    """
    values = state["values"]
    values[OUTAGE_TIME, repeat] += seconds
    values[CUSTOMERS_OUT, repeat] += customers
    values[CUSTOMER_TIME, repeat] += customer_seconds
    values[COST, repeat] += customer_seconds * price


@kernel_part(forceinline=True)
def add_piece(state: np.void, repeat: int, size: float, times: tuple[float, ...], covered_until: float) -> None:
    """The metrics of a piece. Pieces come in order of start; `covered_until` is the last restore before this."""
    values, (first_start, last_start, first_restore, last_restore) = state["values"], times
    values[SIZE, repeat] += size
    values[TIME_TO_FIRST_RESTORE, repeat] += first_restore - first_start
    values[EVENT_DURATION, repeat] += max(last_restore - max(first_start, covered_until), 0)
    state["pieces"][repeat] += 1
    if last_start > first_start:
        values[OUTAGE_RATE, repeat] += size / (last_start - first_start)
        state["with_outage_rate"][repeat] += 1
    if last_restore > first_restore:
        values[RESTORE_RATE, repeat] += size / (last_restore - first_restore)
        state["with_restore_rate"][repeat] += 1


@kernel_part(forceinline=True)
def add_restoring(state: np.void, repeat: int, first_restore: float, last_restore: float, covered_until: float) -> None:
    """As `add_piece`, for what needs the pieces in order of first restore."""
    state["values"][RESTORE_DURATION, repeat] += max(last_restore - max(first_restore, covered_until), 0)


@kernel_part(forceinline=True)
def take_means(state: np.void, repeat: int) -> None:
    """A piece with no rate stays out of its mean, which is NaN if none has one. An empty super event has 0."""
    values = state["values"]
    if state["pieces"][repeat] > 0:
        values[TIME_TO_FIRST_RESTORE, repeat] /= state["pieces"][repeat]
        values[RESTORE_RATE, repeat] /= state["with_restore_rate"][repeat]
        values[OUTAGE_RATE, repeat] /= state["with_outage_rate"][repeat]
