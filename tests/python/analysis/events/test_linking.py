import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from grid_resilience.analysis.events.linking import index_places
from grid_resilience.analysis.kernels.linking import link_by_place
from support.extracts import write_outages
from support.graph import Graph


def slow_links(starts, ends, latitude, longitude, km, kept):
    north, east = np.radians(latitude), np.radians(longitude)
    haversine = (
        np.sin((north[:, None] - north) / 2) ** 2
        + np.cos(north[:, None]) * np.cos(north) * np.sin((east[:, None] - east) / 2) ** 2
    )
    near = 2 * 6371.0088 * np.arcsin(np.sqrt(haversine)) <= km
    linked = near & (starts[:, None] <= ends) & (starts <= ends[:, None]) & kept[:, None] & kept
    labels = connected_components(linked)[1]
    return np.where(kept, np.unique(labels, return_index=True)[1][labels], -1)


@pytest.mark.parametrize("seed", range(40))
def test_linking_agrees_with_testing_every_pair(seed):
    rng = np.random.default_rng(seed)
    n = rng.choice([1, 2, 8, 9, 60, 400])
    starts = np.sort(rng.integers(0, rng.choice([5, 300, 5000]), n))
    ends = starts + rng.integers(0, 60, n)
    towns = rng.uniform([59, 178], [61, 182], (12, 2))
    latitude, longitude = (towns[rng.integers(0, 12, n)] + rng.normal(0, rng.choice([0, 0.02, 0.2]), (n, 2))).T
    longitude = (longitude + 180) % 360 - 180
    latitude[rng.random(n) < 0.1] = np.nan
    km, kept = rng.choice([1, 10, 30, 1000]), rng.random(n) < rng.choice([0.7, 1])
    found = link_by_place(index_places(starts, ends, latitude, longitude, km), kept)
    assert found.tolist() == slow_links(starts, ends, latitude, longitude, km, kept).tolist()


def test_two_cities_of_100000_open_outages_stay_two_events():
    rng = np.random.default_rng(0)
    city = rng.integers(0, 2, 200_000)
    latitude, longitude = 30 + 0.33 * city + rng.uniform(0, 0.05, city.size), rng.uniform(-90, -89.9, city.size)
    index = index_places(np.arange(city.size), np.full(city.size, 10**6), latitude, longitude, 30)
    assert (link_by_place(index, np.ones(city.size, bool)) == np.where(city, city.argmax(), city.argmin())).all()


def test_events_that_start_together_in_two_places_have_their_own_ids(tmp_path):
    rows = [
        {"start": 0, "restore": 60, "latitude": north, "longitude": north and -90} for north in (40, 40.2, 41, None)
    ]
    graph = Graph(outages=write_outages(tmp_path / "o.csv", rows), event_link_km=30)
    assert graph.rows("select event_id, event_size from {{ ref('events') }} order by all") == [
        ("all/2024-01-01T00:00:00Z/o0", 2),
        ("all/2024-01-01T00:00:00Z/o2", 1),
        ("all/2024-01-01T00:00:00Z/o3", 1),
    ]


def test_the_whole_real_utility(bchydro_settings):
    sizes = (
        Graph(**bchydro_settings | {"area_by": "none", "event_link_km": 30, "weather": []}).frame("events").event_size
    )
    assert len(sizes) == pytest.approx(57759, abs=3)
    assert sizes.nlargest(5).tolist() == [2248, 1577, 1205, 1199, 901]


@pytest.mark.parametrize(("hours", "km"), [(None, None), (1, None), (1, 10)])
def test_a_trial_equals_a_build_with_its_values(tmp_path, hours, km):
    rng = np.random.default_rng(1)
    rows = [
        {"start": t, "restore": t + d, "customers": c, "latitude": 40 + north / 100, "longitude": -90}
        for t, d, c, north in rng.integers(1, [40000, 200, 900, 40], (400, 4)).tolist()
    ]
    keys = {"outages": write_outages(tmp_path / "o.csv", rows), "customers_served": 5000}
    trials = Graph(**keys, try_link_hours=1, try_link_km=10).records("link_trials")
    (trial,) = (row for row in trials if (row["event_link_hours"], row["event_link_km"]) == (hours, km))
    built = Graph(**keys, event_link_hours=hours, event_link_km=km)
    (risk,) = built.records("risk")
    assert len(trials) == 4
    assert trial["largest_event_size"] == built.frame("events").event_size.max()
    for name in ("events", "c_large", "f_large", "alpha", "alec", "alcri", "saledi"):
        assert trial[name] == pytest.approx(risk[name])
