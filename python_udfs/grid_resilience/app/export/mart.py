"""A table of the schema `resilience`, with the descriptions that the database holds."""

import re
from dataclasses import dataclass

import duckdb


@dataclass(frozen=True)
class Mart:
    name: str
    description: str | None
    column_descriptions: dict[str, str | None]
    rows: duckdb.DuckDBPyRelation

    @property
    def file_stem(self) -> str:
        """Users may add tables of any name, so what a file or sheet name cannot hold is percent-encoded."""
        return re.sub(r"""[\x00-\x1f%/\\:*?"'<>|\[\]]""", lambda match: f"%{ord(match[0]):02X}", self.name)


def list_marts(connection: duckdb.DuckDBPyConnection) -> dict[str, Mart]:
    """Every table beside the marts, and the views that have a description, as ours do."""
    tables = connection.execute(
        """
        select table_name, tables.comment, map_from_entries(list((column_name, columns.comment) order by column_index))
        from (
            select schema_name, table_name, comment from duckdb_tables()
            union all
            select schema_name, view_name, comment from duckdb_views() where comment is not null
        ) as tables
        inner join duckdb_columns() as columns using (schema_name, table_name)
        where schema_name = current_schema()
        group by all
        order by table_name
    """,
    ).fetchall()
    return {
        name: Mart(name, description, columns, connection.sql(f"select * from {quoted(name)}"))
        for name, description, columns in tables
    }


def quoted(name: str) -> str:
    """The name as a SQL identifier."""
    return '"' + name.replace('"', '""') + '"'
