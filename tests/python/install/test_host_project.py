"""examples/host_project, with the package installed by `dbt deps` from a git URL."""

import json
import shutil
from datetime import datetime

import duckdb
import pytest
import yaml

from support.graph import MARTS
from support.installing import commit_checkout, dbt

# The host's macros of the same names as ours must serve its models only.
HOST_MACROS = """
{% macro divide(a, b) %} error('the macro of the host was used') {% endmacro %}
{% macro generate_schema_name(name, node) %} {{ 'host_' ~ (name or 'default') }} {% endmacro %}
{% macro generate_alias_name(name, node) %} {{ 'the_' ~ node.name }} {% endmacro %}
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


def test_the_host_builds_on_our_marts_and_keeps_its_own(host):
    folder, dbt_in_host = host
    dbt_in_host("build")
    # Three overlapping tickets from 18:00 in Chicago: 800 x 4 + 300 x 6 + 50 x 3 customer hours.
    storms = rows(folder, "select started_at, customer_hours, credit from main_analytics.storm_credits")
    assert storms == [(datetime(2024, 5, 21, 23), 5150, 25 * 1150)]
    assert rows(folder, "select ticket, head_office_timezone from main_analytics.events") == [("T5", "Europe/Berlin")]
    assert rows(folder, "select count(*) from resilience.events") == [(3,)]
    described = "select table_name from duckdb_tables() where schema_name = 'resilience' and comment is not null"
    assert sorted(name for (name,) in rows(folder, described)) == MARTS
    results = json.loads((folder / "target/run_results.json").read_text("utf-8"))["results"]
    assert not [result for result in results if result["unique_id"].startswith("unit_test.")]


def test_each_project_keeps_its_own_macros_and_names(host):
    folder, dbt_in_host = host
    (folder / "macros").mkdir()
    (folder / "macros/own.sql").write_text(HOST_MACROS)
    settings = {"outages_relation": "{{ ref('outage_log') }}", "timezone": "UTC"}
    dbt_in_host("build", "--select", "+storm_credits", "events", "--vars", yaml.safe_dump({"gridres": settings}))
    assert rows(folder, "select customer_hours from host_analytics.the_storm_credits") == [(5150,)]
    assert rows(folder, "select count(*) from resilience.events") == [(3,)]
    nodes = json.loads((folder / "target/manifest.json").read_text("utf-8"))["nodes"].values()
    assert all("gridres_" in node["name"] for node in nodes if node["package_name"] == "grid_resilience")


def test_a_source_can_be_the_relation(host):
    folder, dbt_in_host = host
    (folder / "models/sources.yml").write_text(HOST_SOURCE)
    settings = yaml.safe_dump({"gridres": {"outages_relation": "source('oms', 'tickets')"}})
    assert "lnd_gridres__relation" in dbt_in_host("list", "--select", "source:oms+1", "--vars", settings)


def test_with_no_settings_it_asks_for_them_and_makes_no_synthetic_utility(host):
    folder, dbt_in_host = host
    project = yaml.safe_load((folder / "dbt_project.yml").read_text("utf-8"))
    del project["vars"]["gridres"]
    (folder / "dbt_project.yml").write_text(yaml.safe_dump(project))
    assert "Set outages or outages_relation" in dbt_in_host("build", status=1)
    assert rows(folder, "select table_name from duckdb_tables() where schema_name = 'resilience'") == []
    assert rows(folder, "select count(*) from main_analytics.events") == [(1,)]
    assert not list(folder.rglob("truth.json"))
