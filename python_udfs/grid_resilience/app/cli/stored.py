"""The flags that name a built warehouse."""

import argparse
from pathlib import Path

from grid_resilience.app.warehouse.files import WAREHOUSE_NAME


def add_warehouse_flags(parser: argparse.ArgumentParser, written: str = "") -> None:
    parser.add_argument(
        "--out", type=Path, default=Path("out"), metavar="DIR", help=f"The folder of a run. {written}Default: out."
    )
    parser.add_argument(
        "--warehouse", type=Path, metavar="FILE", help="A warehouse that plain dbt built, in place of the one in DIR."
    )
    parser.add_argument("--schema-prefix", metavar="PREFIX", help="Which build, where the warehouse holds several.")


def warehouse_from(arguments: argparse.Namespace) -> Path:
    return Path(arguments.warehouse or arguments.out / WAREHOUSE_NAME)
