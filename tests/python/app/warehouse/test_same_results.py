"""One graph: `gridres run`, plain `dbt build` and the tests' own harness give the same tables."""

import shutil
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.build import SETTINGS_MODELS, run_models
from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.app.warehouse.staleness import affected_by
from grid_resilience.settings.load import load_settings
from support.graph import MARTS, Graph
from support.installing import dbt

# DuckDB is confused by a file that has the name of a schema.
FILE = "resilience.duckdb"
RESULTS = [mart for mart in MARTS if mart not in ("runs", "run_inputs")]


def assert_same_tables(warehouse, read_other):
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        for mart in RESULTS:
            ours, theirs = (
                relation.order("all").df() for relation in (connection.sql(f"from resilience.{mart}"), read_other(mart))
            )
            pd.testing.assert_frame_equal(ours, theirs, rtol=1e-9, atol=1e-12, obj=mart)


@pytest.fixture(scope="module")
def plain_build(tmp_path_factory):
    """`dbt build` of the synthetic utility, unit tests included, in a copy of the project."""
    folder = tmp_path_factory.mktemp("plain")
    for name in ("macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(PROJECT_DIR / name, folder / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(PROJECT_DIR / name, folder)
    return folder, dbt("build", "--vars", "{gridres: demo}", cwd=folder, GRIDRES_WAREHOUSE=FILE)


def test_plain_dbt_runs_the_unit_tests_without_warnings(plain_build):
    assert "gridres_event_metrics_by_hand" in plain_build[1]
    assert "WARN=0 ERROR=0" in plain_build[1]
    assert "deprecat" not in plain_build[1].lower()


def test_with_no_settings_it_builds_nothing(plain_build):
    folder, _ = plain_build
    with duckdb.connect(str(folder / FILE), read_only=True) as connection:
        before = connection.execute("from resilience.resilience.runs").fetchall()
    said = dbt("run", "--vars", "{gridres: null, outages: a.csv}", cwd=folder, status=2, GRIDRES_WAREHOUSE=FILE)
    assert "There are no settings, so nothing was built" in said
    with open_warehouse(folder / FILE) as connection:
        assert connection.execute("from runs").fetchall() == before


def test_plain_dbt_builds_the_synthetic_utility_as_the_command_does(plain_build, demo_run):
    with open_warehouse(plain_build[0] / FILE) as plain:
        assert_same_tables(demo_run / "out/warehouse.duckdb", plain.table)


def test_the_summary_gives_the_headlines_on_one_screen(demo_run):
    text = (demo_run / "stdout.txt").read_text()
    for part in (
        "Synthetic data",
        "set aside",
        "storms. The worst:",
        "customers out at once comes",
        "With the plan built, that bad year has",
        "stronger_poles_5",
        "WARN restore_times: 8 of",
        "report.html",
    ):
        assert part in " ".join(text.split())
    lines = text.splitlines()
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 100


def test_a_rerun_of_the_decisions_gives_what_the_harness_does_on_one_thread(demo_run, tmp_path):
    settings = load_settings(demo_run / "demo/gridres.yml")
    changes = {"scenarios": settings.scenarios[:2], "repeats": 64, "discount_rate": 0.03, "completed_projects": None}
    changes |= {"budget": 2e6, "restoration_cost_per_outage": 900.0}
    settings = settings.model_copy(update=changes)
    warehouse = Path(shutil.copy(demo_run / "out/warehouse.duckdb", tmp_path))
    run_models(settings, warehouse, [SETTINGS_MODELS, *affected_by(set(changes))])
    graph = Graph(settings.model_copy(update={"threads": 1}))
    graph.connection.execute("set threads = 1")
    assert_same_tables(warehouse, graph.ref)
