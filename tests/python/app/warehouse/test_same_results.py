"""One graph: `gridres run`, plain `dbt build` and the tests' own harness give the same tables."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.warehouse.refresh import refresh
from grid_resilience.app.warehouse.state import State
from grid_resilience.settings.load import load_settings
from support.graph import MARTS, Graph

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
    """`dbt build` with no vars, unit tests included, in a copy of the project."""
    folder = tmp_path_factory.mktemp("plain")
    for name in ("macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(PROJECT_DIR / name, folder / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(PROJECT_DIR / name, folder)
    dbt = shutil.which("dbt", path=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    done = subprocess.run([dbt, "build", "--no-use-colors"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-5000:]
    return folder, done.stdout


def test_plain_dbt_runs_the_unit_tests_without_warnings(plain_build):
    assert "gridres_event_metrics_by_hand" in plain_build[1]
    assert "WARNING" not in plain_build[1]


def test_plain_dbt_builds_the_synthetic_utility_as_the_command_does(plain_build, demo_run):
    with duckdb.connect(str(plain_build[0] / "warehouse.duckdb"), read_only=True) as plain:
        assert_same_tables(demo_run / "out/warehouse.duckdb", lambda mart: plain.sql(f"from resilience.{mart}"))


def test_the_harness_on_one_thread_builds_what_the_command_does(demo_run):
    graph = Graph(load_settings(demo_run / "demo/gridres.yml").model_copy(update={"threads": 1}))
    graph.connection.execute("set threads = 1")
    assert_same_tables(demo_run / "out/warehouse.duckdb", graph.ref)


def test_the_summary_gives_the_headlines(demo_run):
    text = (demo_run / "stdout.txt").read_text()
    for part in (
        "Synthetic data",
        "set aside",
        "major events. The worst:",
        "least squares",
        "SALEDI",
        "harden_10_percent",
        "report.html",
    ):
        assert part in text


def test_a_rerun_of_the_decisions_gives_what_a_whole_build_does(demo_run, tmp_path, capsys):
    settings = load_settings(demo_run / "demo/gridres.yml")
    changes = {"scenarios": settings.scenarios[:2], "repeats": 64, "budget": settings.budget / 2, "discount_rate": 0.03}
    settings = settings.model_copy(update=changes | {"completed_projects": None, "restoration_cost_per_outage": 900.0})
    warehouse = Path(shutil.copy(demo_run / "out/warehouse.duckdb", tmp_path))
    refresh(settings, State.of(settings), warehouse)
    assert "scenarios only" in capsys.readouterr().err
    assert_same_tables(warehouse, Graph(settings).ref)
