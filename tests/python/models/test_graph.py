"""The shape of the graph, as dbt's manifest has it."""

import json
import re
from functools import cache
from pathlib import PurePath

import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse import graph as renderer
from grid_resilience.app.warehouse.nodes import GATE, NODES, is_scratch, named_settings
from grid_resilience.app.warehouse.refresh import affected_by
from grid_resilience.app.warehouse.state import DECISION_SETTINGS
from grid_resilience.settings import Settings
from grid_resilience.settings.load import load_settings
from support.graph import Graph
from support.installing import dbt

MAY_READ = {
    "landing": {"landing"},
    "staging": {"landing", "staging"},
    "input": {"landing", "staging", "input"},
    # Behind the gate, a working table reads a result under its public name. Before it, that would be a cycle.
    "intermediate": {"input", "intermediate", "marts"},
    "marts": {"input", "intermediate", "marts"},
}


@pytest.fixture(scope="module")
def manifest(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manifest")
    dbt("parse", "--target-path", folder, "--log-path", folder, cwd=PROJECT_DIR)
    return json.loads((folder / "manifest.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def models(manifest):
    return {node["name"]: node for node in manifest["nodes"].values() if node["resource_type"] == "model"}


def parents(node):
    return [name.split(".")[-1] for name in node["depends_on"]["nodes"] if name.startswith("model.")]


def layer(node):
    return PurePath(node["path"]).parts[0]


def test_data_flows_one_way(models):
    edges = [(name, parent) for name, node in models.items() for parent in parents(node)]
    assert len(edges) > len(models)
    assert [(a, b) for a, b in edges if layer(models[b]) not in MAY_READ[layer(models[a])]] == []


def test_gridres_finds_the_edges_that_dbt_does(models):
    for name, node in models.items():
        ids = [each for each in node["depends_on"]["nodes"] if not each.startswith("source.")]
        assert renderer.parents(name) == {each.split(".")[-1] for each in ids}, name


def test_a_change_of_scenarios_or_projects_needs_no_check_and_no_discarded_table():
    affected = affected_by(set(DECISION_SETTINGS) - {name for name in DECISION_SETTINGS if "_relation" in name})
    assert {"int_gridres__reruns", "gridres__portfolio", "gridres__measured_effects", "gridres__runs"} <= affected
    assert not {GATE, "int_gridres__events"} & affected
    assert [each for node in affected for each in renderer.parents(node) - affected if is_scratch(each)] == []


def test_every_mart_but_two_descends_from_the_gate(models):
    @cache
    def is_gated(name):
        return name == GATE or any(map(is_gated, parents(models[name])))

    ungated = {name for name, node in models.items() if layer(node) == "marts" and not is_gated(name)}
    assert ungated == {"gridres__data_quality", "gridres__rejected_rows"}


def test_the_sql_inputs_and_marts_have_contracts(models):
    public = [node for node in models.values() if layer(node) in ("input", "marts") and node["language"] == "sql"]
    # keep_columns adds columns to this one.
    assert [node["name"] for node in public if not node["contract"]["enforced"]] == ["gridres__outages"]


def test_every_mart_has_a_data_test(manifest, models):
    tested = {node.get("attached_node") for node in manifest["nodes"].values()}
    assert [name for name, node in models.items() if layer(node) == "marts" and node["unique_id"] not in tested] == []


def test_the_exposure_names_the_marts_that_the_report_reads(manifest):
    source = "".join(path.read_text("utf-8") for path in PROJECT_DIR.glob("python_udfs/*/app/report/**/*.py"))
    read = {f"gridres__{name}" for name in re.findall(r"\b(?:from|join) (\w+)", source)} & NODES.keys()
    (exposure,) = manifest["exposures"].values()
    assert read - set(parents(exposure)) == set()


def test_a_model_names_the_settings_that_it_reads(models, synthetic_folder, monkeypatch):
    """A rerun goes by these names, and so does macros/hooks/built_with.sql when it refuses a partial build."""
    read, building, fields = {}, [], set(Settings.model_fields) - {"threads", "memory_limit"}

    class Watched(Graph):
        def build(self, name):
            building.append(name)
            try:
                return super().build(name)
            finally:
                building.pop()

        def render(self, sql):
            text = super().render(sql)
            read[building[-1]] = fields.intersection(re.findall(r"settings\.(\w+)", text))
            return text

    def watch(settings, name):
        if building and name in fields and not is_validating:
            read.setdefault(building[-1], set()).add(name)
        return object.__getattribute__(settings, name)

    def from_relation(relation):
        nonlocal is_validating
        is_validating = True
        try:
            return validated(relation)
        finally:
            is_validating = False

    @cache
    def named(name):
        node = models[name]
        own = fields if "all" in named_settings(name) else fields & named_settings(name)
        return own.union(*(named(each) for each in parents(node) if each != GATE and not each.endswith("settings")))

    graph = Watched(load_settings(synthetic_folder / "gridres.yml").model_copy(update={"repeats": 64}))
    validated, is_validating = Settings.from_relation, False
    monkeypatch.setattr(Settings, "from_relation", from_relation)
    monkeypatch.setattr(Settings, "__getattribute__", watch, raising=False)
    for name in models:
        graph.build(name)
    assert "c_large" in set().union(*read.values())
    unnamed = {name: read.get(name, set()) - named(name) for name in models if not name.endswith("settings")}
    assert not any(unnamed.values()), "; ".join(f"{name}: {sorted(names)}" for name, names in unnamed.items() if names)
