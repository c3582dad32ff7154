"""Brings a warehouse up to date: all of it, or only what follows from a change of scenarios, projects or prices."""

import hashlib
import json
import sys
from functools import cache
from pathlib import Path

import duckdb

from grid_resilience.app.warehouse.build import build
from grid_resilience.app.warehouse.files import connect_to_write, has_table
from grid_resilience.app.warehouse.graph import parents
from grid_resilience.app.warehouse.nodes import GATE, NODES, SETTINGS_MODELS, is_scratch, named_settings
from grid_resilience.app.warehouse.ownership import BUILT_WITH, drop_ours, our_relations
from grid_resilience.app.warehouse.state import State
from grid_resilience.settings import Settings

_STORED = [node for node in NODES if not is_scratch(node)]


def refresh(settings: Settings, state: State, warehouse: Path) -> None:
    with connect_to_write(warehouse) as connection:
        last = _stored_state(connection)
        changed = state.changed_decisions(last) if last else None
        if changed is None:
            drop_ours(connection)
    stale = set(_STORED) if changed is None else affected_by(changed).intersection(_STORED)
    if changed is not None:
        print("The inputs and the events are unchanged; rerunning the scenarios only.", file=sys.stderr)
    build(settings, warehouse, stale, kept=set(_STORED) - stale)
    with connect_to_write(warehouse) as connection:
        # As macros/hooks/built_with.sql keeps it, so that a partial build by dbt cannot mix its settings with these.
        connection.execute(
            f"create or replace table {BUILT_WITH} as select unnest(?) as model, ? as settings, '' as invocation",
            [_STORED, json.dumps(state.settings)],
        )
        connection.execute(
            "create or replace table gridres_landing.fingerprint as select ? as sha256, ? as state",
            [_tables_digest(connection), json.dumps(state)],
        )


def affected_by(changed: set[str]) -> set[str]:
    """The models that name one of these settings, and their descendants. No value passes through the gate."""

    @cache
    def is_affected(node: str) -> bool:
        return bool(named_settings(node) & {*changed, "all"}) or any(
            map(is_affected, parents(node) - {GATE, *SETTINGS_MODELS})
        )

    return {*SETTINGS_MODELS, *filter(is_affected, NODES)}


def _tables_digest(connection: duckdb.DuckDBPyConnection) -> str:
    """So that a build by plain dbt, or a dropped or trimmed table, is noticed."""
    relations = our_relations(connection)
    counts = [f"select '{name}', count(*) from {name}" for name, kind in relations.items() if kind == "table"]
    sizes = sorted(connection.execute(" union all ".join(counts)).fetchall()) if counts else []
    logs = [
        connection.execute(f"from {table} order by all").fetchall()
        for table in ("resilience.runs", BUILT_WITH)
        if has_table(connection, *table.split("."))
    ]
    return hashlib.sha256(repr((relations, sizes, logs)).encode()).hexdigest()


def _stored_state(connection: duckdb.DuckDBPyConnection) -> State | None:
    """None unless the warehouse is as a run left it."""
    if not has_table(connection, "gridres_landing", "fingerprint"):
        return None
    rows = connection.execute("from gridres_landing.fingerprint where sha256 = ?", [_tables_digest(connection)])
    return next((State(*json.loads(state)) for _, state in rows.fetchall()), None)
