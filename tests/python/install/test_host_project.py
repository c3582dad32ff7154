"""examples/host_project, with the package installed by `dbt deps` from a git URL."""

import json
import shutil
from datetime import datetime

import duckdb
import pytest
import yaml

from grid_resilience.app.cli.main import main
from support.graph import MARTS
from support.installing import commit_checkout, dbt

# The host's macros of the same names as ours must serve its models only.
HOST_MACROS = """
{% macro divide(a, b) %} error('the macro of the host was used') {% endmacro %}
{% macro generate_schema_name(name, node) %} {{ 'host_' ~ (name or 'default') }} {% endmacro %}
{% macro generate_alias_name(name, node) %} {{ 'the_' ~ node.name }} {% endmacro %}
"""
TOO_MANY_CUSTOMERS = """
select timestamp '2024-05-01' + to_hours(25 * i) as started_at, started_at + to_minutes(7 + i) as restored_at,
    90000 + i as customers
from range(30) as outages (i)
"""
HOST_SOURCE = "sources: [{name: oms, schema: raw, tables: [{name: tickets}]}]"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    repository = commit_checkout(tmp_path_factory.mktemp("repository"))
    folder = shutil.copytree(repository / "examples/host_project", tmp_path_factory.mktemp("host") / "project")
    url = {"GRID_RESILIENCE_URL": repository.as_uri()}
    dbt("deps", cwd=folder, **url)
    return folder, url


@pytest.fixture
def host(installed, tmp_path):
    """A fresh copy of the installed project, and a function that runs dbt in it."""
    folder = shutil.copytree(installed[0], tmp_path / "project")
    return folder, lambda *words, **options: dbt(*words, cwd=folder, **installed[1], **options)


def rows(folder, query):
    with duckdb.connect(str(folder / "host.duckdb"), read_only=True) as connection:
        return connection.execute(query).fetchall()


@pytest.fixture(scope="module")
def built(installed, tmp_path_factory):
    folder = shutil.copytree(installed[0], tmp_path_factory.mktemp("built") / "project")
    dbt("run", cwd=folder, **installed[1])
    return folder


@pytest.fixture
def built_host(built, installed, tmp_path):
    """As `host`, after `dbt run`."""
    folder = shutil.copytree(built, tmp_path / "project")
    return folder, lambda *words, **options: dbt(*words, cwd=folder, **installed[1], **options)


def with_settings(folder, **changes):
    settings = yaml.safe_load((folder / "dbt_project.yml").read_text("utf-8"))["vars"]["gridres"]
    return "--vars", yaml.safe_dump({"gridres": settings | changes})


def test_run_and_test_pass_in_a_fresh_host_which_keeps_its_own_models(built_host):
    folder, dbt_in_host = built_host
    assert "WARN=0 ERROR=0" in dbt_in_host("test")
    assert rows(folder, "select count(wind_mph) from resilience.outages") == [(5,)]
    # Three overlapping tickets from 18:00 in Chicago: 800 x 4 + 300 x 6 + 50 x 3 customer hours.
    storms = rows(folder, "select started_at, customer_hours, credit from main_analytics.storm_credits")
    assert storms == [(datetime(2024, 5, 21, 23), 5150, 25 * 1150)]
    assert rows(folder, "select ticket, head_office_timezone from main_analytics.events") == [("T5", "Europe/Berlin")]
    assert rows(folder, "select count(*) from resilience.events") == [(3,)]
    described = (
        "select table_name from information_schema.tables where table_schema = 'resilience' and table_comment > ''"
    )
    assert sorted(name for (name,) in rows(folder, described)) == MARTS
    results = json.loads((folder / "target/run_results.json").read_text("utf-8"))["results"]
    assert {result["unique_id"].split(".")[0] for result in results} == {"test", "operation"}
    assert len(results) > len(MARTS)
    assert rows(folder, "select is_finished from resilience.runs") == [(True,)]
    for command in (["report"], ["export", "--table", "events"]):
        assert main([*command, "--warehouse", str(folder / "host.duckdb"), "--out", str(folder / "out")]) == 0
    assert "synthetic" in (folder / "out/report.html").read_text("utf-8").lower()
    assert (folder / "out/export/events.parquet").exists()


def test_a_dry_run_builds_every_model(built_host):
    folder, dbt_in_host = built_host
    assert "ERROR=0 SKIP=0" in dbt_in_host("run", "--empty")
    assert rows(folder, "select count(*) from resilience.events") == [(0,)]
    assert main(["report", "--warehouse", str(folder / "host.duckdb"), "--out", str(folder)]) == 1


def test_the_gate_stops_a_bad_extract_and_leaves_the_marts(built_host):
    folder, dbt_in_host = built_host
    results = [mart for mart in MARTS if mart not in ("data_quality", "extract_checks", "rejected_rows")]
    before = {mart: rows(folder, f"from resilience.{mart} order by all") for mart in results}
    (folder / "models/outage_log.sql").write_text(TOO_MANY_CUSTOMERS)
    assert "FAIL customers_over_served: 30 outages" in dbt_in_host("run", status=1)
    assert {mart: rows(folder, f"from resilience.{mart} order by all") for mart in results} == before
    assert ("customers_over_served",) in rows(
        folder, "select check_name from resilience.data_quality where status = 'fail'"
    )
    assert main(["export", "--warehouse", str(folder / "host.duckdb"), "--out", str(folder)]) == 1
    assert "FAIL 1" in dbt_in_host("test", "--select", "gridres_checks_pass", status=1)

    selected = ("--select", "+inp_gridres__settings", "int_gridres__checks", "int_gridres__gate", "gridres__events")
    said = dbt_in_host("build", *selected, *with_settings(folder, stop_on_failed_checks=False))
    assert "FAIL customers_over_served" in said
    assert rows(folder, "select is_finished from resilience.runs") == [(False,)]
    assert rows(folder, "select count(*) from resilience.events") == [(30,)]


def test_a_partial_build_refuses_only_tables_that_the_changed_settings_affect(built_host):
    folder, dbt_in_host = built_host
    changed = with_settings(folder, repeats=50)
    dbt_in_host("run", "--select", "+inp_gridres__settings", "gridres__risk_by_year", "storm_credits", *changed)
    said = dbt_in_host("build", "--select", "gridres__scenario_risk", *changed, status=2)
    assert "scenario_risk reads int_gridres__rerun_areas, which was built under other settings: repeats" in said


def test_each_project_keeps_its_own_macros_names_and_seeds(host):
    folder, dbt_in_host = host
    (folder / "macros").mkdir()
    (folder / "macros/own.sql").write_text(HOST_MACROS)
    settings = {
        "outages": "{{ env_var('NO_SUCH_FILE', 'absent.csv') }}",
        "timezone": "UTC",
        "schema_prefix": "{{ target.name }}_",
    }
    (folder / "seeds").mkdir()
    (folder / "seeds/gridres_planned_words.csv").write_text("words,is_planned,kind\nanimal,true,phrase\n")
    given = yaml.safe_dump({"gridres": settings, "gridres_outages_relation": "{{ ref('outage_log') }}"})
    said = dbt_in_host("build", "--select", "+storm_credits", "events", "+gridres__choices", "--vars", given)
    assert "event_link_hours: " in said
    assert rows(folder, "select customer_hours from host_analytics.the_storm_credits") == [(5150,)]
    # The host's seed makes the outage by an animal planned work.
    assert rows(folder, "select count(*) from dev_resilience.events") == [(2,)]
    schemas = {schema for (schema,) in rows(folder, "select schema_name from duckdb_tables()")}
    assert "dev_gridres_seeds" in schemas
    assert all(schema.startswith(("dev_", "host_")) for schema in schemas)
    nodes = json.loads((folder / "target/manifest.json").read_text("utf-8"))["nodes"].values()
    ours = [
        node for node in nodes if node["package_name"] == "grid_resilience" and node["resource_type"] != "operation"
    ]
    assert all("gridres_" in node["name"] for node in ours)


def test_a_source_can_be_the_relation(host):
    folder, dbt_in_host = host
    (folder / "models/sources.yml").write_text(HOST_SOURCE)
    settings = yaml.safe_dump({"gridres": {"outages_relation": "source('oms', 'tickets')"}})
    assert "lnd_gridres__" in dbt_in_host("list", "--select", "source:oms+1", "--vars", settings)


def test_with_no_settings_it_asks_for_them_and_makes_no_synthetic_utility(host):
    folder, dbt_in_host = host
    project = yaml.safe_load((folder / "dbt_project.yml").read_text("utf-8"))
    del project["vars"]["gridres"]
    (folder / "dbt_project.yml").write_text(yaml.safe_dump(project))
    assert "Set outages or outages_relation" in dbt_in_host("run", status=1)
    assert rows(folder, "select table_name from duckdb_tables() where schema_name = 'resilience'") == []
    assert rows(folder, "select count(*) from main_analytics.events") == [(1,)]
    assert not list(folder.rglob("truth.json"))
