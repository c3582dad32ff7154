"""`gridres forecast`: the outages, customers and restoration time to expect from a weather forecast."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import duckdb
import pyarrow as pa

from grid_resilience.analysis.stats.by_area import Row
from grid_resilience.app.cli.stored import add_warehouse_flags, warehouse_from
from grid_resilience.app.cli.summary.text import table
from grid_resilience.app.cli.terminal import printable, wrap
from grid_resilience.app.export.formats import write_csv
from grid_resilience.app.export.mart import Mart
from grid_resilience.app.warehouse.outlook import outlook
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.settings import Settings

MOST_ROWS = 60
READING_SETTINGS = ("weather_timezone", "weather_units")
CAUTION = (
    "In brackets is the range of 9 such days in 10, if the weather comes as forecast. The hours run from the first "
    "outage to the last restore, were the day's outages one event. A forecast model's wind is not a station's: it is "
    "a mean over a grid cell and often has lower peaks, while this model learned from the station. Compare the two "
    "on a past storm."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="From Open-Meteo, or in any format that weather takes.")
    add_warehouse_flags(parser)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="Also write every row to this file.")
    for name in READING_SETTINGS:
        meaning = f"{Settings.model_fields[name].description} By default, as in the run."
        parser.add_argument("--" + name.replace("_", "-"), metavar="VALUE", help=meaning)


def main(arguments: argparse.Namespace) -> int:
    file, csv = arguments.file, arguments.csv
    if not file.exists():
        raise InputError(f"{file}: there is no such file. Name a downloaded weather forecast.")
    if csv and (csv.suffix.lower() != ".csv" or (csv.exists() and csv.samefile(file))):
        raise SettingsError(f"--csv {csv}: name a file that ends in .csv, other than the weather forecast itself.")
    given = {name: value for name in READING_SETTINGS if (value := getattr(arguments, name))}
    result = outlook(file, warehouse_from(arguments), arguments.schema_prefix, **given)
    notes = [wrap("", note, 0) for note in (*result.notes, CAUTION)]
    print(printable("\n".join([*_lines(result.rows.to_pylist()), "", *notes])))
    if csv:
        _write(result.rows, csv)
        print(f"Wrote {csv}")
    return 0


def _lines(rows: list[Row]) -> Iterator[str]:
    """The days with no figure are the worst, so they are never among those left off."""
    worst = sorted(rows, key=lambda row: (row["outages"] is not None, -(row["outages"] or 0)))[:MOST_ROWS]
    shown = sorted(worst, key=lambda row: (row["area"], row["local_date"]))
    notes = list(dict.fromkeys(row["note"] for row in shown if row["note"]))
    yield from table(
        ["area", "day", "wind (mph)", "outages", "customers out", "hours to restore", "note"],
        [
            [
                row["area"],
                str(row["local_date"]),
                f"{row['peak_wind_mph']:.0f}",
                *(_figure(row, name) for name in ("outages", "customers_out", "restoration_hours")),
                str(notes.index(row["note"]) + 1) if row["note"] else "",
            ]
            for row in shown
        ],
    )
    if len(shown) < len(rows):
        yield f"These are the worst {len(shown)} of {len(rows):,} rows. --csv writes them all."
    for number, note in enumerate(notes, 1):
        yield wrap(f"{number}: ", note, 3)


def _figure(row: Row, name: str) -> str:
    middle, low, high = (row[name + end] for end in ("", "_low", "_high"))
    if middle is None:
        return "-"
    return _two_digits(middle) + ("" if low is None else f" ({_two_digits(low)} to {_two_digits(high)})")


def _two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"


def _write(rows: pa.Table, path: Path) -> None:
    """The file changes only once the new one is whole."""
    draft = path.with_name(f".{path.name}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with duckdb.connect() as connection:
            write_csv(Mart("forecast", None, {}, connection.from_arrow(rows)), draft)
        draft.replace(path)
    except duckdb.IOException as error:
        raise InputError(f"{path}: cannot be written ({error}). Check its folder and the free space.") from None
    finally:
        draft.unlink(missing_ok=True)
