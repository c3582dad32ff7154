"""The user's own tables, which the settings that end in `_relation` name, as sheets like any file's.

To let another input come from a relation, add the setting `<input>_relation`, and pass its reader `relation_sheet`.
"""

from collections.abc import Iterator

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from grid_resilience.readers.typed_sheets import BATCH_ROWS, ArrowSheet
from grid_resilience.settings import Settings
from grid_resilience.tables import INTEGER, TEXT, to_table

_DESCRIBED = pa.schema({"kind": TEXT, "file": TEXT, "size_bytes": INTEGER, "sha256": TEXT})


def relation_columns(setting: str, landed: DuckDBPyRelation) -> DuckDBPyRelation:
    """The columns of the relation that a setting names, out of some rows of lnd_gridres__relation."""
    return landed.select(f"unnest({setting})")


def relation_sheet(settings: Settings, setting: str, landed: DuckDBPyRelation) -> ArrowSheet | None:
    """None if the setting names no relation, or one with no rows, as each is under `dbt run --empty`."""
    sheet = named_sheet(settings, setting, landed) if setting in settings.relations else None
    return sheet if sheet and sheet.height else None


def named_sheet(settings: Settings, setting: str, landed: DuckDBPyRelation) -> ArrowSheet:
    """The relation that a setting names. `landed` is lnd_gridres__relation."""
    rows = landed.filter(f"setting = '{setting}'")
    height = len(rows)

    def batches() -> Iterator[pa.RecordBatch]:
        """A query for each, since a result that is left open would block the connection."""
        for first in range(0, height, BATCH_ROWS):
            page = rows.filter(f"row_index >= {first} and row_index < {first + BATCH_ROWS}").order("row_index")
            yield from relation_columns(setting, page).to_arrow_table().to_batches()

    return ArrowSheet(settings.relations[setting], relation_columns(setting, rows).columns, height, batches)


def describe_relations(settings: Settings, landed: DuckDBPyRelation, session: DuckDBPyConnection) -> pa.Table:
    """Each relation's size and digest. A database keeps no order of rows, so their own digests are summed."""
    rows = []
    for setting, name in settings.relations.items():
        with session.cursor() as cursor:
            # An instant is written in the connection's zone, which differs from one machine to the next.
            cursor.execute("set session timezone = 'UTC'")
            [(size, digest)] = cursor.execute(f"""
                select
                    coalesce(sum(strlen(text)), 0),
                    sha256(concat_ws(' ', count(*), sum(md5_number_upper(text)), sum(md5_number_lower(text))))
                from (select to_json({setting})::varchar as text, setting from ({landed.sql_query()}))
                where setting = '{setting}'
            """).fetchall()
        rows.append({"kind": setting, "file": name, "size_bytes": size, "sha256": digest})
    return to_table(rows, _DESCRIBED)
