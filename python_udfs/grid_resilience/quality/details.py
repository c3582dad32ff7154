"""The files that tell what the checks found: result.json for a scheduler, and Data Docs for a reader."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import duckdb

from grid_resilience.quality.findings import Finding


def write_details(connection: duckdb.DuckDBPyConnection, findings: Sequence[Finding], folder: Path) -> None:
    """Writes `folder`/quality from what is stored. The connection must find the working tables by their plain names."""
    # Great Expectations takes seconds to import.
    from grid_resilience.quality.data_docs import render_data_docs, suite_result

    validation = suite_result(_stored_results(connection))
    ((synthetic, has_snapshots),) = connection.sql(
        "select synthetic, has_snapshots from inp_gridres__settings"
    ).fetchall()
    subject = ("synthetic " if synthetic else "") + ("counts of customers out" if has_snapshots else "outage extract")
    result = {
        "success": not any(finding.is_blocking for finding in findings),
        "findings": [asdict(finding) for finding in findings],
        "validation": validation,
    }
    _write(folder / "quality" / "result.json", json.dumps(result, indent=2, ensure_ascii=False))
    _write(folder / "quality" / "index.html", render_data_docs(validation, findings, subject))


def has_details(findings: Sequence[Finding], folder: Path) -> bool:
    """Whether `folder`/quality tells of just these findings."""
    stored = json.loads((folder / "quality" / "result.json").read_bytes())
    return bool(stored["findings"] == [asdict(finding) for finding in findings])


def _stored_results(connection: duckdb.DuckDBPyConnection) -> list[dict[str, Any]]:
    """A user's expectation brings its own `success`. A built-in one succeeds unless its check fails."""
    query = "select check_name, status, expectation_result from int_gridres__checks where is_row_check order by all"
    return [
        {"success": status != "fail"} | json.loads(stored) | {"meta": {"check_name": name}}
        for name, status, stored in connection.execute(query).fetchall()
    ]


def _write(path: Path, text: str) -> None:
    """Beside the file and then renamed, so that a scheduler never reads half a result."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_text(text, "utf-8")
    partial.replace(path)
