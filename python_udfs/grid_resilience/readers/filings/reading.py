"""Reads a folder of filings. One that is damaged has a row that says so, and stops nothing."""

import hashlib
import json
from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from grid_resilience.readers.filings.layout import FILING_FORMAT, QUERIES, SCHEMAS
from grid_resilience.readers.paths import FILING_MANIFEST
from grid_resilience.settings import Settings
from grid_resilience.tables import BOOLEAN, DATE, TEXT, TIMESTAMP

_NESTED = ("figures", "days", "customers")
_FILINGS = pa.schema(
    {
        "filing": TEXT,
        "folder": TEXT,
        "problem": TEXT,
        "first_date": DATE,
        "last_date": DATE,
        "period_end_at": TIMESTAMP,
        "count_planned": BOOLEAN,
        "t_med_minutes": TEXT,
        "major_events": TEXT,
    }
    | {name: pa.list_(pa.struct(SCHEMAS[name])) for name in _NESTED}
)
_RECORDS = SCHEMAS["records"].append(pa.field("filing", TEXT))
_RESTORE = "Restore the folder from a copy."


def filing_folders(folder: str | None) -> list[Path]:
    """The folder may itself be one filing. A filing that is being written is hidden."""
    if not (folder and Path(folder).is_dir()):
        return []
    if (Path(folder) / FILING_MANIFEST).exists():
        return [Path(folder)]
    return sorted(each for each in Path(folder).iterdir() if each.is_dir() and not each.name.startswith("."))


def digest_of_file(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_filings(settings: Settings) -> pa.Table:
    """One row for each filing, with its small tables as lists."""
    rows = [_filing(folder) | {"filing": folder.name} for folder in filing_folders(settings.filings)]
    if settings.filings and not Path(settings.filings).is_dir():
        problem = "There is no such folder. Check the setting filings, or make the first filing with `gridres file`."
        rows.append({"filing": Path(settings.filings).name, "problem": problem})
    return pa.Table.from_pylist(rows, _FILINGS)


def compared_records(
    session: duckdb.DuckDBPyConnection, filings: duckdb.DuckDBPyRelation, tables: Mapping[str, duckdb.DuckDBPyRelation]
) -> pa.Table:
    """The records of each filing, and today's, which have no filing. `tables` are those that their query names."""
    folders = filings.filter("problem is null").select("filing, folder").fetchall()
    if not folders:
        return _RECORDS.empty_table()
    named = ", ".join(f"{name} as not materialized ({table.sql_query()})" for name, table in tables.items())
    today = session.sql(f"with {named} {QUERIES['records']}").to_arrow_table().cast(SCHEMAS["records"])
    parts = [(None, today), *((name, _table(Path(folder), "records")) for name, folder in folders)]
    return pa.concat_tables(
        rows.append_column("filing", pa.repeat(pa.scalar(name, TEXT), len(rows))) for name, rows in parts
    )


def _filing(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / FILING_MANIFEST).read_bytes())
        if (version := manifest["format_version"]) > FILING_FORMAT:
            return {"problem": f"It has format version {version}, from a newer release. Upgrade grid-resilience."}
        for name in sorted({*manifest["sha256"], *(f"{table}.parquet" for table in SCHEMAS)}):
            if digest_of_file(folder / name) != manifest["sha256"][name]:
                return {"problem": f"Its {name} is not as it was filed. {_RESTORE}"}
        settings = manifest["settings"]
        return {
            "folder": str(folder),
            "first_date": date.fromisoformat(manifest["first_date"]),
            "last_date": date.fromisoformat(manifest["last_date"]),
            "period_end_at": datetime.fromisoformat(manifest["period_end_at"]),
            "count_planned": bool(settings["count_planned"]),
            "t_med_minutes": json.dumps(settings["t_med_minutes"]),
            "major_events": json.dumps(settings["major_events"]),
        } | {name: _table(folder, name).to_pylist() for name in _NESTED}
    except OSError as error:
        return {"problem": f"Its {Path(error.filename or 'folder').name} cannot be read ({error.strerror}). {_RESTORE}"}
    except (ValueError, LookupError, TypeError):
        return {"problem": f"Its {FILING_MANIFEST} is damaged. {_RESTORE}"}


def _table(folder: Path, name: str) -> pa.Table:
    return pq.ParquetFile(folder / f"{name}.parquet").read(SCHEMAS[name].names).cast(SCHEMAS[name])
