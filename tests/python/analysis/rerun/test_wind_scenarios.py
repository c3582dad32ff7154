"""Scenarios in mph, on rate curves that are given."""

import math

import pandas as pd
import pytest

from support.extracts import write_wind
from support.scenario_cases import PERIOD, WEEK, benefit, graph_of, outage, row

YEAR = 525_960
TRIPLES_IN_10_MPH = math.log(3) / 10
FITS = pd.DataFrame(
    [
        ("one", "exponential", "least_squares", 0.00018, 0.38, None, 0.3),
        ("one", "exponential", "poisson", 0.006, 0.48, None, 0.4),
        ("one", "exponential_plus_constant", "poisson", 1 / 9, TRIPLES_IN_10_MPH, 1, 0.1),
        ("one", "exponential_plus_constant", "least_squares", 1e-5, 2 * TRIPLES_IN_10_MPH, -4, 0.1),
        ("two", "exponential", "least_squares", 0.1, 3.0, None, -1),
        ("two", "exponential", "poisson", 0.1, -0.1, None, -1),
    ],
    columns=["area", "model", "method", "a", "b", "c", "b_low"],
)


@pytest.fixture(scope="module")
def windy(tmp_path_factory):
    """Area one has 12 outages in a year of 10 mph, 12 in a year of 30 mph, and 6 in two years with no readings.

    Each costs 20 customer hours. The wind's part of the rate is a quarter at 10 mph and three quarters at 30.
    """
    folder = tmp_path_factory.mktemp("windy")
    starts = [year * YEAR + week * WEEK for year, weeks in enumerate([12, 12, 6]) for week in range(1, weeks + 1)]
    outages = [outage(start, start + 120, district="one") for start in starts] + [outage(9, 99, district="two")]
    readings = [(minute, 10 if minute < YEAR else 30) for minute in range(0, 2 * YEAR + 1, 360)]
    graph = graph_of(
        folder,
        outages,
        {"name": "percent", "harden_percent": 10},
        {"name": "mph", "harden_mph": 0.2773},
        {"name": "wind_only", "harden_mph": 10, "wind_only": True},
        {"name": "wind_percent", "harden_percent": 100, "wind_only": True},
        {"name": "windier", "wind_increase_mph": 10, "wind_only": True},
        {"name": "windier_all", "wind_increase_mph": 5},
        {"name": "against", "harden_mph": 15, "wind_increase_mph": 5, "wind_only": True},
        {"name": "both", "harden_mph": 10, "wind_only": True, "earlier_hours": 1},
        weather=write_wind(folder / "wind.csv", readings),
        allow_failed_checks=["stuck_wind", "wind_sample"],
        area_by="district",
        **PERIOD,
    )
    return graph.given("gridres__outage_rate_fits", FITS)


def scenario(graph, name, area="one"):
    return row(graph, "scenarios", scenario=name, area=area)


def test_the_published_conversions_between_percent_and_mph(windy):
    percent, mph = scenario(windy, "percent"), scenario(windy, "mph")
    assert [percent[f"harden_mph{end}"] for end in ("", "_fit_low", "_fit_high")] == pytest.approx(
        [0.2773, 0.2195, 0.2773], abs=5e-5
    )
    assert [mph[f"harden_percent{end}"] for end in ("", "_fit_high")] == pytest.approx([10, 12.46], abs=5e-3)
    assert "by 0.9 (least-squares fit) or by 0.875 (Poisson fit)" in mph["note"]
    # 11 of 12 stay at each speed, and 5 of the 6 with none.
    assert (percent["achieved_percent"], mph["achieved_percent"]) == pytest.approx((10, 10))


def test_wind_only_cuts_the_winds_part_and_counts_the_years_with_readings(windy):
    # A third of the wind's part is left: 10 of 12 and 6 of 12 stay. By the other b a ninth is, and 9 and 4 stay.
    found = scenario(windy, "wind_only")
    assert (found["outages_in_scope"], found["outage_multiplier"]) == (24, pytest.approx(16 / 24))
    assert "The 20% of outages with no wind speed stay" in found["note"]
    change = benefit(windy, "wind_only", area="one")
    assert (change["change_percent"], change["change_percent_fit_low"]) == pytest.approx((-800 / 30, -1100 / 30))
    for area in ("one", "all"):
        economics = row(windy, "scenario_economics", scenario="wind_only", area=area)
        hours = [economics[f"customer_hours_avoided_per_year{end}"] for end in ("", "_fit_high")]
        assert [economics["years"], *hours] == pytest.approx([2, 80, 110])
    assert "area two (3.23% of outages) as unchanged" in economics["note"]
    assert row(windy, "scenario_economics", scenario="percent", area="one")["years"] == pytest.approx(4)


def test_restoration_beside_wind_only_hardening_counts_the_whole_record(windy):
    """An hour less for 30 outages in four years, and the other hour for 8 in two years."""
    economics = row(windy, "scenario_economics", scenario="both", area="one")
    assert economics["customer_hours_avoided_per_year"] == pytest.approx(300 / 4 + 80 / 2)


def test_a_percentage_with_wind_only_is_of_the_winds_part(windy):
    found = scenario(windy, "wind_percent")
    assert found["achieved_percent"] == pytest.approx(50)
    assert "multiplies the outages with a wind speed by 0.5," in found["note"]


def test_stronger_wind_gives_only_a_multiplier(windy):
    # Three times the wind's part is 1.5 and 2.5 times the rate; nine times is 3 and 7.
    found = scenario(windy, "windier")
    assert (found["outage_multiplier"], found["outage_multiplier_fit_high"]) == pytest.approx((2, 5))
    assert "Wind 10 mph stronger multiplies the outages with a wind speed by 2 (Poisson fit) or by 5" in found["note"]
    assert scenario(windy, "windier_all")["outage_multiplier"] == pytest.approx(math.exp(0.38 * 5))
    whole = benefit(windy, "windier_all")
    assert (whole["change_percent"], "by 6.69" in whole["note"]) == (None, True)


def test_hardening_against_stronger_wind_is_a_rerun_by_the_difference(windy):
    against, alone = (windy.records("scenario_events", f"scenario = '{name}'") for name in ("against", "wind_only"))
    assert [event["event_size"] for event in against] == [event["event_size"] for event in alone]
    assert len(against) == 30


def test_a_wild_fit_is_called_so(windy):
    note = scenario(windy, "windier_all", "two")["note"]
    assert "by over 1,000 (least-squares fit; the Poisson fit gives no figure)" in note
    assert "b of 3 has an interval that includes 0" in note
    assert "includes 0" not in scenario(windy, "windier_all")["note"]


def test_with_the_nearest_wind_each_outage_takes_its_own_stations_curve(tmp_path):
    """1 mph halves the rate at station N and quarters it at S. The last two outages are out of reach of both."""
    latitudes = [50] * 4 + [40] * 8 + [45] * 2
    outages = [outage(n * 600, n * 600 + 60, latitude=north, longitude=9) for n, north in enumerate(latitudes)]
    readings = [(minute, 10 + minute % 120 / 600) for minute in range(0, 9000, 60)]
    weather = [
        write_wind(tmp_path / f"{name}.csv", readings, name, latitude=north, longitude=9)
        for name, north in (("N", 50), ("S", 40))
    ]
    fits = [(name, "exponential", "least_squares", 1, math.log(fall), None, 0.1) for name, fall in (("N", 2), ("S", 4))]
    graph = graph_of(tmp_path, outages, {"harden_mph": 1}, weather=weather, area_by="none", wind_from="nearest")
    found = scenario(graph.given("gridres__outage_rate_fits", pd.DataFrame(fits, columns=FITS.columns)), "s0", "all")
    assert [found[name] for name in ("outage_multiplier", "achieved_percent", "harden_percent")] == pytest.approx(
        [6 / 14, 800 / 14, 800 / 12]
    )
    assert "14.3% of the outages in scope have no rising fit" in found["note"]
    assert graph.frame("scenario_events").sort_values("event_id").event_size[:4].sum() == pytest.approx(2)
