"""Makes sure that a file is whole and on the disk before it takes the place of another."""

import os
from contextlib import suppress
from pathlib import Path

import duckdb

from grid_resilience.app.warehouse.files import connect_to_write
from grid_resilience.errors import GridresError

# The rows of each table, and None for each view, by quoted name.
Contents = dict[str, int | None]


def log_of(warehouse: Path) -> Path:
    return warehouse.with_name(f"{warehouse.name}.wal")


def checkpoint(warehouse: Path) -> Contents:
    """Folds the log into the file. DuckDB does so on closing too, but there it hides a failure."""
    with connect_to_write(warehouse) as connection:
        contents = _contents(connection)
        connection.execute("checkpoint")
    return contents


def confirm(warehouse: Path, contents: Contents) -> None:
    """Syncs the file and opens it again, alone. The results and the user's own tables are read to their last block."""
    sync(warehouse)
    if not log_of(warehouse).exists():
        with duckdb.connect(str(warehouse), read_only=True) as connection:
            connection.execute("set enable_progress_bar = false")
            if _contents(connection) == contents:
                for name, rows in contents.items():
                    if rows and not name.startswith('"gridres_'):
                        connection.execute(f"select max(hash(each_row)) from {name} as each_row")
                return
    raise GridresError(
        "The new warehouse was not written whole, so the last results are unchanged. Check the disk and its free space."
    )


def sync(path: Path) -> None:
    """A full disk may show only here. Windows syncs only a file that is open for writing, and no folder."""
    if path.is_dir():
        with suppress(OSError):
            folder = os.open(path, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
    else:
        with path.open("r+b") as file:
            os.fsync(file.fileno())


def _contents(connection: duckdb.DuckDBPyConnection) -> Contents:
    query = """
        select
            format('"{}"."{}"', replace(table_schema, '"', '""'), replace(table_name, '"', '""')),
            table_type = 'VIEW'
        from information_schema.tables
        where table_catalog = current_database()
    """
    return {
        name: None if is_view else connection.execute(f"select count(*) from {name}").fetchall()[0][0]
        for name, is_view in connection.execute(query).fetchall()
    }
