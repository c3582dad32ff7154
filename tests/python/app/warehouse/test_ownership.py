"""What the hook before a run drops, and what it never touches."""

import duckdb
import pytest

from grid_resilience.app.warehouse.build import run_models
from grid_resilience.errors import InputError
from grid_resilience.settings import Settings

EARLIER = """
    create schema resilience; create schema gridres_landing; create schema gridres_staging;
    create table gridres_landing.built_with as
    select unnest(['stg_gridres__retired', 'gridres__events']) as model, '{}' as settings, '' as invocation;
    create table gridres_staging.stg_gridres__retired as select 1;
    create table gridres_staging.stg_gridres__retired_copy as select 1;
    create table resilience.Choices as select 'mine' as whose;
"""


@pytest.fixture
def warehouse(tmp_path):
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute(EARLIER)
    return tmp_path / "warehouse.duckdb"


def rows(warehouse, query):
    with duckdb.connect(warehouse) as connection:
        return connection.execute(query).fetchall()


def test_a_retired_table_goes_and_a_users_stays_whatever_its_name(warehouse):
    run_models(Settings(), warehouse, ["lnd_gridres__given_settings"])
    staged = rows(warehouse, "select table_name from duckdb_tables() where schema_name = 'gridres_staging'")
    assert staged == [("stg_gridres__retired_copy",)]


def test_a_new_mart_does_not_replace_a_users_table_of_its_name(warehouse):
    with pytest.raises(InputError, match=r"alter table resilience\.choices rename to my_choices\.$"):
        run_models(Settings(), warehouse, ["+gridres__choices"])
    assert rows(warehouse, "from resilience.choices") == [("mine",)]
