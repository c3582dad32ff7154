"""`gridres run`: builds the warehouse and the report, and prints the headline results."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from grid_resilience.app.cli.flags import add_settings_flags, require_outages, settings_from
from grid_resilience.app.warehouse.build import SETTINGS_MODELS, run_models
from grid_resilience.app.warehouse.draft import REPORT_NAME, Draft, open_draft
from grid_resilience.app.warehouse.failures import FailedChecksError
from grid_resilience.app.warehouse.files import WAREHOUSE_NAME, connect_to_write, find_tables, open_warehouse
from grid_resilience.app.warehouse.migration import adopt
from grid_resilience.app.warehouse.staleness import LastRun, State, affected_by, changed_decisions
from grid_resilience.errors import InputError
from grid_resilience.quality import Finding, describe, has_details, how_to_allow, read_findings, write_details
from grid_resilience.settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, default=Path("out"), metavar="DIR", help="Where to write. Default: out.")
    parser.add_argument("--no-report", action="store_true", help="Skip report.html.")
    add_settings_flags(parser)


def main(arguments: argparse.Namespace) -> int:
    settings = require_outages(settings_from(arguments, stop_on_failed_checks=True))
    out: Path = arguments.out
    has_report, state = not arguments.no_report, State.of(settings)
    last = LastRun.read(out)
    warnings: list[str] = []
    if last and changed_decisions(state, last) == set() and (last.has_report or not has_report):
        print("No input file, setting or code has changed since the last run.", file=sys.stderr)
        files = [out / WAREHOUSE_NAME, *[out / REPORT_NAME] * last.has_report]
        verb = "Kept"
    else:
        settings_folder = arguments.config.absolute().parent if arguments.config else Path.cwd()
        last, files, warnings = _run(settings, state, out, has_report, settings_folder)
        verb = "Wrote"
    if not last.has_report and (out / REPORT_NAME).exists():
        warnings.append(f"{out / REPORT_NAME} is from an earlier run.")
    print(last.summary, "", *(f"Warning: {each}" for each in warnings), *(f"{verb} {file}" for file in files), sep="\n")
    return 0


def _run(
    settings: Settings, state: State, out: Path, has_report: bool, settings_folder: Path
) -> tuple[LastRun, list[Path], list[str]]:
    # Imported late, so that a run with nothing to do waits for neither.
    from grid_resilience.app.cli.summary import summary
    from grid_resilience.app.export.outdated import set_aside_outdated
    from grid_resilience.app.report import write_report

    with open_draft(out) as draft:
        findings = _build(settings, changed_decisions(state, LastRun.read(out)), draft, out)
        if has_report:
            print("Drawing the report.", file=sys.stderr)
            write_report(draft.warehouse, draft.report)
        this = LastRun(state, summary(draft.warehouse, findings), has_report)
        files, warnings = draft.publish()
        if not warnings:
            this.write(out, settings_folder)
        with open_warehouse(files[0]) as connection:
            warnings += set_aside_outdated(connection, out)
    return this, files, warnings


def _build(settings: Settings, changed: set[str] | None, draft: Draft, out: Path) -> list[Finding]:
    """Builds what `changed` affects, or everything."""
    selectors = []
    if changed is None:
        with connect_to_write(draft.warehouse) as connection:
            adopt(connection)
    else:
        work = "comparing with the filings" if changed == {"filings"} else "rerunning the scenarios"
        print(f"The inputs and the events are unchanged; {work} only.", file=sys.stderr)
        selectors = [SETTINGS_MODELS, *affected_by({*changed, "all"})]
    (out / "dbt.log").unlink(missing_ok=True)
    # A failed gate is reported below, from the table of checks.
    with suppress(FailedChecksError):
        run_models(settings, draft.warehouse, selectors, log_folder=out)
    with connect_to_write(draft.warehouse) as connection:
        findings = read_findings(find_tables(connection))
        failures = [finding for finding in findings if finding.is_blocking]
        # Great Expectations is slow to import, so details that would not change are kept.
        if changed is None or not has_details(findings, out):
            write_details(connection, findings, draft.folder)
    if failures:
        draft.publish_checks()
        raise InputError(
            "\n".join(describe(failures)) + "\n\nThe data cannot give true results, so none were written."
            f"{how_to_allow(findings)} The details are in {out / 'quality'}."
        )
    return findings
