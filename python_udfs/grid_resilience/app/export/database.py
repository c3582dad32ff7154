"""Publishes `resilience_bi`, and any marts named, to PostgreSQL in one transaction.

Rows are deleted and copied in. Renaming a new table would leave users' views on the old one, and after `truncate` a
reader in a snapshot would see no rows.
"""

import io
import sys
from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

import duckdb
import psycopg
from psycopg import errors
from psycopg.sql import Literal
from pyarrow import csv

from grid_resilience.app.export.database_connection import connect
from grid_resilience.app.export.database_keys import Keys, declared_keys
from grid_resilience.app.export.mart import Mart, list_marts, named_marts, quoted
from grid_resilience.app.warehouse.files import BI_SCHEMA, schema_prefix_of
from grid_resilience.errors import InputError

# A table is ours if its description ends with this.
_MARK = "Published by gridres export, which replaces its rows."
_STAR = ("calendar", "area_years", "circuit_years", "storms", "interruptions")
_UNCHANGED = "The last published tables are unchanged."
_BATCH_ROWS = 50_000
# As PostgreSQL's format_type() writes them. A type that is not here is published as text.
_TYPES = {
    "BOOLEAN": "boolean",
    "TINYINT": "smallint",
    "SMALLINT": "smallint",
    "INTEGER": "integer",
    "BIGINT": "bigint",
    "HUGEINT": "numeric",
    "DECIMAL": "numeric",
    "FLOAT": "real",
    "DOUBLE": "double precision",
    "DATE": "date",
    "TIMESTAMP": "timestamp without time zone",
    "TIMESTAMP WITH TIME ZONE": "timestamp with time zone",
}


class _Table(NamedTuple):
    schema: str
    mart: Mart

    @property
    def label(self) -> str:
        return f"{self.schema}.{self.mart.name}"

    @property
    def name(self) -> str:
        return f"{quoted(self.schema)}.{quoted(self.mart.name)}"

    @property
    def types(self) -> dict[str, str]:
        kinds = (_TYPES.get(str(kind).partition("(")[0], "text") for kind in self.mart.rows.types)
        return dict(zip(self.mart.rows.columns, kinds, strict=True))


def publish(warehouse: duckdb.DuckDBPyConnection, variable: str, names: Sequence[str] = ()) -> list[str]:
    """Publishes to the database whose URL is in the environment variable, and returns the tables' names there."""
    tables = _tables(warehouse, names)
    keys = declared_keys([table.mart.name for table in tables])
    with closing(connect(variable)) as server:
        step = "Publishing"
        try:
            # Two exports take turns. A change of columns, which must wait for readers, does not wait for ever.
            server.execute("select pg_advisory_xact_lock(hashtext('gridres export')); set local lock_timeout = '60s'")
            created = set()
            # The fact is emptied before its dimensions, and filled after them.
            for table in reversed(tables):
                step = table.label
                if _make_empty(server, table):
                    created.add(table.label)
            for table in tables:
                step = table.label
                print(f"{table.label}: {len(table.mart.rows):,} rows", file=sys.stderr)
                _copy(server, table)
                if table.label in created and table.mart.name in keys:
                    _add_keys(server, table, keys[table.mart.name])
                _describe(server, table)
            step = "The commit"
            server.commit()
        except psycopg.Error as error:
            raise InputError(_explain(error, step, variable, server.broken)) from None
        except duckdb.Error as error:
            raise InputError(f"{step} cannot be read from the warehouse ({error}). {_UNCHANGED}") from None
    return [table.label for table in tables]


def _tables(warehouse: duckdb.DuckDBPyConnection, names: Sequence[str]) -> list[_Table]:
    prefix, star = schema_prefix_of(warehouse), list_marts(warehouse, BI_SCHEMA)
    marts = list_marts(warehouse) if names else {}
    if not star.keys() >= set(_STAR):
        raise InputError(f"This warehouse lacks the tables of {BI_SCHEMA}. Build it again with `gridres run`.")
    tables = [_Table(prefix + BI_SCHEMA, star[name]) for name in _STAR]
    for mart in named_marts(star | marts, [name for name in names if name not in _STAR]):
        tables.append(_Table(prefix + ("resilience" if mart.name in marts else BI_SCHEMA), mart))
    return tables


def _make_empty(server: psycopg.Connection, table: _Table) -> bool:
    """Leaves the table with today's columns and no rows, and returns whether it had to be created."""
    [(schema, found)] = server.execute(
        "select to_regnamespace(%s), to_regclass(%s)", [quoted(table.schema), table.name]
    ).fetchall()
    # `if not exists` would need the right to create schemas, which a user who was given one may lack.
    if schema is None:
        server.execute(f"create schema {quoted(table.schema)}")
    if found is None:
        columns = ", ".join(f"{quoted(name)} {kind}" for name, kind in table.types.items())
        server.execute(f"create table {table.name} ({columns})")
        return True
    _refuse_to_touch_a_users_table(server, table)
    server.execute(f"delete from only {table.name}")
    _change_columns(server, table)
    return False


def _refuse_to_touch_a_users_table(server: psycopg.Connection, table: _Table) -> None:
    [(description, follower)] = server.execute(
        """
        select obj_description(%(table)s::regclass, 'pg_class'), min(conrelid::regclass::text)
        from pg_constraint where confrelid = %(table)s::regclass and confdeltype in ('c', 'n', 'd')
        """,
        {"table": table.name},
    ).fetchall()
    if not (description or "").endswith(_MARK):
        raise InputError(
            f'The database has a {table.label} of your own: its description does not end "{_MARK}" Rename it. '
            f"{_UNCHANGED}"
        )
    if follower:
        raise InputError(
            f"Replacing the rows of {table.label} would change your table {follower}, by its foreign key's ON DELETE. "
            f"Make that key NO ACTION DEFERRABLE INITIALLY DEFERRED. {_UNCHANGED}"
        )


def _change_columns(server: psycopg.Connection, table: _Table) -> None:
    query = """
        select attname, format_type(atttypid, atttypmod) from pg_attribute
        where attrelid = %s::regclass and attnum > 0 and not attisdropped
    """
    old: dict[str, str] = dict(server.execute(query, [table.name]).fetchall())
    new = table.types
    changes = [f"drop column {quoted(name)}" for name in old if name not in new]
    for name, kind in new.items():
        if name not in old:
            changes.append(f"add column {quoted(name)} {kind}")
        elif old[name] != kind:
            changes.append(f"alter column {quoted(name)} type {kind} using null")
    if changes:
        server.execute(f"alter table {table.name} {', '.join(changes)}")


def _copy(server: psycopg.Connection, table: _Table) -> None:
    columns = ", ".join(map(quoted, table.types))
    rows = table.mart.rows.select(", ".join(f"{quoted(name)}::varchar" for name in table.types))
    with server.cursor().copy(f"copy {table.name} ({columns}) from stdin (format csv)") as copy:
        for batch in rows.to_arrow_reader(_BATCH_ROWS):
            # Arrow quotes every text and no NULL, which is how PostgreSQL tells an empty text from NULL.
            csv.write_csv(batch, text := io.BytesIO(), csv.WriteOptions(include_header=False))
            copy.write(text.getvalue())


def _add_keys(server: psycopg.Connection, table: _Table, keys: Keys) -> None:
    if keys.primary:
        server.execute(f"alter table {table.name} add primary key ({', '.join(map(quoted, keys.primary))})")
    for column, parent in keys.foreign.items():
        server.execute(
            f"alter table {table.name} add foreign key ({quoted(column)}) "
            f"references {quoted(table.schema)}.{quoted(parent)}; create index on {table.name} ({quoted(column)})"
        )


def _describe(server: psycopg.Connection, table: _Table) -> None:
    texts = {f"table {table.name}": f"{table.mart.description or ''} {_MARK}".strip()}
    texts |= {
        f"column {table.name}.{quoted(name)}": text or "" for name, text in table.mart.column_descriptions.items()
    }
    comments = [f"comment on {target} is {Literal(text).as_string(server)}" for target, text in texts.items()]
    server.execute("; ".join([*comments, f"analyze {table.name}"]))


def _explain(error: psycopg.Error, step: str, variable: str, is_lost: bool) -> str:
    """The server's own words, unlike the driver's, hold nothing of the URL."""
    if is_lost:
        state = "The database has either all the old tables or all the new." if step == "The commit" else _UNCHANGED
        return f"The connection to the server in {variable} was lost. {state} Export again."
    said = error.diag.message_primary or type(error).__name__
    if isinstance(error, errors.FeatureNotSupported | errors.DependentObjectsStillExist):
        return (
            f"{step}: its columns have changed, and a view of yours stands in the way ({error.diag.message_detail}). "
            f"Drop that view, export, and create it again. {_UNCHANGED}"
        )
    if isinstance(error, errors.InsufficientPrivilege):
        return f"{step}: {said}. The user in {variable} must own our tables, or be able to create them. {_UNCHANGED}"
    if isinstance(error, errors.LockNotAvailable):
        return f"{step}: another session has held it locked for a minute. End that, and export again. {_UNCHANGED}"
    return f"{step}: the server refused it ({said}). {_UNCHANGED}"
