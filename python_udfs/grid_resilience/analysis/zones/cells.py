"""The zones' shapes: each station's Voronoi cell, clipped to the territory and to the station's reach."""

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

from grid_resilience.analysis.stats.by_area import NEEDS_SINGLE_OUTAGES
from grid_resilience.analysis.zones.geography import Plane
from grid_resilience.tables import INTEGER, NUMBER, TEXT, to_table

# Gives an area even to one outage, or to outages along a line.
MARGIN_KM = 1.0
# A straight edge on the plane bends in latitude and longitude.
LONGEST_EDGE_KM = 5.0
SCHEMA = pa.schema(
    {
        "zone_id": TEXT,
        "zone_kind": TEXT,
        "station": TEXT,
        "station_name": TEXT,
        "latitude": NUMBER,
        "longitude": NUMBER,
        "outages": INTEGER,
        "area_km2": NUMBER,
        "geojson": TEXT,
        "wkt": TEXT,
        "note": TEXT,
    }
)


def zones_table(stations: pd.DataFrame, strips: pd.DataFrame, reach_km: float, has_counts: bool = False) -> pa.Table:
    """`strips` has each zone's `outages` by latitude (`strip`), with their `west` and `east` ends."""
    zones = stations.sort_values("zone_id", ignore_index=True).rename(columns={"name": "station_name"})
    zones["outages"] = zones["zone_id"].map(strips.groupby("zone_id")["outages"].sum()).fillna(0)
    located = strips.dropna(subset="strip")
    shapes = {} if located.empty else _shapes(zones, located, reach_km)
    rows = []
    for zone in zones.to_dict("records"):
        shape, is_placed = shapes.get(zone["zone_id"], {}), pd.notna(zone["latitude"])
        if shape or zone["outages"] or not is_placed or not shapes:
            note = NEEDS_SINGLE_OUTAGES if has_counts else _note(zone["outages"], bool(shape), is_placed)
            rows.append(zone | shape | {"note": note})
    return to_table(rows, SCHEMA)


def voronoi_cells(sites: np.ndarray, territory: shapely.Geometry) -> np.ndarray:
    """For each of one or more distinct sites, the part of the territory that is nearest to it."""
    if len(sites) == 1:
        return np.array([territory])
    cells = shapely.voronoi_polygons(shapely.multipoints(sites), extend_to=territory, ordered=True)
    return shapely.intersection(shapely.get_parts(cells), territory)


def _shapes(zones: pd.DataFrame, strips: pd.DataFrame, reach_km: float) -> dict[str, dict[str, object]]:
    """The territory is the convex hull of the outages that have a zone."""
    latitude, longitude = np.tile(strips["strip"], 2), np.concatenate([strips["west"], strips["east"]])
    plane = Plane(latitude, longitude)
    hull = shapely.linestrings(plane.project(latitude, longitude)).convex_hull
    territory = hull.buffer(MARGIN_KM, quad_segs=2)
    shapes = {zone: _describe(territory, plane) for zone in zones.loc[zones["takes_all"], "zone_id"]}
    for _, kind in zones.dropna(subset="latitude").groupby("zone_kind"):
        # Rounding keeps stations that lie on a line or a circle from being a hair off it.
        sites = plane.project(kind["latitude"], kind["longitude"]).round(6)
        for zone, site, cell in zip(kind["zone_id"], sites, voronoi_cells(sites, territory), strict=True):
            reached = cell & shapely.Point(site).buffer(min(reach_km, 1e5) * plane.stretch(site), quad_segs=32)
            if reached.area > 0:
                shapes[zone] = _describe(reached, plane)
    return shapes


def _describe(shape: shapely.Geometry, plane: Plane) -> dict[str, object]:
    outline = shapely.transform(shape.segmentize(LONGEST_EDGE_KM), lambda points: plane.degrees(points).round(6))
    outline = shapely.orient_polygons(outline)
    area = shape.area / plane.stretch(shapely.get_coordinates(shape.centroid)[0]) ** 2
    return {"area_km2": area, "geojson": shapely.to_geojson(outline), "wkt": outline.wkt}


def _note(outages: int, has_shape: bool, is_placed: bool) -> str | None:
    if outages and not (is_placed and has_shape):
        return "No distance can be measured, so this lone station's zone takes every outage."
    if not is_placed:
        return "The station has no coordinates, so no outage can be given to it. Add them with the setting stations."
    if not outages:
        return "No outage is nearest to this station and within max_station_km of it. Outages need coordinates."
    return None
