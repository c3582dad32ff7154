"""The report's one way to the data: queries on the schema `resilience`."""

import json
from functools import cached_property
from typing import Any

import duckdb

Row = dict[str, Any]


class Marts:
    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection
        connection.execute("use resilience")

    def rows(self, query: str, *parameters: Any, **named: Any) -> list[Row]:
        result = self._connection.execute(query, named or parameters)
        names = [column[0] for column in result.description]
        return [dict(zip(names, values, strict=True)) for values in result.fetchall()]

    def first(self, query: str, *parameters: Any) -> Row:
        """The first row, or an empty one."""
        return next(iter(self.rows(query, *parameters)), {})

    def has(self, table: str) -> bool:
        return bool(self.rows("from duckdb_tables() where schema_name = 'resilience' and table_name = ?", table))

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
    def has_customers(self) -> bool:
        return self.has_snapshots or bool(self.rows("select 1 from events where customer_hours is not null limit 1"))

    @cached_property
    def areas(self) -> list[Row]:
        """Largest first, but those with a wind station before those without, such as `unassigned`."""
        if self.has_snapshots:
            return self.rows(
                "select *, area_name as label from areas order by customers_served desc, events desc, area"
            )
        return self.rows(
            """
            select areas.*, area || coalesce(' (' || nullif(stations.name, area) || ')', '') as label
            from areas left join stations on areas.area = stations.station and areas.station = stations.station
            order by areas.station is null, outages desc, area
            """
        )


def grouped(rows: list[Row], key: str) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups
