import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pytest

from grid_resilience.errors import InputError
from grid_resilience.warehouse.draft import open_draft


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
