"""`gridres export`: the marts as files, for tools that do not read DuckDB."""

import argparse
from importlib.util import find_spec

from grid_resilience.app.cli.stored import add_warehouse_flags, warehouse_from
from grid_resilience.app.export import WRITERS, export_filing, export_marts, export_workpaper
from grid_resilience.app.export.outdated import set_aside_outdated
from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.errors import SettingsError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_warehouse_flags(parser, "Files go to DIR/export. ")
    parser.add_argument("--format", choices=WRITERS, default="parquet", help="Default: parquet.")
    parser.add_argument(
        "--table", action="append", default=[], metavar="NAME", help="Only this table. May be repeated."
    )
    parser.add_argument(
        "--filing",
        action="store_true",
        help="Write filing.xlsx alone: the tables that regulators ask for, the storms and the plan, formatted.",
    )
    parser.add_argument(
        "--to-database",
        metavar="VARIABLE",
        help="Publish resilience_bi, and any --table, to the PostgreSQL database whose URL is in this variable.",
    )
    parser.add_argument(
        "--workpaper",
        type=int,
        metavar="YEAR",
        help="Write workpaper_YEAR.xlsx alone: the year's records, and live formulas from them to its indices.",
    )
    parser.add_argument(
        "--with-column",
        action="append",
        default=[],
        metavar="NAME",
        help="Add this column of outages to the workpaper, such as latitude or a kept one. May be repeated.",
    )


def main(arguments: argparse.Namespace) -> int:
    if arguments.workpaper is None and arguments.with_column:
        raise SettingsError("--with-column adds to a workpaper. Give --workpaper YEAR too.")
    if arguments.workpaper is not None and (arguments.filing or arguments.table or arguments.format == "csv"):
        raise SettingsError("--workpaper writes one workbook. Leave out --filing, --table and --format.")
    if arguments.to_database is not None:
        return _publish(arguments)
    if arguments.filing and (arguments.table or arguments.format == "csv"):
        raise SettingsError("--filing writes one workbook of set tables. Leave out --table and --format.")
    with open_warehouse(warehouse_from(arguments), arguments.schema_prefix) as connection:
        if arguments.filing:
            files = export_filing(connection, arguments.out)
        elif arguments.workpaper is not None:
            files = export_workpaper(connection, arguments.out, arguments.workpaper, arguments.with_column)
        else:
            files = export_marts(connection, arguments.out, arguments.format, arguments.table)
        for warning in set_aside_outdated(connection, arguments.out):
            print(f"Warning: {warning}")
    print(f"Wrote {files[0]}" if len(files) == 1 else f"Wrote {len(files)} files to {files[0].parent}")
    return 0


def _publish(arguments: argparse.Namespace) -> int:
    if arguments.filing or arguments.workpaper is not None or arguments.format != "parquet":
        raise SettingsError("--to-database writes no files. Leave out the flags that ask for one.")
    if not find_spec("psycopg"):
        raise SettingsError("--to-database needs PostgreSQL's driver. Install it: pip install 'psycopg[binary]'.")
    from grid_resilience.app.export.database import publish

    with open_warehouse(warehouse_from(arguments), arguments.schema_prefix) as connection:
        tables = publish(connection, arguments.to_database, arguments.table)
    print(f"Published {len(tables)} tables to the database in {arguments.to_database}.")
    return 0
