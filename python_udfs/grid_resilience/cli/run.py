"""`gridres run`: builds the warehouse and the report, and prints the headline results."""

import argparse
import sys
from pathlib import Path

from grid_resilience.cli.flags import add_settings_flags, require_outages, settings_from
from grid_resilience.errors import InputError
from grid_resilience.quality import Checker, blocking, describe, how_to_allow
from grid_resilience.warehouse.draft import REPORT_NAME, open_draft
from grid_resilience.warehouse.failures import FailedChecksError
from grid_resilience.warehouse.refresh import refresh


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, default=Path("out"), metavar="DIR", help="Where to write. Default: out.")
    parser.add_argument("--no-report", action="store_true", help="Skip report.html.")
    add_settings_flags(parser)


def main(arguments: argparse.Namespace) -> int:
    settings = require_outages(settings_from(arguments))
    out: Path = arguments.out
    with open_draft(out) as draft:
        with Checker() as checker:
            # It loads pandas and SciPy, for which neither a usage error nor the checker's start should wait.
            from grid_resilience.cli.summary import summary

            stopped = None
            try:
                refresh(settings, draft.warehouse)
            except FailedChecksError as error:
                # The checker finds the same failures, with their lines, and writes the details.
                stopped = error
            print("Checking the extract.", file=sys.stderr)
            findings = checker.check(draft.warehouse, settings, draft.folder)
        if failures := blocking(findings, settings):
            draft.publish_checks()
            raise InputError(
                "\n".join(describe(failures)) + "\n\nThe data cannot give true results, so none were written."
                f"{how_to_allow(failures)} The details are in {out / 'quality'}."
            )
        if stopped:
            raise stopped
        if not arguments.no_report:
            from grid_resilience.report import write_report

            print("Drawing the report.", file=sys.stderr)
            write_report(draft.warehouse, draft.report)
        headlines = summary(draft.warehouse, findings)
        files, warnings = draft.publish()
    if arguments.no_report and (out / REPORT_NAME).exists():
        warnings.append(f"{out / REPORT_NAME} is from an earlier run.")
    print(
        headlines, "", *(f"Warning: {warning}" for warning in warnings), *(f"Wrote {file}" for file in files), sep="\n"
    )
    return 0
