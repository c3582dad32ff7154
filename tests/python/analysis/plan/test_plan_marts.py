"""The plan's tables, against figures worked out by hand and on years that the plan has not seen."""

import duckdb
import numpy as np
import pytest

from grid_resilience.analysis.plan.weighting import Weighting, choose_weighting
from grid_resilience.app.cli.summary import plan as summary
from grid_resilience.errors import InputError, SettingsError
from support.extracts import write_csv, write_outages
from support.graph import Graph

DAY = 1440
# Four years of 365.25 days. 6,000 customer hours and 1,000 customers, so the mean duration is 6 hours.
PERIOD = {"period_start": "2024-01-01", "period_end": "2027-12-31", "timezone": "UTC"}
OUTAGES = [
    {"start": day * DAY, "restore": day * DAY + 60 * hours, "customers": customers, "cause": cause, "Town": town}
    for day, hours, customers, cause, town in [
        (10, 30, 100, "Tree", "Ash"),
        (400, 2, 300, "Tree", "Birch"),
        (800, 4, 200, "Wind", "Birch"),
        (1200, 4, 400, "Tree", "Birch"),
    ]
]
HEADER = (
    "project,cost,annual_cost,lifetime_years,harden_percent,fewer_customers_percent,shorter_percent,"
    "choose_one_of,required,where_town,where_cause\n"
)
SHEET = """ash,100,,10,50,,,,,ash,
trim,100,5,2,50,,,,,Birch,Tree
switch,100,,10,,20,50,,,Birch; Elm,
typo,1,,10,50,,,,,Burch,
"""
HISTORIC, EXPECTED = "historic_customer_hours_avoided_per_year", "expected_customer_hours_avoided_per_year"


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    """Builds the outages once for each set of prices."""
    folder, built = tmp_path_factory.mktemp("plan"), {}
    outages = write_outages(folder / "outages.csv", OUTAGES)

    rebuilt = ("settings", "plan", "project", "portfolio", "frontier", "costs", "years", "rerun", "findings")

    def build(sheet=SHEET, header=HEADER, inventory=None, **keys):
        if inventory:
            (folder / "towns.csv").write_text(inventory)
            keys["inventory"] = str(folder / "towns.csv")
        (folder / "projects.csv").write_text(header + sheet)
        graph = Graph(outages=outages, projects=str(folder / "projects.csv"), **{"discount_rate": 0} | PERIOD | keys)
        if first := built.get(prices := (keys.get("cost_per_customer_hour"), keys.get("customers_served"))):
            for name in first.built:
                if not any(word in name for word in rebuilt):
                    graph.given(name, first.ref(name).to_arrow_table())
        else:
            built[prices] = graph
            graph.build("int_gridres__event_outages")
        return graph

    return build


def by_name(graph, table, key):
    return {row[key]: row for row in graph.records(table)}


def test_each_project_alone_and_the_plan_with_overlaps_counted_once(planned):
    graph = planned(budget=200, customers_served=50)
    ash, switch, trim, typo = graph.records("project_benefits")
    assert [row[HISTORIC] for row in (ash, switch, trim, typo)] == pytest.approx([1500 / 4, 1800 / 4, 1100 / 4, 0])
    assert [row[EXPECTED] for row in (ash, switch, trim, typo)] == pytest.approx([300 / 4, 3240 / 4, 2100 / 4, 0])
    assert [(row["rank"], row["is_selected"]) for row in (switch, trim, ash)] == [(1, True), (2, True), (3, False)]
    assert (trim["worst_event_share_percent"], trim["benefit_cost_ratio"]) == (pytest.approx(100 * 16 / 22), None)
    assert trim[f"{HISTORIC}_low"] < trim[HISTORIC] < trim[f"{HISTORIC}_high"]
    assert 'No outage has town "Burch" (nearest: "Birch")' in typo["note"]
    assert 'No outage has town "Elm"' in switch["note"]
    assert switch["selected_in_histories_percent"] > 80 > ash["selected_in_histories_percent"] > 0

    (plan,) = graph.records("portfolio")
    # Birch's tree outages are left with 0.5 * 0.8 * 0.5, and its other with 0.4.
    assert plan[HISTORIC] == pytest.approx((0.8 * 2200 + 0.6 * 800) / 4)
    assert plan[EXPECTED] == pytest.approx(6 * (0.8 * 700 + 0.6 * 200) / 4) == plan["upper_bound"]
    assert (plan["plan_for"], plan["cost"], plan["optimality_gap_percent"]) == ("customer_hours", 200, 0)
    assert plan["cost_per_customer_per_year"] == pytest.approx((100 / 2 + 5 + 100 / 10) / 50)
    shares = [("o1", 0.5, 0.8, 0.5), ("o2", 1, 0.8, 0.5), ("o3", 0.5, 0.8, 0.5)]
    assert graph.ref("int_gridres__plan_outages").order("all").fetchall() == shares

    frontier = by_name(graph, "budget_frontier", "budget")
    assert [frontier[budget][EXPECTED] for budget in (0, 100, 200, 300)] == pytest.approx([0, 810, 1020, 1095])
    assert max(frontier) == 300
    first, *_, unmatched, partly = summary.lines(graph_with_marts(graph))
    assert "2 of 4 projects for 200 of 200, with the most hours possible" in first
    assert "No outage matches typo" in unmatched
    assert "Some values of switch match no outage" in partly


def graph_with_marts(graph):
    for name in ("portfolio", "project_benefits", "findings"):
        graph.build(name)
    return graph.connection.cursor().execute("use resilience")


def test_the_backtest_chooses_on_the_earlier_years_alone(planned):
    """Before 2026 Ash lost 3,000 hours of 100 customers, and Birch 600 of 300. After it Birch lost 2,400."""
    graph = planned(budget=100, first_test_year=2026, customers_served=50)
    tests = by_name(graph, "plan_backtest", "strategy")
    found = {name: (row["promised_share_percent"], row["delivered_share_percent"]) for name, row in tests.items()}
    assert found["plan"] == pytest.approx((60 * 300 / 400, 60))
    assert found["worst_first"] == pytest.approx((50 * 3000 / 3600, 0))
    assert found["hindsight"] == (None, pytest.approx(60))
    assert tests["plan"]["delivered_customer_hours_per_year"] == pytest.approx(0.6 * 2400 / (730 / 365.25))


def test_money_follows_the_cost_curve_and_each_lifetime(planned, tmp_path):
    points = [
        {"customer_class": "any", "duration_hours": h, "cost_per_customer": c} for h, c in [(0, 1), (2, 2), (8, 14)]
    ]
    costs = write_csv(tmp_path / "costs.csv", points)
    graph = planned(budget=200, interruption_costs=costs, restoration_cost_per_outage=40, customers_served=50)
    # The four outages cost a customer 58, 2, 6 and 6, and at half their length 28, 1.5, 2 and 2.
    full, halved = (5800 + 600 + 1200 + 2400) / 1000, (2800 + 450 + 400 + 800) / 1000
    switch = by_name(graph, "project_benefits", "project")["switch"]
    assert switch["historic_customer_cost_avoided_per_year"] == pytest.approx((4200 - 0.8 * 1650) / 4)
    alone = 900 * (full - 0.8 * halved) / 4
    assert switch["benefit_cost_ratio"] == pytest.approx(10 * alone / 100)
    assert by_name(graph, "project_benefits", "project")["ash"]["beyond_table_share_percent"] == pytest.approx(
        4400 / 58
    )

    # Trimming lasts 2 years, in which it halves what switching leaves of 700 customers. Ash gives more.
    assert 2 * 350 * 0.8 * halved / 4 + 2 * 10 - 110 < 10 * 50 * full / 4 + 10 * 5 - 100
    (plan,) = graph.records("portfolio")
    assert plan["present_value_of_benefits"] == pytest.approx(10 * alone + 1250)
    assert plan["net_present_value_with_restoration_cost"] == pytest.approx(10 * alone + 1250 + 50 - 200)
    assert plan["upper_bound"] == pytest.approx(plan["net_present_value_with_restoration_cost"])
    everything = graph.records("budget_frontier")[-1]["net_present_value"]
    assert everything == pytest.approx(plan["upper_bound"] + 2 * 350 * 0.8 * halved / 4 + 2 * 10 - 110)


def test_a_ratio_of_one_years_benefits_to_anothers_costs_says_so(planned):
    """The gate stops this unless price_years is allowed."""
    graph = planned(budget=200, interruption_costs="lbnl_2015", customer_mix={"residential": 1}, customers_served=50)
    assert "in dollars of 2013. Set price_year" in graph.records("portfolio")[0]["note"]


def test_a_column_of_the_outages_that_is_no_filter_is_noted(planned):
    rows = planned(header=HEADER.replace("where_cause", "Cause"), customers_served=50).records("project_benefits")
    assert "call it where_Cause" in rows[0]["note"]


def test_required_and_choose_one_of(planned):
    sheet = SHEET.replace("50,,,,,ash", "50,,,,yes,ash").replace(",,,Birch", ",Birch,,Birch")
    rows = planned(sheet, budget=1000, customers_served=50).records("project_benefits", "is_selected")
    assert [row["project"] for row in rows] == ["ash", "switch"]
    with pytest.raises(SettingsError, match=r'required projects cost 100. The dearest is "ash" \(projects.csv, line 2'):
        planned(sheet, budget=99, customers_served=50).build("portfolio")


def test_without_a_budget_there_is_the_ranking_and_the_frontier(planned):
    graph = planned(customers_served=50)
    (plan,) = graph.records("portfolio")
    assert plan["cost"] is None
    assert "without a budget" in plan["note"]
    assert graph.records("budget_frontier")[-1][EXPECTED] == pytest.approx(1095)
    assert graph.records("int_gridres__plan_outages") == []
    assert "best for their cost: switch, trim, ash and 1 more" in next(summary.lines(graph_with_marts(graph)))


@pytest.mark.parametrize(
    ("sheet", "header", "keys", "message"),
    [
        ("typo,1,,10,50,,,,,Burch,", HEADER, {}, r'line 2: no project matches any outage.*nearest: "Birch"'),
        (SHEET, HEADER.replace("town", "tonw"), {}, r'line 2: the outages have no column "tonw".*Did you mean Town'),
        (SHEET, HEADER.replace("where_", ""), {}, r'"town" is no filter'),
        (SHEET, HEADER.replace("where_town", "Town"), {}, r'"Town" is no filter'),
        (SHEET, HEADER, {"plan_for": "net_present_value"}, "Money needs your own cost_per_customer_hour"),
    ],
)
def test_what_cannot_be_planned_is_refused(planned, sheet, header, keys, message):
    with pytest.raises((InputError, SettingsError), match=message):
        planned(sheet, header, customers_served=50, **keys).build("portfolio")


TOWNS = "Town,Miles,Poor,Mayor\nAsh,1,Y,a\nBirch,2,N,b\nCedar,3,Y,c\n"
TREATMENTS = "project,cost,cost_per,lifetime_years,harden_percent,earliest_year\n"
BY_YEAR = {"budget": {2030: 100, 2031: 50}, "cost_per_customer_hour": 1, "customers_served": 50, "discount_rate": 0.1}


def scheduled(planned, sheet="Cover,50,miles,2,50,", inventory=TOWNS, **keys):
    """Covering Ash costs 50 and avoids 75 a year. Covering Birch costs 100 and avoids 675."""
    return planned(sheet, TREATMENTS, inventory, **BY_YEAR | keys)


def build_years(graph):
    return {row["project"]: row["build_year"] for row in graph.records("project_benefits", "is_selected")}


def test_a_plan_by_year_from_an_inventory(planned):
    graph, two_years = scheduled(planned), 1 / 1.1 + 1 / 1.21
    assert build_years(graph) == {"Cover Birch": 2030, "Cover Ash": 2031}
    (plan,) = graph.records("portfolio")
    assert (plan["first_year"], plan["last_year"], plan["budget"], plan["cost"]) == (2030, 2031, 150, 150)
    assert plan["present_value_of_benefits"] == pytest.approx((675 + 75 / 1.1) * two_years)
    assert plan["present_value_of_costs"] == pytest.approx(100 + 50 / 1.1)
    assert plan["net_present_value"] == pytest.approx(plan["upper_bound"])
    columns = ("year", "cost", "projects_in_service", EXPECTED, "cost_per_customer")
    first, second = ([row[name] for name in columns] for row in graph.records("portfolio_years"))
    assert (first, second) == ([2030, 100, 0, 0, 0], pytest.approx([2031, 50, 1, 675, 100 / two_years / 50]))
    half = graph.records("frontier_projects", "budget = 75")
    assert [(row["project"], row["build_year"]) for row in half] == [("Cover Ash", 2030)]
    text = " ".join("\n".join(summary.lines(graph_with_marts(graph))).split())
    assert "3 units, 1 have no outage: Cedar. The plan does not use Poor, Mayor." in text
    assert "No outage matches" not in text


def test_earliest_year(planned):
    assert build_years(scheduled(planned, "Cover,50,miles,2,50,2031")) == {"Cover Ash": 2031}
    with pytest.raises(SettingsError, match=r"line 2: .* has an earliest_year, and budget names no year"):
        scheduled(planned, "Cover,50,miles,2,50,2031", budget=100).build("portfolio")


def test_limits_with_what_each_achieved(planned):
    limits = [
        {"name": "poor", "where": {"poor": "yes"}, "at_least_percent": 40},
        {"name": "crews", "sum": "miles", "at_most": 5, "each_year": True},
    ]
    graph = scheduled(planned, plan_limits=limits)
    assert build_years(graph) == {"Cover Ash": 2030}
    crews, poor = graph.records("plan_limits")
    assert [(row["achieved"], row["is_binding"]) for row in (poor, crews)] == [(100, True), (1, False)]
    two_years = 1 / 1.1 + 1 / 1.21
    assert poor["worth_forgone"] == pytest.approx(675 * two_years - 100 - (75 * two_years - 50) * (1 - 1 / 1.1))


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (
            [
                {"name": "spare", "at_most": 500},
                {"name": "birch", "where": {"town": "Birch"}, "at_least": 100},
                {"name": "crews", "sum": "miles", "at_most": 1},
            ],
            r'meets "birch" and "crews"\. Relax "birch" or "crews"\.',
        ),
        ([{"name": "long", "sum": "miles", "at_least": 4}], r'meets "long" and budget\. Relax "long" or budget\.'),
        ([{"name": "a", "sum": "mile", "at_most": 4}], "no column of the candidates. Did you mean Miles"),
        ([{"name": "a", "where": {"poor": "very"}, "at_most": 4}], 'wants poor "very", which no candidate has'),
        ([{"name": "a", "sum": "mayor", "at_most": 4}], 'mayor of "Cover Ash" is "a"'),
    ],
)
def test_limits_that_cannot_be_met_or_read(planned, limits, message):
    with pytest.raises((InputError, SettingsError), match=message):
        scheduled(planned, plan_limits=limits).build("portfolio")


def test_where_the_inventory_and_the_outages_do_not_meet(planned):
    graph = scheduled(planned, inventory="Town,Miles\nBirch,2\nBirch,2\nElm,\n")
    found = {row["code"]: row["sentence"] for row in graph.records("findings")}
    assert "1 of the outages, with 50.0% of all customer hours: Ash." in found["outages_outside_inventory"]
    assert found["units_listed_twice"].endswith("count once: Birch.")
    assert found["units_without_quantity"].endswith("Elm.")


def test_the_weighting_follows_what_repeats():
    random = np.random.default_rng(0)
    cell, week = random.integers(100, size=20_000), random.integers(209, size=20_000)
    size, luck = random.lognormal(0, 1, 100)[cell], random.lognormal(0, 1.5, 20_000)

    def chosen(customers, hours):
        return choose_weighting(customers, customers * hours, np.zeros(20_000, int), cell, week, 4)

    assert chosen(size, luck) == Weighting()
    assert chosen(luck, 1).size_exponent <= 0.25
    assert chosen(np.ones(20_000), size).history_share == 0.5


def test_a_cause_whose_outages_are_always_short_is_expected_to_stay_so():
    random = np.random.default_rng(0)
    is_bird, customers = random.integers(2, size=5000), np.ones(5000)
    hours = np.where(is_bird, 1, 7) * random.exponential(size=5000)
    weighting = choose_weighting(customers, hours, is_bird, is_bird, random.integers(209, size=5000), 4)
    assert weighting.customers(customers, hours, is_bird) @ is_bird / 5000 == pytest.approx(1 / 8, rel=0.1)


def test_on_real_data_the_plan_beats_worst_first_and_keeps_its_promise(bchydro, bchydro_settings, real_data, tmp_path):
    towns = duckdb.sql(f"select distinct municipality from '{bchydro_settings['outages']}' where municipality != ''")
    rows = [
        {"project": town, "cost": 1, "lifetime_years": 30, "harden_percent": 50, "where_municipality": town}
        for (town,) in towns.fetchall()
    ]
    keys = {"projects": write_csv(tmp_path / "towns.csv", rows), "budget": 10, "first_test_year": 2024}
    graph = Graph(**bchydro_settings | keys | {"period_start": "2021-01-01", "period_end": "2025-12-31"})
    for name in ("inp_gridres__outages", "int_gridres__event_outages"):
        graph.given(name, bchydro.ref(name).filter("started_at >= '2021-01-01 08:00'").to_arrow_table())
    for name in ("inp_gridres__outage_files", "inp_gridres__outage_cells"):
        graph.given(name, bchydro.ref(name).to_arrow_table())
    graph.given("int_gridres__major_event_days", bchydro.ref("int_gridres__major_event_days").to_arrow_table())
    tests = by_name(graph, "plan_backtest", "strategy")
    worst, plan, best = (tests[name]["delivered_share_percent"] for name in ("worst_first", "plan", "hindsight"))
    assert worst < plan < best
    assert tests["plan"]["promised_share_percent"] == pytest.approx(plan, rel=0.2)
