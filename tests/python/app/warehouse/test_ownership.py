"""What a whole build drops first, and what it never drops."""

import duckdb
import pytest

from grid_resilience.app.warehouse import ownership
from grid_resilience.errors import InputError


@pytest.fixture
def connection():
    connection = duckdb.connect()
    for schema in ("resilience", "gridres_landing", "gridres_staging", "gridres_input"):
        connection.execute(f"create schema {schema}")
    return connection


def names(connection):
    return sorted(name for (name,) in connection.sql("select table_name from information_schema.tables").fetchall())


def test_ours_go_whether_views_or_retired_and_a_users_stay_whatever_their_names(connection):
    connection.execute("""
        create table gridres_landing.built_with as select 'gridres__since_retired' as model;
        create table resilience.since_retired as select 1;
        create table resilience.events as select 1;
        create table gridres_staging.stg_gridres__outages as select 1;
        create view gridres_input.inp_gridres__outage_rows as select 1;
        create table gridres_staging.stg_gridres__outages_copy as select 1;
        create view gridres_input."my view" as select 1;
        create table main.events as select 1;
    """)
    ownership.drop_ours(connection)
    assert names(connection) == ["events", "my view", "stg_gridres__outages_copy"]
    assert connection.sql("from main.events").fetchall() == [(1,)]


def test_a_new_mart_does_not_replace_a_users_table_of_its_name(connection, monkeypatch):
    monkeypatch.setattr(ownership, "NODES", ["gridres__new_mart"])
    connection.execute("create table resilience.New_Mart as select 1; create table resilience.events as select 1")
    with pytest.raises(InputError, match=r"alter table resilience\.new_mart rename to my_new_mart"):
        ownership.drop_ours(connection)
    assert names(connection) == ["New_Mart", "events"]
