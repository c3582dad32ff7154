"""Forms the events again: across the whole utility, and under each variation of `sensitivity`."""

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from grid_resilience.analysis.events.linking import index_places, link_by_time, link_ends, within
from grid_resilience.analysis.events.variations import CHAINED, LEFT_OUT, VARIATIONS, Links
from grid_resilience.analysis.kernels.linking import link_by_place
from grid_resilience.tables import TEXT

_CHAINED_SECONDS = 14 * 86400

SCHEMA = pa.schema(
    {"outage_id": TEXT, "utility_first_outage_id": TEXT}
    | {prefix + name: pa.int32() for prefix in ("", "utility_") for name in VARIATIONS}
)


def relink(outages: duckdb.DuckDBPyRelation, links: Links, allow_chained: bool) -> pa.Table:
    """For each outage and variation, a number that the outages of one event share, or LEFT_OUT, or CHAINED.

    `outages` has the rows of int_gridres__outages, with the flags `is_long` and `is_in_worst_major_event`.
    """
    if not len(outages):
        return SCHEMA.empty_table()
    ids, area, arrays = _read(outages)
    base, *of_utility = _first_outages(arrays, links, allow_chained)
    of_areas = of_utility
    if area.max() > 1:
        # Laid end to end in time, the areas are linked in one pass and cannot touch.
        order, span = np.argsort(area, kind="stable"), arrays["restore"].max() - arrays["start"][0] + 1
        for name, values in arrays.items():
            arrays[name] = (values + area * span if name in ("start", "restore") else values)[order]
        _, *of_areas = _first_outages(arrays, links, allow_chained)
        for first in of_areas:
            first[order] = first.copy()
    del arrays
    return pa.table([ids, ids.take(base), *of_areas, *of_utility], schema=SCHEMA)


def _read(outages: duckdb.DuckDBPyRelation) -> tuple[pa.ChunkedArray, np.ndarray, dict[str, np.ndarray]]:
    """The ids, the areas as numbers from 1, and the other columns. Of the table itself nothing stays in memory."""
    columns = """
        outage_id, area, epoch(started_at)::bigint as start, epoch(restored_at)::bigint as restore,
        latitude, longitude, is_long, is_in_worst_major_event
    """
    table = outages.order("started_at, outage_id").select(columns).to_arrow_table()
    areas = pc.unique(table["area"]).sort()
    area = pc.index_in(table["area"], areas).to_numpy() + np.int64(1)
    return table["outage_id"], area, {name: table[name].to_numpy() for name in table.column_names[2:]}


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
        return link_ends(starts, outages["restore"], hours)

    cases = [(links, everything), (links.tighter, everything), (links.looser, everything)]
    cases += [(links, ~outages["is_long"]), (links, ~outages["is_in_worst_major_event"])]
    if not links.km:
        return [link_by_time(starts, ends(case.hours), kept).astype(np.int32) for case, kept in cases]
    # The tree of the loosest links serves for all.
    index = index_places(starts, ends(links.looser.hours), outages["latitude"], outages["longitude"], links.km)
    return [
        link_by_place(within(index, case.km or 0)._replace(ends=ends(case.hours)), kept).astype(np.int32)
        for case, kept in cases
    ]
