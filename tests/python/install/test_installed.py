"""The distribution, installed outside the checkout. It shares this environment's dependencies, to stay quick."""

import sys

import duckdb
import pytest

from support.graph import MARTS
from support.installing import commit_checkout, run

PIP = (sys.executable, "-m", "pip")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir")


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    return commit_checkout(tmp_path_factory.mktemp("repository"))


def wheel(repository, folder):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, repository, cwd=folder)
    return next(folder.glob("*.whl"))


def git_url(repository, _folder):
    return f"git+{repository.as_uri()}"


def stamps(folder):
    """A folder's own time shows a file that was made and removed again."""
    return {path: (path.stat().st_size, path.stat().st_mtime_ns) for path in folder.rglob("*")}


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_it_runs_from_any_folder_and_writes_nothing_into_itself(repository, tmp_path, origin):
    site, desk = tmp_path / "site packages", tmp_path / "an analyst's desk"
    desk.mkdir()
    run(*PIP, "install", *OFFLINE, "--target", site, origin(repository, tmp_path), cwd=tmp_path)
    before = stamps(site)

    found = run(
        sys.executable, "-c", "import grid_resilience.project as p; print(p.PROJECT_DIR)", cwd=desk, PYTHONPATH=site
    )
    assert found.startswith(str(site))
    options = {"cwd": desk, "PYTHONPATH": site, "XDG_CACHE_HOME": tmp_path / "cache"}
    run(site / "bin/gridres", "demo", "--out", "demo", "--size", 1000, **options)
    run(site / "bin/gridres", "run", "--config", "demo/gridres.yml", "--out", "out", "--repeats", 20, **options)

    assert stamps(site) == before
    assert sorted(path.name for path in desk.iterdir()) == ["demo", "out"]
    assert "synthetic" in (desk / "out/report.html").read_text("utf-8").lower()
    with duckdb.connect(str(desk / "out/warehouse.duckdb"), read_only=True) as connection:
        tables = connection.execute(
            "select table_name from duckdb_tables() where schema_name = 'resilience'"
        ).fetchall()
        assert {name for (name,) in tables} >= set(MARTS)
        assert connection.execute("select count(change_percent) from resilience.scenario_benefits").fetchall()[0][0]
