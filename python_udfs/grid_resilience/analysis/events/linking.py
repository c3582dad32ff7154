"""Events by time and place: builds the tree of boxes that `kernels.linking` sweeps, and names the events."""

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.analysis.events.variations import LEFT_OUT
from grid_resilience.analysis.kernels.linking import LEAF_SIZE, PlaceIndex, hilbert_order, link_by_place
from grid_resilience.units import EARTH_RADIUS_KM

_STRETCH_SECONDS = 4 * 86400


def index_places(
    starts: np.ndarray, ends: np.ndarray, latitude: np.ndarray, longitude: np.ndarray, km: float
) -> PlaceIndex:
    """Prepares one or more outages, sorted by start, to be linked any number of times. Times are whole seconds."""
    starts, ends = np.array(starts, np.int64), np.array(ends, np.int64)
    north, east = np.radians(np.asarray(latitude, float)), np.radians(np.asarray(longitude, float))
    points = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    count = len(starts)
    opens_group = np.r_[True, starts[1:] > np.maximum.accumulate(ends)[:-1]]
    group = np.cumsum(opens_group) - 1
    # In a long group each stretch of time has its own branch, which stays in the processor's cache while it is open.
    stretch = np.cumsum(opens_group | (np.diff(starts // _STRETCH_SECONDS, prepend=0) != 0))
    order = np.lexsort((hilbert_order(north, east), stretch))

    leaves = 1 << ((count - 1) // LEAF_SIZE).bit_length()
    members = np.full((leaves, LEAF_SIZE), count)
    members.ravel()[:count] = order
    leaf = np.empty(count, np.int64)
    leaf[order] = leaves + np.arange(count) // LEAF_SIZE
    first = np.flatnonzero(opens_group)
    first_leaf, last_leaf = leaves + first // LEAF_SIZE, leaves + (np.r_[first[1:], count] - 1) // LEAF_SIZE
    root = (first_leaf >> np.frexp(first_leaf ^ last_leaf)[1])[group]

    placed = np.vstack([points, np.full(3, np.nan)])[members]
    low, high = _bounds(placed, np.fmin), _bounds(placed, np.fmax)
    reach = squared_chord(km)
    is_narrow = ((high - low) ** 2).sum(axis=1) <= reach
    return PlaceIndex(starts, ends, points, leaf, root, members, low, high, is_narrow, reach)


def within(index: PlaceIndex, km: float) -> PlaceIndex:
    """The same tree, for another distance."""
    reach = squared_chord(km)
    return index._replace(reach=reach, is_narrow=((index.high - index.low) ** 2).sum(axis=1) <= reach)


def link_ends(starts: np.ndarray, restores: np.ndarray, hours: float | None) -> np.ndarray:
    """Until when each outage links to others."""
    return np.minimum(restores, starts + round(hours * 3600)) if hours else restores.copy()


def link_by_time(starts: np.ndarray, ends: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """As `link_by_place`, with no limit on distance."""
    open_until = np.maximum.accumulate(np.where(kept, ends, starts[0] - 1))
    opens = kept & np.r_[True, starts[1:] > open_until[:-1]]
    return np.where(kept, np.maximum.accumulate(np.where(opens, np.arange(len(starts)), 0)), LEFT_OUT)


def squared_chord(km: float) -> float:
    """Of a distance along the ground, on a sphere of radius 1."""
    return float(2 * np.sin(min(km / EARTH_RADIUS_KM, np.pi) / 2)) ** 2


def index_events(
    outages: np.ndarray, events: np.ndarray, latitude: np.ndarray, longitude: np.ndarray, km: float
) -> PlaceIndex:
    """Events can overlap in time. Laid end to end, each gets a part of the tree to itself."""
    begins = outages["start"][events["first"]]
    spans = np.maximum.reduceat(outages["link_until"], events["first"]) - begins + 1
    shift = np.repeat(np.cumsum(spans) - spans - begins, events["stop"] - events["first"])
    return index_places(outages["start"] + shift, outages["link_until"] + shift, latitude, longitude, km)


def _bounds(placed: np.ndarray, extreme: np.ufunc) -> np.ndarray:
    levels = [extreme.reduce(placed, axis=1)]
    while len(levels[-1]) > 1:
        levels.append(extreme(levels[-1][::2], levels[-1][1::2]))
    return np.vstack([np.full((1, 3), np.nan), *reversed(levels)])


def events_by_place(outages: duckdb.DuckDBPyRelation, km: float | None, partition: str) -> pa.Table:
    """Each outage's event within its partition, known by the event's first outage. Empty without a distance."""
    columns = f"""
        {partition}, outage_id, started_at, epoch(started_at)::bigint, epoch(link_until_at)::bigint, latitude, longitude
    """
    wanted = outages.filter("true" if km else "false").order(f"{partition}, started_at, outage_id")
    names, ids, started_at, *numbers = wanted.select(columns).to_arrow_table().columns
    first, begin = np.empty(len(ids), np.int64), 0
    # The counts come in order of first appearance, which is that of the rows.
    for size in pc.value_counts(names).field("counts").to_pylist():
        starts, ends, latitude, longitude = (column.slice(begin, size).to_numpy() for column in numbers)
        index = index_places(starts, ends, latitude, longitude, km or 0)
        first[begin : begin + size] = begin + link_by_place(index, np.ones(size, np.bool_))
        begin += size
    leaders = {"first_outage_id": ids.take(first), "event_started_at": started_at.take(first)}
    return pa.table({partition: names, "outage_id": ids, **leaders})
