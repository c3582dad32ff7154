import zipfile

import pytest

from grid_resilience.errors import InputError, SettingsError
from support.graph import Graph
from support.weather_files import KNOT, METRE_PER_SECOND, assert_values, read, rejects, station, values

HEADER = "station,time,wind_mph\n"
CHICAGO = {"timezone": "America/Chicago"}


def winds(*times):
    """A file whose speeds count its rows."""
    return HEADER + "".join(f"A,{time},{number}\n" for number, time in enumerate(times, start=1))


def test_without_weather_the_tables_are_empty_and_typed():
    graph = Graph()
    for table in ("stations", "daily_weather", "inp_gridres__storms", "inp_gridres__weather_rejects"):
        assert graph.records(table) == []
    assert list(map(str, graph.ref("weather_readings").types)) == ["VARCHAR", "TIMESTAMP"] + ["DOUBLE"] * 7


def test_each_unit_and_files_joined_end_to_end(tmp_path):
    graph = read(
        tmp_path,
        "station,time,wind_kmh,precipitation_mm,snowfall_cm\nA,2023-01-01T01:00Z,100,25.4,5.08\n"
        "Wind (m/s),Time,Station\n10,2023-01-01T02:00Z,A\n"
        'station,time,wind_knots\nA,2023-01-01T05:00+02:00,"10,5"\n'
        "station,time_utc,wind_kmh\nA,2023-01-01 04:00,16.09344 km/h\n",
    )
    speeds = values(graph, "wind_mph")
    assert speeds["2023-01-01 01:00"] == 100 / 1.609344
    assert [speeds[f"2023-01-01 0{hour}:00"] for hour in "234"] == pytest.approx(
        [10 * METRE_PER_SECOND, 10.5 * KNOT, 10]
    )
    assert_values(graph, "precipitation_in", {"2023-01-01 01:00": 1})
    assert_values(graph, "snowfall_in", {"2023-01-01 01:00": 2})


@pytest.mark.parametrize(
    ("clocks", "utc_clocks"),
    [
        ("00:30 01:10 01:50 01:20 02:00", "05:30 06:10 06:50 07:20 08:00"),
        ("02:00 01:20 01:50 01:10 00:30", "08:00 07:20 06:50 06:10 05:30"),
        ("01:00 01:00 01:30 01:30 02:00", "06:00 07:00 06:30 07:30 08:00"),
    ],
)
def test_the_hour_that_autumn_repeats(tmp_path, clocks, utc_clocks):
    graph = read(tmp_path, winds(*(f"2023-11-05 {clock}" for clock in clocks.split())), **CHICAGO)
    assert values(graph, "wind_mph") == {f"2023-11-05 {clock}": n for n, clock in enumerate(utc_clocks.split(), 1)}


def test_the_hour_that_spring_skips(tmp_path):
    graph = read(tmp_path, winds("2023-03-12 01:59", "2023-03-12 02:30", "2023-03-12 03:00"), **CHICAGO)
    assert values(graph, "wind_mph") == {"2023-03-12 07:59": 1, "2023-03-12 08:00": 3}
    assert rejects(graph) == {3: "no_such_time"}


@pytest.mark.parametrize(
    ("times", "settings"),
    [
        (("04/05/2023 2:00 PM", "04/13/2023 2:00 PM"), {}),
        (("05.04.23 14:00", "13.04.23 14:00"), {"date_order": "mdy"}),
        (("23-04-05 14:00", "23-04-13 14:00"), {}),
        (("05/04/2023 14:00",), {"date_order": "dmy"}),
    ],
)
def test_the_order_of_a_date_is_decided_for_the_file(tmp_path, times, settings):
    graph = read(tmp_path, winds(*times), timezone="UTC", **settings)
    assert values(graph, "wind_mph")["2023-04-05 14:00"] == 1


def test_date_and_time_in_two_columns_on_the_weather_clock(tmp_path):
    graph = read(tmp_path, "station,date,time,wind_mph\nA,2023-07-01,9:00,4\n", weather_timezone="UTC", **CHICAGO)
    assert values(graph, "wind_mph") == {"2023-07-01 09:00": 4}


def test_other_ways_to_give_the_time_and_the_speed(tmp_path):
    graph = read(
        tmp_path,
        "station,date,time,wind_mph\nMast 1,2023-07-01,100,1\n"
        "station,date,hour,wind_mph\nMast\xa01,2023-07-01,2,2\n"
        "station,date,time_utc,wind_mph\nMast 1,2023-07-01,8:00,3\n"
        "station,time,timezone,wind_mph\nMast 1,2023-07-01 10:00,Europe/London,4\n"
        "station,time,wind_mph,wind_kmh\nMast 1,2023-07-01 05:00,,8.04672\n",
        **CHICAGO,
    )
    assert_values(graph, "wind_mph", {f"2023-07-01 {5 + speed:02}:00": speed for speed in range(1, 6)})
    assert station(graph)["station"] == "Mast 1"


def test_a_wind_column_that_is_not_read_is_noted(tmp_path):
    graph = read(tmp_path, "station,time,wind_spd,precipitation_in\nA,2023-07-01T09:00Z,4,0\n")
    assert '"wind_spd" is not read' in station(graph)["note"]


def test_no_member_of_an_archive_is_skipped_in_silence(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("a.csv", winds("2023-07-01T09:00Z"))
        archive.writestr("b.csv", "site,when,speed\nB,2023-07-01T09:00Z,4")
    with pytest.raises(InputError, match=r"all\.zip/b\.csv: found no readings"):
        Graph(weather=str(tmp_path)).build("stations")


def test_text_stays_text(tmp_path):
    text = "l'été\"; -- {{ 1+1 }} {} %s 停电"
    quoted = '"' + text.replace('"', '""') + '"'
    graph = read(tmp_path, f"{HEADER}{quoted},2023-07-01T09:00Z,4\n{quoted},soon,4", name=f"{text}.csv")
    assert station(graph)["station"] == text
    assert graph.records("inp_gridres__weather_rejects")[0]["source_file"] == f"{text}.csv"


def test_dates_alone_are_days_and_never_readings(tmp_path):
    graph = read(tmp_path, winds("2023-03-12"), **CHICAGO)
    assert graph.records("weather_readings") == []
    (day,) = graph.records("daily_weather")
    assert (day["max_wind_mph"], (day["day_end_at"] - day["day_start_at"]).seconds) == (1, 23 * 3600)
    assert "no time of day" in station(graph)["note"]


def test_missing_marks_are_not_faults_but_bad_values_are(tmp_path):
    cells = ["7", "", "M", "NaN", "-9999", "999", "-3", "400", "inf", "calmish", "9 knots", "5,5"]
    text = HEADER + "".join(f"A,2023-01-01T{hour:02}:00Z,{cell}\n" for hour, cell in enumerate(cells))
    graph = read(tmp_path, text + ",2023-01-02T00:00Z,3\nA,soon,3\n")
    assert values(graph, "wind_mph") == {"2023-01-01 00:00": 7}
    assert rejects(graph) == dict.fromkeys((8, 9, 10), "impossible") | dict.fromkeys(range(11, 16), "unreadable")


def test_a_last_line_cut_short_is_not_a_lighter_wind(tmp_path):
    graph = read(tmp_path, "station,time,wind_mph,gust_mph\nA,2023-01-01T00:00Z,31,40\nA,2023-01-01T01:00Z,3")
    assert values(graph, "wind_mph") == {"2023-01-01 00:00": 31}
    assert rejects(graph) == {3: "unreadable"}


def test_the_last_file_with_a_value_wins_however_it_spells_the_station(tmp_path):
    (tmp_path / "1.csv").write_text("station,time,wind_mph,gust_mph\nORD,2023-01-01T00:00Z,30,40\n")
    (tmp_path / "2.csv").write_text("station,time,wind_mph,gust_mph\nord,2023-01-01T00:00Z,20,\n")
    (reading,) = Graph(weather=str(tmp_path)).records("weather_readings")
    assert (reading["station"], reading["wind_mph"], reading["gust_mph"]) == ("ORD", 20, 40)


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        (winds("2023-01-01 10:00"), SettingsError, "weather.csv, line 2: .* Set timezone"),
        (winds("04/05/2023 10:00Z"), InputError, "weather.csv: .*04/05/2023.* Set date_order"),
        (winds("noon"), InputError, 'weather.csv, line 2: "noon" is not a date'),
        ("station,time,wind\nA,2023-01-01T00:00Z,3\n", InputError, "line 1: the wind column does not name its unit"),
        ("station,time,wind_ms,wind_ms\nA,2023-01-01T00:00Z,3,4\n", InputError, "two columns are called wind_ms"),
        ("station,time,humidity\nA,2023-01-01T00:00Z,3\n", InputError, "line 1: no column holds wind"),
        ("a,b\n1,2\n", InputError, "weather.csv: found no readings"),
    ],
)
def test_a_file_that_cannot_be_read_names_the_cause(tmp_path, text, error, message):
    with pytest.raises(error, match=message):
        read(tmp_path, text).build("stations")


def test_the_stations_file_gives_place_and_clock_and_may_lie_beside_the_weather(tmp_path):
    (tmp_path / "wind.csv").write_text(winds("2023-01-01 10:00") + "B,2023-01-01 10:00,2\n")
    listed = tmp_path / "stations.csv"
    listed.write_text("Station;Latitude;Longitude;Name;Timezone\na;39,7;105 W;Mast;America/Denver\nunused;1;2;;\n")
    first, second = Graph(weather=str(tmp_path), stations=str(listed), **CHICAGO).records("stations")
    assert (first["name"], first["latitude"], first["longitude"], first["note"]) == ("Mast", 39.7, -105, None)
    assert (first["first_observed_at"].hour, second["first_observed_at"].hour) == (17, 16)
    assert second["note"].startswith("No coordinates")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,-123.2,49.2,", "line 2: latitude .* not a place"),
        ("A,49,-123,America/Vancover", "line 2: .* not an IANA time zone.*America/Vancouver"),
        ("A,49,-123,\nA,50,-123,", "line 3: .* also on line 2"),
        (",49,-123,", "line 2: the station has no id"),
    ],
)
def test_faults_in_the_stations_file(tmp_path, rows, message):
    listed = tmp_path / "stations.csv"
    listed.write_text(f"station,latitude,longitude,timezone\n{rows}\n")
    with pytest.raises(InputError, match=f"stations.csv, {message}"):
        read(tmp_path, winds("2023-01-01T00:00Z"), stations=str(listed)).build("inp_gridres__stations")
