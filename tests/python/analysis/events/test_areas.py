import numpy as np
import pytest

from grid_resilience.errors import InputError
from support.extracts import write_csv, write_outages, write_wind
from support.graph import Graph

YEAR = 366 * 1440
# A degree of latitude is 111.2 km. The stations stand at 40 and 41 degrees north.
PLACES = [
    ("north", 40.9),
    ("north", 41.0),
    ("north", 40.2),
    ("south", 40.0),
    ("south", 39.0),
    ("south", None),
    ("", 40.0),
]


def located(tmp_path, places=PLACES, stations=(("A", 40), ("B", 41)), **keys):
    rows = [
        {"start": n, "restore": n + 5, "region": region, "latitude": north, "longitude": north and -90}
        for n, (region, north) in enumerate(places)
    ]
    weather = [
        write_wind(tmp_path / f"{name}.csv", [(0, 5), (60, 5)], name, latitude=north, longitude=north and -90)
        for name, north in stations
    ]
    graph = Graph(outages=write_outages(tmp_path / "o.csv", rows), weather=weather, **keys)
    return graph.rows("select area, station from {{ ref('outages') }} order by source_line")


def test_areas_by_station(tmp_path):
    a, b, none = ("A", "A"), ("B", "B"), ("unassigned", None)
    assert located(tmp_path) == [b, b, a, a, none, none, a]


def test_an_area_takes_the_station_nearest_to_most_of_its_outages_but_not_for_far_ones(tmp_path):
    assert located(tmp_path, area_by="region") == [
        *[("north", "B"), ("north", "B"), ("north", None)],
        *[("south", "A"), ("south", None), ("south", None), ("unassigned", "A")],
    ]


def test_no_station_gives_one_area(tmp_path):
    assert set(located(tmp_path, stations=())) == {("all", None)}


def test_a_lone_station_serves_all_where_no_distance_can_be_measured(tmp_path):
    nowhere = [("north", None), ("all", None)]
    assert located(tmp_path, nowhere, [("A", 40)], area_by="region") == [("north", "A"), ("all (area)", "A")]
    assert set(located(tmp_path, stations=[("A", None)])) == {("A", "A")}


def test_the_nearest_station_agrees_with_measuring_every_pair(tmp_path):
    rng = np.random.default_rng(0)
    stations, outages = (rng.uniform([40, -91], [40.6, -90.2], (n, 2)).round(5) for n in (25, 2000))
    wind = [
        {"station": f"s{n}", "time": "2024-01-01T00:00Z", "wind_mph": 1, "latitude": north, "longitude": east}
        for n, (north, east) in enumerate(stations)
    ]
    rows = [{"start": 0, "restore": 5, "latitude": north, "longitude": east} for north, east in outages]
    graph = Graph(outages=write_outages(tmp_path / "o.csv", rows), weather=write_csv(tmp_path / "w.csv", wind))
    (north, east), (norths, easts) = np.radians(outages.T)[:, :, None], np.radians(stations.T)
    cosines = np.sin(north) * np.sin(norths) + np.cos(north) * np.cos(norths) * np.cos(east - easts)
    found = graph.rows("select station from {{ ref('outages') }} order by source_line")
    assert found == [(f"s{n}",) for n in cosines.argmax(axis=1)]


def served(tmp_path, text):
    (tmp_path / "served.csv").write_text(text)
    rows = [{"start": t, "restore": t + 5, "region": region} for region in "AB" for t in (0, YEAR)]
    graph = Graph(
        outages=write_outages(tmp_path / "o.csv", rows), area_by="region", customers_served=str(tmp_path / "served.csv")
    )
    return [row["customers_served"] for row in graph.records("int_gridres__customers_served")]


@pytest.mark.parametrize(
    ("text", "a_b_and_all_in_2024_and_2025"),
    [
        ('area,customers\nA,"1,000"\nB,20\n', [1000, 1000, 20, 20, 1020, 1020]),
        ("area,customers,year\nA,10,2024\nA,11,2025\nB,20,2023\n", [10, 11, 20, 20, 30, 31]),
        ("area,customers\nA,10\n", [10, 10, None, None, None, None]),
        ("area,customers\nA,10\nall,99\n", [10, 10, None, None, 99, 99]),
        ("area,year,customers\nall,2024,50\nall,2025,60\n", [50, 60, 50, 60, 50, 60]),
    ],
)
def test_customers_served_from_a_file(tmp_path, text, a_b_and_all_in_2024_and_2025):
    assert served(tmp_path, text) == a_b_and_all_in_2024_and_2025


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("area,customers\nA,many\n", 'served.csv, line 2: customers is "many"'),
        ("area,customers\nA,1\nA,2\n", "served.csv, line 3: A has a second figure"),
        ("area,customers\nEast,1\n", "served.csv: none of its areas is in the data, which has A, B"),
    ],
)
def test_a_faulty_customers_file_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        served(tmp_path, text)
