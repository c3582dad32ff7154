import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.errors import GridresError
from grid_resilience.settings.load import load_settings, validate
from support.graph import Graph

hypothesis_settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")

# These run whole builds. They go first, so that no worker is left alone with one at the end.
SLOWEST = ("test_host_project", "test_release", "test_manual", "test_same_results", "test_run", "test_host")


def pytest_configure():
    """As `gridres` does for itself. The workers and their processes inherit the variable."""
    gc.set_threshold(100_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem not in SLOWEST)


@pytest.fixture(scope="session")
def real_data():
    """The folder of real public files."""
    folder = Path(os.environ.get("GRIDRES_TEST_DATA", PROJECT_DIR.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"the real public files are not in {folder}; GRIDRES_TEST_DATA names another folder")
    return folder


@pytest.fixture(scope="session")
def bchydro_settings(real_data):
    """The keys of benchmarks/bchydro.yml, to vary: Graph(**bchydro_settings | {"area_by": "none"})."""
    example = load_settings(PROJECT_DIR / "benchmarks" / "bchydro.yml").model_dump(exclude_unset=True)
    return example | {"outages": str(real_data / "bchydro/outages.csv.gz"), "weather": str(real_data / "bchydro/wind")}


@pytest.fixture(scope="session")
def bchydro(bchydro_settings):
    """The real utility's warehouse. Tests share it, and must not change it."""
    return Graph(validate(bchydro_settings, Path.cwd(), "test"))


@pytest.fixture(scope="session")
def synthetic_folder(tmp_path_factory):
    """The synthetic utility's files, with gridres.yml and truth.json."""
    from grid_resilience.synthetic import write_utility

    return write_utility(tmp_path_factory.mktemp("synthetic")).parent


@pytest.fixture(scope="session")
def synthetic(synthetic_folder):
    """The synthetic utility's warehouse. Tests share it, and must not change it."""
    return Graph(load_settings(synthetic_folder / "gridres.yml"))


@pytest.fixture(scope="session")
def demo_run(tmp_path_factory):
    """A folder in which the README's commands were run, once for all workers. stdout.txt holds the summary."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "demo_run"
    with FileLock(f"{folder}.lock"):
        if not (folder / "stdout.txt").exists():
            folder.mkdir(exist_ok=True)
            for words in ("demo --out demo", "run --config demo/gridres.yml --out out"):
                command = [sys.executable, "-m", "grid_resilience", *words.split()]
                done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
                assert done.returncode == 0, done.stderr
            (folder / "stdout.txt").write_text(done.stdout)
    return folder


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """pytest cannot report our errors, which hide their traceback."""
    try:
        return (yield)
    except GridresError as error:
        raise AssertionError(f"{type(error).__name__}: {error}") from None


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_protocol(item):
    """dbt-duckdb leaves event loops open, whose warnings would fail a later test that allows none."""
    if any(mark.args == ("error",) for mark in item.iter_markers("filterwarnings")):
        gc.collect()
    return (yield)
