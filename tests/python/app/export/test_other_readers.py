"""The warehouse in an environment that has DuckDB 1.4 and SQLAlchemy, and nothing of this project."""

import json
import os
from pathlib import Path

import duckdb
import pytest

from grid_resilience.app.project import PROJECT_DIR
from support.installing import run
from support.manual import all_blocks

PRELUDE = """
import importlib.util, json, sys, duckdb
assert duckdb.__version__.startswith("1.4."), duckdb.__version__
assert not importlib.util.find_spec("grid_resilience") and not importlib.util.find_spec("dbt")
queries = json.loads(sys.argv[1])
"""
READERS = {
    "duckdb": """
connection = duckdb.connect("out/warehouse.duckdb", read_only=True)
print(json.dumps([len(connection.execute(query).fetchall()) for query in queries]))
""",
    "sqlalchemy": """
import sqlalchemy
engine = sqlalchemy.create_engine("duckdb:///out/warehouse.duckdb?access_mode=read_only")
assert "events" in sqlalchemy.inspect(engine).get_table_names(schema="resilience")
with engine.connect() as connection:
    print(json.dumps([len(connection.exec_driver_sql(query).fetchall()) for query in queries]))
""",
}


@pytest.fixture(scope="module")
def bi_python():
    python = Path(os.environ.get("GRIDRES_BI_PYTHON", PROJECT_DIR / ".venv-bi/bin/python"))
    if not python.exists():
        remedy = f"{python} is missing; `make test` installs it, and GRIDRES_BI_PYTHON names another"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(remedy)
    return python


@pytest.mark.parametrize("reader", READERS)
def test_every_table_view_and_query_of_the_manual_reads(bi_python, demo_run, reader):
    with duckdb.connect(str(demo_run / "out/warehouse.duckdb"), read_only=True) as connection:
        tables = connection.execute("select table_schema, table_name from information_schema.tables").fetchall()
        queries = [f"select * from {schema}.{table}" for schema, table in tables]
        queries += ["select 1 from duckdb_columns() where comment is not null", *all_blocks("sql").values()]
        expected = [len(connection.execute(query).fetchall()) for query in queries]
    printed = run(bi_python, "-W", "ignore", "-c", PRELUDE + READERS[reader], json.dumps(queries), cwd=demo_run)
    assert json.loads(printed) == expected
