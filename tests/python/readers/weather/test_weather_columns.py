"""Tables in no known format, on synthetic rows in the layouts of KNMI, Synoptic, Visual Crossing and Meteostat."""

import re

import pytest
import yaml

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.settings.load import validate
from support.graph import Graph
from support.weather_files import METRE_PER_SECOND, assert_values, read, rejects, station

KNMI = """# SOURCE: a test, with a comma
# FF : wind in 0.1 m/s
# STN,YYYYMMDD,   HH,   DD,   FF,    T,   RH
#
  260,20230701,   23,  990,   50,  100,   -1
  260,20230701,   24,  270,  100,  -50,  254
"""
SYNOPTIC = """# STATION: MAST1
# STATION NAME: THE MAST
# LATITUDE: 37.5
# LONGITUDE: -122.25
Station_ID,Date_Time,air_temp_set_1,wind_speed_set_1,wind_direction_set_1,precip_accum_one_hour_set_1
,,Celsius,m/s,Degrees,Millimeters
MAST1,07/01/2023 16:00 PDT,10,5,,0
MAST1,07/01/2023 17:00 PDT,-5,10,270,25.4
"""
VISUAL_CROSSING = """name,datetime,temp,feelslike,precip,precipprob,windgust,windspeed,winddir,stations
"Ames, IA",2023-07-01T18:00:00,50,50,0,0,,11.1846815,,"A,B"
"Ames, IA",2023-07-01T19:00:00,23,20,1,100,,22.369363,270,"A,B"
"""
METEOSTAT = "year,month,day,hour,temp,prcp,wdir,wspd,wpgt\n2023,7,1,23,10,0,,18,\n2023,7,2,0,-5,25.4,270,36,\n"
CHICAGO = {"timezone": "America/Chicago", "date_order": "mdy"}


def assert_both_readings(graph):
    speeds = {"2023-07-01 23:00": 5 * METRE_PER_SECOND, "2023-07-02 00:00": 10 * METRE_PER_SECOND}
    assert_values(graph, "wind_mph", speeds, "inp_gridres__weather_readings")
    assert rejects(graph) == {}


@pytest.mark.parametrize(
    ("text", "name"), [(KNMI, "260"), (SYNOPTIC, "MAST1"), (VISUAL_CROSSING, "Ames, IA"), (METEOSTAT, "weather")]
)
def test_the_settings_in_the_message_read_the_file(tmp_path, text, name):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, text, **CHICAGO).build("lnd_gridres__weather")
    advised = yaml.safe_load("\n".join(re.findall(r"(?m)^  weather_.*", str(refusal.value))))
    graph = read(tmp_path, text, **CHICAGO, **advised)
    assert_both_readings(graph)
    found = graph.rows(
        "select precipitation_in, temperature_f, wind_direction_degrees from {{ ref('inp_gridres__weather_readings') }}"
    )
    assert found == [pytest.approx((0, 50, None)), pytest.approx((1, 23, 270))]
    assert (station(graph)["station"], station(graph)["latitude"]) == (name, 37.5 if text == SYNOPTIC else None)


@pytest.mark.parametrize(
    ("text", "columns", "name"),
    [
        ("2023-07-01,23,9,18\n2023-07-02,0,9,36\n", {"date": 1, "hour": 2, "wind_kmh": 4}, "10637"),
        ("At;10 m\n2023070123;5\n2023070200;10\n", {"time": "At", "wind_ms": "10 m", "only_station": "A"}, "A"),
        (
            "T,Y,X,V (0.1 m/s)\n2023-07-01T23:00,1,2,50\n2023-07-02T00:00,1,2,100\n",
            {"time": "T", "latitude": "Y", "longitude": "X", "wind_tenths_ms": "V (0.1 m/s)"},
            "1_2",
        ),
        (
            "D,H,V\n45108,23,\N{FULLWIDTH DIGIT FIVE}\n45108,24,10\n",
            {"date": "D", "hour": "H", "wind_ms": "V"},
            "10637",
        ),
        ("D,H,V\n2023-07-01,2300,5\n2023-07-01,2400,10\n", {"date": "d", "hour": "h", "wind_ms": "v"}, "10637"),
    ],
)
def test_other_layouts(tmp_path, text, columns, name):
    graph = read(tmp_path, text, "10637.csv", weather_columns=columns, weather_timezone="UTC")
    assert_both_readings(graph)
    assert station(graph)["station"] == name


def test_layouts_mix_with_each_other_and_with_known_formats(tmp_path):
    files = {"a": "2023-07-01,23,18\n", "b": KNMI, "c": "station,valid,sknt\nJFK,2023-07-01 10:00,5\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    layouts = [
        {"date": 1, "hour": 2, "wind_kmh": 3},
        {"station": "STN", "date": "YYYYMMDD", "hour": "HH", "wind_tenths_ms": "FF"},
    ]
    graph = Graph(weather=str(tmp_path), weather_columns=layouts, weather_timezone="UTC")
    assert sorted(graph.frame("inp_gridres__stations").station) == ["260", "JFK", "a"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"wind_mph": "wind_speed_set_1"}, r'line 6: the file says "m/s" .* Change that to wind_ms'),
        ({"wind_ms": "Speed"}, "no header Speed, which weather_columns names"),
    ],
)
def test_a_setting_that_the_file_contradicts(tmp_path, columns, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, SYNOPTIC, weather_columns={"time": "Date_Time"} | columns).build("lnd_gridres__weather")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"time": "t", "wind": "w"}, "wind does not name its unit. Write one of wind_mph"),
        ({"time": "t", "wnd_kmh": "w"}, "there is no column wnd_kmh.*wind_kmh"),
        ({"hour": "t", "wind_ms": "w"}, "the time is missing"),
        ({"time": "t", "temperature_c": "w"}, "no wind or precipitation"),
        ({"time": "t", "wind_ms": "w", "gust_ms": "w"}, "given for two columns"),
    ],
)
def test_faulty_settings(tmp_path, columns, message):
    with pytest.raises(SettingsError, match=message):
        validate({"weather_columns": columns}, tmp_path, "gridres.yml")


def test_prcp_alone_does_not_make_a_table_noaas(tmp_path):
    text = "station,date,prcp\n{},2023-07-01,0.25\n"
    with pytest.raises(InputError, match=r"weather_columns: \{station: station, date: date, precipitation_in: prcp\}"):
        read(tmp_path, text.format("10637"), **CHICAGO).build("lnd_gridres__weather")
    columns = {"station": "station", "date": "date", "precipitation_cm": "prcp"}
    for graph, inches in [
        (lambda: read(tmp_path, text.format("10637"), weather_columns=columns, **CHICAGO), 0.25 / 2.54),
        (lambda: read(tmp_path, text.format("USW00094846"), **CHICAGO), 0.25),
    ]:
        assert graph().records("inp_gridres__daily_weather")[0]["precipitation_in"] == pytest.approx(inches)


def test_a_plain_table_with_no_station_is_told_to_name_one(tmp_path):
    with pytest.raises(InputError, match="needs a column station"):
        station(read(tmp_path, "time,wind_mph\n2023-07-01 10:00Z,5\n"))
