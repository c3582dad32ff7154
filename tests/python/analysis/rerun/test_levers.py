"""Fewer customers, shorter outages, the plan, major events and money by duration, each by hand."""

import pandas as pd
import pytest

from support.extracts import at, write_csv
from support.graph import Graph
from support.scenario_cases import PERIOD, WEEK, benefit, graph_of, outage, row

DAY = 1440
STORM = [{"name": "Gale", "first_date": "2024-01-01", "last_date": "2024-01-01"}]
# The storm has 200 + 400 + 600 customer hours, and 300 customers out from 01:00 to 02:00. Later come ten calm outages.
OUTAGES = [
    outage(0, 120, 100, district="east", cause="tree"),
    outage(60, 180, 200, district="west", cause="wind"),
    outage(150, 150 + 20 * 60, 30, district="east", cause="wind"),
    *(outage(n * WEEK, n * WEEK + 60, 10, district="west", cause="bird") for n in range(1, 11)),
]
PLANNED = pd.DataFrame(
    [("o0", 0.3, 1.0, 1.0), ("o1", 0.9, 0.5, 0.25), ("o3", 1.0, 1.0, 0.5)],
    columns=["outage_id", "keep_share", "customers_share", "duration_share"],
)


def storm_graph(folder, *scenarios, **settings):
    given = {"area_by": "district", "major_events": STORM, "rounding": "unbiased", "customers_served": 1000}
    return graph_of(folder, OUTAGES, *scenarios, **PERIOD | given | settings)


@pytest.fixture(scope="module")
def storm(tmp_path_factory):
    graph = storm_graph(
        tmp_path_factory.mktemp("storm"),
        {"name": "shorter", "shorter_percent": [10, 50]},
        {"name": "fewer", "fewer_customers_percent": 25, "where": {"cause": "wind"}},
        {"name": "all_three", "harden_percent": 50, "fewer_customers_percent": 50, "shorter_percent": 50},
        {"name": "plan", "earlier_hours": 1},
        {"name": "windier", "wind_increase_mph": 1},
        repeats=2000,
    )
    return graph.given("int_gridres__plan_outages", PLANNED)


def changes(graph, scenario):
    metrics = ("event_size", "outage_hours", "customers_out", "customer_hours")
    return [benefit(graph, scenario, metric)["change_percent"] for metric in metrics]


def in_storm(graph, scenario):
    found = row(graph, "scenario_major_events", scenario=scenario, name="Gale")
    return [found[name] for name in ("outages", "customers_interrupted", "customer_hours", "peak_customers_out")]


def test_shorter_outages_cut_the_hours_by_their_share(storm):
    assert changes(storm, "shorter_10") == pytest.approx([0, -10, 0, -10])
    found = row(storm, "scenarios", scenario="shorter_50", area="east")
    assert (found["shorter_percent"], found["description"], found["repeats"]) == (50, "Outages 50% shorter", 1)


def test_fewer_customers_leave_the_outages_as_long_as_they_were(storm):
    assert changes(storm, "fewer") == pytest.approx([0, 0, -100 * 57.5 / 430, -100 * 250 / 1300])


def test_filed_customer_minutes_are_scaled(tmp_path):
    """Two stages make one outage of 30 customers and 4 hours, with 60 customer hours."""
    stages = [outage(0, 60, 20, incident="a"), outage(0, 240, 10, incident="a")]
    settings = {"columns": {"id": "incident"}, "outage_unit": "incident"}
    graph = graph_of(tmp_path, stages, {"shorter_percent": 50, "fewer_customers_percent": 20}, **settings)
    found = row(graph, "scenario_events")
    assert [found[name] for name in ("outage_hours", "customers_out", "customer_hours")] == pytest.approx([2, 24, 24])


def test_each_scenarios_effect_on_a_major_event(storm):
    assert in_storm(storm, "fewer") == pytest.approx([3, 272.5, 950, 250])
    # Halved, the first outage ends as the second starts.
    assert in_storm(storm, "shorter_50") == pytest.approx([3, 330, 600, 200])
    assert in_storm(storm, "all_three") == pytest.approx([1.5, 82.5, 150, 50])
    assert in_storm(storm, "plan") == pytest.approx([3, 330, 870, 200])
    assert in_storm(storm, "windier") == [None] * 4
    found, whole = row(storm, "scenario_major_events", scenario="fewer", name="Gale"), row(storm, "major_events")
    for name, by_hand in (("customers_interrupted", 330), ("peak_customers_out", 300)):
        assert found[f"base_{name}"] == whole[name] == by_hand


def test_the_plan_is_a_scenario_and_leaves_the_users_own_its_name(storm):
    hours = 0.7 * 200 + (1 - 0.9 * 0.5 * 0.25) * 400 + 5
    economics = row(storm, "scenario_economics", scenario="chosen_plan", area="all")
    assert economics["customer_hours_avoided_per_year"] == pytest.approx(hours / 4)
    assert "see portfolio" in economics["note"]
    by_repeats = benefit(storm, "chosen_plan", "customer_hours")
    assert 0 < abs(by_repeats["change_percent"] + 100 * hours / 1300) < by_repeats["margin_percent"]
    # The second outage now lasts from 01:00 to 01:30, with 0.9 * 100 customers beside the first's 0.3 * 100.
    assert in_storm(storm, "chosen_plan") == pytest.approx([2.2, 150, 1200 - hours + 5, 120])


def test_the_utilitys_risk_is_that_of_one_area(storm, tmp_path):
    scenarios = [
        {"name": "fewer", "fewer_customers_percent": 25, "where": {"cause": "wind"}},
        {"faster_factor": 0.5},
        {"harden_percent": 30},
    ]
    whole, split = (storm_graph(tmp_path, *scenarios, area_by=column) for column in ("none", "district"))
    expected = whole.frame("scenario_risk")
    assert expected.change_percent.abs().max() > 1
    pd.testing.assert_frame_equal(whole.frame("utility_scenario_risk"), expected)
    found = split.frame("utility_scenario_risk")
    pd.testing.assert_frame_equal(found.query("scenario != 's2'"), expected.query("scenario != 's2'"))
    gaps = (found.change_percent - expected.change_percent).abs()
    assert (gaps <= found.margin_percent + expected.margin_percent + 1e-9).all()
    assert set(storm.frame("scenario_risk").area) == {"east", "west"}


def test_a_faster_factor_that_erases_outages_says_so(tmp_path):
    """Halved from the first restore at 02:00, the last restore comes at 06:30, before that outage's start."""
    chain = [outage(0, 120), outage(60, 600), outage(590, 660), outage(DAY, DAY + 60)]
    graph = graph_of(tmp_path, chain, {"faster_factor": 0.5}, {"faster_factor": 0.99})
    assert "25% of the outages to nothing" in row(graph, "scenario_economics", scenario="s0")["note"]
    assert row(graph, "scenarios", scenario="s1")["note"] is None
    found = {(each["code"], each["subject"]): each["figure"] for each in graph.records("findings")}
    of_utility = ("short_record", "few_large_events", "large_event_size")
    assert found.keys() == {("erases_outages", "s0"), *((code, "all") for code in of_utility)}
    assert found["erases_outages", "s0"] == 25


def test_money_by_duration_and_the_utilitys_own_saving(tmp_path):
    """A residential customer costs 5.1 for 1 h, 6.567 for 2 h, 21 for 10 h, and 32.4 + 4 * 1.9 for 20 h."""
    graph = storm_graph(
        tmp_path,
        {"shorter_percent": 50, "where": {"area": "east"}},
        {"harden_percent": 100, "where": {"cause": "bird"}, "annual_cost": 100, "lifetime_years": 5},
        {"storm_frequency_factor": 2},
        interruption_costs="lbnl_2015",
        customer_mix={"residential": 1},
        restoration_cost_per_outage=40,
        cost_per_customer_hour=999,
    )
    shorter, hardened, stormier = (row(graph, "scenario_economics", scenario=f"s{n}", area="all") for n in range(3))
    money = 100 * 4.4 / 3 + 30 * (40 - 21)
    assert shorter["customer_cost_avoided_per_year"] == pytest.approx(money / 4)
    assert shorter["customer_cost_beyond_table_percent"] == pytest.approx(100 * 30 * 7.6 / money)
    assert (shorter["price_year"], shorter["restoration_cost_avoided_per_year"]) == (2013, 0)
    assert "32% of the money is for hours beyond" in shorter["note"]
    assert graph.frame("scenario_events").query("scenario == 's0'").customer_cost_avoided.sum() == pytest.approx(money)
    ratios = [hardened["benefit_cost_ratio"], hardened["benefit_cost_ratio_with_restoration_cost"]]
    assert ratios == pytest.approx([510 / 400, (510 + 400) / 400])
    assert stormier["customer_cost_avoided_per_year"] == pytest.approx(-(300 * (5.1 + 4.4 / 3) + 1200 + 510) / 4)


def test_outages_that_the_table_cannot_price_give_no_money(tmp_path):
    graph = storm_graph(tmp_path, {"shorter_percent": 50}, interruption_costs="lbnl_2015", cost_per_customer_hour=9)
    found = row(graph, "scenario_economics", area="all")
    assert (found["customer_cost_avoided_per_year"], "needs customer_mix" in found["note"]) == (None, True)
    assert graph.frame("scenario_events").customer_cost_avoided.isna().all()


def test_a_period_far_beyond_the_outages_is_noted_on_yearly_figures(storm):
    [(period_note,)] = storm.rows("select period_note from {{ ref('int_gridres__period') }}")
    assert period_note in row(storm, "scenario_economics", scenario="fewer", area="all")["note"]
    assert period_note in row(storm, "scenario_risk", scenario="fewer", area="west", metric="f_large")["note"]


def test_each_stage_of_an_incident_has_its_own_class_and_duration(tmp_path):
    stages = [
        outage(0, 480, 1, incident="a", customer_class="small commercial industrial"),
        outage(0, 60, 100, incident="a", customer_class="residential"),
        outage(DAY, DAY + 60, 10, incident="b", customer_class="residential"),
    ]
    settings = {"columns": {"id": "incident"}, "outage_unit": "incident", "interruption_costs": "lbnl_2015"}
    events = graph_of(tmp_path, stages, {"shorter_percent": 50}, **settings).records("scenario_events")
    assert [event["customer_cost_avoided"] for event in events] == pytest.approx([4690 - 1880 + 100 * 0.6, 6])


def test_counts_of_customers_out_take_only_shorter_outages(tmp_path):
    """Each of ten weeks has one event, of 1,000 customers for an hour in the first and one more hour in each next."""
    counts = [
        {"time": f"{at(week * WEEK + 15 * step).isoformat()}Z", "place": "town", "customers_out": out}
        for week in range(10)
        for step, out in enumerate([0] + [1000] * 4 * (week + 1) + [0])
    ]
    scenarios = [{"name": "shorter", "shorter_percent": 10}, {"name": "hardened", "harden_percent": 10}]
    settings = {"snapshot_threshold": 100, "cost_per_customer_hour": 2, "customers_served": 5000, "major_events": STORM}
    graph = Graph(snapshots=write_csv(tmp_path / "counts.csv", counts), scenarios=scenarios, **settings | PERIOD)
    assert changes(graph, "shorter") == [None, None, None, pytest.approx(-10)]
    found = row(graph, "scenario_economics", scenario="shorter", area="all")
    yearly = [found[f"{name}_avoided_per_year"] for name in ("customer_hours", "customer_cost", "outages")]
    assert yearly == [pytest.approx(5500 / found["years"]), pytest.approx(11_000 / found["years"]), None]
    # Of the two large events, of 9 and 10 hours, the longer is left at the threshold or just under it.
    assert row(graph, "utility_scenario_risk", scenario="shorter", metric="saledi")["change_percent"] == pytest.approx(
        -100
    )
    assert row(graph, "scenario_major_events", scenario="shorter", name="Gale")["customer_hours"] == pytest.approx(900)
    hardened = benefit(graph, "hardened", "customer_hours")
    assert (hardened["change_percent"], "Use shorter_percent" in hardened["note"]) == (None, True)
