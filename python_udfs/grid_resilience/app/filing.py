"""Keeps a warehouse's results as a filing: a folder that is written whole or not at all, and never replaced."""

import json
import os
import re
import shutil
from datetime import UTC, datetime
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from grid_resilience import __version__
from grid_resilience.app.disclosure import Disclosure
from grid_resilience.app.warehouse.draft import REPORT_NAME
from grid_resilience.app.warehouse.durable import sync
from grid_resilience.app.warehouse.files import open_warehouse, stored_settings
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.quality.drift import extract_headers
from grid_resilience.readers.filings.layout import FILING_FORMAT, QUERIES, SCHEMAS
from grid_resilience.readers.filings.reading import digest_of_file
from grid_resilience.readers.paths import FILING_MANIFEST

# With all that they read, these are what `write_tables` needs.
FILED_MODELS = ("gridres__reliability", "gridres__monthly_reliability", "gridres__major_events")


def keep_filing(warehouse: Path, prefix: str | None, folder: Path, name: str) -> Path:
    """Writes folder/name, with the report and the workbook drawn afresh, so that all of it is of one build."""
    # Imported late, so that `check` waits for neither.
    from grid_resilience.app.export.filing import write_filing
    from grid_resilience.app.export.mart import list_marts
    from grid_resilience.app.report import write_report

    if not re.fullmatch(r"\w([\w .-]{0,78}\w)?", name):
        raise SettingsError(
            f'"{name}" cannot name a filing. Use up to 80 letters and digits, with spaces, dots or hyphens between.'
        )
    if (folder / FILING_MANIFEST).exists():
        raise SettingsError(f"{folder} is itself a filing. Give --filings the folder that holds it.")
    target, draft = folder / name, folder / f".draft-{os.getpid()}"
    if target.exists():
        raise InputError(f"{target} is filed already, and a filing is never replaced. Choose another name.")
    with open_warehouse(warehouse, prefix) as connection:
        if connection.execute("select version from runs").fetchall() != [(__version__,)]:
            raise InputError(f"{warehouse}: another release built it. Build it again, and file that.")
        folder.mkdir(exist_ok=True)
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        try:
            write_filing(list_marts(connection), draft / "filing.xlsx")
            write_report(warehouse, draft / REPORT_NAME, prefix)
            write_tables(connection, draft)
            for path in (*draft.iterdir(), draft):
                sync(path)
            # A folder that holds files cannot be renamed over, so of two filings of one name only the first is kept.
            draft.rename(target)
            sync(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return target


def write_tables(connection: duckdb.DuckDBPyConnection, folder: Path) -> None:
    """All that a comparison needs, and the digest of every file in the folder."""
    disclosure = Disclosure.of(connection)
    for name, query in QUERIES.items():
        table = connection.sql(f"{query} order by all").to_arrow_table().cast(SCHEMAS[name])
        pq.write_table(_without_folders(table, disclosure), folder / f"{name}.parquet", compression="zstd")
    [(built_at, first_date, last_date, period_end_at)] = connection.execute(
        "select built_at, first_date, last_date, period_end_at from runs, int_gridres__period"
    ).fetchall()
    manifest = {
        "format_version": FILING_FORMAT,
        "version": __version__,
        "filed_at": datetime.now(UTC).replace(tzinfo=None, microsecond=0),
        "built_at": built_at,
        "first_date": first_date,
        "last_date": last_date,
        "period_end_at": period_end_at,
        "settings": disclosure.settings(stored_settings(connection).model_dump_json()),
        "headers": sorted(extract_headers(connection)),
        "inputs": disclosure.files(),
        "sha256": {file.name: digest_of_file(file) for file in sorted(folder.iterdir())},
    }
    (folder / FILING_MANIFEST).write_text(json.dumps(manifest, indent=2, ensure_ascii=False, default=str), "utf-8")


def _without_folders(table: pa.Table, disclosure: Disclosure) -> pa.Table:
    if "source_file" not in table.column_names:
        return table
    files = table["source_file"].unique().drop_null()
    names = pa.array(map(disclosure.text, files.to_pylist()), pa.string())
    public = names.take(pc.index_in(table["source_file"], files))
    return table.set_column(table.column_names.index("source_file"), "source_file", public)
