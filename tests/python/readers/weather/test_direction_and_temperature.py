"""Wind direction and temperature, which describe a reading and never make one."""

import pytest

from support.weather_files import read, rejects

UTC = {"timezone": "UTC"}
NOON = "2023-01-02T12:00"


@pytest.mark.parametrize(
    "text",
    [
        f"Climate ID,Date/Time (UTC),Temp (°C),Wind Dir (10s deg),Wind Spd (km/h)\n1,{NOON},-5,27,9",
        f"STATION,DATE,HourlyWindSpeed,HourlyWindDirection,HourlyDryBulbTemperature\n1,{NOON},9,270,23",
        f'STATION,DATE,WND,TMP\n1,{NOON},"270,5,N,0100,5","-0050,5"',
        "2023 01 02 12   -50  -211 10217   270    72     4    -1 -9999",
        f"STATION|DATE|wind_speed|wind_speed_Quality_Code|wind_direction|temperature\n1|{NOON}|9||270|-5.0",
        f"station,valid,sknt,drct,tmpf\n1,{NOON},9,270.00,23.00",
        "latitude,longitude,utc_offset_seconds\n1,1,0\n"
        f"time,wind_speed_10m (kn),wind_direction_10m (°),temperature_2m (°C)\n{NOON},9,270,-5",
        f"station,time,wind_mph,wind_direction_degrees,temperature_c\n1,{NOON},9,W,\N{MINUS SIGN}5",
        f"station,time,wind_mph,wind_direction_degrees,temperature_c\n1,{NOON},9,270,(5.0)",
    ],
)
def test_a_west_wind_at_five_below_freezing(tmp_path, text):
    (row,) = read(tmp_path, text, "123456-99999", **UTC).records("inp_gridres__weather_readings")
    assert (row["wind_direction_degrees"], row["temperature_f"]) == pytest.approx((270, 23))


@pytest.mark.parametrize(
    "text",
    [
        "Climate ID,Date/Time,Total Precip (mm),Min Temp (°C),Max Temp (°C),Dir of Max Gust (10s deg)\n"
        "1,2023-01-02,0,-5,10,27",
        "STATION,DATE,PRCP,PRCP_ATTRIBUTES,TMIN,TMAX,WDF2\n1,2023-01-02,5,,-50,100,270",
    ],
)
def test_days(tmp_path, text):
    (row,) = read(tmp_path, text, **UTC).records("inp_gridres__daily_weather")
    found = row["wind_direction_degrees"], row["min_temperature_f"], row["max_temperature_f"]
    assert found == pytest.approx((270, 23, 50))


def test_they_add_no_row_and_no_fault(tmp_path):
    rows = ["A,1:00,0,90,50", "A,2:00,5,VRB,x", "A,3:00,5,0,999", "A,4:00,,90,50", "B,4:00,,90,50"]
    rows += ["A,5:00,9,10,", "A,5:00,4,200,", "A,5:00,,,40"]
    text = "".join(f"2023-01-02,{row}\n" for row in rows)
    graph = read(tmp_path, "date,station,time,wind_mph,wind_direction_degrees,temperature_f\n" + text, **UTC)
    found = [(r["wind_direction_degrees"], r["temperature_f"]) for r in graph.records("inp_gridres__weather_readings")]
    assert found == [(None, 50), (None, None), (360, None), (10, 40)]
    assert rejects(graph) == {}
    assert len(graph.records("inp_gridres__stations")) == 1
