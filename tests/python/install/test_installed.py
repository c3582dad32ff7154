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


def install(origin, site):
    run(*PIP, "install", *OFFLINE, "--target", site, origin, cwd=site.parent)
    return site


@pytest.fixture(scope="module")
def site(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, repository, cwd=folder)
    return install(next(folder.glob("*.whl")), folder / "site packages")


def sources(site):
    files = (path for path in (site / "grid_resilience").rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(site): path.read_bytes() for path in files}


def stamps(folder):
    """A folder's own time shows a file that was made and removed again."""
    return {path: (path.stat().st_size, path.stat().st_mtime_ns) for path in folder.rglob("*")}


def test_a_git_url_installs_what_the_wheel_does(repository, site, tmp_path):
    assert sources(install(f"git+{repository.as_uri()}", tmp_path / "site")) == sources(site)


def test_it_runs_from_any_folder_and_writes_nothing_into_itself(site, tmp_path):
    desk = tmp_path / "an analyst's desk"
    desk.mkdir()
    before = stamps(site)

    found = run(
        sys.executable, "-c", "import grid_resilience.app.project as p; print(p.PROJECT_DIR)", cwd=desk, PYTHONPATH=site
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
            "select table_name from information_schema.tables where table_schema = 'resilience'"
        ).fetchall()
        assert {name for (name,) in tables} >= set(MARTS)
        assert connection.execute("select count(change_percent) from resilience.scenario_benefits").fetchall()[0][0]
