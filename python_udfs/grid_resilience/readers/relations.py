"""The user's own tables, which the settings that end in `_relation` name, as sheets like any file's.

To let another input come from a relation, add the setting `<input>_relation`, and pass its reader `relation_sheet`.
"""

from functools import partial

import duckdb

from grid_resilience.readers.typed_sheets import BATCH_ROWS, ArrowSheet
from grid_resilience.settings import Settings


def relation_rows(setting: str, landed: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """The rows and columns of the relation that a setting names. `landed` is lnd_gridres__relation."""
    return landed.filter(f"setting = '{setting}'").select(f"unnest({setting})")


def relation_sheet(settings: Settings, setting: str, landed: duckdb.DuckDBPyRelation) -> ArrowSheet | None:
    """None if the setting names no relation."""
    if setting not in settings.relations:
        return None
    rows = relation_rows(setting, landed)
    return ArrowSheet(settings.relations[setting], rows.columns, len(rows), partial(rows.to_arrow_reader, BATCH_ROWS))
