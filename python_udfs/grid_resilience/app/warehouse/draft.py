"""A run works on a draft beside the last results, and renames it into place only when it is whole.

The draft starts as a copy of the last warehouse, which is how tables, views and macros that users added survive.
"""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from grid_resilience.app.warehouse.durable import checkpoint, confirm, log_of, sync
from grid_resilience.app.warehouse.failures import DamagedWarehouseError, storage_fault
from grid_resilience.app.warehouse.files import (
    WAREHOUSE_NAME,
    connect_to_write,
    is_lock_conflict,
    refuse_newer,
    unreadable,
)
from grid_resilience.errors import GridresError

REPORT_NAME = "report.html"


class Draft:
    """The files of a run in progress. They wait in `folder`, inside `out`; the warehouse is built in `workshop`."""

    def __init__(self, out: Path, folder: Path, workshop: Path) -> None:
        self.folder = folder
        self.warehouse = workshop / WAREHOUSE_NAME
        self.report = folder / REPORT_NAME
        self._out = out
        self._last = out / WAREHOUSE_NAME
        self._settle_last()
        self._last_as_copied = self._last_stamp()
        if self._last.exists():
            self._copy_last()

    def publish(self) -> tuple[list[Path], list[str]]:
        """Moves the draft into place. Returns the files, and a warning for each that had to go beside the old one."""
        contents = checkpoint(self.warehouse)
        self.warehouse = Path(shutil.move(self.warehouse, self.folder / WAREHOUSE_NAME))
        confirm(self.warehouse, contents)
        if self.report.exists():
            sync(self.report)
        if self._last.exists():
            shutil.copymode(self._last, self.warehouse)
        self.publish_checks()
        in_use = log_of(self._last).exists() or self._last_stamp() != self._last_as_copied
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
        sync(self._out)
        return files, warnings

    def publish_checks(self) -> None:
        """Moves the details of the checks into place, which a run does even when they fail."""
        for file in self.folder.glob("quality/*"):
            (self._out / "quality").mkdir(exist_ok=True)
            shutil.move(file, self._out / "quality" / file.name)

    def _settle_last(self) -> None:
        """Folds in the log that a program left when it ended without closing the last warehouse."""
        if not log_of(self._last).exists():
            return
        if not self._last.exists():
            log_of(self._last).unlink()
            return
        try:
            duckdb.connect(str(self._last)).close()
        except duckdb.Error as error:
            if not is_lock_conflict(error):
                raise unreadable(self._last, error) from None

    def _copy_last(self) -> None:
        try:
            shutil.copyfile(self._last, self.warehouse)
            with suppress(FileNotFoundError):
                shutil.copyfile(log_of(self._last), log_of(self.warehouse))
        except PermissionError:
            self._copy_last_tables()
        try:
            with duckdb.connect(str(self.warehouse)) as connection:
                refuse_newer(connection, self._last)
        except duckdb.Error as error:
            raise unreadable(self._last, error) from None

    def _copy_last_tables(self) -> None:
        """Windows may forbid copying a file that a BI tool has open, yet let DuckDB read it."""
        self.warehouse.unlink(missing_ok=True)
        with connect_to_write(self.warehouse) as connection:
            try:
                connection.execute("attach '{}' as last (read_only)".format(str(self._last).replace("'", "''")))
            except duckdb.Error as error:
                raise unreadable(self._last, error) from None
            connection.execute(f"copy from database last to {self.warehouse.stem}")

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
        with ExitStack() as temporary:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            workshop = folder
            # dbt takes the path for a URL, and DuckDB misplaces its log at a question mark.
            if set("?#") & set(str(folder.resolve())):
                workshop = Path(temporary.enter_context(tempfile.TemporaryDirectory(prefix="gridres-draft-")))
            yield Draft(out, folder, workshop)
    except (duckdb.Error, OSError, DamagedWarehouseError) as error:
        raise _explained(error, out) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        lock.release()


def _explained(error: Exception, out: Path) -> Exception:
    fault = error if isinstance(error, GridresError) else storage_fault(str(error), f"writing to {out}")
    if isinstance(fault, DamagedWarehouseError) and (out / WAREHOUSE_NAME).exists():
        return DamagedWarehouseError(f"{out / WAREHOUSE_NAME}: {fault}")
    return fault or error


def _replace(draft: Path, target: Path) -> bool:
    """Windows forbids replacing a file that is open."""
    try:
        draft.replace(target)
    except PermissionError:
        return False
    return True
