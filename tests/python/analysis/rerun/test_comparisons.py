"""The three levers at one cut, a storm's cost, the most worth spending, and risk by cause, each worked by hand."""

from math import log

import pytest

from support.scenario_cases import PERIOD, WEEK, graph_of, outage, row

STORM = [{"name": "Gale", "first_date": "2024-01-01"}]


def test_the_three_levers_are_set_to_one_cut_and_stay_out_of_the_scenarios(tmp_path):
    """The restores come at 100, 200 and 300 minutes. A tenth of their 600 is 20 off each, or a fifth of 100 + 200."""
    graph = graph_of(tmp_path, [outage(0, 100 * n, 10 * n) for n in (1, 2, 3)], {"shorter_percent": 50}, repeats=256)
    found = {each["lever"]: each for each in graph.records("lever_benefits", "metric = 'outage_hours' and events = 1")}
    assert {(each["base_mean"], each["cut_size_class"]) for each in found.values()} == {(10, "medium")}
    assert found["earlier_restoration"]["earlier_hours"] == pytest.approx(1 / 3)
    assert found["faster_restoration"]["faster_factor"] == pytest.approx(0.8)
    assert found["hardening"]["change_percent"] == pytest.approx(-10, abs=found["hardening"]["margin_percent"])
    cuts = {each["lever"]: each["cost_cut_percent"] for each in graph.records("lever_events")}
    # Of 14,000 customer minutes: 20 for each of 60 customers; and 20 for 20 of them, with 40 for 30.
    assert cuts == pytest.approx({"hardening": 10, "earlier_restoration": 1200 / 140, "faster_restoration": 1600 / 140})
    for mart in ("scenarios", "scenario_benefits", "scenario_events", "scenario_economics"):
        assert set(graph.frame(mart).scenario) == {"s0"}


def test_a_storm_has_a_cost_only_at_the_users_prices_and_needs_no_scenario(tmp_path):
    outages = [outage(0, 120, 10, customer_class="home"), outage(0, 60, 1, customer_class="shop")]
    for costs, expected in (({"home": 3, "shop": 100}, 160), ({"home": 3}, None)):
        graph = graph_of(tmp_path, outages, scenarios=[], major_events=STORM, customer_costs=costs)
        assert row(graph, "major_events")["customer_cost"] == expected
    assert graph.records("lever_benefits") == []


def test_a_storm_is_priced_by_duration_before_and_after(tmp_path):
    """The published cost of a residential customer is 9.5 for 4 hours and 5.1 for one."""
    outages = [outage(0, 240, 10, customer_class="residential")]
    graph = graph_of(tmp_path, outages, {"earlier_hours": 3}, major_events=STORM, interruption_costs="lbnl_2015")
    storm = row(graph, "scenario_major_events")
    figures = [storm[name] for name in ("base_customer_cost", "customer_cost", "customer_cost_avoided")]
    assert figures == pytest.approx([95, 51, 44])


def test_the_most_worth_spending_is_the_cost_that_breaks_even(tmp_path):
    """Half of 80 customer hours in four years, at 11 each, is 110 a year: 100 + 100 / 1.1 today."""
    half, worth = {"shorter_percent": 50, "lifetime_years": 2}, 100 + 100 / 1.1
    scenarios = half, half | {"annual_cost": 55}, half | {"cost": worth}, {"shorter_percent": 50}
    graph = graph_of(tmp_path, [outage(0, 480)], *scenarios, cost_per_customer_hour=11, discount_rate=0.1, **PERIOD)
    found = graph.records("scenario_economics")
    assert [each["most_worth_spending"] for each in found] == pytest.approx([worth, worth / 2, worth, None])
    assert found[2]["net_present_value"] == pytest.approx(0, abs=1e-9)


def test_earlier_restoration_says_what_it_erases_and_hardening_has_no_share_of_events_cut(tmp_path):
    outages = [outage(n * WEEK, n * WEEK + minutes) for n, minutes in enumerate([30, 60, 90, 120])]
    graph = graph_of(tmp_path, outages, {"earlier_hours": 1}, {"harden_percent": 10}, {"shorter_percent": 10})
    assert row(graph, "findings", code="erases_outages")["figure"] == 50
    assert "Restoring earlier shortens 50% of the outages to nothing" in row(graph, "scenarios", scenario="s0")["note"]
    assert [each["large_cost_events_cut_percent"] for each in graph.records("scenarios")] == [100, None, None]


@pytest.mark.parametrize("settings", [{"customers_served": 1000}, {"area_by": "cause"}])
def test_each_cause_has_its_share_of_each_large_event(tmp_path, settings):
    """Of ten events, the large ones are a bird's 100 customer hours, and a storm's 400, of which wind has 300."""
    outages = [
        outage(0, 60, 300, cause="wind"),
        outage(0, 60, 100, cause=""),
        outage(WEEK, WEEK + 60, 100, cause="bird"),
    ]
    outages += [outage(n * WEEK, n * WEEK + 60, 1, cause="bird") for n in range(2, 10)]
    graph = graph_of(tmp_path, outages, scenarios=[], major_events=STORM, **PERIOD | settings)
    parts = graph.frame("risk_by_cause").set_index("cause").loc[["wind", "(not recorded)", "bird"]]
    years = row(graph, "int_gridres__utility")["period_years"]
    assert list(parts.f_large * years) == pytest.approx([0.75, 0.25, 1])
    assert list(parts.saledi * years) == pytest.approx([0.75 * log(4), 0.25 * log(4), 0])
    assert list(parts.storm_customer_hours)[:2] == [300, 100]
    assert len(graph.records("findings", "code = 'areas_are_causes'")) == ("area_by" in settings)
    whole = graph.frame("cost_exceedance").query("area == 'all'")
    assert list(whole.share_at_or_above) == [1, 0.2, 0.1]


def test_the_causes_parts_add_up_to_the_utilitys(synthetic):
    parts, [risk] = synthetic.frame("risk_by_cause"), synthetic.records("utility_risk")
    totals = risk["f_large"], risk["saledi"], synthetic.frame("major_events").customer_hours.sum()
    assert parts[["f_large", "saledi", "storm_customer_hours"]].sum().tolist() == pytest.approx(totals, rel=1e-9)
