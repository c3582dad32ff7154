"""Forms the events again: across the whole utility, and under each variation of `sensitivity`."""

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.events.linking import index_places
from grid_resilience.events.variations import CHAINED, LEFT_OUT, VARIATIONS, Links
from grid_resilience.kernels.linking import link_by_place
from grid_resilience.tables import INTEGER, TEXT
from grid_resilience.units import EARTH_RADIUS_KM

_CHAINED_SECONDS = 14 * 86400

SCHEMA = pa.schema(
    {"outage_id": TEXT, "utility_first_outage_id": TEXT}
    | {prefix + name: INTEGER for prefix in ("", "utility_") for name in VARIATIONS}
)


def relink(outages: duckdb.DuckDBPyRelation, links: Links, allow_chained: bool) -> pa.Table:
    """For each outage and variation, a number that the outages of one event share, or LEFT_OUT, or CHAINED.

    `outages` has the rows of int_gridres__outages, with the flags `is_long` and `is_in_worst_major_event`.
    """
    columns = """
        outage_id, area, epoch(started_at)::bigint as start, epoch(restored_at)::bigint as restore,
        latitude, longitude, is_long, is_in_worst_major_event
    """
    table = outages.order("started_at, outage_id").select(columns).to_arrow_table()
    if not len(table):
        return SCHEMA.empty_table()
    arrays = {name: table[name].to_numpy() for name in table.column_names[2:]}
    base, *of_utility = _first_outages(arrays, links, allow_chained)
    of_areas = of_utility
    area = pc.rank(table["area"], tiebreaker="dense").to_numpy().astype(np.int64)
    if area.max() > 1:
        # Laid end to end in time, the areas are linked in one pass and cannot touch.
        order, shift = np.argsort(area, kind="stable"), area * (arrays["restore"].max() - arrays["start"][0] + 1)
        apart = arrays | {"start": arrays["start"] + shift, "restore": arrays["restore"] + shift}
        _, *in_order = _first_outages({name: values[order] for name, values in apart.items()}, links, allow_chained)
        of_areas = list(np.array(in_order)[:, np.argsort(order)])
    return pa.table([table["outage_id"], table["outage_id"].take(base), *of_areas, *of_utility], schema=SCHEMA)


def _first_outages(outages: dict[str, np.ndarray], links: Links, allow_chained: bool) -> list[np.ndarray]:
    """As `_link`, but under a variation an outage that starts over 14 days after its event is marked CHAINED."""
    base, *varied = _link(outages, links)
    for first in () if allow_chained else varied:
        first[(outages["start"] - outages["start"][first] > _CHAINED_SECONDS) & (first != LEFT_OUT)] = CHAINED
    return [base, *varied]


def _link(outages: dict[str, np.ndarray], links: Links) -> list[np.ndarray]:
    """The position of the first outage of each outage's event: under `links`, and then under each variation."""
    starts, everything = outages["start"], np.ones(len(outages["start"]), np.bool_)

    def ends(hours: float | None) -> np.ndarray:
        return np.minimum(outages["restore"], starts + round(hours * 3600)) if hours else outages["restore"].copy()

    cases = [(links, everything), (links.tighter, everything), (links.looser, everything)]
    cases += [(links, ~outages["is_long"]), (links, ~outages["is_in_worst_major_event"])]
    if not links.km:
        return [_link_by_time(starts, ends(case.hours), kept) for case, kept in cases]
    # The tree of the loosest links serves for all.
    index = index_places(starts, ends(links.looser.hours), outages["latitude"], outages["longitude"], links.km)
    widths, found = ((index.high - index.low) ** 2).sum(axis=1), []
    for case, kept in cases:
        reach = float(2 * np.sin(min((case.km or 0) / EARTH_RADIUS_KM, np.pi) / 2)) ** 2
        found.append(link_by_place(index._replace(ends=ends(case.hours), reach=reach, is_narrow=widths <= reach), kept))
    return found


def _link_by_time(starts: np.ndarray, ends: np.ndarray, kept: np.ndarray) -> np.ndarray:
    open_until = np.maximum.accumulate(np.where(kept, ends, starts[0] - 1))
    opens = kept & np.r_[True, starts[1:] > open_until[:-1]]
    return np.where(kept, np.maximum.accumulate(np.where(opens, np.arange(len(starts)), 0)), LEFT_OUT)
