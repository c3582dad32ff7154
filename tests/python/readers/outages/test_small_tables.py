"""The tables that users write by hand: customers served and stations."""

import random

import pytest

from grid_resilience.errors import InputError
from grid_resilience.readers.customers_served import read_customers_served
from grid_resilience.readers.weather.stations import listed_stations
from grid_resilience.settings.weather import WeatherSettings


def served(path):
    return [
        tuple(row.values())
        for row in read_customers_served(str(path)).select(["area", "year", "customers"]).to_pylist()
    ]


def stations(path):
    table = listed_stations(WeatherSettings(stations=str(path)))
    return [tuple(row.values()) for row in table.select(["station", "latitude", "longitude"]).to_pylist()]


def test_titles_rules_and_totals_are_no_areas(tmp_path):
    path = tmp_path / "served.csv"
    path.write_text("Customers served\n AREA ;Customers Served\n---;---\nNorth; 1.200\nAll;1 500\nTotal:;2700\n")
    assert served(path) == [("North", None, 1200), ("all", None, 1500)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("region,customers\nNorth,5", "no header row has the columns area, customers"),
        ("area,customers\nNorth,1,200", "line 2: 3 cells under 2 headers"),
        ("area,customers,customers\nNorth,1,2", "line 1: two columns hold customers"),
        ("area,customers\nNorth,2.2E+06", 'line 2: customers is "2.2E'),
    ],
)
def test_refusals(tmp_path, text, message):
    (tmp_path / "served.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        served(tmp_path / "served.csv")


@pytest.mark.parametrize(
    ("reader", "header", "truth"),
    [
        (served, "Area,Year,Customers", [(f"Zone é{n}", 2000 + n, 1000 * n + 7) for n in range(1, 9)]),
        (stations, "Station ID,Lat,Lon", [(f"Mât {n}", f"4{n}.5", f"-9{n}.25") for n in range(1, 9)]),
    ],
)
def test_any_form_gives_the_rows_and_damage_spoils_one_or_is_refused(tmp_path, reader, header, truth):
    path = tmp_path / "table.csv"
    for seed in range(100):
        rng = random.Random(seed)
        order, separator = rng.sample(range(3), 3), rng.choice(",;\t|")
        lines = [separator.join(str(row[at]) for at in order) for row in (header.split(","), *truth)]
        path.write_bytes(rng.choice(["\n", "\r\n", "\r"]).join(lines).encode(rng.choice(["utf-8", "cp1252", "utf-16"])))
        assert reader(path) == truth

        data = bytearray("\n".join(lines).encode())
        data[rng.randrange(len(lines[0]) + 1, len(data))] = rng.choice(b'\0\n",;x9\xff')
        path.write_bytes(data)
        try:
            assert len(set(truth) - set(reader(path))) <= 1
        except InputError as error:
            assert "table.csv, line" in str(error)
