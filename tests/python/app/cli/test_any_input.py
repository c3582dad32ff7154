"""Whatever the extract, the weather and the settings lack, every mart and the report are built, with no wild value."""

import random
import re

import pytest

from grid_resilience.app.cli.summary import summary
from support.extracts import write_csv, write_outages
from support.graph import MARTS, Graph
from support.reports import Report

SCENARIOS = [
    {"name": "all", "harden_percent": 100},
    {"name": "sweep", "harden_mph": [0, 50], "cost": [0, 5], "lifetime_years": 3},
    {"name": "at_once", "faster_factor": 0, "annual_cost": 5},
    {"name": "target", "harden_percent": 30, "faster_factor": {"cut": "restore_duration_hours", "by_percent": 90}},
    {"name": "stormier", "storm_frequency_factor": 2},
    {"name": "windier", "harden_mph": 3, "wind_increase_mph": 1, "wind_only": True, "earlier_hours": 0.5},
]
CHOICES = {
    "customers_served": [10, 100_000],
    "cost_per_customer_hour": [10],
    "area_by": ["none", "district"],
    "event_link_hours": [0.01, 3],
    "event_link_km": [0.001, 30],
    "allow_chained_events": [True],
    "c_large": [1e-6, 1e6],
    "rate_fit": ["poisson"],
    "period_start": ["2022-06-01"],
    "try_link_km": [[5]],
}


def write_inputs(folder, rng, outages, hours, stations, located=(True, True), has_customers=True):
    """`located` says whether the outages and the stations have coordinates."""

    def place(is_located):
        return {"latitude": 40 + rng.random() / 3, "longitude": -74 + rng.random() / 3} if is_located else {}

    rows = []
    for _ in range(outages):
        start = rng.randint(0, 60 * hours)
        row = {"start": start, "restore": start + rng.randint(2, 600), "district": rng.choice(["N", "all", ""])}
        rows.append(row | place(located[0]) | ({"customers": rng.randint(0, 9) ** 3} if has_customers else {}))
    readings = [
        {"station": f"S{station}", "time": 1_704_067_200 + 3600 * hour, "wind_mph": rng.weibullvariate(10, 2)} | site
        for station, site in enumerate(place(located[1]) for _ in range(stations))
        for hour in range(min(hours, 4000) + 1)
    ]
    weather = {"weather": write_csv(folder / "wind.csv", readings)} if readings else {}
    return {"outages": write_outages(folder / "outages.csv", rows), "timezone": "UTC", "repeats": 20} | weather


def checked_report(graph, folder):
    report = Report.of(graph, folder)
    for mart in MARTS:
        numbers = graph.frame(mart).select_dtypes("float")
        assert not (numbers.abs() == float("inf")).any(axis=None), mart
    assert not re.findall(r"\b(?:nan|inf|NaT|None(?! had))\b", report.text() + summary(report.warehouse, []))
    return report


@pytest.mark.parametrize("seed", range(8))
def test_a_random_mix(tmp_path, seed):
    rng = random.Random(seed)
    shape = [rng.choice(options) for options in ([1, 2, 8, 200, 1500], [0, 48, 20_000], [0, 1, 1, 3])]
    keys = write_inputs(tmp_path, rng, *shape, (rng.random() < 0.7, rng.random() < 0.7), rng.random() < 0.8)
    keys |= {key: rng.choice(values) for key, values in CHOICES.items() if rng.random() < 0.4}
    graph = Graph(**keys, method="default" if seed % 2 else "study", scenarios=rng.sample(SCENARIOS, 3))
    checked_report(graph, tmp_path)
    assert graph.frame("events").event_size.sum() == shape[0]


@pytest.mark.parametrize(("located", "maps"), [((True, False), 1), ((False, True), 0), ((False, False), 0)])
def test_a_lone_station_with_no_distance_to_measure(tmp_path, located, maps):
    keys = write_inputs(tmp_path, random.Random(0), 600, 4000, 1, located)
    report = checked_report(Graph(**keys, scenarios=[], forecast_wind_mph=[25]), tmp_path)
    assert sum(bool(zone.get("geojson")) for zone in report.rows("zones")) == maps
    assert report.rows("zone_forecasts")[0]["wind_mph"] == pytest.approx(25)


def test_with_no_outage_kept_one_check_says_why_and_no_setting_allows_it(tmp_path):
    keys = write_inputs(tmp_path, random.Random(0), 5, 48, 1)
    graph = Graph(**keys, period_start="2030-01-01", allow_failed_checks="all")
    for mart in MARTS:
        graph.build(mart)
    (failure,) = graph.records("int_gridres__checks", "is_blocking")
    assert "No outage was kept: the rows were set aside as 5 outside_period" in failure["message"]
