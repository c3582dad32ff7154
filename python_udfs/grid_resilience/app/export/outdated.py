"""Keeps the files of an earlier build from passing for current."""

from contextlib import suppress
from datetime import UTC
from pathlib import Path

import duckdb
from filelock import FileLock

from grid_resilience.app.disclosure import Disclosure
from grid_resilience.app.warehouse.files import has_table, schema_prefix_of
from grid_resilience.readers.paths import OUTDATED, exported_sizes

EXPORT_LOCK = ".gridres-export.lock"


def set_aside_outdated(connection: duckdb.DuckDBPyConnection, out: Path) -> list[str]:
    """Moves what was exported before this warehouse was built to export/outdated, and returns what to tell the user.

    A file that the user has edited since, or that the build read, is theirs, and stays.
    """
    sizes, folder = exported_sizes(out), out / "export"
    if not (sizes and has_table(connection, f"{schema_prefix_of(connection)}resilience", "runs")):
        return []
    built_at = connection.execute("select built_at from runs").fetchall()[0][0].replace(tzinfo=UTC).timestamp()
    inputs = {each["file"] for each in Disclosure.of(connection).inputs}
    with FileLock(out / EXPORT_LOCK):
        files = [file for file in sorted(folder.glob("*")) if file.name in sizes and str(file.resolve()) not in inputs]
        older = [file for file in files if file.is_file() and file.stat().st_mtime < built_at]
        for file in older:
            # Windows refuses to move a file that a spreadsheet has open.
            with suppress(OSError):
                if file.stat().st_size == sizes[file.name]:
                    (folder / OUTDATED).mkdir(exist_ok=True)
                    file.replace(folder / OUTDATED / file.name)
    left = [f"{file} is from an earlier build, and is edited or in use." for file in older if file.exists()]
    moved = f"The export of an earlier build is now in {folder / OUTDATED}. Export again what you need."
    return [moved, *left] if len(left) < len(older) else left
