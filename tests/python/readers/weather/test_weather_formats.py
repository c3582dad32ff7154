"""One test or two for each agency's format, on synthetic rows in the layout that its documentation gives."""

import json

import pytest

from grid_resilience.errors import InputError
from support.weather_files import KNOT, METRE_PER_SECOND, assert_values, at, read, rejects, station, values

VANCOUVER = {"timezone": "America/Vancouver"}


@pytest.mark.parametrize(
    ("text", "utc_time"),
    [
        (
            '"Longitude (x)","Latitude (y)","Climate ID","Date/Time (LST)","Wind Spd (km/h)","Wind Spd Flag"\n'
            '"-123.1","49.2","110","2023-07-01 10:00","50",""\n"-123.1","49.2","110","2023-07-01 11:00","","M"\n',
            "2023-07-01 18:00",
        ),
        (
            "Longitude (x),Latitude (y),ID climatologique,Date/Heure (UTC),Vit. du vent (km/h)\n"
            '"-123,1","49,2",110,2023-07-01 10:00,50\n',
            "2023-07-01 10:00",
        ),
        (
            "Station Name,HERE\nLatitude,49.2\nLongitude,-123.1\nClimate Identifier,110\n\n"
            "Date/Time,Year,Wind Spd (km/h)\n2023-07-01 10:00,2023,50\n",
            "2023-07-01 18:00",
        ),
    ],
)
def test_environment_canada_hourly(tmp_path, text, utc_time):
    graph = read(tmp_path, text, **VANCOUVER)
    assert values(graph, "wind_mph") == {utc_time: 50 / 1.609344}
    assert [station(graph)[key] for key in ("station", "latitude", "longitude", "note")] == ["110", 49.2, -123.1, None]
    assert rejects(graph) == {}


def test_environment_canada_daily(tmp_path):
    text = (
        "Climate ID,Date/Time,Total Snow (cm),Total Precip (mm),Spd of Max Gust (km/h)\n"
        "110,2023-01-01,25.4,25.4,<31\n110,2023-01-02,0,0,80\n"
    )
    graph = read(tmp_path, text, **VANCOUVER)
    assert_values(graph, "snowfall_in", {"2023-01-01": 10, "2023-01-02": 0}, "daily_weather")
    assert_values(graph, "gust_mph", {"2023-01-02": 80 / 1.609344}, "daily_weather")
    assert rejects(graph) == {}


LCD = """STATION,DATE,REPORT_TYPE,HourlyAltimeterSetting,HourlyWindSpeed,HourlyPrecipitation,DailySustainedWindSpeed,REM
X,2023-07-01T20:53:00,FM-15,{0},10,T,,METAR KXXX 020153Z
X,2023-07-01T21:00:00,FM-12,,11,,,SYN
X,2023-07-01T21:20:00,FM-16,{0},12,0.2,,SPECI KXXX 020220Z
X,2023-07-01T21:53:00,FM-15,{0},13,0.5,,METAR KXXX 020253Z
X,2023-07-01T22:53:00,FM-15,{0},70s,0.1,,METAR KXXX 020353Z
X,2023-07-01T23:59:00,SOD  ,,,,20,
X,2023-07-31T23:59:00,SOM  ,,,,,
"""


@pytest.mark.parametrize(("pressure", "mph", "inch"), [("29.92", 1, 1), ("1013.2", METRE_PER_SECOND, 25.4)])
def test_lcd_takes_its_units_from_the_pressure_and_its_clock_from_the_metar(tmp_path, pressure, mph, inch):
    graph = read(tmp_path, LCD.format(pressure), **VANCOUVER)
    speeds = {"01:53": 10, "02:00": 11, "02:20": 12, "02:53": 13}
    assert_values(graph, "wind_mph", {f"2023-07-02 {clock}": speed * mph for clock, speed in speeds.items()})
    water = {"01:53": 0, "02:53": 0.5, "03:53": 0.1}
    assert_values(graph, "precipitation_in", {f"2023-07-02 {clock}": depth / inch for clock, depth in water.items()})
    (day,) = graph.records("daily_weather")
    assert (day["day_start_at"], day["day_end_at"]) == (at("2023-07-01 05:00"), at("2023-07-02 05:00"))
    assert day["fastest_2_minute_wind_mph"] == pytest.approx(20 * mph)
    assert rejects(graph) == {6: "flagged"}


def test_lcd_that_hides_its_units_says_so_and_takes_the_setting(tmp_path):
    assert "weather_units" in station(read(tmp_path, LCD.format("")))["note"]
    graph = read(tmp_path, LCD.format(""), weather_units="metric")
    assert values(graph, "wind_mph")["2023-07-02 01:53"] == pytest.approx(10 * METRE_PER_SECOND)


@pytest.mark.parametrize(
    ("cells", "settings", "inches", "mph", "is_assumed"),
    [
        ("0.25,20.1", {"weather_units": "metric"}, 0.25, 20.1, False),
        ("12.7,20.1", {}, 0.5, 20.1 * METRE_PER_SECOND, True),
        ("127,201", {}, 0.5, 20.1 * METRE_PER_SECOND, True),
        ("0,20.1", {}, 0, 20.1, True),
        ("0,20.1", {"weather_units": "metric"}, 0, 20.1 * METRE_PER_SECOND, False),
    ],
)
def test_daily_summaries_in_each_system_of_units(tmp_path, cells, settings, inches, mph, is_assumed):
    text = "STATION,DATE,PRCP,WSF2\n" + "".join(f"USW1,2023-07-{day:02},{cells}\n" for day in range(1, 26))
    graph = read(tmp_path, text, **VANCOUVER, **settings)
    day = graph.records("daily_weather")[0]
    assert (day["precipitation_in"], day["fastest_2_minute_wind_mph"]) == pytest.approx((inches, mph))
    assert day["day_start_at"] == at("2023-07-01 08:00")
    assert ("weather_units" in station(graph)["note"]) == is_assumed
    assert not station(graph)["has_wind"]


def test_daily_summaries_drop_what_failed_a_check(tmp_path):
    text = (
        'STATION,DATE,PRCP,PRCP_ATTRIBUTES,SNOW\nU,2023-01-01,"    0","T,,W,2400","  254"\n'
        'U,2023-01-02,"  900",",X,7,0700",\n'
    )
    graph = read(tmp_path, text, **VANCOUVER)
    assert_values(graph, "precipitation_in", {"2023-01-01": 0}, "daily_weather")
    assert_values(graph, "snowfall_in", {"2023-01-01": 10}, "daily_weather")
    assert rejects(graph) == {3: "flagged"}


def test_isd_lite(tmp_path):
    text = (
        "2018 01 01 00  -128  -211 10217   290    72     4    -1 -9999\n"
        "2018 01 01 01  -133  -217 10219 -9999 -9999     0   254   300\n"
        "2018 01 01 02  -139  -217 10221   280    5"
    )
    graph = read(tmp_path, text, "123456-99999-2018")
    assert station(graph)["station"] == "123456-99999"
    assert_values(graph, "wind_mph", {"2018-01-01 00:00": 7.2 * METRE_PER_SECOND})
    assert_values(graph, "precipitation_in", {"2018-01-01 00:00": 0, "2018-01-01 01:00": 1})
    assert rejects(graph) == {3: "unreadable"}
    with pytest.raises(InputError, match="only the name of an ISD-Lite file tells its station"):
        read(tmp_path, text).build("stations")


def test_isd_global_hourly(tmp_path):
    text = """STATION,DATE,REPORT_TYPE,WND,AA1,AA2,AJ1,OC1
7,2023-01-01T00:52:00,FM-15,"270,5,N,0100,5","06,0500,9,1","01,0254,9,5",,"0150,5"
7,2023-01-01T01:52:00,FM-15,"999,9,C,9999,9","01,0000,2,5",,"0127,1,1,999999,9,9",
7,2023-01-01T02:52:00,FM-15,"270,2,N,0400,6","01,9999,9,9",,,
7,2023-01-01T03:52:00,FM-15,"999,9,9,9999,9","01,0900,4,1",,,
7,2023-01-01T04:59:00,SOD  ,"999,9,9,9999,9","24,0900,9,1",,,
7,2023-01-01T05:52:00,FM-15,"270,5,N,01",,,,
"""
    graph = read(tmp_path, text)
    assert_values(graph, "wind_mph", {"2023-01-01 00:52": 10 * METRE_PER_SECOND, "2023-01-01 01:52": 0})
    assert_values(graph, "gust_mph", {"2023-01-01 00:52": 15 * METRE_PER_SECOND})
    assert_values(graph, "precipitation_in", {"2023-01-01 00:52": 1, "2023-01-01 01:52": 0})
    assert_values(graph, "snow_depth_in", {"2023-01-01 01:52": 50})
    assert rejects(graph) == {4: "flagged", 5: "flagged", 7: "unreadable"}


@pytest.mark.parametrize(
    ("titles", "time"),
    [("Station_ID|Year|Month|Day|Hour|Minute", "2023|1|2|{}|{}"), ("STATION|DATE", "2023-01-02T0{}:{}:00")],
)
def test_ghcn_hourly_with_reports_every_twenty_minutes(tmp_path, titles, time):
    rows = [(1, 15, "10.0|5|2.54"), (1, 35, "40.0|6|12.7"), (1, 55, "50.0|o|25.4"), (2, 15, "0.0||2.54")]
    text = f"{titles}|wind_speed|wind_speed_Quality_Code|precipitation\n"
    graph = read(tmp_path, text + "".join(f"USW1|{time.format(h, m)}|{cells}\n" for h, m, cells in rows))
    assert_values(graph, "wind_mph", {"2023-01-02 01:15": 10 * METRE_PER_SECOND, "2023-01-02 02:15": 0})
    assert_values(graph, "precipitation_in", {"2023-01-02 01:55": 1, "2023-01-02 02:15": 0.1})
    assert rejects(graph) == {3: "flagged", 4: "flagged"}


def test_iowa_mesonet_in_local_time_is_put_right_by_its_metar(tmp_path):
    text = """#DEBUG: Time Zone -> America/New_York
station,valid,sknt,gust,p01i,metar
JFK,2023-11-05 01:51,10.00,M,T,KJFK 050551Z 18010KT
JFK,2023-11-05 01:51,20.00,30.00,0.10,KJFK 050651Z 18020G30KT
"""
    graph = read(tmp_path, text)
    assert_values(graph, "wind_mph", {"2023-11-05 05:51": 10 * KNOT, "2023-11-05 06:51": 20 * KNOT})
    assert_values(graph, "gust_mph", {"2023-11-05 06:51": 30 * KNOT})


def test_iowa_mesonet_without_metar_is_utc_unless_set(tmp_path):
    text = "station,valid,lon,lat,sped\nJFK,2023-01-05 01:51,-73.8,40.6,9\n"
    graph = read(tmp_path, text, **VANCOUVER)
    assert values(graph, "wind_mph") == {"2023-01-05 01:51": 9}
    assert "weather_timezone" in station(graph)["note"]
    graph = read(tmp_path, text, weather_timezone="America/New_York")
    assert (values(graph, "wind_mph"), station(graph)["note"]) == ({"2023-01-05 06:51": 9}, None)


def test_iowa_mesonet_that_names_its_clock(tmp_path):
    graph = read(
        tmp_path,
        "#DEBUG: Time Zone     -> America/Chicago\nstation,valid,lon,lat,sped\nA,2023-07-01 10:00,-90,40,1\n"
        "station,valid(America/Denver),lon,lat,sped\nA,2023-07-01 10:00,-90,40,2\n",
    )
    assert values(graph, "wind_mph") == {"2023-07-01 15:00": 1, "2023-07-01 16:00": 2}
    assert station(graph)["note"] is None


def test_ghcn_hourly_drops_what_failed_a_check(tmp_path):
    lines = [f"A|2023-07-01T0{hour}:00:00|5|{code}" for hour, code in enumerate(["", "5", "A", "2", "o", "C", "U"])]
    graph = read(tmp_path, "\n".join(["STATION|DATE|wind_speed|wind_speed_Quality_Code", *lines]))
    assert rejects(graph) == dict.fromkeys(range(5, 9), "flagged")


def test_open_meteo_keeps_one_offset_all_year(tmp_path):
    text = """latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
52.2,0.12,14.0,3600,Europe/London,GMT+1

time,precipitation (mm)
2023-01-01T10:15,1.0

time,wind_speed_10m (kn),wind_speed_100m (kn),precipitation (inch),snow_depth (m)
2023-01-01T10:00,10.0,30.0,0.5,0.254
2023-01-01T11:00,NaN,NaN,NaN,NaN

time,windspeed_10m_max (mp/h),snowfall_sum (cm)
1672527600,25.0,2.54
"""
    graph = read(tmp_path, text)
    assert_values(graph, "wind_mph", {"2023-01-01 09:00": 10 * KNOT})
    assert_values(graph, "precipitation_in", {"2023-01-01 09:00": 0.5})
    assert_values(graph, "snow_depth_in", {"2023-01-01 09:00": 10})
    (day,) = graph.records("daily_weather")
    assert (str(day["local_date"]), day["day_start_at"], day["max_wind_mph"]) == (
        "2023-01-01",
        at("2022-12-31 23:00"),
        25,
    )
    assert rejects(graph) == {}


def test_open_meteo_with_several_places(tmp_path):
    text = """location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
0,40.0,-90.0,1,-21600,America/Chicago,CST
1,41.0,-80.0,1,-18000,America/New_York,EST

location_id,time,wind_speed_10m (m/s)
0,2023-01-01T00:00,1.0
1,2023-01-01T00:00,2.0
"""
    stations = read(tmp_path, text).records("stations")
    assert [(row["station"], row["latitude"], row["first_observed_at"].hour) for row in stations] == [
        ("open-meteo_40.0_-90.0", 40, 6),
        ("open-meteo_41.0_-80.0", 41, 5),
    ]
    with pytest.raises(InputError, match="utc_offset_seconds are missing"):
        read(tmp_path, text.split("\n\n")[1]).build("stations")


READINGS, DAYS = "inp_gridres__weather_readings", "inp_gridres__daily_weather"


def test_open_meteo_with_hundreds_of_places(tmp_path):
    places = "".join(f"{n},40.{n:03},-90.0,0\n" for n in range(300))
    hours = "".join(f"{n},2023-01-01T00:00,1.0\n" for n in range(300))
    days = "".join(f"{n},2023-01-01,1.0\n" for n in range(300))
    text = (
        f"location_id,latitude,longitude,utc_offset_seconds\n{places}\nlocation_id,time,wind_speed_10m (m/s)\n{hours}\n"
        f"location_id,time,wind_speed_10m_max (m/s)\n{days}"
    )
    stations = read(tmp_path, text).frame("inp_gridres__stations")
    assert (stations.has_wind & stations.has_daily_wind).sum() == 300


def test_open_meteo_forecast_as_json_and_csv(tmp_path):
    place = {"latitude": 40.5, "longitude": -90.5, "generationtime_ms": 0.1, "utc_offset_seconds": -21600}
    units = {"time": "iso8601", "wind_speed_10m": "mp/h", "rain": "mm", "showers": "mm", "snowfall": "cm"}
    hourly = dict(
        zip(units, (["2023-01-01T00:00", "2023-01-01T01:00"], [9, None], [10.4, None], [5, 0], [7, 0]), strict=True)
    )
    response = place | {"hourly_units": units, "hourly": hourly}
    csv = (
        "latitude,longitude,utc_offset_seconds\n40.5,-90.5,-21600\n\ntime,rain (mm)\n2023-01-01T00:30,3\n\n"
        "time,wind_speed_10m (mp/h),rain (mm),showers (mm),snowfall (cm)\n2023-01-01T00:00,9,10.4,5,7\n"
    )
    for text in (json.dumps(response), json.dumps([response], indent=2), csv):
        graph = read(tmp_path, text)
        assert_values(graph, "wind_mph", {"2023-01-01 06:00": 9}, READINGS)
        assert_values(graph, "precipitation_in", {"2023-01-01 06:00": 1}, READINGS)
        assert (station(graph)["station"], rejects(graph)) == ("open-meteo_40.5_-90.5", {})
    hourly["rain"].pop()
    with pytest.raises(InputError, match="lists differ in length"):
        read(tmp_path, json.dumps(response)).build("lnd_gridres__weather")


@pytest.mark.parametrize(
    "titles",
    ["station,day,doy,high,precip", "station,valid,low,high,precip", "station,day,min_rh,max_temp_f,precip_in"],
)
def test_iowa_mesonet_days(tmp_path, titles):
    graph = read(tmp_path, f"{titles}\nA,2023-07-01,1,80,0.5\nA,2023-07-02,1,70,0.0001\n", **VANCOUVER)
    assert values(graph, "precipitation_in", DAYS) == {"2023-07-01": 0.5, "2023-07-02": 0}
    day = graph.records(DAYS)[0]
    assert (day["day_start_at"], day["max_temperature_f"]) == (at("2023-07-01 08:00"), 80)


def test_iowa_states_own_stations_are_in_mph_and_central_time(tmp_path):
    graph = read(tmp_path, "station,valid,precip,speed\nA,2023-07-01 10:00,0.5,9\n", **VANCOUVER)
    assert values(graph, "wind_mph + precipitation_in", READINGS) == {"2023-07-01 15:00": 9.5}


def test_ghcn_hourly_reads_a_quality_code_by_its_source(tmp_path):
    codes = ["N-Normal|5|343", "N-Normal|5|223", "9-Missing|1|223", "|9-Missing|343"]
    lines = [f"A|2023-07-01T0{hour}:00:00|5|{cells}" for hour, cells in enumerate(codes)]
    titles = "STATION|DATE|wind_speed|wind_speed_Measurement_Code|wind_speed_Quality_Code|wind_speed_Source_Code"
    assert rejects(read(tmp_path, "\n".join([titles, *lines]))) == {3: "flagged"}


def test_isd_fixed_width(tmp_path):
    start = "0000123456999992023010112517+41995-087934FM-15+0205KXXX V0302705N01005005795MN0024145N5-00505-01445102735"
    graph = read(tmp_path, f'{start}ADDAA101025431OC101505REMMET, "AA201099995\n{start[:60]}\n')
    (row,) = graph.records(READINGS)
    assert (row["station"], row["observed_at"]) == ("12345699999", at("2023-01-01 12:51"))
    found = [row[key] for key in ("wind_mph", "gust_mph", "precipitation_in", "temperature_f")]
    assert found == pytest.approx([10 * METRE_PER_SECOND, 15 * METRE_PER_SECOND, 1, 23])
    assert (station(graph)["longitude"], rejects(graph)) == (-87.934, {2: "unreadable"})


@pytest.mark.parametrize("dead", ["broken", "M"])
def test_good_stations_do_not_hide_a_dead_one(tmp_path, dead):
    rows = [f"S{n},2023-01-01T0{hour}:00Z,{hour if n else dead}\n" for n in range(100) for hour in range(10)]
    (tmp_path / "outages.csv").write_text("start,restored,customers\n2023-01-01 01:00,2023-01-01 02:00,5\n")
    text = "station,time,wind_mph\n" + "".join(rows)
    graph = read(tmp_path, text, outages=str(tmp_path / "outages.csv"), timezone="UTC")
    (check,) = graph.records("int_gridres__weather_checks", "check_name = 'dropped_readings'")
    assert (check["rows_affected"], check["rows_checked"]) == (10, 10)
    assert "station S0 (10 of 10)" in check["problem"]


def test_open_meteo_with_an_hourly_minimum_is_still_hourly(tmp_path):
    text = (
        "latitude,longitude,utc_offset_seconds\n42.4,-71.1,0\n\n"
        "time,temperature_2m_min (°C),wind_speed_10m (mp/h)\n2023-01-05T10:00,1.5,12\n2023-01-05T11:00,1.0,14\n"
    )
    readings = read(tmp_path, text).ref("inp_gridres__weather_readings")
    assert readings.select("hour(observed_at), wind_mph").order("all").fetchall() == [(10, 12), (11, 14)]
