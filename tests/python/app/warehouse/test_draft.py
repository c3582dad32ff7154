import errno
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pytest

from grid_resilience.app.warehouse.draft import open_draft
from grid_resilience.errors import GridresError, InputError


def run(out, value, meanwhile=lambda: None):
    """A stand-in for a build, which writes one value."""
    with open_draft(out) as draft:
        with duckdb.connect(str(draft.warehouse)) as connection:
            connection.execute("create or replace table result as select ? as value", [value])
        draft.report.write_text(value)
        meanwhile()
        return draft.publish()


def query(path, sql):
    with duckdb.connect(str(path)) as connection:
        return connection.execute(sql).fetchall()


@contextmanager
def tool(path, read_only, sql="select 1"):
    """Another process that holds the warehouse open. Yields it, and a function that asks it for the value."""
    script = (
        "import duckdb, sys; c = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == 'True'); c.execute(sys.argv[3])\n"
        "for _ in sys.stdin: print(c.execute('from result').fetchall()[0][0], flush=True)"
    )
    command = [sys.executable, "-c", script, str(path), str(read_only), sql]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask():
            print(file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        ask()
        yield process, ask


@pytest.fixture
def last(tmp_path):
    run(tmp_path, "old")
    return tmp_path / "warehouse.duckdb"


@pytest.mark.parametrize("read_only", [True, False])
def test_a_tool_that_holds_the_warehouse_keeps_the_old_tables(last, read_only):
    with tool(last, read_only) as (_, ask):
        assert run(last.parent, "new") == ([last, last.with_name("report.html")], [])
        assert ask() == "old"
    assert query(last, "from result") == [("new",)]


def test_a_tool_that_is_writing_loses_nothing(last):
    with tool(last, False, "create table mine as select 7"):
        files, (warning,) = run(last.parent, "new")
    assert files[0].name == "warehouse_new.duckdb"
    assert str(files[0]) in warning
    assert query(files[0], "from result, mine") == [("new", 7)]
    assert query(last, "from result, mine") == [("old", 7)]


def test_a_table_added_during_the_run_is_not_lost(last):
    files, _ = run(last.parent, "new", lambda: query(last, "create table mine as select 7"))
    assert query(last, "from mine") == [(7,)]
    assert query(files[0], "from result") == [("new",)]


def test_a_table_that_a_killed_tool_left_in_its_log_survives(last):
    with tool(last, False, "create table mine as select 7") as (process, _):
        process.kill()
    assert run(last.parent, "new")[1] == []
    assert query(last, "from result, mine") == [("new", 7)]


def test_where_an_open_file_cannot_be_replaced_the_new_one_is_kept(last, monkeypatch):
    def replace(source, target, replace=Path.replace):
        if target == last:
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    files, (warning,) = run(last.parent, "new")
    assert "in use" in warning
    assert (query(last, "from result"), query(files[0], "from result")) == ([("old",)], [("new",)])


def test_a_warehouse_from_a_newer_release_is_refused_and_left_alone(last):
    query(last, "create schema resilience; create table resilience.runs as select 2 as format_version")
    with pytest.raises(InputError, match="format version 2, from a newer release"):
        run(last.parent, "new")
    assert query(last, "from result") == [("old",)]


def test_a_file_that_is_no_database_is_refused_and_left_alone(last):
    last.write_text("notes")
    with pytest.raises(InputError, match="cannot be opened as a DuckDB file"):
        run(last.parent, "new")
    assert last.read_text() == "notes"


def test_where_an_open_file_cannot_be_copied_its_tables_are(last, monkeypatch):
    query(last, "create table mine as select 7; create view seen as from mine; create macro twice(x) as 2 * x")

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(shutil, "copyfile", refuse)
    with tool(last, read_only=True):
        run(last.parent, "new")
    assert query(last, "select twice(4), * from result, seen") == [(8, "new", 7)]


@pytest.mark.parametrize("name", ["a#b", "a?b"])
def test_a_folder_whose_name_looks_like_a_url(tmp_path, name):
    run(tmp_path / name, "old")
    files, warnings = run(tmp_path / name, "new")
    assert (query(files[0], "from result"), warnings) == ([("new",)], [])
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_disk_that_fails_only_at_the_sync_publishes_nothing(last, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(GridresError, match="The disk filled up"):
        run(last.parent, "new")
    assert (query(last, "from result"), last.with_name("report.html").read_text()) == ([("old",)], "old")


def test_a_damaged_table_of_the_users_is_reported_and_left_alone(last):
    query(last, "create table mine as select hash(range) from range(300000)")
    damaged = bytearray(last.read_bytes())
    damaged[len(damaged) * 2 // 3] ^= 0xFF
    last.write_bytes(damaged)
    with pytest.raises(InputError, match=r"warehouse\.duckdb: the warehouse is damaged"):
        run(last.parent, "new")
    assert last.read_bytes() == damaged


# A build of many small tables: its log is small, and the checkpoint that gives each its own block is large.
UNDER_LIMITS = """
import resource, shutil, sys
from pathlib import Path
import duckdb
from grid_resilience.errors import GridresError
from grid_resilience.app.warehouse.draft import open_draft

first = Path(sys.argv[1])
for kilobytes in (1, 100, 600, 900, 1200, 1600, 2000, 2400, 3000, 4000, 5000, 6500, 8000, 30000):
    out = shutil.copytree(first, first.with_name(str(kilobytes)))
    resource.setrlimit(resource.RLIMIT_FSIZE, (1024 * kilobytes, resource.RLIM_INFINITY))
    try:
        with open_draft(out) as draft:
            stage = "build"
            with duckdb.connect(str(draft.warehouse)) as connection:
                connection.execute("create or replace table result as select 'new'")
                for number in range(12):
                    connection.execute(f"create table t{number} as select hash(range) from range(15000)")
            stage = "report"
            draft.report.write_bytes(b"new".ljust(1_900_000))
            stage = "checkpoint"
            draft.publish()
            stage = "done"
    except GridresError as error:
        assert "The disk filled up" in str(error), error
    resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
    print(kilobytes, globals().pop("stage", "draft"))
"""


def test_a_write_that_fails_at_any_stage_leaves_the_last_results(tmp_path):
    run(tmp_path / "first", "old")
    query(tmp_path / "first/warehouse.duckdb", "create table mine as select 7")
    done = subprocess.run([sys.executable, "-c", UNDER_LIMITS, tmp_path / "first"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    stages = dict(line.split() for line in done.stdout.splitlines())
    assert set(stages.values()) == {"draft", "build", "report", "checkpoint", "done"}, stages
    for kilobytes, stage in stages.items():
        out, expected = tmp_path / kilobytes, "new" if stage == "done" else "old"
        assert {path.name for path in out.iterdir()} - {".gridres.lock"} == {"warehouse.duckdb", "report.html"}
        assert query(out / "warehouse.duckdb", "from result, mine") == [(expected, 7)]
        assert (out / "report.html").read_text().strip() == expected
