import shutil

import duckdb
import pandas as pd
import pytest

from grid_resilience.errors import InputError, SettingsError
from grid_resilience.notebook import rerun
from support.scenario_cases import MARTS, WEEK, graph_of, outage

BURY = {"name": "bury", "harden_percent": 50, "where": {"Line": "overhead"}, "cost": 100, "lifetime_years": 9}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A warehouse whose extract is gone, and the marts of its run."""
    folder = tmp_path_factory.mktemp("notebook")
    outages = [
        outage(
            n * WEEK // 2, n * WEEK // 2 + 120, n, Line=["overhead", "cable"][n % 2], circuit=n % 4, Crew="AAAB"[n % 4]
        )
        for n in range(40)
    ]
    graph = graph_of(folder, outages, BURY, database=folder / "warehouse.duckdb", cost_per_customer_hour=3, seed=5)
    marts = {
        mart: graph.frame(mart)
        for mart in (*MARTS, "outages", "runs", "scenario_major_events", "utility_scenario_risk")
    }
    graph.given("int_gridres__gate", "select null::varchar as check_name where false")
    graph.connection.close()
    (folder / "outages.csv").unlink()
    return folder, marts


def test_it_gives_the_tables_of_a_run_and_changes_nothing(built):
    folder, marts = built
    before = (folder / "warehouse.duckdb").read_bytes()
    results = rerun(folder, BURY)
    for mart in MARTS:
        expected = marts[mart].sort_values("event_id", ignore_index=True) if mart == "scenario_events" else marts[mart]
        pd.testing.assert_frame_equal(getattr(results, mart), expected)
    assert (folder / "warehouse.duckdb").read_bytes() == before


def test_the_warehouses_plan_is_not_rerun(built, tmp_path):
    shutil.copy(built[0] / "warehouse.duckdb", tmp_path)
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute("""
            create or replace table gridres_intermediate.int_gridres__plan_outages as
            select 'o1' as outage_id, 0.5 as keep_share, 1.0 as customers_share, 1.0 as duration_share
        """)
    results = rerun(tmp_path, {"name": "plan", "shorter_percent": 10})
    assert list(results.scenarios.scenario) == list(results.utility_scenario_risk.scenario.unique()) == ["plan"]


def test_new_scenarios_and_settings(built):
    scenarios = [{"earlier_hours": [0.5, 1], "where": {"circuit": 1}}, {"harden_percent": 10}]
    results = rerun(str(built[0] / "warehouse.duckdb"), *scenarios, repeats=3000)
    assert list(results.scenarios.scenario) == ["scenario_1_0.5", "scenario_1_1", "scenario_2"]
    assert list(results.scenarios.repeats) == [1, 1, 3000]
    hours = results.scenario_benefits.query("metric == 'outage_hours' and size_class == 'all'")
    assert list(hours.change_percent) == pytest.approx([-6.25, -12.5, -10])


def test_a_header_that_the_run_did_not_filter_on(built):
    """Crew B has every fourth outage. All last two hours, so one hour off each of them is an eighth."""
    results = rerun(built[0], {"earlier_hours": 1, "where": {"crew": "b"}})
    hours = results.scenario_benefits.query("metric == 'outage_hours' and size_class == 'all'")
    assert list(hours.change_percent) == pytest.approx([-12.5])


@pytest.mark.parametrize(
    ("scenarios", "settings", "words"),
    [
        ([], {}, "needs a scenario"),
        ([{"harden_pct": 10}], {}, "harden_percent"),
        ([{"harden_percent": 10}], {"event_link_km": 5}, "For event_link_km"),
        ([{"harden_percent": 10, "where": {"Crow": "A"}}], {}, 'no column "Crow". Did you mean Crew'),
        ([{"harden_percent": 10, "where": {"Line": "air"}}], {}, "matches no outage"),
    ],
)
def test_mistakes_are_named(built, scenarios, settings, words):
    with pytest.raises(SettingsError, match=words):
        rerun(built[0], *scenarios, **settings)


def test_a_missing_warehouse_is_named(tmp_path):
    with pytest.raises(InputError, match="no warehouse here"):
        rerun(tmp_path, BURY)
