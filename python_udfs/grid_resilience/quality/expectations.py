"""The user's own expectations, as rows for int_gridres__checks."""

from collections.abc import Sequence

import pyarrow as pa

from grid_resilience.quality.extract_rows import ExtractRows
from grid_resilience.settings.quality import AddedExpectation
from grid_resilience.tables import INTEGER, TEXT, to_table

SCHEMA = pa.schema(
    {
        "check_name": TEXT,
        "status": TEXT,
        "rows_affected": INTEGER,
        "rows_checked": INTEGER,
        "message": TEXT,
        "expectation_result": TEXT,
    }
)


def check_expectations(expectations: Sequence[AddedExpectation], rows: ExtractRows) -> pa.Table:
    """One row for each expectation. With nothing to check there are none: the check `outages_kept` then says why."""
    if not expectations or rows.is_empty():
        return to_table([], SCHEMA)
    # Great Expectations takes seconds to import.
    from grid_resilience.quality.validation import validate

    return to_table([validate(added, rows) for added in expectations], SCHEMA)
