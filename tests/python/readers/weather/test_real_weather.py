"""Public files as people download them, against figures that were worked out without this code."""

import pytest

from support.graph import Graph
from support.weather_files import at


@pytest.fixture(scope="module")
def downloads(real_data):
    folder = str(real_data / "weather")
    return Graph(weather=folder, storms=folder, timezone="America/Sitka")


@pytest.mark.parametrize(
    ("station", "mph", "time"),
    [
        ("72219013874", 28, "2020-01-05 00:52"),
        ("USW00014939", 31.09, "2023-02-09 18:54"),
        ("725090-14739", 48.32, "2018-03-02 23:00"),
        ("72530094846", 35.79, "2014-02-21 02:16"),
        ("JFK", 40.28, "2019-11-01 04:51"),
    ],
)
def test_highest_reading(downloads, station, mph, time):
    readings = downloads.records("weather_readings", f"station = '{station}' and wind_mph is not null")
    highest = max(readings, key=lambda row: row["wind_mph"])
    assert (round(highest["wind_mph"], 2), highest["observed_at"]) == (mph, at(time))


@pytest.mark.parametrize(
    ("station", "column", "mph", "day"),
    [
        ("USW00025333", "fastest_2_minute_wind_mph", 46.1, "2021-10-01"),
        ("open-meteo_52.1968_0.1661", "max_wind_mph", 63.8 / 1.609344, "2002-10-27"),
    ],
)
def test_windiest_day(downloads, station, column, mph, day):
    days = downloads.records("daily_weather", f"station = '{station}' and {column} is not null")
    highest = max(days, key=lambda row: row[column])
    assert (highest[column], str(highest["local_date"])) == (mph, day)


@pytest.mark.parametrize("station", ["72219013874", "USW00014939"])
def test_hourly_precipitation_adds_up_to_noaas_daily_totals(downloads, station):
    hourly, daily = (
        downloads.frame(table).query("station == @station", local_dict={"station": station}).precipitation_in.sum()
        for table in ("weather_readings", "daily_weather")
    )
    assert hourly == pytest.approx(daily, rel=0.01)


def test_every_storm_record_is_read(downloads):
    assert sorted(downloads.frame("inp_gridres__storms").source_file.value_counts()) == [500, 15_447]


def test_vancouver_runs_to_its_last_reading(bchydro):
    (airport,) = bchydro.records("stations")
    assert (airport["first_observed_at"], airport["note"]) == (at("2020-10-01 08:00"), None)
    assert airport["last_observed_at"] == at("2024-05-12 07:00")
    assert airport["rows_with_dropped_values"] == 0


def test_ohares_hourly_precipitation(downloads):
    readings = downloads.frame("weather_readings").query("station == '72530094846'")
    assert round(readings.precipitation_in.sum(), 2) == 8.11
