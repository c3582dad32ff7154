"""The report's one way to the data: queries on the marts, by their plain names."""

from functools import cached_property
from typing import Any

import duckdb

from grid_resilience.app.disclosure import CHECK_COLUMNS, Disclosure

Row = dict[str, Any]


class Marts:
    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        # One thread adds numbers up in one order, so the same warehouse gives the same bytes.
        connection.execute("set threads = 1")
        self.disclosure = Disclosure.of(connection)

    def result(self, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
        """The names of the columns, and the rows, in which no text names a folder."""
        result = self.connection.execute(query)
        names, text = [column[0] for column in result.description], self.disclosure.text
        return names, [
            tuple(text(cell) if isinstance(cell, str) else cell for cell in row) for row in result.fetchall()
        ]

    def rows(self, query: str) -> list[Row]:
        names, rows = self.result(query)
        return [dict(zip(names, values, strict=True)) for values in rows]

    def first(self, query: str) -> Row:
        """The first row, or an empty one."""
        return next(iter(self.rows(query)), {})

    @cached_property
    def run(self) -> Row:
        return self.first("from runs")

    @cached_property
    def settings(self) -> Row:
        return self.disclosure.settings(self.connection.execute("select settings from runs").fetchall()[0][0])

    @cached_property
    def has_snapshots(self) -> bool:
        return bool(self.settings.get("snapshots") or self.settings.get("snapshots_relation"))

    def finding(self, code: str) -> str | None:
        """The sentence of a finding about the whole utility, if it was found."""
        return self.first(f"select sentence from findings where code = '{code}'").get("sentence")

    @cached_property
    def checks(self) -> list[Row]:
        """Failures first, then warnings."""
        columns = f"select {CHECK_COLUMNS}"
        rows = self.rows(f"{columns} from data_quality union all {columns} from extract_checks")
        rows = [self.disclosure.check(row) for row in rows]
        return sorted(rows, key=lambda row: (("fail", "warn", "pass").index(row["status"]), row["check_name"]))
