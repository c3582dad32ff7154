"""What the record chooses where a setting is absent, and the defaults of each method."""

from pathlib import Path

import pytest
import yaml

from grid_resilience.settings.load import validate
from support.extracts import write_csv, write_outages
from support.graph import Graph

MPH = {"name": "poles", "harden_mph": 2}


def settings(**keys):
    return validate(keys, Path.cwd(), "test")


def chosen(graph):
    return {row["setting"]: row["value"] for row in graph.records("choices")}


@pytest.fixture
def busy(tmp_path):
    """Each of two operating areas has an outage of two hours every 40 minutes. Three companies share them."""
    rows = [
        {"start": 20 * n, "restore": 20 * n + 120, "customers": 1, "Ops Area": "AB"[n % 2], "Firm: name": "XYZ"[n % 3]}
        for n in range(3000)
    ]
    rows[0]["Firm: name"] = "n/a"
    return {"method": "default", "outages": write_outages(tmp_path / "log.csv", rows)}


@pytest.mark.parametrize(
    ("keys", "left"),
    [
        ({}, ["area_by", "wind_from", "event_link_hours", "event_link_km", "forecast_wind_ms"]),
        ({"area_by": "station", "event_link_hours": None, "event_link_km": "none"}, ["wind_from", "forecast_wind_ms"]),
        ({"method": "study"}, []),
    ],
)
def test_only_an_absent_key_is_chosen_also_after_a_round_trip(keys, left):
    given = settings(**keys, scenarios=[MPH])
    again = settings(**given.as_given())
    assert given.to_choose == again.to_choose == left
    assert given.as_given() == again.as_given()
    assert (again.event_link_hours, again.event_link_km) == (None, None)


def test_each_method_has_its_defaults_and_a_given_setting_beats_them():
    scenarios = [
        MPH,
        {"name": "windier", "wind_increase_mph": 1},
        {"name": "percent", "harden_percent": 10},
        {"name": "all_outages", "harden_mph": 2, "wind_only": False},
        {"name": "wind_outages", "harden_mph": 2, "wind_only": True},
    ]
    ours, study = (settings(method=method, scenarios=scenarios) for method in ("default", "study"))
    assert (ours.rate_fit, ours.rounding) == ("poisson", "unbiased")
    assert [scenario.wind_only for scenario in ours.scenarios] == [True, True, False, False, True]
    assert (study.rate_fit, study.rounding, study.area_by, study.wind_from) == ("study", "study", "station", "area")
    assert [scenario.wind_only for scenario in study.scenarios] == [False, False, False, False, True]
    assert settings(method="study", rounding="unbiased").rounding == "unbiased"
    assert settings(method="study").scenarios == settings().scenarios


def test_a_flag_for_the_method_changes_the_defaults_that_the_file_had():
    ours = settings(**settings(method="study", scenarios=[MPH]).model_dump(exclude_unset=True) | {"method": "default"})
    assert (ours.rounding, ours.scenarios[0].wind_only) == ("unbiased", True)


def test_a_busy_utility_gets_its_districts_and_events_that_are_not_chained(busy):
    graph = Graph(**busy)
    assert chosen(graph) == {
        "area_by": "Ops Area", "wind_from": "area", "event_link_hours": "0.5", "event_link_km": "none"
    }  # fmt: skip
    assert [(row["area"], row["events"]) for row in graph.records("areas")] == [("A", 1500), ("B", 1500)]


def test_a_limit_that_is_given_is_kept(busy):
    graph = Graph(**busy, event_link_hours=0.4)
    assert chosen(graph).keys() == {"area_by", "wind_from", "event_link_km"}
    assert {row["event_link_hours"] for row in graph.records("link_trials")} == {None, 0.4}


def test_customers_served_settle_the_areas_and_the_lines_reproduce_the_run(busy, tmp_path):
    served = write_csv(tmp_path / "served.csv", [{"area": area, "customers": 100} for area in "XYZ"])
    graph = Graph(**busy, customers_served=served)
    assert chosen(graph)["area_by"] == "Firm: name"
    sizes = [(row["area"], row["outages"]) for row in graph.records("areas")]
    assert sizes == [("X", 999), ("Y", 1000), ("Z", 1000), ("unassigned", 1)]
    lines = yaml.safe_load("\n".join(row["settings_line"] for row in graph.records("choices")))
    fixed = Graph(**busy, customers_served=served, **lines)
    assert chosen(fixed) == {}
    assert fixed.records("link_trials") == []
    assert fixed.records("events") == graph.records("events")
