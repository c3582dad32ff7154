"""Opens a warehouse that a run has built."""

from pathlib import Path

import duckdb

from grid_resilience import FORMAT_VERSION
from grid_resilience.app.project import dbt_profile
from grid_resilience.app.warehouse.failures import DamagedWarehouseError, storage_fault
from grid_resilience.errors import InputError

WAREHOUSE_NAME = "warehouse.duckdb"


def warehouse_file(path: Path) -> Path:
    return path / WAREHOUSE_NAME if path.is_dir() else path


def open_warehouse(path: Path) -> duckdb.DuckDBPyConnection:
    """A read-only connection. `path` is the file, or the folder that `gridres run` wrote."""
    path = warehouse_file(path)
    if not path.is_file():
        raise InputError(f"{path}: there is no warehouse here. Build one with `gridres run --out FOLDER`.")
    try:
        connection = duckdb.connect(str(path), read_only=True)
    except duckdb.Error as error:
        raise unreadable(path, error) from None
    try:
        if not has_table(connection, "resilience", "outages"):
            raise InputError(f"{path}: this database has no grid_resilience tables. Build them with `gridres run`.")
        refuse_newer(connection, path)
        connection.execute(
            "set search_path = 'resilience,gridres_input,gridres_intermediate'"
            if has_table(connection, "gridres_input", "inp_gridres__settings")
            else "use resilience"
        )
    except (InputError, duckdb.Error) as error:
        connection.close()
        raise unreadable(path, error) if isinstance(error, duckdb.Error) else error from None
    return connection


def connect_to_write(path: Path) -> duckdb.DuckDBPyConnection:
    """Creates the file, if need be, in the format that the project's profile asks for."""
    return duckdb.connect(str(path), config=dbt_profile()["config_options"])


def has_table(connection: duckdb.DuckDBPyConnection, schema: str, table: str) -> bool:
    query = "select 1 from duckdb_tables() where schema_name = ? and table_name = ?"
    return bool(connection.execute(query, [schema, table]).fetchall())


def refuse_newer(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    if not has_table(connection, "resilience", "runs"):
        return
    version = connection.execute("select max(format_version) from resilience.runs").fetchall()[0][0]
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
