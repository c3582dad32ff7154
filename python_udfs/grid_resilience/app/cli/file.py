"""`gridres file`: keeps today's results for good, so that every later build says what has changed since."""

import argparse
from pathlib import Path

from grid_resilience.app.cli.stored import add_warehouse_flags, warehouse_from
from grid_resilience.app.filing import keep_filing
from grid_resilience.app.warehouse.files import open_warehouse, stored_settings, warehouse_file
from grid_resilience.app.warehouse.staleness import settings_folder_of
from grid_resilience.settings.filings import FILINGS_FOLDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="What to call it, such as 2024-annual.")
    parser.add_argument(
        "--filings", type=Path, metavar="DIR", help="The folder of filings. By default the one that the build reads."
    )
    add_warehouse_flags(parser)


def main(arguments: argparse.Namespace) -> int:
    warehouse = warehouse_file(warehouse_from(arguments))
    with open_warehouse(warehouse, arguments.schema_prefix) as connection:
        given = stored_settings(connection).filings
    usual = Path(given) if given else (settings_folder_of(warehouse.parent) or Path.cwd()) / FILINGS_FOLDER
    folder = arguments.filings or usual
    print(f"Filed in {keep_filing(warehouse, arguments.schema_prefix, folder, arguments.name)}")
    if folder.resolve() != usual.resolve():
        print(f"For later builds to compare with it, set filings: {folder.resolve()}")
    return 0
