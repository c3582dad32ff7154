"""A zone's outline follows its outermost outages, so the report draws it no finer than the density map's cell."""

import json
import math
from itertools import groupby
from typing import Any

from grid_resilience.app.report.marts import Marts, Row


def coarsened(marts: Marts, zones: list[Row]) -> list[Row]:
    cell = marts.first("select avg(east - west) as width, avg(north - south) as height from outage_density")
    return [zone | {"geojson": zone["geojson"] and cell["width"] and _outline(zone["geojson"], cell)} for zone in zones]


def _outline(geojson: str, cell: Row) -> str:
    def on_grid(part: list[Any]) -> list[Any]:
        if part and not isinstance(part[0], list):
            sizes = zip(part, (cell["width"], cell["height"]), strict=True)
            return [round((math.floor(degrees / size) + 0.5) * size, 4) for degrees, size in sizes]
        return [each for each, _ in groupby(map(on_grid, part))]

    shape = json.loads(geojson)
    return json.dumps(
        {"type": shape["type"], "coordinates": on_grid(shape.get("coordinates", []))}, separators=(",", ":")
    )
