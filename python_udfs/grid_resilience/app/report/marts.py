"""The report's one way to the data: queries on the schema `resilience`."""

import json
from functools import cached_property
from typing import Any

import duckdb

Row = dict[str, Any]

# Columns that queries name, and that a warehouse of an earlier release lacks. There they read as NULL.
_LATER_COLUMNS = {
    "areas": {"area_name": "varchar", "period_note": "varchar"},
    "backtests": {"size_alone_skill_percent": "double"},
    "events": {"peak_customers_out": "bigint", "hours_to_90_percent_restored": "double"},
    "event_predictions": dict.fromkeys(
        ("recommended_restore_duration_hours", "recommended_restore_duration_hours_high", "recommended_customer_hours"),
        "double",
    ),
    "reliability": dict.fromkeys(("asai", "maifi"), "double") | {"maifi_note": "varchar"},
    "zone_forecasts": {"recommended_method": "varchar"}
    | dict.fromkeys(("recommended_restoration_hours", "outages_skill_percent", "restoration_skill_percent"), "double"),
}


class Marts:
    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        # One thread adds numbers up in one order, so the same warehouse gives the same bytes.
        connection.execute("use resilience; set threads = 1")
        for table, later in _LATER_COLUMNS.items():
            present = connection.table(table).columns
            if added := [f"null::{kind} as {name}" for name, kind in later.items() if name not in present]:
                connection.execute(f"create temp view {table} as select *, {', '.join(added)} from resilience.{table}")

    def result(self, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
        """The names and the rows. A table that this warehouse is too old to have gives none."""
        try:
            result = self.connection.execute(query)
        except duckdb.CatalogException as error:
            if "Table with name" not in str(error):
                raise
            return [], []
        return [column[0] for column in result.description], result.fetchall()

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
        return json.loads(self.run["settings"])

    @cached_property
    def has_snapshots(self) -> bool:
        return bool(self.settings.get("snapshots") or self.settings.get("snapshots_relation"))

    @cached_property
    def checks(self) -> list[Row]:
        """Failures first, then warnings."""
        columns = "select check_name, status, message"
        rows = self.rows(f"{columns} from data_quality") + self.rows(f"{columns} from extract_checks")
        return sorted(rows, key=lambda row: (("fail", "warn", "pass").index(row["status"]), row["check_name"]))
