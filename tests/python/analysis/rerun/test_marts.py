"""The five marts on small extracts, against figures worked by hand."""

import math

import pytest

from grid_resilience.analysis.rerun.rows import EVENT_METRICS
from grid_resilience.errors import SettingsError
from support.extracts import write_outages
from support.graph import Graph
from support.scenario_cases import MARTS, PERIOD, WEEK, benefit, graph_of, outage, row


@pytest.fixture(scope="module")
def storm(tmp_path_factory):
    """One event: outages from 0 to 2 h, 1 to 6 h and 5 to 5.5 h."""
    outages = [outage(0, 120, 10, cause="Tree"), outage(60, 360, 20, cause="Car"), outage(300, 330, 40, cause="Tree")]
    return graph_of(
        tmp_path_factory.mktemp("storm"),
        outages,
        {"earlier_hours": 1},
        {"faster_factor": 0.5},
        {"earlier_hours": 1, "where": {"cause": " tree"}},
        {"harden_percent": 100, "faster_factor": 0, "where": {"cause": ["Car", "Meteor"]}},
        {"earlier_hours": {"cut": "outage_hours", "by_percent": 40}},
        {"faster_factor": {"cut": "outage_hours", "by_percent": 10}},
        {"faster_factor": {"cut": "outage_hours", "by_percent": 90}},
        {"faster_factor": {"cut": "outage_hours", "by_percent": 10, "size_class": "large"}},
        {"harden_percent": 10},
        {"harden_percent": 100},
        {"harden_mph": 1},
        {"harden_percent": 100, "where": {"cause": "Tree"}, "earlier_hours": {"cut": "outage_hours", "by_percent": 5}},
    )


@pytest.mark.parametrize(
    ("scenario", "by_hand"),
    [
        # Restores at 1, 5 and 5 h: the last cannot come before its start.
        ("s0", [3, 5, 5, 1, 4, 3 / 4, 3 / 5, 70, 90]),
        # At 2, 4 and 5 h. The third outage no longer overlaps, and still belongs to the event.
        ("s1", [3, 5, 5, 2, 3, 1, 3 / 5, 70, 80]),
        # At 1, 6 and 5 h.
        ("s2", [3, 6, 6, 1, 5, 3 / 5, 3 / 5, 70, 110]),
        # Two events of one outage, which have no rates.
        ("s3", [2, 2.5, 2.5, 1.25, 0, None, None, 50, 40]),
        ("s9", [0] * 9),
    ],
)
def test_an_event_after_each_kind_of_change(storm, scenario, by_hand):
    event = row(storm, "scenario_events", scenario=scenario)
    assert [event[metric] for metric in EVENT_METRICS] == pytest.approx(by_hand)
    assert (event["base_customer_hours"], event["customer_hours_avoided"]) == (140, 140 - by_hand[-1])
    assert benefit(storm, scenario)["change_percent"] == pytest.approx(100 * (by_hand[1] / 7.5 - 1))


def test_restoration_is_solved_for_a_target(storm):
    # 40% of 7.5 h is 3 h = 0.5 + 2 · 1.25. 10% is 0.75 h = (4 + 3.5) · (1 − c).
    assert row(storm, "scenarios", scenario="s4")["earlier_hours"] == pytest.approx(1.25)
    assert benefit(storm, "s4")["change_percent"] == pytest.approx(-40)
    assert row(storm, "scenarios", scenario="s5")["faster_factor"] == pytest.approx(1 - 0.75 / 7.5)


def test_a_target_out_of_reach_says_how_far_one_can_get(storm):
    # With every restore at 2 h, 3 h of 7.5 are left.
    scenario = row(storm, "scenarios", scenario="s6")
    assert (scenario["reachable_percent"], scenario["faster_factor"]) == (pytest.approx(60), None)
    assert "at most 60%" in scenario["note"]
    assert (benefit(storm, "s6")["scenario_mean"], benefit(storm, "s6")["note"]) == (None, scenario["note"])


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ("s3", 'No outage has cause "Meteor"'),
        ("s7", "no large events"),
        ("s8", "an assumption, not a finding"),
        ("s8", "removes 0%, not 10%"),
        ("s10", "no fitted outage rate"),
        ("s11", "The rest of the scenario meets the target"),
    ],
)
def test_notes(storm, scenario, words):
    assert words in row(storm, "scenarios", scenario=scenario)["note"]


def test_a_change_in_a_rate_comes_with_a_caution(storm):
    assert "seconds apart" in benefit(storm, "s1", "restore_rate_per_hour")["note"]
    assert "seconds apart" not in benefit(storm, "s1", "outage_rate_per_hour")["note"]


def test_money_is_null_without_the_users_own_cost(storm):
    assert row(storm, "scenario_events", scenario="s0")["customer_cost_avoided"] is None
    economics = row(storm, "scenario_economics", scenario="s0")
    assert economics["customer_hours_avoided_per_year"] > 0
    assert economics["customer_cost_avoided_per_year"] is None
    assert "cost_per_customer_hour" in economics["note"]
    assert "extrapolated from only 0.2 days" in economics["note"]


@pytest.fixture(scope="module")
def districts(tmp_path_factory):
    """Each week for four years, two hours out for 10 homes in North and 1 shop in South; and one blackout."""
    weekly = [
        outage(week * WEEK, week * WEEK + 120, customers, district=district, customer_class=kind, **{"Pole/~'s": pole})
        for week in range(208)
        for customers, district, kind, pole in [(10, "North", "home", "wood"), (1, "South", "shop", "{{ steel }}")]
    ]
    blackout = weekly[0] | {"start": 5000, "restore": 5120, "customers": 920}
    costs = {"cost": 1000, "annual_cost": 500, "lifetime_years": 2}
    return graph_of(
        tmp_path_factory.mktemp("districts"),
        [*weekly, blackout],
        {"earlier_hours": 1} | costs,
        {"earlier_hours": 1, "where": {"Pole/~'s": "{{ steel }}"}, "annual_cost": 2600},
        {"storm_frequency_factor": 1.5},
        {"name": "curve", "harden_percent": [0, 10, 11, 50], "cost": [0, 1, 2, 1e9], "lifetime_years": 5},
        {"earlier_hours": 2, "where": {"area": "North"}},
        {"earlier_hours": 1, "storm_frequency_factor": 1.5} | costs,
        {"earlier_hours": 1, "cost": 0, "lifetime_years": 3},
        {"earlier_hours": 1, "cost": 10, "annual_cost": 6700.01, "lifetime_years": 3},
        area_by="district",
        customers_served=600,
        customer_costs={"home": 2, "shop": 100},
        discount_rate=0.25,
        **PERIOD,
    )


def test_economics_by_hand(districts):
    north, whole = (row(districts, "scenario_economics", scenario="s0", area=area) for area in ("North", "all"))
    assert (north["customer_hours_avoided_per_year"], north["customer_cost_avoided_per_year"]) == pytest.approx(
        (750, 1500)
    )
    assert (north["cost"], north["benefit_cost_ratio"]) == (None, None)
    # A year: 750 + 52 hours, worth 1,500 + 5,200. Two years at 25% are worth 0.8 + 0.64 of one.
    by_hand = {
        "customer_hours_avoided_per_year": 802,
        "saidi_minutes_avoided_per_year": 80.2,
        "customer_cost_avoided_per_year": 6700,
        "worst_event_share_percent": 100 * 230 / 802,
        "present_value_of_benefits": 9648,
        "present_value_of_costs": 1720,
        "net_present_value": 7928,
        "benefit_cost_ratio": 9648 / 1720,
        "benefit_cost_ratio_without_worst_event": 1.44 * (6700 - 460) / 1720,
        "payback_years": 1000 / 6200,
    }
    assert {name: whole[name] for name in by_hand} == pytest.approx(by_hand)
    assert whole["worst_event_id"] == row(districts, "events", customers_out=920)["event_id"]


def test_costs_that_give_no_ratio_or_payback_say_why(districts):
    stormier, free, dear = (row(districts, "scenario_economics", scenario=f"s{n}", area="all") for n in (5, 6, 7))
    # Half the hours are left of one and a half times as many events.
    assert stormier["customer_hours_avoided_per_year"] == pytest.approx(1604 * (1 - 1.5 / 2))
    assert (stormier["benefit_cost_ratio"], stormier["net_present_value"], stormier["payback_years"]) == (None,) * 3
    assert "not what the cost buys" in stormier["note"]
    assert (free["benefit_cost_ratio"], free["payback_years"], "A cost of 0" in free["note"]) == (None, 0, True)
    assert (dear["payback_years"], "never pays back" in dear["note"]) == (None, True)


def test_money_needs_a_cost_only_for_the_classes_that_are_touched(tmp_path):
    outages = [outage(0, 120, 4, customer_class="Home"), outage(60, 180, 1, customer_class="mill")]
    homes = {"earlier_hours": 1, "where": {"customer_class": "home"}, "cost": 3, "lifetime_years": 6}
    settings = {"customer_costs": {"home": 5}, "discount_rate": 0} | PERIOD
    graph = graph_of(tmp_path, outages, homes, {"earlier_hours": 1}, **settings)
    priced, unpriced = (row(graph, "scenario_economics", scenario=name) for name in ("s0", "s1"))
    assert [priced[name] for name in ("customer_cost_avoided_per_year", "benefit_cost_ratio")] == pytest.approx([5, 10])
    assert (unpriced["customer_hours_avoided_per_year"], unpriced["customer_cost_avoided_per_year"]) == (1.25, None)
    events = [row(graph, "scenario_events", scenario=name)["customer_cost_avoided"] for name in ("s0", "s1")]
    assert events == [pytest.approx(20), None]


def test_the_interval_comes_from_the_events_and_not_from_the_repeats(districts):
    """The blackout's week is drawn 0 times in 37% of samples, and more than 3 times in under 2%."""
    whole = row(districts, "scenario_economics", scenario="s0", area="all")
    interval = [whole[f"customer_hours_avoided_per_year_{end}"] for end in ("low", "high")]
    assert interval == pytest.approx([572, 572 + 3 * 230])
    assert whole["payback_years_low"] < whole["payback_years"] < whole["payback_years_high"]
    assert whole["benefit_cost_ratio_low"] < whole["benefit_cost_ratio"] < whole["benefit_cost_ratio_high"]


def test_a_filter_on_any_column_leaves_the_rest_alone(districts):
    changes = [benefit(districts, "s1", area=area)["change_percent"] for area in ("North", "South", "all")]
    assert changes == pytest.approx([0, -50, -50 * 208 / 417])
    assert row(districts, "scenario_economics", scenario="s1", area="all")["benefit_cost_ratio"] == pytest.approx(2)
    assert row(districts, "scenario_economics", scenario="s4", area="all")["customer_hours_avoided_per_year"] == 1500


def test_the_two_kinds_of_change_differ(districts):
    """South loses 1 of 2 hours in each of 208 events, and North's 209 events, ten times as large, lose none."""
    whole = benefit(districts, "s1", "customer_hours")
    assert whole["change_percent"] == pytest.approx(-100 * 208 / 6416)
    assert whole["mean_event_change_percent"] == pytest.approx(-50 * 208 / 417)


def test_more_frequent_storms_multiply_only_the_yearly_figures(districts):
    risk = districts.frame("scenario_risk").query("scenario == 's2' and area == 'North'").set_index("metric")
    assert dict(risk.change_percent[["events_per_year", "f_large", "saledi", "p_large", "alpha"]]) == pytest.approx(
        {"events_per_year": 50, "f_large": 50, "saledi": 50, "p_large": 0, "alpha": 0}
    )
    economics = row(districts, "scenario_economics", scenario="s2", area="all")
    assert economics["customer_hours_avoided_per_year"] == pytest.approx(-802)


def test_alec_below_zero_has_no_change_in_percent(districts):
    alec = row(districts, "scenario_risk", scenario="curve_10", area="North", metric="alec")
    assert (alec["base_value"] < 0, alec["scenario_value"] < 0, alec["change_percent"]) == (True, True, None)


def test_a_sweep_gives_a_curve_that_falls_for_every_event(districts):
    scenarios = districts.frame("scenarios").query("sweep == 'curve' and area == 'North'")
    assert list(scenarios.scenario) == ["curve_0", "curve_10", "curve_11", "curve_50"]
    assert list(scenarios.achieved_percent) == pytest.approx([100 * removed / 209 for removed in (0, 21, 23, 105)])
    south = districts.frame("scenario_events").query("area == 'South'")
    sizes = south.pivot(index="event_id", columns="scenario", values="event_size")[scenarios.scenario]
    assert (sizes.diff(axis=1).iloc[:, 1:] <= 0).all(axis=None)
    costly = row(districts, "scenario_economics", scenario="curve_50", area="all")
    assert (costly["cost"], "not pay back within its lifetime" in costly["note"]) == (1e9, True)


@pytest.mark.parametrize(
    ("where", "words"),
    [
        ({"cause": "Tree"}, 'These contain it: "Tree down"'),
        ({"feder": "1"}, 'no column "feder". Did you mean feeder?'),
        ({"customer_class": "home"}, "no outage has any customer_class"),
        ({"cause": "Car", "Town": "Bree"}, "each part of its where matches some"),
    ],
)
def test_a_filter_that_matches_nothing_is_an_error(tmp_path, where, words):
    outages = [outage(0, 9, cause="Tree down", feeder=1, Town="Bree"), outage(0, 8, cause="Car", feeder=2, Town="Dale")]
    with pytest.raises(SettingsError, match='"s0" matches no outage') as error:
        graph_of(tmp_path, outages, {"harden_percent": 10, "where": where}).build("scenarios")
    assert words in str(error.value)


def test_a_filter_ignores_case_spare_spaces_and_how_an_accent_is_stored(tmp_path):
    causes = ["Arbre tombe\u0301", "ARBRE  TOMBÉ", "Car"]
    outages = [outage(1000 * number, 1000 * number + 60, cause=cause) for number, cause in enumerate(causes)]
    graph = graph_of(tmp_path, outages, {"harden_percent": 100, "where": {"cause": "arbre tombé"}})
    assert graph.frame("scenario_events").event_size.tolist().count(0) == 2


def test_a_chained_area_has_no_benefits_and_neither_has_the_whole(tmp_path):
    chain = [outage(day * 1440, (day + 2) * 1440, district="Chain") for day in range(20)]
    graph = graph_of(
        tmp_path,
        [*chain, outage(0, 120, district="Calm")],
        {"earlier_hours": 1},
        {"earlier_hours": 1, "where": {"area": "Calm"}},
        area_by="district",
    )
    assert [benefit(graph, "s0", area=area)["change_percent"] for area in ("Calm", "Chain", "all")] == [-50, None, None]
    whole = row(graph, "scenario_economics", scenario="s0", area="all")
    assert (whole["customer_hours_avoided_per_year"], "allow_chained_events" in whole["note"]) == (None, True)
    assert row(graph, "scenario_economics", scenario="s1", area="all")["customer_hours_avoided_per_year"] > 0
    assert set(graph.frame("scenario_events").area) == {"Calm"}


def test_a_super_event_splits_by_place(tmp_path):
    """Three outages 22 km apart in a row; without the middle one the two others overlap in time, and are two events."""
    outages = [
        outage(start, restore, cause=cause, latitude=49 + 0.2 * place, longitude=-123)
        for place, (start, restore, cause) in enumerate([(0, 120, "Car"), (30, 90, "Tree"), (60, 240, "Car")])
    ]
    graph = graph_of(tmp_path, outages, {"harden_percent": 100, "where": {"cause": "Tree"}}, event_link_km=30)
    event = row(graph, "scenario_events")
    assert [event[metric] for metric in EVENT_METRICS[:6]] == [2, 5, 4, 2.5, 0, None]


@pytest.mark.parametrize(
    "outages",
    [
        [outage(0, 60)],
        [{"start": 0, "restore": 60}, {"start": 30, "restore": 200}, {"start": 9000, "restore": 9060}],
        [outage(n * WEEK, n * WEEK + 60, 0) for n in range(12)],
    ],
    ids=["one outage", "no customers column", "no customer out"],
)
def test_thin_data_gives_nulls_with_reasons_and_no_nan(tmp_path, outages):
    graph = graph_of(tmp_path, outages)
    assert benefit(graph, "earlier_1_hour")["change_percent"] < 0
    results = {"scenario_benefits": "change_percent", "scenario_risk": "change_percent", "scenario_economics": "years"}
    for mart in MARTS:
        for record in graph.records(mart):
            assert all(math.isfinite(value) for value in record.values() if isinstance(value, float)), record
            assert mart not in results or record[results[mart]] is not None or record["note"], record


def test_no_scenarios_give_empty_tables(tmp_path):
    graph = Graph(outages=write_outages(tmp_path / "outages.csv", [outage(0, 60)]), scenarios=[])
    assert [len(graph.frame(mart)) for mart in MARTS] == [0] * 5
