"""Inputs from the user's own tables give what the same rows give from files."""

from datetime import datetime

import pytest

from grid_resilience.errors import InputError, SettingsError
from support.graph import Graph

ZONE = "America/Chicago"


def with_tables(tables, **settings):
    graph = Graph(timezone=ZONE, **{f"{name}_relation": f"main.{name}" for name in tables}, **settings)
    for name, query in tables.items():
        graph.connection.execute(f"create table main.{name} as {query}")
    return graph


def rows(graph, columns, model):
    return graph.ref(model).select(columns).order("all").fetchall()


def test_several_inputs_at_once():
    graph = with_tables(
        {
            "weather": "select 'A' as station, timestamp '2023-01-05 10:00' as time, 16.09344::double as wind_kmh",
            "stations": "select 'a' as station, 41.5 as latitude, -93.5 as longitude, 'Ames' as name",
            "customers_served": "from (values ('North', 2023, 1200), ('all', null, 5000)) t(area, year, customers)",
        }
    )
    assert rows(graph, "station, observed_at, round(wind_mph, 9)", "inp_gridres__weather_readings") == [
        ("A", datetime(2023, 1, 5, 16), 10)
    ]
    assert rows(graph, "name, latitude, longitude", "inp_gridres__stations") == [("Ames", 41.5, -93.5)]
    assert rows(graph, "*", "inp_gridres__customers_served") == [("North", 2023, 1200), ("all", None, 5000)]


@pytest.mark.parametrize(
    "times",
    [
        "7 as EVENT_ID, 202301 as BEGIN_YEARMONTH, 5 as BEGIN_DAY, 930 as BEGIN_TIME, 'CST-6' as CZ_TIMEZONE",
        "7 as EVENT_ID, 'a, b' as SOURCE, date '2023-01-05' as BEGIN_DATE, 930 as BEGIN_TIME, 'CST' as CZ_TIMEZONE",
        "7 as storm_id, timestamp '2023-01-05 15:30' as started_at",
        "7 as storm_id, timestamptz '2023-01-05 09:30-06' as started_at, null as ended_at",
    ],
)
def test_storms_under_noaas_columns_or_ours(times):
    graph = with_tables({"storms": f"select {times}, 'Hail' as event_type, 1.75 as magnitude"})
    assert rows(graph, "storm_id, event_type, started_at, magnitude", "inp_gridres__storms") == [
        ("7", "Hail", datetime(2023, 1, 5, 15, 30), 1.75)
    ]


@pytest.mark.parametrize("name", ["weather", "stations", "storms", "customers_served"])
def test_a_relation_with_other_columns_is_named(name):
    with pytest.raises(InputError, match=rf"^main\.{name}: "):
        with_tables({name: "select 1 as other"}).build(f"lnd_gridres__{name}")
    with pytest.raises(SettingsError, match=f"{name} and {name}_relation are both set"):
        with_tables({name: "select 1"}, **{name: "a.csv"})
