"""`gridres report`: draws the report of a warehouse that is built already."""

import argparse

from grid_resilience.app.cli.stored import add_warehouse_flags, warehouse_from
from grid_resilience.app.report import write_report
from grid_resilience.app.warehouse.draft import REPORT_NAME


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_warehouse_flags(parser, f"The page is DIR/{REPORT_NAME}. ")


def main(arguments: argparse.Namespace) -> int:
    write_report(warehouse_from(arguments), arguments.out / REPORT_NAME, arguments.schema_prefix)
    print(f"Wrote {arguments.out / REPORT_NAME}")
    return 0
