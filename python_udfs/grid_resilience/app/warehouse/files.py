"""Opens a warehouse, whether `gridres` or plain dbt built it."""

import json
from pathlib import Path

import duckdb

from grid_resilience import FORMAT_VERSION
from grid_resilience.app.project import dbt_profile
from grid_resilience.app.warehouse.failures import DamagedWarehouseError, storage_fault
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.settings import Settings

WAREHOUSE_NAME = "warehouse.duckdb"
BI_SCHEMA = "resilience_bi"
SCHEMAS = ("resilience", BI_SCHEMA, "gridres_input", "gridres_intermediate", "gridres_staging", "gridres_landing")


def warehouse_file(path: Path) -> Path:
    return path / WAREHOUSE_NAME if path.is_dir() else path


def open_warehouse(path: Path, prefix: str | None = None) -> duckdb.DuckDBPyConnection:
    """A read-only connection, which finds our tables by their names alone.

    Args:
        path: the file, or the folder that `gridres run` wrote.
        prefix: the `schema_prefix` of the build, where the file holds several.
    """
    path = warehouse_file(path)
    if not path.is_file():
        raise InputError(f"{path}: there is no warehouse here. Build one with `gridres run --out FOLDER`.")
    try:
        connection = duckdb.connect(str(path), read_only=True)
    except duckdb.Error as error:
        raise unreadable(path, error) from None
    try:
        prefix = _prefix(connection, path, prefix)
        refuse_newer(connection, path, prefix)
        _refuse_unfinished(connection, path, prefix)
        find_tables(connection, prefix)
    except (InputError, SettingsError, duckdb.Error) as error:
        connection.close()
        raise unreadable(path, error) if isinstance(error, duckdb.Error) else error from None
    return connection


def find_tables(connection: duckdb.DuckDBPyConnection, prefix: str = "") -> duckdb.DuckDBPyConnection:
    """Lets the connection find our tables by their names alone, the marts first."""
    query = "select schema_name from duckdb_schemas() where database_name = current_database()"
    found = {name for (name,) in connection.execute(query).fetchall()}
    schemas = [_schema(connection, prefix + name) for name in SCHEMAS if prefix + name in found]
    connection.execute("set search_path = ?", [",".join(schemas)])
    return connection


def schema_prefix_of(connection: duckdb.DuckDBPyConnection) -> str:
    """That of a connection from `open_warehouse`."""
    return str(connection.execute("select current_schema()").fetchall()[0][0]).removesuffix(SCHEMAS[0])


def stored_settings(connection: duckdb.DuckDBPyConnection) -> Settings:
    """The settings of the build, with what the record chose filled in."""
    return Settings.model_validate(json.loads(connection.execute("select settings from runs").fetchall()[0][0]))


def attach_stored(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    """Attaches a warehouse, read-only, as the database `stored`."""
    name = str(warehouse_file(path).absolute()).replace("'", "''")
    connection.execute(f"attach '{name}' as stored (type duckdb, read_only)")


def _schema(connection: duckdb.DuckDBPyConnection, name: str) -> str:
    """With its database, since the file may have the name of a schema."""
    database = connection.execute("select current_database()").fetchall()[0][0].replace('"', '""')
    return f'"{database}".{name}'


def _prefix(connection: duckdb.DuckDBPyConnection, path: Path, given: str | None) -> str:
    query = """
        select left(schema_name, -length('resilience')) from duckdb_tables()
        where table_name = 'outages' and regexp_full_match(schema_name, '[A-Za-z0-9_]*resilience') order by 1
    """
    found = [prefix for (prefix,) in connection.execute(query).fetchall()]
    if not found:
        raise InputError(f"{path}: this database has no grid_resilience tables. Build them with `gridres run`.")
    if (given or "") in found:
        return given or ""
    if len(found) > 1 or given is not None:
        raise SettingsError(
            f"{path}: its builds have the schema_prefix {' and '.join(map(repr, found))}. Choose with --schema-prefix."
        )
    return str(found[0])


def _refuse_unfinished(connection: duckdb.DuckDBPyConnection, path: Path, prefix: str) -> None:
    if not has_table(connection, f"{prefix}gridres_landing", "built_with"):
        return
    query = f"from {_schema(connection, prefix + 'gridres_landing')}.built_with where invocation = 'unfinished'"
    if connection.execute(query).fetchall():
        raise InputError(
            f"{path}: the last `dbt run` on it did not finish, so its tables may be of two builds. Run it again."
        )


def connect_to_write(path: Path) -> duckdb.DuckDBPyConnection:
    """Creates the file, if need be, in the format that the project's profile asks for."""
    return duckdb.connect(str(path), config=dbt_profile()["config_options"])


def has_table(connection: duckdb.DuckDBPyConnection, schema: str, table: str) -> bool:
    query = "select 1 from duckdb_tables() where schema_name = ? and table_name = ?"
    return bool(connection.execute(query, [schema, table]).fetchall())


def refuse_newer(connection: duckdb.DuckDBPyConnection, path: Path, prefix: str = "") -> None:
    if not has_table(connection, f"{prefix}resilience", "runs"):
        return
    version = connection.execute(
        f"select max(format_version) from {_schema(connection, prefix + 'resilience')}.runs"
    ).fetchall()[0][0]
    if version and version > FORMAT_VERSION:
        raise InputError(
            f"{path}: this warehouse has format version {version}, from a newer release; this one reads up to "
            f"{FORMAT_VERSION}. Upgrade grid-resilience, or use another folder."
        )


def is_lock_conflict(error: duckdb.Error) -> bool:
    return any(
        sign in str(error) for sign in ("set lock", "already open", "another process", "different configuration")
    )


def unreadable(path: Path, error: duckdb.Error) -> InputError:
    if is_lock_conflict(error):
        return InputError(f"{path}: another program has it open for writing. Close that, or connect it read-only.")
    if (fault := storage_fault(str(error), f"opening {path}")) and not isinstance(fault, DamagedWarehouseError):
        return InputError(str(fault))
    return InputError(f"{path}: cannot be opened as a DuckDB file ({error}). Move it away, or use another folder.")
