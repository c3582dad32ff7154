"""Brings the tables and views that the settings name from a user's own DuckDB file, which is only read."""

import re
from pathlib import Path

import duckdb

from grid_resilience.app.warehouse.files import connect_to_write, is_lock_conflict, unreadable
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.settings import Settings
from grid_resilience.settings.hints import nearest_hint


def copy_relations(settings: Settings, source: Path, warehouse: Path) -> Settings:
    """Copies each named relation from `source` to `warehouse`. In the settings returned, each is `schema.table`."""
    copies = {}
    with connect_to_write(warehouse) as connection:
        connection.execute("set memory_limit = ?", [settings.memory_limit])
        known = _attach(connection, source)
        for setting, name in settings.relations.items():
            parts = _find(name, known, source)
            database, schema, table = ('"' + part.replace('"', '""') + '"' for part in parts)
            copies[setting] = ".".join(parts[1:])
            copy = f'"{warehouse.stem}".{schema}'
            try:
                connection.execute(f"create schema if not exists {copy}")
                connection.execute(f"create or replace table {copy}.{table} as from {database}.{schema}.{table}")
            except duckdb.Error as error:
                raise InputError(
                    f"{source}: {copies[setting]} cannot be read ({str(error).splitlines()[0]}). If it is a view on "
                    "other files or databases, run from the folder that it expects, or build it as a table."
                ) from None
    return settings.model_copy(update=copies)


def _attach(connection: duckdb.DuckDBPyConnection, source: Path) -> list[tuple[str, ...]]:
    """Its tables and views. The database keeps its own name, since the views that dbt makes use that."""
    if not source.is_file():
        raise InputError(f"{source}: there is no such file. Give --warehouse the DuckDB file that holds the table.")
    path = str(source.absolute()).replace("'", "''")
    try:
        connection.execute(f"attach '{path}' (type duckdb, read_only)")
    except duckdb.Error as error:
        if is_lock_conflict(error):
            raise unreadable(source, error) from None
        raise InputError(f"{source}: cannot be opened ({error}). Give --warehouse a DuckDB file.") from None
    return connection.execute(
        "select table_catalog, table_schema, table_name from information_schema.tables "
        "where table_catalog != current_database() order by all"
    ).fetchall()


def _find(name: str, known: list[tuple[str, ...]], source: Path) -> tuple[str, ...]:
    """With no dbt project at hand, a model or a `ref` or `source` call stands for the table of its name."""
    call = re.fullmatch(r"[{ ]*(?:ref|source) *\(.*['\"](.+?)['\"] *\)[} ]*", name)
    wanted = [part.strip('"').lower() for part in ([call[1]] if call else name.split("."))]
    found = [parts for parts in known if [part.lower() for part in parts[-len(wanted) :]] == wanted]
    if not found:
        hint = nearest_hint(name, [".".join(parts[1:]) for parts in known]) or " Name one as schema.table."
        raise InputError(f"{source} has no table or view {name}.{hint}")
    if len(found) > 1:
        names = " or ".join(".".join(parts[1:]) for parts in found)
        raise SettingsError(f"{source}: {name} could be {names}. Name it with its schema.")
    return found[0]
