"""Brings a warehouse up to date: all of it, or only the scenarios when nothing that they start from has changed."""

import hashlib
import json
import sys
from pathlib import Path

import duckdb

import grid_resilience
from grid_resilience.provenance import input_files
from grid_resilience.settings import Settings
from grid_resilience.settings.machine import MachineSettings
from grid_resilience.settings.scenarios import ScenarioSettings
from grid_resilience.warehouse.dbt import build
from grid_resilience.warehouse.files import connect_to_write, has_table
from grid_resilience.warehouse.manifest import project_files
from grid_resilience.warehouse.ownership import drop_ours, our_relations

_SCENARIO_MODELS = ("+inp_gridres__settings", "int_gridres__reruns+", "gridres__runs")


def refresh(settings: Settings, warehouse: Path) -> None:
    fingerprint = _fingerprint(settings)
    with connect_to_write(warehouse) as connection:
        is_same = _stored_fingerprint(connection) == _with_tables(fingerprint, connection)
        # Nothing tells whether a relation's rows have changed.
        is_current = is_same and not settings.relations
        if not is_current:
            drop_ours(connection)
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
    for source in [*sorted(Path(grid_resilience.__file__).parent.rglob("*.py")), *project_files()]:
        digest.update(source.read_bytes())
    return digest.hexdigest()


def _with_tables(fingerprint: str, connection: duckdb.DuckDBPyConnection) -> str:
    """Adds the state of our tables, so that a build by plain dbt, or a dropped or trimmed table, is noticed."""
    sizes = [
        (name, kind == "view" or connection.execute(f"select count(*) from {name}").fetchall())
        for name, kind in our_relations(connection).items()
    ]
    runs = connection.execute("from resilience.runs").fetchall() if has_table(connection, "resilience", "runs") else []
    return hashlib.sha256(repr((fingerprint, sizes, runs)).encode()).hexdigest()


def _stored_fingerprint(connection: duckdb.DuckDBPyConnection) -> str | None:
    if not has_table(connection, "gridres_landing", "fingerprint"):
        return None
    return connection.execute("select max(sha256) from gridres_landing.fingerprint").fetchall()[0][0]
