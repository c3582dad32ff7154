"""A host project that reads its outages from PostgreSQL, by the manual's recipe, and asks MetricFlow for SAIDI."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import psycopg
import pytest
import yaml

from grid_resilience.app.project import PROJECT_DIR
from support.graph import Graph
from support.installing import dbt
from support.manual import blocks
from support.postgres import PASSWORD
from support.sound_utility import sound_outages

RELATION = "source('oms', 'outages')"
SETTINGS = {"timezone": "America/Chicago", "customers_served": 50_000, "t_med_minutes": {2021: 3}}
# It uses as entities the names that we would have given to dimensions.
OWN_METRICS = """
models:
  - {name: days, time_spine: {standard_granularity_column: day}, columns: [{name: day, granularity: day}]}
semantic_models:
  - name: interruptions
    model: ref('days')
    defaults: {agg_time_dimension: local_date}
    entities: [{name: outage, type: primary}, {name: circuit, type: foreign}, {name: area, type: foreign}]
    dimensions: [{name: local_date, type: time, type_params: {time_granularity: day}}]
    measures: [{name: saidi_minutes, agg: sum}]
metrics:
  - {name: saidi, label: SAIDI, type: simple, type_params: {measure: saidi_minutes}}
"""


def write_host(folder, settings, files, **output):
    output |= {"type": "duckdb", "path": "host.duckdb"}
    files |= {
        "dbt_project.yml": yaml.safe_dump({"name": "host", "profile": "host", "vars": {"gridres": settings}}),
        "profiles.yml": yaml.safe_dump({"host": {"target": "dev", "outputs": {"dev": output}}}),
    }
    for name in ("models", "dbt_packages"):
        (folder / name).mkdir()
    (folder / "dbt_packages/grid_resilience").symlink_to(PROJECT_DIR)
    for name, text in files.items():
        (folder / name).write_text(text)


def recipe(key):
    (block,) = [text for text in blocks(PROJECT_DIR / "docs/dbt.md", "yaml").values() if text.startswith(key)]
    return block


@pytest.fixture(scope="module")
def host(server_url, tmp_path_factory):
    """dbt lands the source, and the compiled models go on from there."""
    folder, outages = tmp_path_factory.mktemp("host"), sound_outages()
    outages["customers"] = outages.customers.astype("Int64").mask(outages.id == "N5")
    outages.loc[7, "restore"] += pd.Timedelta(days=60)
    outages.loc[7, "customers"] = 60_000
    outages.to_csv(folder / "outages.csv", index=False)
    with psycopg.connect(f"{server_url}/postgres") as server:
        server.execute("""create table outage_log (
            id text, start timestamptz, restore timestamptz, customers integer, cause text, latitude numeric,
            longitude float8
        )""")
        with server.cursor().copy("copy outage_log from stdin (format csv, header)") as copy:
            copy.write((folder / "outages.csv").read_bytes())
    settings = {"outages_relation": RELATION, "metrics": True, "time_spine": True}
    write_host(folder, settings, {"models/oms.yml": recipe("sources:")}, **yaml.safe_load(recipe("plugins:")))
    url = server_url.replace("postgresql", "postgresql+psycopg") + "/postgres"
    selected = ("--select", "lnd_gridres__relation", "gridres_time_spine")
    dbt("run", *selected, "--no-send-anonymous-usage-stats", cwd=folder, DBT_ENV_SECRET_OMS_URL=url)
    graph = Graph(database=folder / "host.duckdb", outages_relation=RELATION, **SETTINGS)
    graph.built["lnd_gridres__relation"] = "gridres_landing.lnd_gridres__relation"
    return folder, graph


def test_postgresql_gives_the_marts_that_its_csv_gives(host):
    folder, graph = host
    from_file = Graph(outages=folder / "outages.csv", **SETTINGS)
    for mart in ("outages", "events", "major_events", "reliability", "gridres_bi__interruptions"):
        ours, theirs = (
            each.ref(mart).select("columns(lambda name: name not like 'source_%')").order("all").df()
            for each in (graph, from_file)
        )
        assert len(ours)
        pd.testing.assert_frame_equal(
            ours.drop(columns="note", errors="ignore"), theirs.drop(columns="note", errors="ignore")
        )
    assert PASSWORD not in (folder / "logs/dbt.log").read_text("utf-8")


def test_the_checks_cite_a_row_by_its_id(host):
    messages = " ".join(host[1].frame("int_gridres__checks").message)
    assert f"{RELATION}, id N7 (" in messages
    assert f"{RELATION}, line" not in messages


def test_a_relations_digest_follows_its_rows_but_not_their_order(host):
    landed = host[1].ref("lnd_gridres__relation")

    def digest(rows):
        graph = Graph(outages_relation=RELATION).given("lnd_gridres__relation", rows.to_arrow_table())
        [(kind, name, sha256)] = graph.ref("run_inputs").select("kind, file, sha256").fetchall()
        assert (kind, name, len(sha256)) == ("outages_relation", RELATION, 64)
        return sha256

    changed = landed.select("* replace (struct_update(outages_relation, cause := 'Tree') as outages_relation)")
    assert digest(landed) == digest(landed.order("row_index desc")) != digest(changed)


def test_metricflow_gives_the_indices_of_each_month(host):
    from metricflow.engine.metricflow_engine import MetricFlowEngine, MetricFlowQueryRequest
    from metricflow.protocols.sql_client import SqlEngine
    from metricflow.sql.render.duckdb_renderer import DuckDbSqlPlanRenderer
    from metricflow_semantics.model.dbt_manifest_parser import parse_manifest_from_dbt_generated_manifest
    from metricflow_semantics.model.semantic_manifest_lookup import SemanticManifestLookup

    folder, graph = host
    graph.build("gridres_bi__interruptions")
    manifest = parse_manifest_from_dbt_generated_manifest((folder / "target/semantic_manifest.json").read_text("utf-8"))
    client = SimpleNamespace(sql_engine_type=SqlEngine.DUCKDB, sql_plan_renderer=DuckDbSqlPlanRenderer())
    engine = MetricFlowEngine(SemanticManifestLookup(manifest), client)

    def ask(metrics, by):
        request = MetricFlowQueryRequest.create(metric_names=metrics, group_by_names=[by], order_by_names=[by])
        return graph.connection.sql(engine.explain(request).sql_statement.sql).df()[metrics].to_numpy(float)

    months = graph.frame("monthly_reliability").query("area == 'all' and year == 2021").sort_values("month")
    assert months.major_event_days.sum() > 0
    for ending, includes in (("", True), ("_without_med", False)):
        found = ask([f"gridres_{name}{ending}" for name in ("saidi", "saifi", "caidi")], "metric_time__month")
        filed = months[months.includes_major_event_days == includes][["saidi_minutes", "saifi", "caidi_minutes"]]
        np.testing.assert_allclose(found[-12:], filed.to_numpy(float))
    causes = graph.ref("reliability_by_cause").filter("area = 'all' and includes_major_event_days").df()
    np.testing.assert_allclose(
        ask(["gridres_saidi"], "gridres_outage__gridres_cause")[:, 0], causes.groupby("cause").saidi_minutes.sum()
    )


def test_a_host_keeps_its_own_time_spine_and_saidi(tmp_path):
    files = {"models/days.sql": "select current_date as day", "models/own.yml": OWN_METRICS}
    write_host(tmp_path, {"outages": "outages.csv", "metrics": True}, files)
    dbt("parse", "--no-send-anonymous-usage-stats", cwd=tmp_path)
    manifest = json.loads((tmp_path / "target/semantic_manifest.json").read_text("utf-8"))
    assert {metric["name"] for metric in manifest["metrics"]} > {"saidi", "gridres_saidi"}
    assert [spine["node_relation"]["alias"] for spine in manifest["project_configuration"]["time_spines"]] == ["days"]
