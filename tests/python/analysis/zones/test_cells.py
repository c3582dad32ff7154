import json

import numpy as np
import pytest
import shapely

from support.zone_cases import outage, station, territory

LAYOUTS = {
    "one": [(0, 0)],
    "two": [(0, -0.1), (0, 0.1)],
    "along a meridian": [(-0.15, 0), (0, 0), (0.05, 0), (0.15, 0)],
    "along a parallel": [(0, -0.15), (0, 0), (0, 0.15)],
    "a square": [(-0.1, -0.1), (-0.1, 0.1), (0.1, -0.1), (0.1, 0.1)],
    "one outside the territory": [(0, -0.1), (0, 0.3)],
}


def great_circle_km(latitude, longitude, other_latitude, other_longitude):
    a, b, across = np.radians(latitude), np.radians(other_latitude), np.radians(longitude - other_longitude)
    return 6371.0088 * np.arccos(np.sin(a) * np.sin(b) + np.cos(a) * np.cos(b) * np.cos(across))


@pytest.mark.parametrize("offsets", LAYOUTS.values(), ids=LAYOUTS)
def test_cells_tile_the_territory_and_hold_their_nearest_outages(offsets):
    sites = np.array(offsets, float) + np.array([60, -90])
    points = np.random.default_rng(0).uniform(-0.2, 0.2, (300, 2)) + np.array([60, -90])
    stations = [station(f"s{i}", *site) for i, site in enumerate(sites)]
    graph = territory(stations, [outage(i, *point) for i, point in enumerate(points)])
    shapes = {zone["zone_id"]: shapely.from_geojson(zone["geojson"]) for zone in graph.records("zones")}

    placed = graph.records("outage_zones")
    assert len(placed) == len(points)
    for row in placed:
        assert row["zone_id"] == f"wind/s{great_circle_km(row['latitude'], row['longitude'], *sites.T).argmin()}"
        assert shapes[row["zone_id"]].distance(shapely.Point(row["longitude"], row["latitude"])) < 1e-4
    whole = shapely.union_all(list(shapes.values()))
    assert sum(shape.area for shape in shapes.values()) == pytest.approx(whole.area, rel=1e-4)
    assert whole.area == pytest.approx(shapely.multipoints(points).convex_hull.area, rel=0.2)


def test_a_zone_ends_at_the_reach_of_its_station():
    stations = [station("a"), station("b", longitude=-89), station("c", 42, -88), station("far", 10, 10)]
    corners = [outage(0, 39.95, -90.05), outage(1, 40, -89), outage(2, 42, -88), outage(3, 40, -89.5)]
    graph = territory([*stations, station("inside", 40.5, -89.1)], corners, max_station_km=10)
    zones = {zone["station"]: zone for zone in graph.records("zones")}
    assert {name: zone["outages"] for name, zone in zones.items()} == {"a": 1, "b": 1, "c": 1, "inside": 0}
    assert zones["inside"]["area_km2"] == pytest.approx(np.pi * 100, rel=1e-3)
    assert shapely.from_wkt(zones["inside"]["wkt"]).exterior.is_ccw


def test_a_territory_across_the_date_line_stays_whole():
    graph = territory([station("a", -17, 179.99)], [outage(0, -17, 179.9), outage(1, -17.1, -179.9)])
    [zone] = graph.records("zones")
    assert zone["outages"] == 2
    assert np.ptp(np.array(json.loads(zone["geojson"])["coordinates"][0])[:, 0]) < 0.3


@pytest.mark.parametrize(("site", "point"), [((None, None), (40, -90)), ((40, -90), (None, None))])
def test_a_lone_station_takes_every_outage_when_no_distance_can_be_measured(site, point):
    [zone] = territory([station("a", *site)], [outage(0, *point)]).records("zones")
    assert zone["outages"] == 1
    assert "lone station" in zone["note"]


def test_several_stations_and_no_coordinates_give_notes_and_no_numbers():
    graph = territory([station("a"), station("b", None, None)], [outage(0, None, None)])
    assert [zone["outages"] for zone in graph.records("zones")] == [0, 0]
    forecasts = graph.records("zone_forecasts")
    assert [row["outages"] for row in forecasts] == [None, None]
    assert all("coordinates" in row["note"] for row in forecasts)
    assert graph.records("outage_density") == []


def test_no_weather_gives_no_zones_but_still_the_density():
    graph = territory([], [outage(0, 0.2, 0.2), outage(1, 0.3, 0.3), outage(2, -0.2, 0.2)], density_cell_km=111.195)
    assert graph.records("zone_forecasts") == []
    cells = graph.frame("outage_density")
    assert cells["outages"].tolist() == [1, 2]
    assert cells["south"].tolist() == pytest.approx([-1, 0], abs=1e-5)
    assert cells["customer_hours"].tolist() == [5, 10]
    assert cells["outages_per_km2_year"][1] == pytest.approx(2 / 111.195**2 * 3.6525, rel=1e-4)
