"""Weather in doubt is left out, or leaves NULL with the reason, and stops nothing else.

The files in weather_cases are synthetic. By the curve that made their outages, hardening by 2 mph saves about 19,200
customer hours a year in the records of eight weeks.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from grid_resilience.settings.load import load_settings
from support.graph import Graph
from support.sound_utility import HOURS, graph_of, sound_outages, sound_wind

CASES = Path(__file__).parent / "weather_cases"
POLES = {"scenarios": [{"name": "poles", "harden_mph": 2, "wind_only": True}], "repeats": 20, "method": "default"}


def case(name, **changes):
    return Graph(load_settings(CASES / name / "gridres.yml").model_copy(update=changes))


def doubts(graph):
    return {row["check_name"]: row["seen"] for row in graph.records("int_gridres__weather_doubts")}


def benefit(graph):
    (row,) = graph.records("scenario_economics", "area = 'all'")
    return row["customer_hours_avoided_per_year"], row["note"]


def speeds(graph):
    return graph.frame("int_gridres__wind_segments").from_mph


def test_a_stuck_stretch_is_left_out():
    graph = case("stuck_wind_used")
    assert list(doubts(graph)) == ["stuck_wind"]
    assert benefit(graph)[0] == pytest.approx(19_200, rel=0.25)


@pytest.mark.parametrize(
    ("name", "check", "words"),
    [
        ("wind_clock_wrong", "clock_shift", "its clock looks wrong"),
        ("weather_files_disagree", "mixed_wind", "a_wind.csv and b_wind.csv"),
        ("wind_for_storm_days_only", "wind_sample", "no fair sample"),
    ],
)
def test_a_benefit_in_doubt_is_null_with_the_reason_and_the_rest_is_built(name, check, words):
    graph = case(name)
    hours, note = benefit(graph)
    assert (hours, list(doubts(graph))) == (None, [check])
    assert words in note
    assert "no length" not in note
    assert graph.records("int_gridres__gate") == []
    assert graph.frame("reliability").saidi_minutes.max() > 0


def test_the_right_clock_gives_the_benefit():
    graph = case("wind_clock_wrong", weather_timezone=None)
    assert doubts(graph) == {}
    assert benefit(graph)[0] == pytest.approx(19_200, rel=0.15)


def test_the_station_and_its_fits_give_the_reason():
    graph = case("wind_clock_wrong")
    for table in ("stations", "outage_rate_fits"):
        assert graph.frame(table).note.str.contains("7 hours later").all()
    assert graph.frame("int_gridres__weather_days").empty


def test_a_doubt_that_is_allowed_by_name_leaves_the_wind_as_written():
    assert len(speeds(case("wind_clock_wrong", allow_failed_checks=["clock_shift"]))) == 56 * 24
    assert speeds(case("wind_clock_wrong", allow_failed_checks=["all"])).empty


def test_a_mast_stands_where_nearly_all_of_its_readings_were_made():
    graph = case("station_moved")
    assert graph.frame("int_gridres__outages").wind_mph.count() == 80
    assert "(33.4, -112.0), as far as (34.1, -112.0), 78 km off" in doubts(graph)["station_moved"]


def test_a_mast_with_two_long_stays_is_in_doubt(tmp_path):
    wind = sound_wind()
    wind.loc[6000:, "latitude"] = 46
    graph = graph_of(tmp_path, sound_outages(), wind)
    assert speeds(graph).empty
    assert "it moved" in graph.records("areas")[0]["wind_note"]


def test_wind_as_components():
    readings = case("wind_as_components").frame("weather_readings")
    assert list(readings.wind_mph.round(2)) == [22.37, 29.08]
    assert list(readings.wind_direction_degrees.round()) == [323, 113]
    assert list(readings.precipitation_in) == pytest.approx([0.1, 0])
    assert str(readings.observed_at[0]) == "2023-06-14 12:00:00"


def gusty(wind, **changes):
    return wind.assign(wind_mph=(1.5 * wind.wind_mph).round(1), **changes)


@pytest.mark.parametrize(
    "mix",
    [
        lambda wind: pd.concat([wind, gusty(wind)]),
        lambda wind: pd.concat([wind, gusty(wind, time=wind.time + pd.Timedelta(minutes=30))]),
        lambda wind: wind.mask(pd.Series(np.random.default_rng(0).random(HOURS) < 0.2), gusty(wind), axis=0),
        lambda wind: gusty(wind, gust_mph=wind.wind_mph),
    ],
    ids=["same times", "times between", "some rows", "columns swapped"],
)
def test_gusts_mixed_with_mean_speeds(tmp_path, mix):
    graph = graph_of(tmp_path, sound_outages(), mix(sound_wind()))
    assert list(doubts(graph)) == ["mixed_wind"]
    assert speeds(graph).empty


@pytest.mark.parametrize(
    ("mph", "check"),
    [(7.0 * np.arange(480) % 360, "mixed_wind"), (5.0 + np.arange(480) // 24, "stuck_wind")],
    ids=["directions", "a day's value in each of its hours"],
)
def test_a_column_that_is_no_hourly_speed(tmp_path, mph, check):
    graph = graph_of(tmp_path, sound_outages()[:20], sound_wind()[:480].assign(wind_mph=mph))
    assert check in doubts(graph)
    assert speeds(graph).empty


@pytest.mark.parametrize(("column", "code"), [("wind_mph", 99.9), ("wind_kmh", 99.9), ("wind_kmh", 99)])
def test_a_code_for_missing_is_no_wind(tmp_path, column, code):
    wind = sound_wind()
    wind.loc[50::100, "wind_mph"] = code
    kept = speeds(graph_of(tmp_path, sound_outages(), wind.rename(columns={"wind_mph": column})))
    assert len(kept) == HOURS - 88
    assert kept.max() < 45


@pytest.mark.parametrize(("gust", "highest"), [(None, 8), (95, 75)])
def test_a_leap_counts_only_with_a_storm_to_show_for_it(tmp_path, gust, highest):
    wind = sound_wind()[:5].assign(wind_mph=[7, 8, 75, 6, 7], gust_mph=[None, None, gust, None, None])
    assert speeds(graph_of(tmp_path, sound_outages()[10:20], wind)).max() == highest


def test_one_area_in_doubt_leaves_the_other_and_no_total(tmp_path):
    outages, wind = sound_outages(), sound_wind()
    north = outages.assign(id="B" + outages.id, latitude=outages.latitude + 2)
    late = wind.assign(station="B", latitude=47, time=wind.time + pd.Timedelta(hours=6))
    graph = graph_of(tmp_path, pd.concat([outages, north]), pd.concat([wind, late]), area_by="station", **POLES)
    hours = graph.frame("scenario_economics").set_index("area").customer_hours_avoided_per_year
    assert hours.notna().to_dict() == {"A": True, "B": False, "all": False}


def test_half_a_year_of_wind_is_a_fair_sample(tmp_path):
    assert doubts(graph_of(tmp_path, sound_outages(), sound_wind()[: HOURS // 2])) == {}


def test_real_weather_raises_no_doubt(real_data, bchydro):
    assert doubts(bchydro) == {}
    for folder in ("weather", "cook_county/wind"):
        assert doubts(Graph(weather=str(real_data / folder), timezone="America/Sitka")) == {}
