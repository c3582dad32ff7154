"""Writes the tables of the schema `resilience` as files: one for each, or one workbook for a filing."""

import hashlib
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import duckdb
from filelock import FileLock

from grid_resilience import __version__
from grid_resilience.app.disclosure import Disclosure
from grid_resilience.app.export.filing import write_filing
from grid_resilience.app.export.formats import write_csv, write_parquet
from grid_resilience.app.export.mart import list_marts, named_marts
from grid_resilience.app.export.outdated import EXPORT_LOCK
from grid_resilience.app.export.workbook import write_xlsx
from grid_resilience.app.export.workpaper import write_workpaper
from grid_resilience.app.export.workpaper_rows import read_year
from grid_resilience.app.warehouse.durable import sync
from grid_resilience.app.warehouse.failures import DamagedWarehouseError, storage_fault
from grid_resilience.app.warehouse.files import BI_SCHEMA
from grid_resilience.errors import InputError
from grid_resilience.readers.paths import note_exported

WRITERS = {"parquet": write_parquet, "csv": write_csv, "xlsx": write_xlsx}


def export_marts(
    connection: duckdb.DuckDBPyConnection, out: Path, file_format: str, names: Sequence[str] = ()
) -> list[Path]:
    """Writes the named marts (by default all) to out/export. Files there change only once all new ones are whole."""
    stored = list_marts(connection)
    marts = named_marts(list_marts(connection, BI_SCHEMA) | stored, names or list(stored))
    if "runs" in stored:
        _spare_inputs(connection, [out / "export" / f"{mart.file_stem}.{file_format}" for mart in marts])
    with _draft(out) as draft:
        files = []
        for mart in marts:
            path = draft / f"{mart.file_stem}.{file_format}"
            print(f"{path.name}: {len(mart.rows):,} rows", file=sys.stderr)
            files.append(_write(partial(WRITERS[file_format], mart), path, mart.name))
        return _publish(files, draft.parent, draft / "replaced")


def export_filing(connection: duckdb.DuckDBPyConnection, out: Path) -> list[Path]:
    """Writes the workbook for a filing to out/export, as safely as `export_marts`."""
    marts = list_marts(connection)
    if not {"eia_861", "runs"} <= marts.keys():
        raise InputError(
            "An earlier release built this warehouse, with no tables for filings. Build it again with `gridres run`."
        )
    _spare_inputs(connection, [out / "export" / "filing.xlsx"])
    with _draft(out) as draft:
        file = _write(partial(write_filing, marts), draft / "filing.xlsx", "the tables for filings")
        return _publish([file], draft.parent, draft / "replaced")


def export_workpaper(
    connection: duckdb.DuckDBPyConnection, out: Path, year: int, columns: Sequence[str] = ()
) -> list[Path]:
    """Writes a year's workpaper to out/export, as safely as `export_marts`."""
    if connection.execute("select version from runs").fetchall() != [(__version__,)]:
        raise InputError("Another release built this warehouse. Build it again with `gridres run`.")
    rows, name = read_year(connection, year, columns), f"workpaper_{year}.xlsx"
    _spare_inputs(connection, [out / "export" / name])
    with _draft(out) as draft:
        file = _write(partial(write_workpaper, rows), draft / name, "the records")
        return _publish([file], draft.parent, draft / "replaced")


def _spare_inputs(connection: duckdb.DuckDBPyConnection, targets: list[Path]) -> None:
    """An input is known by its place or, since its folder may have moved, by its bytes."""
    inputs = Disclosure.of(connection).inputs
    for target in filter(Path.is_file, targets):
        with target.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        for each in inputs:
            source = Path(each["file"])
            if digest == each["sha256"] or (source.exists() and source.samefile(target)):
                raise InputError(
                    f"{target}: the export would replace this file, which the run read as {each['kind']}. Nothing was "
                    "written. Move the file, or export to another folder: --warehouse FILE --out FOLDER."
                )


@contextmanager
def _draft(out: Path) -> Iterator[Path]:
    # Inside the target, which may be a link to another disk: a rename cannot cross disks.
    draft = out / "export" / ".draft"
    out.mkdir(parents=True, exist_ok=True)
    with FileLock(out / EXPORT_LOCK):
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        try:
            yield draft
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def _write(writer: Callable[[Path], None], path: Path, source: str) -> Path:
    try:
        writer(path)
        sync(path)
    except (duckdb.Error, OSError) as error:
        if isinstance(fault := storage_fault(str(error), "exporting"), DamagedWarehouseError):
            raise DamagedWarehouseError(f"Could not read {source}: {fault}") from None
        raise InputError(
            f"Could not write {path.name} in {path.parents[1]} ({error}). Check the free space. "
            "The last export is unchanged."
        ) from None
    return path


def _publish(files: list[Path], target: Path, aside: Path) -> list[Path]:
    """Undoes every move if one fails, as it does on Windows for a file that a spreadsheet has open."""
    aside.mkdir()
    published = [target / file.name for file in files]
    moves = [(old, aside / old.name) for old in published if old.is_file()] + list(zip(files, published, strict=True))
    with ExitStack() as undo:
        for source, destination in moves:
            try:
                source.replace(destination)
            except OSError as error:
                raise InputError(
                    f"{target / source.name}: cannot be replaced ({error.strerror}). Close any program that has it "
                    "open. The last export is unchanged."
                ) from None
            undo.callback(destination.replace, source)
        note_exported(published)
        undo.pop_all()
    return published
