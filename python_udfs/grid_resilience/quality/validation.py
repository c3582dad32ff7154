"""Has Great Expectations validate one of the user's expectations, and words what it found."""

import json
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations.core import ExpectationValidationResult as Result
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.execution_engine import pandas_execution_engine

from grid_resilience.quality.added import prepare
from grid_resilience.quality.extract_rows import ExtractRows
from grid_resilience.quality.findings import counted, examples
from grid_resilience.settings.quality import AddedExpectation

# The fingerprint of a batch costs more than its checks, and `runs` already has the files' hashes.
pandas_execution_engine.HASH_THRESHOLD = 0


def validate(added: AddedExpectation, rows: ExtractRows) -> dict[str, Any]:
    """Its row of int_gridres__expectations."""
    expectation, frame = prepare(added, rows)
    (result,) = _batch(frame).validate(gx.ExpectationSuite("own", [expectation]), result_format="SUMMARY").results
    result.success = bool(result.success)
    # The index is a position in a table of ours, which tells a reader nothing.
    index = result.result.pop("partial_unexpected_index_list", None) or []
    affected, checked = _counts(result)
    found = ""
    if error := _exception(result):
        found = f" It could not run on these rows: {error.rstrip('.')}."
    elif affected:
        places = rows.places(index, added.kwargs.get("column"))
        found = f" {affected:,} of {counted(checked, 'row')} unexpected: {examples(places, affected)}."
    elif "observed_value" in result.result:
        found = f" Observed: {str(result.result['observed_value'])[:300]}."
    if result.success:
        status, message = "pass", f"Your expectation is met.{found}"
    else:
        status = "fail" if added.severity == "critical" else "warn"
        message = f"Your expectation is not met.{found} Correct the extract, or change it under expectations."
    return {
        "check_name": added.check_name,
        "status": status,
        "rows_affected": affected,
        "rows_checked": checked,
        "message": message,
        "expectation_result": json.dumps(result.to_json_dict()),
    }


def _batch(frame: pd.DataFrame) -> Any:
    """From a context that lives in memory and reports to no one."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("extract")
    return (
        source.add_dataframe_asset("rows").add_batch_definition_whole_dataframe("all").get_batch({"dataframe": frame})
    )


def _counts(result: Result) -> tuple[int, int]:
    """The rows at fault, and the rows looked at."""
    affected, rows, nulls = (result.result.get(f"{kind}_count") or 0 for kind in ("unexpected", "element", "missing"))
    return int(affected), int(rows - nulls)


def _exception(result: Result) -> str | None:
    """Great Expectations reports an error as a failed result, in one of two shapes."""
    report = result.exception_info or {}
    reports = [report] if "raised_exception" in report else report.values()
    return next((str(each["exception_message"]) for each in reports if each["raised_exception"]), None)
