"""A table of the schema `resilience` or `resilience_bi`, with the descriptions that the database holds."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass

import duckdb
import pyarrow as pa

from grid_resilience.app.disclosure import Disclosure
from grid_resilience.app.warehouse.files import schema_prefix_of
from grid_resilience.errors import SettingsError
from grid_resilience.settings.hints import nearest_hint

# The columns in which our tables name files.
_NAMES_FILES = re.compile(r"(^|_)(file|message|note|detail|sentence)$")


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


def list_marts(connection: duckdb.DuckDBPyConnection, schema: str = "resilience") -> dict[str, Mart]:
    """Every table beside the marts, and the views that have a description, as ours do. Their rows name no folder."""
    schema = schema_prefix_of(connection) + schema
    [(database,)] = connection.execute("select current_database()").fetchall()
    tables = connection.execute(
        """
        select table_name, tables.comment, map_from_entries(list((column_name, columns.comment) order by column_index))
        from (
            select schema_name, table_name, comment from duckdb_tables()
            union all
            select schema_name, view_name, comment from duckdb_views() where comment is not null
        ) as tables
        inner join duckdb_columns() as columns using (schema_name, table_name)
        where schema_name = ?
        group by all
        order by table_name
    """,
        [schema],
    ).fetchall()
    rows = {name: connection.sql(f"from {quoted(database)}.{schema}.{quoted(name)}") for name, _, _ in tables}
    if "runs" in rows:
        disclosure = Disclosure.of(connection)
        rows = {name: _without_folders(relation, disclosure) for name, relation in rows.items()}
        runs = rows["runs"].to_arrow_table()
        public = {"settings": disclosure.settings(runs["settings"][0].as_py()), "inputs": disclosure.files()}
        for name, value in public.items():
            runs = runs.set_column(
                runs.column_names.index(name), name, pa.array([json.dumps(value, ensure_ascii=False)])
            )
        rows["runs"] = connection.from_arrow(runs)
    return {name: Mart(name, description, columns, rows[name]) for name, description, columns in tables}


def named_marts(marts: dict[str, Mart], names: Sequence[str]) -> list[Mart]:
    """Those that --table names."""
    for name in names:
        if name not in marts:
            hint = nearest_hint(name, marts) or f" It has {', '.join(marts)}."
            raise SettingsError(f"--table {name}: the warehouse has no such table.{hint}")
    return [mart for name, mart in marts.items() if name in names]


def _without_folders(rows: duckdb.DuckDBPyRelation, disclosure: Disclosure) -> duckdb.DuckDBPyRelation:
    columns = []
    for name, kind in zip(rows.columns, rows.types, strict=True):
        column = quoted(name)
        if str(kind) == "VARCHAR" and _NAMES_FILES.search(name):
            texts = rows.select(column).distinct().filter(f"{column} is not null").fetchall()
            changed = {text: public for (text,) in texts if (public := disclosure.text(text)) != text}
            pairs = ", ".join(f"{_literal(text)}: {_literal(public)}" for text, public in changed.items())
            column = f"coalesce(map {{{pairs}}}[{column}], {column}) as {column}" if changed else column
        columns.append(column)
    return rows.select(", ".join(columns))


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def quoted(name: str) -> str:
    """The name as a SQL identifier."""
    return '"' + name.replace('"', '""') + '"'
