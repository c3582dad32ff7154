"""Brings a warehouse up to date: all of it, or only the scenarios when nothing that they start from has changed."""

import hashlib
import json
import sys
from pathlib import Path

import duckdb

import grid_resilience
from grid_resilience.project import PROJECT_DIR
from grid_resilience.provenance import input_files
from grid_resilience.settings import Settings
from grid_resilience.settings.machine import MachineSettings
from grid_resilience.settings.scenarios import ScenarioSettings
from grid_resilience.warehouse.dbt import build
from grid_resilience.warehouse.files import connect_to_write, has_table

_SCENARIO_MODELS = ("+inp_gridres__settings", "int_gridres__reruns+", "gridres__runs")


def refresh(settings: Settings, warehouse: Path) -> None:
    fingerprint = _fingerprint(settings)
    with connect_to_write(warehouse) as connection:
        is_current = not settings.outages_relation and _stored_fingerprint(connection) == _with_tables(
            fingerprint, connection
        )
        if not is_current:
            for table in _our_tables(connection):
                connection.execute(f"drop table {table}")
    if is_current:
        print("The inputs and the events are unchanged; rerunning the scenarios only.", file=sys.stderr)
    build(settings, warehouse, _SCENARIO_MODELS if is_current else (), stop_at_gate=True)
    with connect_to_write(warehouse) as connection:
        connection.execute(
            "create or replace table gridres_landing.fingerprint as select ? as sha256",
            [_with_tables(fingerprint, connection)],
        )


def _fingerprint(settings: Settings) -> str:
    """Of everything but the scenarios. Inputs are not read: any write to a file moves its time of change."""
    inputs = [(str(path), path.stat()) for _, path in input_files(settings)]
    facts = [
        settings.model_dump(mode="json", exclude={*ScenarioSettings.model_fields, *MachineSettings.model_fields}),
        [(name, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for name, stat in inputs],
    ]
    digest = hashlib.sha256(json.dumps(facts, sort_keys=True).encode())
    for source in sorted(
        [*Path(grid_resilience.__file__).parent.rglob("*.py"), *_project_files("macros", "models", "seeds")]
    ):
        digest.update(source.read_bytes())
    return digest.hexdigest()


def _with_tables(fingerprint: str, connection: duckdb.DuckDBPyConnection) -> str:
    """Adds the state of our tables, so that a build by plain dbt, or a dropped or trimmed table, is noticed."""
    sizes = [
        (table, connection.execute(f"select count(*) from {table}").fetchall()) for table in _our_tables(connection)
    ]
    runs = connection.execute("from resilience.runs").fetchall() if has_table(connection, "resilience", "runs") else []
    return hashlib.sha256(repr((fingerprint, sizes, runs)).encode()).hexdigest()


def _stored_fingerprint(connection: duckdb.DuckDBPyConnection) -> str | None:
    if not has_table(connection, "gridres_landing", "fingerprint"):
        return None
    return connection.execute("select max(sha256) from gridres_landing.fingerprint").fetchall()[0][0]


def _our_tables(connection: duckdb.DuckDBPyConnection) -> list[str]:
    nodes = [path.stem for path in _project_files("models", "seeds")]
    query = """
        select schema_name || '.' || table_name
        from duckdb_tables()
        where (schema_name = 'resilience' and list_contains($nodes, 'gridres__' || table_name))
            or (regexp_full_match(schema_name, 'gridres_[a-z]+') and list_contains($nodes, table_name))
        order by all
    """
    return [table for (table,) in connection.execute(query, {"nodes": nodes}).fetchall()]


def _project_files(*folders: str) -> list[Path]:
    paths = (path for folder in folders for path in (PROJECT_DIR / folder).rglob("*"))
    return [path for path in paths if path.suffix in (".sql", ".py", ".csv", ".yml")]
