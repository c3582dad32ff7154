"""Whole runs of the command, in processes of their own. Each starts from one small finished run."""

import hashlib
import json
import re
import resource
import shutil
import signal
import subprocess
import sys

import duckdb
import pytest
import yaml

from grid_resilience.app.warehouse.staleness import LastRun, State, changed_decisions
from grid_resilience.settings.load import load_settings
from support.extracts import write_outages

ODD = """it's; "é" {{ 1+1 }} {% x %} 風 #1"""
SCENARIO = {"name": ODD, "harden_percent": 50, "where": {"cause": [ODD]}}


def start(folder, *words, **options):
    command = [sys.executable, "-m", "grid_resilience", "run", "--out", str(folder / f"out {ODD}"), *words]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def finish(process):
    stdout, stderr = process.communicate()
    assert "Traceback" not in stderr
    return process.returncode, stdout + stderr


def wait_for(process, text):
    assert any(text in line for line in process.stderr)


def configure(folder, **keys):
    settings = {"outages": f"{ODD}.csv", "area_by": ODD, "customers_served": 1000, "scenarios": [SCENARIO]} | keys
    (folder / "gridres.yml").write_text(yaml.safe_dump(settings, allow_unicode=True), "utf-8")


def query(folder, sql):
    with duckdb.connect(str(folder / f"out {ODD}" / "warehouse.duckdb")) as connection:
        return connection.execute(sql).fetchall()


def digests(folder):
    files = [folder / f"{ODD}.csv", *(folder / f"out {ODD}" / name for name in ("warehouse.duckdb", "report.html"))]
    return [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    rows = [
        {"start": 100 * n, "restore": 100 * n + 31 + n, "customers": n + 1, "cause": ODD, ODD: ODD} for n in range(20)
    ]
    write_outages(folder / f"{ODD}.csv", rows)
    configure(folder)
    status, text = finish(start(folder))
    assert status == 0, text
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_a_users_text_stays_text(finished):
    assert query(finished, "select distinct area, cause from resilience.outages") == [(ODD, ODD)]
    assert query(finished, "select distinct scenario, achieved_percent from resilience.scenarios") == [(ODD, 50)]


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_a_stopped_run_leaves_the_last_results(folder, sent, status):
    before = digests(folder)
    process = start(folder, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler))
    wait_for(process, "Cleaning")
    process.send_signal(sent)
    assert finish(process)[0] == status
    assert digests(folder) == before


def test_a_full_disk_leaves_the_last_results(folder):
    before = digests(folder)
    room = (folder / f"out {ODD}" / "warehouse.duckdb").stat().st_size // 2
    status, text = finish(start(folder, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))))
    assert (status, "free space" in text) == (1, True)
    assert digests(folder) == before


def test_a_disk_that_fills_during_the_build_leaves_no_results(folder):
    shutil.rmtree(folder / f"out {ODD}")
    status, text = finish(start(folder, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))))
    assert (status, "The disk filled up" in text) == (1, True)
    assert [path.name for path in (folder / f"out {ODD}").iterdir() if path.suffix not in (".lock", ".log")] == []


def test_a_failing_model_names_the_line_and_leaves_the_last_results(folder):
    (folder / "dates.csv").write_text("start,restore\n04/05/2023 14:10,04/05/2023 15:10\n")
    before = digests(folder)
    status, text = finish(start(folder, "--outages", "dates.csv", "--area-by", "none", "--timezone", "UTC"))
    assert status == 1
    assert "dates.csv, line 2" in text
    assert "date_order" in text
    assert digests(folder) == before


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--outages", "absent.csv"], 1, "absent.csv"),
        (["--repeats", "x"], 2, "repeats"),
        (["--config", "no.yml"], 2, "no.yml"),
    ],
)
def test_wrong_usage_has_a_message_and_a_status(folder, words, status, message):
    found, text = finish(start(folder, *words))
    assert (found, message in text) == (status, True)


def test_after_a_kill_two_runs_take_turns_keep_the_users_tables_and_reuse_the_events(folder):
    query(
        folder,
        "create table resilience.mine as select 7; create view sizes as select event_size from resilience.events;"
        "update resilience.outages set customers = 0",
    )
    killed = start(folder)
    wait_for(killed, "Cleaning")
    killed.kill()
    finish(killed)

    first = start(folder)
    wait_for(first, "Cleaning")
    configure(folder, scenarios=[SCENARIO | {"harden_percent": 25}])
    second = start(folder, "--no-report")
    assert finish(first)[0] == 0
    status, text = finish(second)
    assert status == 0
    assert "Waiting for another run" in text
    assert "scenarios only" in text
    assert "Cleaning" not in text
    assert query(folder, "select distinct achieved_percent from resilience.scenarios") == [(25,)]
    assert query(folder, "select min(mine), count(*) from resilience.mine as m (mine), sizes") == [(7, 20)]
    assert query(folder, "select sum(customers) from resilience.outages") == [(210,)], "an edited mart is restored"
    assert not list(folder.glob("out*/.gridres-draft"))


def test_a_run_with_nothing_changed_writes_nothing_until_a_result_or_an_input_is_touched(finished):
    before = digests(finished)
    status, text = finish(start(finished))
    assert (status, "Kept " in text, "SAIDI" in text, digests(finished)) == (0, True, True, before)
    out, settings = finished / f"out {ODD}", load_settings(finished / "gridres.yml")
    last = LastRun.read(out)
    assert changed_decisions(State.of(settings.model_copy(update={"budget": 5.0})), last) == {"budget"}
    assert changed_decisions(State.of(settings.model_copy(update={"event_link_hours": 5.0})), last) is None
    (finished / f"{ODD}.csv").touch()
    assert changed_decisions(State.of(settings), last) is None
    (out / "report.html").touch()
    assert LastRun.read(out) is None


def test_a_failed_check_stops_the_run_at_the_gate_and_leaves_the_last_results(folder):
    before = digests(folder)
    configure(folder, customers_served=5)
    status, text = finish(start(folder))
    assert status == 1
    assert "FAIL customers_over_served: 15 outages" in text
    assert "allow_failed_checks: [customers_over_served]" in text
    started = set(re.findall(r"START \w+ \w+ model (\S+)", (folder / f"out {ODD}" / "dbt.log").read_text()))
    assert "gridres_intermediate.int_gridres__gate" in started
    assert not started & {f"resilience.{name}" for name in ("risk", "reliability", "scenarios", "zones", "tail_tests")}
    assert json.loads((folder / f"out {ODD}" / "quality" / "result.json").read_text())["success"] is False
    assert digests(folder) == before
