"""`gridres export --to-database`, against a real server."""

import shutil
import socket
import sys
from itertools import count

import duckdb
import psycopg
import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.app.export import database
from grid_resilience.app.project import PROJECT_DIR
from support.manual import blocks
from support.postgres import PASSWORD
from support.star import TABLES, compare_sums

NUMBERS = count()
ROWS = "select count(*) from resilience_bi.interruptions"


@pytest.fixture
def server(server_url, monkeypatch):
    """A connection to an empty database, whose URL is in BI_URL."""
    name = f"bi_{next(NUMBERS)}"
    with psycopg.connect(f"{server_url}/postgres", autocommit=True) as connection:
        connection.execute(f"create database {name}")
    monkeypatch.setenv("BI_URL", f"{server_url}/{name}")
    with psycopg.connect(f"{server_url}/{name}", autocommit=True) as connection:
        yield connection


@pytest.fixture
def export(demo_run, tmp_path, capsys):
    """Changes a copy of the demo's warehouse, cut to 100 outages, then publishes it and returns what was said."""
    warehouse = shutil.copy(demo_run / "out/warehouse.duckdb", tmp_path)

    def change(sql):
        with duckdb.connect(warehouse) as connection:
            connection.execute(sql)

    def publish(sql="select 1", status=0, variable="BI_URL"):
        change(sql)
        code = main(["export", "--warehouse", warehouse, "--to-database", variable])
        said = "".join(capsys.readouterr())
        assert code == status, said
        assert "horse" not in said
        assert "127.0.0.1" not in said
        return said

    change("delete from resilience_bi.interruptions where rowid >= 100")
    return publish


def one(server, query):
    return server.execute(query).fetchone()[0]


def test_the_sums_keys_and_descriptions_arrive(server, demo_run):
    tables = [f"--table={name}" for name in TABLES]
    assert main(["export", "--out", str(demo_run / "out"), "--to-database", "BI_URL", *tables]) == 0
    compared, wrong = compare_sums(lambda query: server.execute(query).fetchall())
    assert compared > 1000
    assert wrong == []
    for query in blocks(PROJECT_DIR / "docs/bi.md", "sql").values():
        assert server.execute(query).fetchall()
    keys = "select contype, count(*) from pg_constraint where connamespace = '{}'::regnamespace group by 1"
    assert dict(server.execute(keys.format("resilience_bi")).fetchall()).items() >= {"p": 5, "f": 4}.items()
    assert dict(server.execute(keys.format("resilience")).fetchall())["p"] == 4
    assert one(server, "select col_description('resilience_bi.calendar'::regclass, 1)") == "The key."
    assert one(server, "select pg_typeof(month)::text from resilience_bi.interruptions") == "date"
    assert one(server, "select to_regclass('resilience_bi.kept_columns')") is None


def test_views_and_grants_survive_and_a_reader_keeps_its_snapshot(server, export):
    export()
    server.execute(f"create view mine as {ROWS}; grant select on resilience_bi.interruptions to public")
    server.execute("create table resilience_bi.targets as select 7")
    server.execute("begin isolation level repeatable read; select 1")
    export("delete from resilience_bi.interruptions where rowid % 2 = 0")
    assert one(server, "table mine") == 100
    server.execute("commit")
    assert one(server, "table mine") == 50
    assert one(server, "select has_table_privilege('public', 'resilience_bi.interruptions', 'select')")
    assert one(server, "table resilience_bi.targets") == 7


@pytest.mark.parametrize("text", ["", 'a,"b"\n\\.\n%s é \\N'])
def test_text_stays_as_it_is(server, export, text):
    export(f"update resilience_bi.interruptions set cause = '{text}', circuit = null")
    assert server.execute("select distinct cause, circuit from resilience_bi.interruptions").fetchall() == [
        (text, None)
    ]


def test_a_change_of_type_is_made_unless_a_view_blocks_it(server, export):
    export()
    server.execute("create view mine as select year from resilience_bi.calendar")
    assert "view mine" in export("alter table resilience_bi.calendar alter year type varchar", status=1)
    assert one(server, ROWS) == 100
    server.execute("drop view mine")
    export("alter table resilience_bi.calendar add column quarter integer default 1")
    assert one(server, "select pg_typeof(year)::text || quarter from resilience_bi.calendar") == "text1"


def test_a_users_own_rows_are_never_touched(server, export):
    server.execute("create schema resilience_bi; create table resilience_bi.calendar as select 7")
    assert "resilience_bi.calendar of your own" in export(status=1)
    server.execute("alter table resilience_bi.calendar rename to my_calendar")
    export()
    server.execute("create table notes (outage_id text references resilience_bi.interruptions on delete cascade)")
    server.execute("insert into notes select outage_id from resilience_bi.interruptions")
    assert "your table notes" in export(status=1)
    assert one(server, "select count(*) from notes, resilience_bi.my_calendar") == 100


def test_a_connection_lost_half_way_leaves_the_last_tables(server, export, monkeypatch):
    export()
    copy, seen = database._copy, []

    def cut(connection, table):
        if table.mart.name == "interruptions":
            seen.append(one(server, ROWS))
            server.execute("select pg_terminate_backend(%s, 5000)", [connection.info.backend_pid])
        copy(connection, table)

    monkeypatch.setattr(database, "_copy", cut)
    assert "was lost. The last published tables are unchanged" in export("delete from resilience_bi.interruptions", 1)
    assert [*seen, one(server, ROWS)] == [100, 100]


def test_errors_name_the_cause_and_never_the_url(server_url, export, monkeypatch):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for url, status, cause in [
            (f"{server_url.rpartition(':')[0]}:{silent.getsockname()[1]}/postgres", 1, "cannot be reached"),
            (server_url.replace(PASSWORD, "wrong-horse") + "/postgres", 1, "refused the user or the password"),
            (f"{server_url}/absent", 1, "no such database"),
            (server_url.replace(PASSWORD, "a%horse"), 2, "does not hold a URL"),
            (server_url.replace(PASSWORD, "a@horse"), 2, "write @ as %40"),
        ]:
            monkeypatch.setenv("BI_URL", url)
            assert cause in export(status=status)
    assert "name of an environment variable" in export(status=2, variable=server_url)


def test_a_missing_driver_is_named(export, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "pip install" in export(status=2)
