"""All the checks on one built warehouse, and what they leave behind."""

import json
from dataclasses import asdict
from pathlib import Path

import duckdb

from grid_resilience.app.warehouse.files import connect_to_write
from grid_resilience.app.warehouse.nodes import relation_name
from grid_resilience.quality.data_docs import render_data_docs
from grid_resilience.quality.drift import measure_drift
from grid_resilience.quality.findings import Finding, blocking, worst_first
from grid_resilience.quality.suite import run_suite
from grid_resilience.settings import Settings

_COLUMNS = {
    "check_name": ("varchar", "The check, as the settings `check_thresholds` and `allow_failed_checks` name it."),
    "status": ("varchar", "`pass`, `warn` or `fail`."),
    "rows_affected": ("bigint", "How many rows the check found at fault."),
    "rows_checked": ("bigint", "How many rows it looked at. Thresholds apply to the ratio of the two."),
    "message": ("varchar", "What was found, where, and the remedy."),
}


def inspect_warehouse(warehouse: Path, settings: Settings, out: Path, earlier: Path | None = None) -> list[Finding]:
    """The findings of the suite, of `data_quality` and of the comparison with `earlier`, worst first."""
    with connect_to_write(warehouse) as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute("set memory_limit = ?", [settings.memory_limit])
        if settings.threads:
            connection.execute("set threads = ?", [settings.threads])
        findings, validation = run_suite(connection, settings)
        _store(connection, worst_first(findings))
        analysis = connection.execute(
            f"select {', '.join(_COLUMNS)} from {relation_name('int_gridres__checks')} where not is_row_check"
        ).fetchall()
        findings += [Finding(**dict(zip(_COLUMNS, row, strict=True))) for row in analysis]
        if earlier:
            findings += [count.judged(settings) for count in measure_drift(connection, earlier)]
    findings = worst_first(findings)
    result = {
        "success": not blocking(findings, settings),
        "findings": [asdict(finding) for finding in findings],
        "validation": validation.to_json_dict(),
    }
    _write(out / "quality" / "result.json", json.dumps(result, indent=2, ensure_ascii=False))
    _write(out / "quality" / "index.html", render_data_docs(result["validation"], findings, settings))
    return findings


def _store(connection: duckdb.DuckDBPyConnection, findings: list[Finding]) -> None:
    table = "resilience.extract_checks"
    columns = ", ".join(f"{name} {kind}" for name, (kind, _) in _COLUMNS.items())
    connection.begin()
    connection.execute("create schema if not exists resilience")
    connection.execute(f"create or replace table {table} ({columns})")
    connection.execute(f"comment on table {table} is 'One row for each Great Expectations check on the extract.'")
    for name, (_, meaning) in _COLUMNS.items():
        connection.execute(f"comment on column {table}.{name} is '{meaning}'")
    rows = [[getattr(finding, name) for name in _COLUMNS] for finding in findings]
    if rows:
        connection.executemany(f"insert into {table} values (?, ?, ?, ?, ?)", rows)
    connection.commit()


def _write(path: Path, text: str) -> None:
    """Beside the file and then renamed, so that a scheduler never reads half a result."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_text(text, "utf-8")
    partial.replace(path)
