"""The inputs, settings, versions and studies behind the report."""

import json
from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import Any

from grid_resilience.report.blocks import Block, Section, Table, Text
from grid_resilience.report.marts import Marts
from grid_resilience.report.wording import count, counted, day, figure

MOST_FILES = 200
LONGEST_SETTING = 4000
FILE_SETTINGS = ("outages", "snapshots", "snapshot_coordinates", "weather", "storms", "stations", "customers_served")


def build(marts: Marts) -> Iterator[Block]:
    run = marts.run
    yield Text(
        f"Built on {day(run['built_at'])} at {run['built_at']:%H:%M} UTC by grid_resilience {run['version']}, with "
        f"dbt {run['dbt_version']}, DuckDB {run['duckdb_version']} and Python {run['python_version']}. "
        "The same inputs and settings give the same figures."
    )
    yield Text(
        "The methods are those of Carrington, Dobson and Wang (2021) for outage and restore processes, Ahmad and "
        "Dobson (2024) for wind and for rerunning history, Ahmad and Dobson (2025) for large-event risk, and Wang and "
        "others for weather zones. The project's manual says where it departs from them."
    )
    yield _inputs(marts)
    yield Table(
        "Settings, defaults included",
        ["Setting", "Value"],
        [[name, _written(name, value)] for name, value in marts.settings.items() if value not in (None, [], {})],
        "Settings that are not listed have no value.",
        folded=True,
    )


def _inputs(marts: Marts) -> Table:
    inputs = marts.rows("from run_inputs order by kind != 'outages', kind, file")
    return Table(
        counted(len(inputs), "input file"),
        ["Kind", "File", "Bytes", "SHA-256"],
        [
            [row["kind"], _file_name(row["file"]), figure(row["size_bytes"], count), row["sha256"]]
            for row in inputs[:MOST_FILES]
        ],
        "A SHA-256 is a file's fingerprint: the same one means the same file."
        + f" These are the first {MOST_FILES}; the table run_inputs has them all." * (len(inputs) > MOST_FILES),
        folded=len(inputs) > 8,
    )


def _file_name(path: str) -> str:
    """The report leaves the utility, so it names no folder. A Windows path splits at either kind of slash."""
    return PureWindowsPath(path).name


def _written(name: str, value: Any) -> str:
    if name in FILE_SETTINGS and isinstance(value, str | list):
        value = [_file_name(path) for path in ([value] if isinstance(value, str) else value)]
    text = _flat(value)
    if isinstance(value, dict):
        text = "\n".join(f"{key}: {_flat(item)}" for key, item in value.items())
    return text if len(text) <= LONGEST_SETTING else f"{text[:LONGEST_SETTING]}… (the table runs has the rest)"


def _flat(value: Any) -> str:
    """Much as gridres.yml has it, with a line for each map in a list."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flat(item)}" for key, item in value.items() if _is_set(item)) + "}"
    if isinstance(value, list):
        return ("\n" if value and isinstance(value[0], dict) else ", ").join(map(_flat, value))
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")


def _is_set(value: Any) -> bool:
    return value is not False and value not in (None, [], {})


SECTION = Section("Inputs, settings and versions", "", build)
