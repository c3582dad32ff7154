"""What a BI tool relies on in every mart: descriptions, plain types, the keys of docs/tables.md, and joins."""

import duckdb
import pytest
import yaml

from grid_resilience.app.project import PROJECT_DIR
from support.graph import MARTS
from support.manual import table_keys

PLAIN_TYPES = {"VARCHAR", "BOOLEAN", "INTEGER", "BIGINT", "DOUBLE", "DATE", "TIMESTAMP"}
KEYS = table_keys()
# The demo has outage records. tests/python/snapshots holds these to the same rules.
EMPTY_IF_ALL_IS_WELL = {"findings", "restatements", "restated_outages"}
OF_COUNTS = {"snapshots", "snapshot_faults", "area_ranking", "customers_out_by_wind", "storm_record_impacts"}
PARENTS = {
    "area": "select area from resilience.areas union select 'all'",
    "event_id": "select event_id from resilience.events",
    "worst_event_id": "select event_id from resilience.events",
    "scenario": "select scenario from resilience.scenarios union select 'history'",
    "zone_id": "select zone_id from resilience.zones",
}


@pytest.fixture(scope="module")
def query(demo_run):
    with duckdb.connect(str(demo_run / "out/warehouse.duckdb"), read_only=True) as connection:
        yield lambda sql: connection.execute(sql).fetchall()


@pytest.fixture(scope="module")
def declared():
    files = [yaml.safe_load(path.read_text("utf-8")) for path in PROJECT_DIR.glob("models/**/*.yml")]
    return {model["name"]: model for file in files for model in file.get("models", [])}


def columns(query, table, field):
    where = f"schema_name = 'resilience' and table_name = '{table}'"
    return dict(query(f"select column_name, {field} from duckdb_columns() where {where} order by column_index"))


def test_the_manual_lists_exactly_the_tables_of_the_schema(query):
    tables = query(
        "select table_name, table_comment from information_schema.tables where table_schema = 'resilience' order by all"
    )
    assert [name for name, _ in tables] == MARTS == sorted(KEYS)
    assert [name for name, comment in tables if not comment] == []


def test_every_model_is_described(declared):
    models = [path.stem for path in PROJECT_DIR.glob("models/**/*") if path.suffix in (".sql", ".py")]
    assert [name for name in models if not declared.get(name, {}).get("description")] == []


@pytest.mark.parametrize("table", MARTS)
def test_the_yaml_describes_the_columns_in_order(query, declared, table):
    described = [(column["name"], column["description"].strip()) for column in declared[f"gridres__{table}"]["columns"]]
    assert [(name, (comment or "").strip()) for name, comment in columns(query, table, "comment").items()] == described


@pytest.mark.parametrize("table", MARTS)
def test_the_columns_have_the_types_of_their_contract(query, declared, table):
    """`gridres run` does not enforce contracts, so this finds without dbt what `dbt run` would."""
    types = {name: kind.lower() for name, kind in columns(query, table, "data_type").items()}
    listed = declared[f"gridres__{table}"]["columns"]
    assert {column["name"]: column.get("data_type", types[column["name"]]) for column in listed} == types


@pytest.mark.parametrize("table", MARTS)
def test_columns_are_described_plain_and_finite(query, table):
    types = columns(query, table, "data_type")
    assert [name for name, comment in columns(query, table, "comment").items() if not comment] == []
    assert {name: kind for name, kind in types.items() if kind not in PLAIN_TYPES} == {}
    assert {kind for name, kind in types.items() if name.endswith("_at")} <= {"TIMESTAMP"}
    for name in (name for name, kind in types.items() if kind == "DOUBLE"):
        assert query(f'select "{name}" from resilience.{table} where not isfinite("{name}") limit 1') == [], name


@pytest.mark.parametrize("table", [table for table in MARTS if table not in OF_COUNTS and KEYS[table]])
def test_the_key_is_unique_and_complete(query, table):
    key = ", ".join(f'"{name}"' for name in KEYS[table])
    assert table in EMPTY_IF_ALL_IS_WELL or query(f"select count(*) > 0 from resilience.{table}") == [(True,)]
    assert query(f"select {key} from resilience.{table} group by {key} having count(*) > 1 limit 3") == []
    for name in KEYS[table]:
        assert query(f'select count(*) from resilience.{table} where "{name}" is null') == [(0,)], name


@pytest.mark.parametrize("table", MARTS)
def test_keys_join(query, table):
    present = columns(query, table, "data_type")
    orphans = {
        name: query(f"select {name} from resilience.{table} where {name} is not null except ({parent}) limit 3")
        for name, parent in PARENTS.items()
        if name in present
    }
    assert {name: values for name, values in orphans.items() if values} == {}
