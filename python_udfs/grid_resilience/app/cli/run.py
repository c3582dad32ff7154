"""`gridres run`: builds the warehouse and the report, and prints the headline results."""

import argparse
import sys
from pathlib import Path

import duckdb

from grid_resilience.app.cli.flags import add_settings_flags, require_outages, settings_from
from grid_resilience.app.cli.last_run import LastRun
from grid_resilience.app.warehouse.draft import REPORT_NAME, Draft, open_draft
from grid_resilience.app.warehouse.failures import FailedChecksError
from grid_resilience.app.warehouse.files import WAREHOUSE_NAME
from grid_resilience.app.warehouse.state import State
from grid_resilience.errors import InputError
from grid_resilience.quality import Finding, describe, how_to_allow, read_findings, write_details
from grid_resilience.settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, default=Path("out"), metavar="DIR", help="Where to write. Default: out.")
    parser.add_argument("--no-report", action="store_true", help="Skip report.html.")
    add_settings_flags(parser)


def main(arguments: argparse.Namespace) -> int:
    settings = require_outages(settings_from(arguments)).model_copy(update={"stop_on_failed_checks": True})
    out: Path = arguments.out
    has_report, state = not arguments.no_report, State.of(settings)
    last = LastRun.read(out)
    warnings: list[str] = []
    if last and state.changed_decisions(last.state) == set() and (last.has_report or not has_report):
        print("No input file, setting or code has changed since the last run.", file=sys.stderr)
        files = [out / WAREHOUSE_NAME, *[out / REPORT_NAME] * last.has_report]
        verb = "Kept"
    else:
        last, files, warnings = _run(settings, state, out, has_report)
        verb = "Wrote"
    if not last.has_report and (out / REPORT_NAME).exists():
        warnings.append(f"{out / REPORT_NAME} is from an earlier run.")
    print(last.summary, "", *(f"Warning: {each}" for each in warnings), *(f"{verb} {file}" for file in files), sep="\n")
    return 0


def _run(settings: Settings, state: State, out: Path, has_report: bool) -> tuple[LastRun, list[Path], list[str]]:
    with open_draft(out) as draft:
        last = LastRun.read(out)
        if last and state.changed_decisions(last.state) is not None:
            _refresh(settings, state, draft)
            findings = last.findings
        else:
            findings = _refresh_and_check(settings, state, draft, out)
        if has_report:
            from grid_resilience.app.report import write_report

            print("Drawing the report.", file=sys.stderr)
            write_report(draft.warehouse, draft.report)
        from grid_resilience.app.cli.summary import summary

        this = LastRun(state, findings, summary(draft.warehouse, findings), has_report)
        files, warnings = draft.publish()
        if not warnings:
            this.write(out)
    return this, files, warnings


def _refresh_and_check(settings: Settings, state: State, draft: Draft, out: Path) -> list[Finding]:
    stopped = None
    try:
        _refresh(settings, state, draft)
    except FailedChecksError as error:
        stopped = error
    with duckdb.connect(str(draft.warehouse), read_only=True) as connection:
        connection.execute("set search_path = 'gridres_input,gridres_intermediate'")
        findings = read_findings(connection)
        write_details(connection, findings, draft.folder)
    if failures := [finding for finding in findings if finding.is_blocking]:
        draft.publish_checks()
        raise InputError(
            "\n".join(describe(failures)) + "\n\nThe data cannot give true results, so none were written."
            f"{how_to_allow(findings)} The details are in {out / 'quality'}."
        )
    if stopped:
        raise stopped
    return findings


def _refresh(settings: Settings, state: State, draft: Draft) -> None:
    # Imported late, like the report and the summary, so that a run with nothing to do waits for none of them.
    from grid_resilience.app.warehouse.refresh import refresh

    refresh(settings, state, draft.warehouse)
