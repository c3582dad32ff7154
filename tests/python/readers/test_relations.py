"""Inputs from the user's own tables give what the same rows give from files."""

from datetime import datetime
from decimal import Decimal

import pandas as pd
import pytest

import grid_resilience
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.relations import relation_sheet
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
    assert rows(graph, "area, year, customers", "inp_gridres__customers_served") == [
        ("North", 2023, 1200),
        ("all", None, 5000),
    ]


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
        with_tables({name: "select 1 as other"}).build(
            f"{'inp' if name == 'customers_served' else 'lnd'}_gridres__{name}"
        )
    with pytest.raises(SettingsError, match=f"{name} and {name}_relation are both set"):
        with_tables({name: "select 1"}, **{name: "a.csv"})


# Fractions of a second, both clock changes, a duplicate, stages, an empty row, and a row for many reasons to set aside.
OUTAGES = """
    select
        id, started::timestamp as started_at, restored::{restore_type} as restored_at, customers::double as customers,
        latitude::double as latitude, -latitude::double - 50 as longitude, planned as is_planned, "Crew Name",
        id * 1.5 as "RepairCost", restored::timestamptz as "Closed"
    from (values
        (1, '2023-01-05 10:00:00.9', '2023-01-05 18:00:00+00', 12, 41.5, false, ' North '),
        (1, '2023-01-05 10:00:00.9', '2023-01-05 18:00:00+00', 12, 41.5, false, ' North '),
        (1, '2023-01-05 10:00:00', '2023-01-05 19:00:00+00', 3, 41.5, false, 'North'),
        (null, null, null, null, null, null, null),
        (2, '2023-11-05 01:50:00', '2023-11-05 09:10:00+00', null, 'nan'::double, null, 'South, "B"'),
        (3, '2023-03-12 02:30:00', '2023-03-12 12:00:00+00', 1000, 0, false, null),
        (4, '2023-02-01 10:00:00', null, 5, null, false, 'North'),
        (5, null, '2023-02-01 18:00:00+00', 5, null, false, 'North'),
        (6, '2023-02-02 10:00:00', '2023-02-01 18:00:00+00', 5, null, false, 'North'),
        (7, '2023-02-03 10:00:00', '2023-02-03 18:00:00+00', -5, null, false, 'North'),
        (8, '2023-02-04 10:00:00', '2023-02-04 18:00:00+00', 2.5, null, false, 'North'),
        (9, '2023-02-05 10:00:00', '2023-02-05 18:00:00+00', 5, null, true, 'North'),
        (10, '1900-01-01 00:00:00', '2023-02-06 18:00:00+00', 5, null, false, 'North'),
        (11, '2023-02-07 10:00:00', '9999-12-31 00:00:00+00', 5, null, false, 'North'),
        (12, '2023-02-08 10:00:00', '2023-02-08 18:00:00+00', 5, null, false, 'Test')
    ) as given(id, started, restored, customers, latitude, planned, "Crew Name")
"""
WEATHER = """
    select
        'A' as station, time::{time_type} as time, wind::double as wind_kmh, 10 as wind_knots, gust as gust_mph,
        41.5::double as latitude, -91.5::double as longitude
    from (values
        ('2023-01-05 10:00:00.5+00', 30.5, 40), ('2023-01-05 11:00:00+00', null, 9999), (null, 3, 4),
        ('2023-01-05 12:00:00+00', 900, -3), ('2023-03-12 02:30:00+00', 5, 6), ('2023-11-05 01:30:00+00', 7, 8),
        ('2023-11-05 01:30:00+00', 9, 10), ('2023-11-05 05:00:00+00', -999, null)
    ) as given(time, wind, gust)
"""


@pytest.mark.parametrize("time_type", ["timestamp", "timestamptz"])
def test_typed_relations_give_what_their_text_gives(time_type, monkeypatch):
    monkeypatch.setattr("grid_resilience.readers.relations.BATCH_ROWS", 4)
    settings = {"area_by": "Crew Name", "exclude": {"crew_name": "test"}}
    tables = {"outages": OUTAGES.format(restore_type=time_type), "weather": WEATHER.format(time_type=time_type)}
    typed, text = with_tables(tables, **settings), with_tables(tables, **settings)
    for name in tables:
        sheet = relation_sheet(text.settings, f"{name}_relation", typed.ref("lnd_gridres__relation"))
        (_, headers), *records = sheet.rows()
        by_line = dict(records)
        cells = [by_line.get(line, [None] * len(headers)) for line in range(2, max(by_line) + 1)]
        text.connection.from_df(pd.DataFrame(cells, columns=headers)).create(f"{name}_text")
        text.connection.execute(f"create or replace table main.{name} as from {name}_text")

    for graph, times in ((typed, (13, 7)), (text, (0, 0))):
        assert rows(graph, "count(typed_start.clock)", "lnd_gridres__outage_rows") == [times[:1]]
        assert rows(graph, "count(typed_time.clock)", "lnd_gridres__weather") == [times[1:]]
    for model in ("outages", "rejected_rows", "weather_readings", "stations", "inp_gridres__weather_rejects"):
        assert typed.records(model) == text.records(model) != []
    assert [row[0] for row in rows(typed, "reason", "rejected_rows")] == [
        "duplicate", "excluded", "missing_restore", "missing_restore", "missing_start", "missing_start",
        "negative_customers", "planned", "restore_before_start", "unreadable_customers",
    ]  # fmt: skip
    assert rows(typed, "started_at, area", "outages")[0] == (datetime(2023, 1, 5, 16), "North")


def test_a_typed_number_has_no_thousands():
    query = """select timestamp '2023-01-05 10:00' as started_at, unnest([1.25, 1.125, 60])::double as duration_minutes,
        unnest([1, 1, 1.234])::double as customers"""
    graph = with_tables({"outages": query})
    assert rows(graph, "date_diff('second', started_at, restored_at), reason", "inp_gridres__outage_rows") == [
        (68, None), (75, None), (3600, "unreadable_customers")
    ]  # fmt: skip


def test_kept_columns_keep_their_types():
    tables = {"outages": OUTAGES.format(restore_type="timestamptz")}
    graph = with_tables(tables, keep_columns=["Crew Name", "RepairCost", "closed"])
    assert graph.ref("outages").columns[-3:] == ["crew_name", "repair_cost", "closed"]
    assert graph.ref("outages").filter("outage_id = '2'").select("crew_name, repair_cost, closed").fetchall() == [
        ('South, "B"', Decimal("3.0"), datetime(2023, 11, 5, 9, 10))
    ]


@pytest.fixture
def extract(tmp_path):
    path = tmp_path / "outages.csv"
    path.write_text(
        "Outage ID,Start,End,Customers,{{ Crew's }} #,Area,Sub Station,sub_station,%\n"
        "1,2023-01-05 10:00,2023-01-05 11:30,4,007,a,b,c,d\n2,2023-01-06 10:00,,4,008,a,b,c,d\n"
    )
    return path


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["Area"], "already has a column called area"),
        (["Outage ID"], "two columns called outage_id"),
        (["Sub Station", "sub_station"], "two columns called sub_station"),
        (["%"], "no letter or digit"),
        (["Region"], 'keep_columns names the column "Region", and there is none'),
    ],
)
def test_columns_that_cannot_be_kept(extract, names, message):
    with pytest.raises(SettingsError, match=message):
        Graph(outages=extract, timezone=ZONE, keep_columns=names).build("outages")


def test_read_outages(extract):
    frame = grid_resilience.read_outages(extract, timezone=ZONE, keep_columns="{{ Crew's }} #")
    assert frame[["started_at", "customer_hours", "crew_s"]].to_numpy().tolist() == [
        [datetime(2023, 1, 5, 16), 6, "007"]
    ]
    assert frame.attrs["set_aside"] == {"missing_restore": 1}


def test_read_weather(tmp_path):
    (tmp_path / "hourly.csv").write_text("station,time,wind_ms\nA,2023-01-05 10:00,4.4704\nA,2023-01-05 11:00,900\n")
    (tmp_path / "daily.csv").write_text("station,date,wind_mph\nB,2023-01-05,20\n")
    frame = grid_resilience.read_weather(tmp_path, timezone=ZONE)
    assert frame[["station", "is_daily", "wind_mph"]].round(9).to_numpy().tolist() == [
        ["A", False, 10],
        ["B", True, 20],
    ]
    assert frame.attrs["set_aside"] == {"impossible": 1}
