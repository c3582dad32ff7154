"""A run works on a draft beside the last results, and renames it into place only when it is whole.

The draft starts as a copy of the last warehouse, which is how tables, views and macros that users added survive.
"""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from grid_resilience.warehouse.files import WAREHOUSE_NAME, is_lock_conflict, refuse_newer, unreadable

REPORT_NAME = "report.html"


class Draft:
    """The warehouse and the report of a run in progress."""

    def __init__(self, out: Path, folder: Path) -> None:
        self.warehouse = folder / WAREHOUSE_NAME
        self.report = folder / REPORT_NAME
        self._out = out
        self._last = out / WAREHOUSE_NAME
        self._settle_last()
        self._last_as_copied = self._last_stamp()
        if self._last.exists():
            self._copy_last()

    def publish(self) -> tuple[list[Path], list[str]]:
        """Moves the draft into place. Returns the files, and a warning for each that had to go beside the old one."""
        in_use = _log_of(self._last).exists() or self._last_stamp() != self._last_as_copied
        files, warnings = [], []
        for draft in filter(Path.exists, (self.warehouse, self.report)):
            target = self._out / draft.name
            beside = target.with_stem(f"{target.stem}_new")
            # Replacing a file under a program that is writing to it would lose what that program writes.
            if not (draft == self.warehouse and in_use) and _replace(draft, target):
                files.append(target)
                continue
            files.append(draft.replace(beside))
            warnings.append(
                f"{target} is in use by another program and still has the old results. The new ones are in {beside}. "
                "Close that program and run again."
            )
        return files, warnings

    def _settle_last(self) -> None:
        """Folds in the log that a program left when it ended without closing the last warehouse."""
        if not _log_of(self._last).exists():
            return
        if not self._last.exists():
            _log_of(self._last).unlink()
            return
        try:
            duckdb.connect(str(self._last)).close()
        except duckdb.Error as error:
            if not is_lock_conflict(error):
                raise unreadable(self._last, error) from None

    def _copy_last(self) -> None:
        shutil.copyfile(self._last, self.warehouse)
        shutil.copymode(self._last, self.warehouse)
        with suppress(FileNotFoundError):
            shutil.copyfile(_log_of(self._last), _log_of(self.warehouse))
        try:
            with duckdb.connect(str(self.warehouse)) as connection:
                refuse_newer(connection, self._last)
        except duckdb.Error as error:
            raise unreadable(self._last, error) from None

    def _last_stamp(self) -> tuple[int, int] | None:
        return (self._last.stat().st_size, self._last.stat().st_mtime_ns) if self._last.exists() else None


@contextmanager
def open_draft(out: Path) -> Iterator[Draft]:
    """Runs into one folder take turns. The system frees the lock of a killed run, and the next clears its draft."""
    out.mkdir(parents=True, exist_ok=True)
    lock, folder = FileLock(out / ".gridres.lock"), out / ".gridres-draft"
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print(f"Waiting for another run into {out} to finish.", file=sys.stderr)
        lock.acquire()
    try:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        yield Draft(out, folder)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        lock.release()


def _log_of(warehouse: Path) -> Path:
    return warehouse.with_name(f"{warehouse.name}.wal")


def _replace(draft: Path, target: Path) -> bool:
    """Windows forbids replacing a file that is open."""
    try:
        draft.replace(target)
    except PermissionError:
        return False
    return True
