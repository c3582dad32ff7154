import pytest

from grid_resilience.errors import SettingsError
from support.zone_cases import at, daily, hourly, outage, record, station, territory

TWO = [station("a"), station("b", longitude=-89.7)]
IN_BOTH = [outage(0), outage(0, longitude=-89.7)]


def impacts(graph, *columns):
    return [tuple(row[name] for name in columns) for row in graph.records("storm_impacts")]


def test_records_are_widened_merged_and_given_to_their_zones():
    storms = [
        record(100, 102) | {"magnitude": 52},
        record(107, 107, "Tornado", latitude=40.01, longitude=-90) | {"magnitude": 100},
        record(200, 200, "thunderstorm wind", latitude=40, longitude=-89.72),
        record(300, 301, "Dense Fog"),
        record(400, 401, "Tornado", place="DADE", state="FLORIDA", latitude=25.7, longitude=-80.2),
        record(500, 501, place="DADE", state="FLORIDA"),
    ]
    outages = [*IN_BOTH, *(outage(hour) for hour in (96.9, 97, 104, 109.9, 110)), outage(104, longitude=-89.7)]
    readings = hourly("a", special={96: 90, 109: 50}) + hourly("b", special={100: 25, 109: 90})
    graph = territory(TWO, outages, readings, storms=storms)
    assert impacts(graph, "zone_id", "started_at", "ended_at", "event_types", "intensity", "outages") == [
        ("wind/a", at(97), at(110), "High Wind, Tornado", pytest.approx(22.352), 3),
        ("wind/b", at(97), at(105), "High Wind", pytest.approx(11.176), 1),
        ("wind/b", at(197), at(203), "thunderstorm wind", pytest.approx(2.2352), 0),
    ]
    # 52 knots. Only a wind's magnitude is a speed.
    assert impacts(graph, "reported_wind_mph") == [(pytest.approx(59.84, abs=0.01),)] * 2 + [(None,)]
    assert all("highest reading stands in" in note and "storm_places" in note for (note,) in impacts(graph, "note"))


def test_only_time_that_both_records_cover_is_fitted():
    storms = [record(-50, -40), record(1, 5), record(100, 120), record(200, 220), record(2399, 2410)]
    readings = hourly("a", missing={*range(105, 111), *range(205, 210)})
    graph = territory([station("a")], [outage(110)], readings, storms=storms)
    assert [(value is not None, count) for value, count in impacts(graph, "intensity", "outages")] == [
        (False, None),
        (False, 1),
        (True, 0),
        (False, None),
    ]
    assert [fit["storms"] for fit in graph.records("fragility_fits")] == [1, 1]


def test_the_fastest_2_minute_wind_of_a_twin_station_beats_the_readings():
    stations = [station("hourly"), station("daily", 40.005, measures="has_daily_wind")]
    days = daily("daily", "fastest_2_minute_wind_mph", 10, {1: 20, 2: 50, 3: 99, 10: None})
    graph = territory(stations, [outage(0)], hourly("hourly"), days, [record(40, 50), record(250, 251)])
    assert impacts(graph, "zone_id", "intensity", "intensity_measure") == [
        ("wind/hourly", pytest.approx(22.352), "fastest_2_minute"),
        ("wind/hourly", pytest.approx(2.2352), "highest_reading"),
    ]


def test_precipitation_is_the_total_of_the_window_with_snow_as_water():
    readings = hourly("a", "precipitation_in", 0, {97: 9, 98: 0.5, 105: 0.25, 106: 9}, missing=range(200, 2401))
    days = daily("a", "precipitation_in", 0, {20: 0.5})
    days[20]["snowfall_in"], days[21]["snowfall_in"] = 6, 8
    storms = [record(100, 102, "Flash Flood"), record(490, 510, "Avalanche")]
    gauge = station("a", measures="has_precipitation")
    graph = territory([gauge], [outage(0)], readings, days, storms, storm_classes={"avalanche": "precipitation"})
    assert impacts(graph, "intensity", "intensity_measure") == [(0.75, "sum_of_readings"), (1.3, "daily_total")]


def test_with_no_records_a_storm_is_a_run_of_local_days_above_the_percentile():
    # Of 101 local days the top five count. Hour 1640 is in 9 March, the day after the clocks changed.
    readings = hourly("a", special={245: 30, 480: 31, 1620: 32, 1640: 40, 2000: 33, 2100: 29})
    graph = territory([station("a")], [outage(1605), outage(1606), outage(1650)], readings, timezone="America/Chicago")
    assert impacts(graph, "started_at", "ended_at", "outages", "storm_source") == [
        (at(222), at(246), 0, "stormy_days"),
        (at(462), at(486), 0, "stormy_days"),
        (at(1614), at(1661), 1, "stormy_days"),
        (at(1997), at(2021), 0, "stormy_days"),
    ]


def test_storm_places_picks_the_records():
    storms = [record(100, 101, place="POLK (ZONE)"), record(200, 201, state="TEXAS"), record(300, 301, place="STORY")]

    def run(places, more=()):
        return territory([station("a")], [outage(0)], hourly("a"), storms=[*storms, *more], storm_places=places)

    assert impacts(run(["polk county, Iowa", "Story"]), "started_at") == [(at(97),), (at(297),)]
    nearby = record(400, 400, "Hail", place="STORY CO.", latitude=40, longitude=-90)
    [(start, note)] = impacts(run(["Polk", "Stroy"], [nearby]), "started_at", "note")
    assert start == at(97)
    assert "No storm record is from Stroy." in note
    with pytest.raises(SettingsError, match=r'"Polk" in several states\. Name yours, as in "Polk, IOWA"'):
        run(["Polk"]).build("storm_impacts")


def test_records_of_elsewhere_fall_back_to_the_weather_and_say_so():
    storms = [record(100, 101), record(200, 201, place="STORY")]
    graph = territory([station("a")], [outage(0)], hourly("a", special={500: 40}), storms=storms)
    [(source, note)] = impacts(graph, "storm_source", "note")
    assert source == "stormy_days"
    assert "Check storm_places" in note


@pytest.mark.parametrize("point", [(40, -90), (None, None)])
def test_a_far_countys_records_never_count(point):
    storms = [record(100, 101), record(200, 201, "Tornado", latitude=28, longitude=-81.7)]
    assert impacts(territory([station("a")], [outage(0, *point)], hourly("a"), storms=storms), "zone_id") == []


def test_one_countys_records_all_count_for_a_station_with_no_coordinates():
    storms = [record(100, 101, place="POLK (ZONE)"), record(200, 201, "Tornado", latitude=41.6, longitude=-93.6)]
    graph = territory([station("a", None, None)], [outage(200)], hourly("a"), storms=storms)
    assert impacts(graph, "outages") == [(0,), (1,)]
