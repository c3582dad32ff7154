"""What the record chooses, as `init` and `links` show it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import NamedTuple

import duckdb

from grid_resilience.app.warehouse.build import build, scratch
from grid_resilience.app.warehouse.files import find_tables
from grid_resilience.settings import Settings


class Choice(NamedTuple):
    """The lines of settings that share a reason."""

    lines: list[str]
    reason: str


@contextmanager
def trial_build(settings: Settings, models: Sequence[str]) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection to a warehouse of just these models, which is then discarded."""
    with scratch() as warehouse:
        build(settings, warehouse, models)
        with duckdb.connect(str(warehouse), read_only=True) as connection:
            yield find_tables(connection)


def by_reason(choices: duckdb.DuckDBPyRelation) -> list[Choice]:
    rows = choices.select("settings_line, reason").fetchall()
    return [Choice([line for line, _ in group], reason) for reason, group in groupby(rows, key=lambda row: row[1])]
