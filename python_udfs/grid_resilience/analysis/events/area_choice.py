"""The areas, and where each outage takes its wind from, where the settings leave that to the record."""

import json
import re
from collections.abc import Mapping
from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyRelation

from grid_resilience.readers.outages.cells import landed_cell, landed_column_number, landed_headers
from grid_resilience.readers.outages.kept_columns import snake_case
from grid_resilience.settings import Settings
from grid_resilience.tables import INTEGER, TEXT

_SCHEMA = pa.schema(
    dict.fromkeys(("area_by", "area_by_reason", "wind_from", "wind_from_reason"), TEXT)
    | {"area_positions": pa.map_(INTEGER, INTEGER)}
)
# Words for a utility's own parts, the likeliest first.
_DISTRICT_WORDS = (
    "district", "region", "division", "(service|operating|operations|work)_cent(er|re)", "area", "territory", "zone",
    "county",
)  # fmt: skip
_MOST_DISTRICTS = 30
# A tenth of an area's events are large, and its risk needs some tens of those.
_FEWEST_OUTAGES = 500
# The share of outages that a split must place.
_LEAST_SHARE = 0.95


class Record(NamedTuple):
    """The tables that the areas are chosen from."""

    outages: DuckDBPyRelation
    cells: DuckDBPyRelation
    files: DuckDBPyRelation
    customers_served: DuckDBPyRelation
    station_facts: DuckDBPyRelation


def area_choice(record: Record, settings: Settings) -> pa.Table:
    """One row. A reason is NULL where nothing was chosen."""
    row: dict[str, object] = {"area_by": settings.area_by, "wind_from": settings.wind_from}
    kept = record.outages.filter("not is_planned")
    [(total, located)] = kept.aggregate("count(*), count(latitude)").fetchall()
    by_station = record.station_facts.select("outages_by_station").fetchall()[0][0] or {}
    area_by = settings.area_by
    if total and "area_by" in settings.to_choose:
        rows = kept.select("sheet_number, source_line").join(record.cells, "sheet_number, source_line")
        area_by, reason = _areas(rows, record, by_station, total)
        row |= {"area_by": area_by, "area_by_reason": reason, "area_positions": _positions(area_by, record.files)}
    if total and "wind_from" in settings.to_choose:
        share = sum(by_station.values()) / total
        row["wind_from"], row["wind_from_reason"] = _wind(area_by, located > 0, share, settings.max_station_km)
    return pa.Table.from_pylist([row], _SCHEMA)


def _areas(rows: DuckDBPyRelation, record: Record, by_station: Mapping[str, int], total: int) -> tuple[str, str]:
    def sizes(area_by: str) -> Mapping[str, int]:
        if area_by == "station":
            return by_station
        cells = rows.select(f"{landed_cell(area_by, record.files)} as area")
        return dict(cells.filter("area is not null").aggregate("area, count(*)").fetchall())

    # In area_by, these two words do not mean a header.
    headers = [header for header in landed_headers(record.files) if header not in ("station", "none")]
    districts = _district_headers(headers)
    if served := {area for (area,) in record.customers_served.filter("area != 'all'").select("area").fetchall()}:
        splits = dict.fromkeys([*districts, "station", *headers])
        listed = {split: [size for area, size in sizes(split).items() if area in served] for split in splits}
        return _as_served(listed, len(served), total)
    for header in districts:
        if count := _usable_areas(sizes(header), total):
            return header, f"Results are given for the {count} values of this column, and for the whole utility."
    if count := _usable_areas(by_station, total):
        return "station", (
            f"Nearly every outage is near one of {count} wind stations, so each station's outages form an area."
        )
    return "none", (
        f"The utility is one area, since neither a column of districts nor the wind stations split it into 2 to "
        f"{_MOST_DISTRICTS} that mostly have {_FEWEST_OUTAGES} outages. A header of the extract would split it."
    )


def _as_served(listed: Mapping[str, list[int]], served: int, total: int) -> tuple[str, str]:
    """`listed` has, for each way to split the outages, the sizes of its areas that customers_served names."""
    matching = [split for split, sizes in listed.items() if 2 * sum(sizes) >= total]
    if not matching:
        return "none", (
            "The utility is one area, since no column puts half of the outages in the areas of customers_served."
        )
    best = max(matching, key=lambda split: (len(listed[split]), sum(listed[split])))
    return best, (
        f"This gives {len(listed[best])} of the {served} areas of customers_served, "
        f"which hold {sum(listed[best]) / total:.0%} of the outages."
    )


def _district_headers(headers: list[str]) -> list[str]:
    """For each word, names come before codes and longer headers."""
    ordered = sorted(headers, key=lambda header: (not snake_case(header).endswith("name"), len(header)))
    patterns = (re.compile(rf"(^|_){word}(_|$)") for word in _DISTRICT_WORDS)
    return [header for pattern in patterns for header in ordered if pattern.search(snake_case(header))]


def _usable_areas(sizes: Mapping[str, int], total: int) -> int:
    """The number of areas, or 0 if they leave outages out, are too many, or are too small for their own risk."""
    is_usable = (
        2 <= len(sizes) <= _MOST_DISTRICTS
        and sum(sizes.values()) >= _LEAST_SHARE * total
        and 2 * sum(size >= _FEWEST_OUTAGES for size in sizes.values()) > len(sizes)
    )
    return len(sizes) if is_usable else 0


def _positions(area_by: str, files: DuckDBPyRelation) -> list[tuple[int, int]] | None:
    """The chosen column's place in each sheet. None where the outages have it already, as `area_value`."""
    if area_by in ("station", "none"):
        return None
    sheets = files.to_arrow_table().to_pylist()
    chosen = [(sheet["sheet_number"], landed_column_number(area_by, sheet)) for sheet in sheets]
    landed = [(sheet["sheet_number"], json.loads(sheet["positions"])["area_position"] or 0) for sheet in sheets]
    return None if chosen == landed else chosen


def _wind(area_by: str, has_locations: bool, share_in_reach: float, max_station_km: float) -> tuple[str, str]:
    if area_by == "station":
        return "area", "Each area has its own station's wind."
    if not has_locations:
        return "area", "No outage has a location, so only a lone station can give the wind."
    reason = "Each outage takes the wind of its own nearest station, whatever its area."
    if share_in_reach:
        reason += f" {share_in_reach:.0%} have one within {max_station_km:g} km (max_station_km)."
    return "nearest", reason
