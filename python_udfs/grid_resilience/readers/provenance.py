"""What went into a build: its inputs, settings and versions."""

import hashlib
import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version

import pandas as pd
import pyarrow as pa

from grid_resilience import FORMAT_VERSION, __version__
from grid_resilience.readers.paths import input_files
from grid_resilience.settings import Settings
from grid_resilience.tables import BOOLEAN, INTEGER, TEXT, TIMESTAMP, to_table

_INPUTS = pa.schema({"kind": TEXT, "file": TEXT, "size_bytes": INTEGER, "sha256": TEXT})
_RUN = pa.schema(
    {
        "built_at": TIMESTAMP,
        "version": TEXT,
        "format_version": INTEGER,
        "dbt_version": TEXT,
        "duckdb_version": TEXT,
        "python_version": TEXT,
        "settings": TEXT,
        "inputs": TEXT,
        "is_synthetic": BOOLEAN,
        "is_finished": BOOLEAN,
        "rows_read": INTEGER,
        "rows_kept": INTEGER,
        "rows_set_aside": INTEGER,
    }
)


def describe_inputs(settings: Settings) -> pa.Table:
    rows = []
    for kind, path in input_files(settings):
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        rows.append({"kind": kind, "file": str(path.resolve()), "size_bytes": path.stat().st_size, "sha256": digest})
    return to_table(rows, _INPUTS)


def describe_run(settings: Settings, inputs: pd.DataFrame, rows_read: int, rows_kept: int) -> pa.Table:
    run = {
        "built_at": datetime.now(UTC).replace(tzinfo=None, microsecond=0),
        "version": __version__,
        "format_version": FORMAT_VERSION,
        "dbt_version": version("dbt-core"),
        "duckdb_version": version("duckdb"),
        "python_version": platform.python_version(),
        "settings": settings.model_dump_json(),
        "inputs": json.dumps(inputs.to_dict("records"), ensure_ascii=False),
        "is_synthetic": settings.synthetic,
        # The hook after the run sets it, once every model is built.
        "is_finished": False,
        "rows_read": rows_read,
        "rows_kept": rows_kept,
        "rows_set_aside": rows_read - rows_kept,
    }
    return to_table([run], _RUN)
