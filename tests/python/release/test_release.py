"""What users stored with an earlier release opens, and what the last one's manual shows stands.

A release is taken from git's history, and runs in processes of its own. A result that is corrected on purpose is
listed, with its reason, in CORRECTIONS of support/release.py.
"""

import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from grid_resilience import notebook
from grid_resilience.app.cli.main import main
from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.report import write_report
from support import compiled
from support.release import FIRST_RELEASE, RELEASE, differences

SURFACE = Path(__file__).with_name("surface.py")
ONLY_THE_LAST = pytest.mark.parametrize("release", [RELEASE], indirect=True)
TRIMMING = {"name": "trimming", "harden_percent": 40, "where": {"cause": ["Tree"]}}
# Each is in CHANGELOG.md, with the way back.
CHANGED_DEFAULTS = ["rate_fit", "repeats", "rounding", "scenarios", "stop_on_failed_checks"]
USERS_OBJECTS = """
    create table resilience.my_budget as select 'North' as area, 1.5 as millions;
    create table gridres_staging.stg_gridres__outages_copy as select 7 as kept;
    create view main.my_outages as select count(*) from resilience.outages;
"""


def python(tree, folder, *words):
    """The output of Python with this tree's package."""
    environment = os.environ | {"PYTHONPATH": str(tree / "python_udfs")}
    done = subprocess.run([sys.executable, *words], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def query(warehouse, sql):
    with duckdb.connect(str(warehouse)) as connection:
        return connection.execute(sql).fetchall()


def relations(warehouse):
    return {name for (name,) in query(warehouse, "select table_schema||'.'||table_name from information_schema.tables")}


@pytest.fixture(scope="module", params=[RELEASE, FIRST_RELEASE])
def release(request):
    return request.param


@pytest.fixture(scope="module")
def released(release, tmp_path_factory):
    """The source of a release."""
    archive = shutil.which("git") and subprocess.run(["git", "archive", release], cwd=PROJECT_DIR, capture_output=True)
    if not archive or archive.returncode:
        pytest.skip(f"git's history here lacks the release {release}; `git fetch --unshallow` brings it")
    tree = tmp_path_factory.mktemp("released")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(tree)
    assert str(tree) in python(tree, tree, "-c", "import grid_resilience; print(grid_resilience.__file__)")
    return tree


@pytest.fixture(scope="module")
def stored(released, tmp_path_factory):
    """A folder in which the release wrote a synthetic utility to demo/ and its warehouse to out/."""
    folder = tmp_path_factory.mktemp("stored")
    gridres = ("-m", "grid_resilience")
    python(released, folder, *gridres, "demo", "--out", "demo", "--size", "4000", "--years", "3")
    with (folder / "demo" / "gridres.yml").open("a") as settings:
        settings.write("repeats: 50\n")
    python(released, folder, *gridres, "run", "--config", "demo/gridres.yml", "--no-report")
    return folder


@pytest.fixture
def old(stored, tmp_path):
    """A copy of the released warehouse, which the test must leave as it is."""
    warehouse = Path(shutil.copy(stored / "out" / "warehouse.duckdb", tmp_path))
    before = hashlib.sha256(warehouse.read_bytes()).digest()
    yield warehouse
    assert hashlib.sha256(warehouse.read_bytes()).digest() == before


@pytest.fixture(scope="module")
def rebuilt(stored):
    """The released warehouse with a user's objects, after today's run from its settings file, by its method."""
    warehouse = shutil.copytree(stored / "out", stored / "rebuilt") / "warehouse.duckdb"
    query(warehouse, USERS_OBJECTS)
    python(
        PROJECT_DIR,
        stored,
        "-m",
        "grid_resilience",
        "run",
        "--config",
        "demo/gridres.yml",
        "--method",
        "study",
        "--out",
        "rebuilt",
        "--no-report",
    )
    return warehouse


@ONLY_THE_LAST
def test_every_released_column_has_its_type_and_values(old, rebuilt):
    assert differences(old, rebuilt) == []


def test_the_users_objects_are_whole(stored, rebuilt):
    assert query(rebuilt, "from resilience.my_budget") == [("North", 1.5)]
    assert query(rebuilt, "from gridres_staging.stg_gridres__outages_copy") == [(7,)]
    assert query(rebuilt, "from my_outages") == [(4000,)]


def test_retired_working_tables_are_dropped(stored, rebuilt):
    todays = {model["table"] for model in compiled.models().values() if not model["is_ephemeral"]}
    retired = {name for name in relations(stored / "out" / "warehouse.duckdb") - todays if "gridres__" in name}
    assert retired
    assert not retired & relations(rebuilt)


def test_a_notebook_reruns_the_old_warehouse_as_it_does_the_new(old, rebuilt):
    results = notebook.rerun(old, TRIMMING)
    assert len(results.scenario_benefits) > 0
    for from_old, from_new in zip(results, notebook.rerun(rebuilt, TRIMMING), strict=True):
        pd.testing.assert_frame_equal(from_old, from_new, rtol=1e-9)


def test_the_old_warehouse_is_exported(old):
    assert main(["export", "--out", str(old.parent)]) == 0
    marts = {name.removeprefix("resilience.") for name in relations(old) if name.startswith("resilience.")}
    assert {path.stem for path in (old.parent / "export").iterdir()} == marts
    assert len(pd.read_parquet(old.parent / "export" / "outages.parquet")) == 4000


@ONLY_THE_LAST
def test_the_old_warehouse_gives_a_report(old, tmp_path):
    write_report(old, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "4,000" in page
    assert "trimming" in page


def test_an_extract_is_checked_against_the_old_warehouse(stored, old, tmp_path, monkeypatch):
    monkeypatch.chdir(stored / "demo")
    assert main(["check", "outages.csv", "--against", str(old), "--out", str(tmp_path)]) == 0
    findings = json.loads((tmp_path / "quality" / "result.json").read_text())["findings"]
    counts = {each["check_name"]: (each["rows_affected"], each["rows_checked"]) for each in findings}
    assert counts["changed_records"] == counts["vanished_records"] == (0, 4000)
    assert counts["drift_columns"][0] == 0


def breaks(old, new, place):
    """All that was there is there still. Anything may be added or made optional, but nothing newly required."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        if old != new and not (place.endswith("required") and old):
            yield f"{place} was {old!r} and is {new!r}"
        return
    for key in old:
        yield from breaks(old[key], new[key], f"{place} / {key}") if key in new else [f"{place} / {key} is gone"]
    commands = {key.split()[0] for key in old}
    for key in new.keys() - old.keys():
        is_new_command = place.endswith("flags") and key.split()[0] not in commands
        if isinstance(new[key], dict) and new[key].get("required") and not is_new_command:
            yield f"{place} / {key} is new and required"


@ONLY_THE_LAST
def test_released_commands_flags_settings_seeds_and_python_names_stand(released, tmp_path):
    (tmp_path / "old.json").write_text(python(released, tmp_path, SURFACE))
    old = json.loads((tmp_path / "old.json").read_text())
    assert "run --no-report" in old["flags"]
    for name in CHANGED_DEFAULTS:
        del old["settings"]["Settings"][name]["default"]
    assert "scenarios" in old["python"]["grid_resilience.notebook:rerun"]["parameters"]
    found = "\n".join(breaks(old, json.loads(python(PROJECT_DIR, tmp_path, SURFACE)), RELEASE))
    assert not found, found
