"""The shape of the graph, as dbt's manifest has it."""

import re
from functools import cache
from pathlib import PurePath

import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse import build
from grid_resilience.app.warehouse.staleness import DECISION_SETTINGS
from grid_resilience.settings import Settings
from grid_resilience.settings.load import load_settings
from support import compiled
from support.graph import GATE, MODEL_FILES, Graph

PACKAGE = PROJECT_DIR / "python_udfs" / "grid_resilience"
MAY_READ = {
    "landing": {"landing"},
    "staging": {"landing", "staging"},
    "input": {"landing", "staging", "input"},
    # Behind the gate, a working table reads a result under its public name. Before it, that would be a cycle.
    "intermediate": {"input", "intermediate", "marts"},
    "marts": {"input", "intermediate", "marts"},
}


@pytest.fixture(scope="module")
def manifest():
    parsed = build.manifest()
    return {
        kind: {name: node.to_dict(omit_none=False) for name, node in getattr(parsed, kind).items()}
        for kind in ("nodes", "exposures")
    }


@pytest.fixture(scope="module")
def models(manifest):
    return {node["name"]: node for node in manifest["nodes"].values() if node["resource_type"] == "model"}


def parents(node):
    return [name.split(".")[-1] for name in node["depends_on"]["nodes"] if name.startswith("model.")]


def layer(node):
    return PurePath(node["path"]).parts[0]


def test_data_flows_one_way(models):
    edges = [(name, parent) for name, node in models.items() for parent in parents(node)]
    edges = [edge for edge in edges if edge[1] != "inp_gridres__settings"]
    assert len(edges) > len(models)
    assert [(a, b) for a, b in edges if layer(models[b]) not in MAY_READ[layer(models[a])]] == []


def declared(name, models):
    """The settings that a model and its ancestors declare. No value passes through the gate."""

    @cache
    def of(each):
        own = set(models[each]["config"]["meta"].get("settings", []))
        return own.union(*(of(parent) for parent in parents(models[each]) if parent != GATE))

    return of(name)


def test_a_change_of_scenarios_or_projects_leaves_the_events(models):
    decisions = {name for name in DECISION_SETTINGS if "_relation" not in name}
    assert declared("gridres__portfolio", models) & decisions
    assert not declared("gridres__events", models) & decisions


def test_no_model_has_dbts_slower_table(models):
    """dbt gives it to a Python model that does not name ours itself."""
    assert [name for name, node in models.items() if node["config"]["materialized"] in ("table", "view")] == []


def test_only_settings_are_declared(models):
    names = {name for node in models.values() for name in node["config"]["meta"].get("settings", [])}
    assert names - set(Settings.model_fields) == {"all"}


def test_what_the_models_import_knows_nothing_of_the_commands():
    folders = ("settings", "readers", "synthetic", "analysis", "quality")
    sources = [path for folder in folders for path in (PACKAGE / folder).rglob("*.py")] + list(MODEL_FILES.values())
    assert [
        path.name for path in sources if re.search(r"(from|import) grid_resilience\.app", path.read_text("utf-8"))
    ] == []


def test_only_the_report_imports_jinja():
    users = [path for path in PACKAGE.rglob("*.py") if re.search(r"(from|import) jinja2", path.read_text("utf-8"))]
    assert {path.parent.name for path in users} == {"report"}


@pytest.mark.parametrize("name", [name for name, path in MODEL_FILES.items() if path.suffix == ".py"])
def test_dbt_finds_every_ref_of_a_python_model(name, models):
    """dbt reads the source for refs, and misses one that lies deep in an expression."""
    named = re.findall(r'dbt\.ref\("(\w+)"\)', MODEL_FILES[name].read_text("utf-8"))
    assert set(named) == set(parents(models[name]))


def test_every_mart_but_those_of_the_checks_descends_from_the_gate(models):
    @cache
    def is_gated(name):
        return name == GATE or any(map(is_gated, parents(models[name])))

    ungated = {name for name, node in models.items() if layer(node) == "marts" and not is_gated(name)}
    assert ungated == {"gridres__data_quality", "gridres__extract_checks", "gridres__rejected_rows"}


def test_the_sql_inputs_and_marts_have_contracts(models):
    public = [node for node in models.values() if layer(node) in ("input", "marts") and node["language"] == "sql"]
    # keep_columns adds columns to these.
    unenforced = {node["name"] for node in public if not node["contract"]["enforced"]}
    assert unenforced == {"gridres__outages", "gridres_bi__kept_columns"}


def test_every_mart_has_a_data_test(manifest, models):
    tested = {node.get("attached_node") for node in manifest["nodes"].values()}
    assert [name for name, node in models.items() if layer(node) == "marts" and node["unique_id"] not in tested] == []


def test_the_exposure_names_the_marts_that_the_report_reads(manifest):
    source = "".join(path.read_text("utf-8") for path in PROJECT_DIR.glob("python_udfs/*/app/report/**/*.py"))
    read = {f"gridres__{name}" for name in re.findall(r"\b(?:from|join) (\w+)", source)} & MODEL_FILES.keys()
    (exposure,) = manifest["exposures"].values()
    assert read - set(parents(exposure)) == set()


def test_a_model_declares_the_settings_that_it_reads(models, synthetic_folder, monkeypatch):
    """A rerun goes by these names, and so does macros/hooks/mixed_settings.sql when it refuses a partial build."""
    read, building, fields = {}, [], set(Settings.model_fields) - {"threads", "memory_limit", "method"}

    class Watched(Graph):
        def build(self, name):
            building.append(name)
            try:
                return super().build(name)
            finally:
                building.pop()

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

    graph = Watched(load_settings(synthetic_folder / "gridres.yml").model_copy(update={"repeats": 64}))
    validated, is_validating = Settings.from_relation, False
    monkeypatch.setattr(Settings, "from_relation", from_relation)
    monkeypatch.setattr(Settings, "__getattribute__", watch, raising=False)
    for name in models:
        graph.build(name)
    for name, model in compiled.models().items():
        if model["language"] == "sql":
            read[name] = fields.intersection(re.findall(r"settings\.(\w+)", model["code"]))
    assert "c_large" in set().union(*read.values())
    known = {name: declared(name, models) for name in models if not name.endswith("settings")}
    unnamed = {name: read.get(name, set()) - names for name, names in known.items() if "all" not in names}
    assert not any(unnamed.values()), "; ".join(f"{name}: {sorted(names)}" for name, names in unnamed.items() if names)
