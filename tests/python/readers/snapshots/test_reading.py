"""Files of counts, the places chosen from them, and what is said of bad ones."""

import gzip
from datetime import datetime

import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers import columns
from grid_resilience.readers.opening import open_sheets
from grid_resilience.readers.snapshots import holds_snapshots
from grid_resilience.settings.load import load_settings
from support.graph import Graph

NATIONAL = """fips_code,county,state,sum,run_start_time
1001,Autauga,Alabama,4,2023-01-01 00:00:00
13075,Cook,Georgia,5,2023-01-01 00:00:00
17031,Cook,Illinois,6.0,2023-01-01 00:00:00
17163,St. Clair,Illinois,,2023-01-01 00:00:00
24005,Baltimore,Maryland,1,2023-01-01 00:00:00
24510,Baltimore,Maryland,1,2023-01-01 00:00:00
"""


def graph_of(folder, text, **settings):
    (folder / "counts[1].csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return Graph(snapshots=str(folder / "counts[1].csv"), **settings)


def read(folder, text, **settings):
    query = "select area, observed_at, customers_out from {{ ref('inp_gridres__snapshots') }} order by all"
    return graph_of(folder, text, **settings).rows(query)


@pytest.mark.parametrize(
    ("places", "areas"),
    [
        ([1001, "Cook County, IL"], ["01001", "17031"]),
        ("illinois", ["17031", "17163"]),
        (["Saint Clair, Illinois", "Autauga"], ["01001", "17163"]),
    ],
)
def test_places_are_chosen(tmp_path, places, areas):
    rows = read(tmp_path, gzip.compress(NATIONAL.encode()), snapshot_places=places, timezone="America/Chicago")
    assert [row[:2] for row in rows] == [(area, datetime(2023, 1, 1)) for area in areas]


@pytest.mark.parametrize(
    ("place", "message"),
    [("Cok, Illinois", "nearest is 17031"), ("Alaska", "nearest is Alabama"), ("Baltimore, MD", "24005.*24510")],
)
def test_a_wrong_place_is_an_error(tmp_path, place, message):
    with pytest.raises(SettingsError, match=message):
        read(tmp_path, NATIONAL, snapshot_places=place)


@pytest.mark.parametrize(
    "text",
    [
        "Time,Place,Customers Out\n2023-07-13 07:00,North,1200\n",
        "timestamp;area;count\n2023-07-13T12:00:00Z;North;1.200\n",
        'Outage map\n\nDate,Time,Region,Customers Out\n7/13/2023,7:00 AM,North,"1,200"\nTotal,,,1200\n',
        "time_utc\tplace\tcustomers_out\n13/07/2023 12:00\tNorth\t1200\n".encode("utf-16"),
        "Time (local),Time (UTC),County,# Cust. Out\n2023-07-13 07:00,2023-07-13 12:00,North,1200\n",
        "Date,Timestamp,Town,Customers Affected\n2023-07-13,2023-07-13 07:00,North,1200\n",
        "time,place,count\n-----,---,--\nTime,Place,Count\n2023-07-13 07:00,North,1200\nSource: the map\n",
        '{"results": [{"time": "2023-07-13 07:00", "place": "North", "customersOut": 1200}]}',
        "time,place,utility,out\n2023-07-13 07:00,North,A,900\n2023-07-13 07:00,North,Total Power,300\n"
        "2023-07-13 07:00,North,Total,1200\n",
        "time,county,town,out\n2023-07-13 07:00,North,Ash,900\n2023-07-13 07:00,North,Elm,300\n",
    ],
)
def test_any_table_of_time_place_and_count(tmp_path, text):
    assert read(tmp_path, text, timezone="America/Chicago") == [("North", datetime(2023, 7, 13, 12), 1200)]


@pytest.mark.parametrize("block", [1, 10**6])
@pytest.mark.parametrize(
    ("row", "message"),
    [("soon,5", 'line 3: "soon" is not a date'), ("2023-01-01 00:15,-5", 'line 3: "-5" is not a count')],
)
def test_a_bad_row_is_named(tmp_path, monkeypatch, block, row, message):
    monkeypatch.setattr(columns, "BLOCK_CHARACTERS", block)
    with pytest.raises(InputError, match=message):
        read(tmp_path, f"time,customers_out\n2023-01-01 00:00,1\n{row}\n", timezone="UTC")


@pytest.mark.parametrize("block", [1, 30, 10**6])
def test_blocks_give_the_cells_and_lines_that_rows_do(tmp_path, monkeypatch, block):
    monkeypatch.setattr(columns, "BLOCK_CHARACTERS", block)
    for odd in ("", "\r\n", '"two\nlines",3\n', '="007",3\n', 'a, "b"\n', "short\n", '"open,3\n', '"a,b",3\n'):
        (tmp_path / "table.csv").write_bytes(("a,b\n" + "x,1\r\n" * 9 + odd + "y,2\n" * 9 + "z,3").encode())
        (sheet,) = open_sheets(tmp_path / "table.csv")
        found = [tuple(row.values()) for batch in columns.column_batches(sheet, 1, 2) for row in batch.to_pylist()]
        assert found == [(line, *[*cells, ""][:2]) for line, cells in sheet.rows()][1:], odd


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,customers,sin_luz\nT0,14000,400", 'line 1: customers_out could be "customers" or "sin_luz"'),
        ("time,customers_out,meters_out\nT0,4,5", 'could be "customers_out" or "meters_out"'),
        ("time,total_customers\nT0,4", "no column was recognised for customers_out .* snapshot_columns"),
        ("time,place,out\nT0,A,1\nT0,B,2\nT0,Total,9", 'line 4: the counts of "Total" add up to 9, .* to 3'),
        ("time,place,out\nT0,A,1\nT0,B,2\nT0,Ohio,3\nT1,A,4\nT1,B,1\nT1,Ohio,5", 'line 4: "Ohio" always has the sum'),
    ],
)
def test_two_readings_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text.replace("T0", "2023-01-01 00:00").replace("T1", "2023-01-01 01:00"), timezone="UTC")


def test_snapshot_columns_names_any_header(tmp_path):
    text = "Jour,Heure,Lieu,Poste,Clients\n2023-07-13,12:00,North,A,7\n2023-07-13,12:00,North,B,5\n"
    named = {"time": ["Jour", "Heure"], "place": "Lieu", "part": "Poste", "customers_out": "Clients"}
    assert read(tmp_path, text, timezone="UTC", snapshot_columns=named) == [("North", datetime(2023, 7, 13, 12), 12)]
    with pytest.raises(SettingsError, match=r'snapshot_columns\.place names the column "Lieux"'):
        read(tmp_path, text, timezone="UTC", snapshot_columns=named | {"place": "Lieux"})


def test_a_download_that_was_cut_short_is_refused(tmp_path):
    rows = "".join(f"17031,Cook,Illinois,{number},2023-01-01 00:00:00\n" for number in range(20_000))
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, gzip.compress((NATIONAL + rows).encode())[:-3000])


def test_stations_go_by_setting_and_then_by_distance(tmp_path):
    (tmp_path / "wind.csv").write_text(
        "station,time,wind_mph,latitude,longitude\nA,2023-01-01 00:00,5,41.8,-87.7\nB,2023-01-01 00:00,9,32.5,-86.6\n"
    )
    (tmp_path / "counties.txt").write_text("GEOID\tINTPTLAT\tINTPTLONG  \n17031\t41.9\t-87.6\n01001\t32.5\t-86.6\n")
    (tmp_path / "MCC.csv").write_text("\ufeffCounty_FIPS,Customers\n1001,10\n17031,20\n6001,40\nGrand Total,70\n")
    graph = graph_of(
        tmp_path,
        NATIONAL,
        snapshot_places=[1001, 17031],
        timezone="UTC",
        weather=str(tmp_path / "wind.csv"),
        customers_served=str(tmp_path / "MCC.csv"),
        snapshot_coordinates=str(tmp_path / "counties.txt"),
        snapshot_stations={"Autauga, Alabama": "A"},
    )
    assert graph.rows("select area, station from {{ ref('int_gridres__places') }} order by area") == [
        ("01001", "A"),
        ("17031", "A"),
    ]
    served = graph.rows("select area, customers_served from {{ ref('int_gridres__customers_served') }}")
    assert dict(served) == {"01001": 10, "17031": 20, "all": 30}


def test_a_relation_is_read_like_a_file():
    graph = Graph(snapshots_relation="main.counts")
    graph.connection.execute(
        "create table counts as select timestamptz '2023-01-01 00:00:00-06' as observed_at, "
        "1001 as area, 7 as customers_out"
    )
    rows = graph.rows("select area, observed_at, customers_out from {{ ref('inp_gridres__snapshots') }}")
    assert rows == [("01001", datetime(2023, 1, 1, 6), 7)]


def test_init_knows_counts_from_outages(tmp_path):
    (tmp_path / "2023.csv").write_text(NATIONAL)
    (tmp_path / "outages.csv").write_text("date,restored,customers\n2023-01-01 10:00,2023-01-01 11:00,5\n")
    assert not holds_snapshots([str(tmp_path / "outages.csv")])
    assert (
        main(["init", str(tmp_path / "2023.csv"), "--snapshot-places", "Cook, Illinois", "--out", str(tmp_path)]) == 0
    )
    settings = load_settings(tmp_path / "gridres.yml")
    assert (settings.snapshots, settings.snapshot_places) == ([str(tmp_path / "2023.csv")], ["Cook, Illinois"])
