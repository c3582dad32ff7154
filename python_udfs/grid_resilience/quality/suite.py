"""Runs the built-in and the user's expectations as one Great Expectations suite."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import duckdb
import great_expectations as gx
import pandas as pd
from great_expectations.core import ExpectationSuiteValidationResult as SuiteResult
from great_expectations.core import ExpectationValidationResult as Result
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.execution_engine import pandas_execution_engine
from great_expectations.expectations.expectation import Expectation
from great_expectations.expectations.registry import get_expectation_impl
from great_expectations.validator.validation_statistics import calc_validation_statistics

from grid_resilience.quality.added import prepare
from grid_resilience.quality.extract_rows import ExtractRows
from grid_resilience.quality.findings import Count, Finding, counted, examples
from grid_resilience.quality.row_checks import ROW_CHECKS, RowCheck
from grid_resilience.settings import Settings
from grid_resilience.settings.quality import AddedExpectation, Threshold

_SUITE_NAME = "outage_extract"

# The fingerprint of a batch costs more than its checks, and `runs` already has the files' hashes.
pandas_execution_engine.HASH_THRESHOLD = 0


def run_suite(connection: duckdb.DuckDBPyConnection, settings: Settings) -> tuple[list[Finding], SuiteResult]:
    """A finding for each expectation, and Great Expectations' own result."""
    checked = []
    if not settings.has_snapshots:
        rows = ExtractRows(connection)
        checked = [*_run_built_in(rows, settings), *(_run_added(added, rows) for added in settings.expectations)]
    for finding, result in checked:
        result.success = bool(result.success)
        result.meta["check_name"] = finding.check_name
        # The index is a position in a table of ours, which tells a reader nothing.
        result.result.pop("partial_unexpected_index_list", None)
    results = [result for _, result in checked]
    statistics = calc_validation_statistics(results)._asdict()
    success = statistics.pop("success")
    meta = {"great_expectations_version": gx.__version__, "batch_spec": {"data_asset_name": "rows"}}
    return [finding for finding, _ in checked], SuiteResult(
        success, results, _SUITE_NAME, statistics=statistics, meta=meta
    )


def _run_built_in(rows: ExtractRows, settings: Settings) -> Iterator[tuple[Finding, Result]]:
    """Great Expectations copies a whole frame for each metric, so it gets one column at a time."""
    for column, group in groupby(ROW_CHECKS, key=lambda check: check.column):
        checks, frame = list(group), rows.frame([column])
        size = int(frame[column].count())
        expectations = [_expectation(check, settings.check_thresholds[check.name], size) for check in checks]
        for check, result in zip(checks, _validate(expectations, frame), strict=True):
            if error := _exception(result):
                raise RuntimeError(f"The check {check.name} could not run: {error}")
            problem = _unexpected(result, check.problem, rows, check.shown)
            yield Count(check.name, *_counts(result), check.all_clear, problem, check.remedy).judged(settings), result


def _expectation(check: RowCheck, threshold: Threshold, rows: int) -> Expectation:
    """With the share of good rows below which the check fails, so that the expectation fails exactly when it does."""
    mostly = min((100 - threshold.fail_above_percent) / 100, max(rows - threshold.fail_above_rows, 0) / max(rows, 1))
    return get_expectation_impl(check.type)(column=check.column, mostly=mostly, **check.kwargs)


def _run_added(added: AddedExpectation, rows: ExtractRows) -> tuple[Finding, Result]:
    expectation, frame = prepare(added, rows)
    (result,) = _validate([expectation], frame)
    affected, checked = _counts(result)
    found = ""
    if error := _exception(result):
        found = f" It could not run on these rows: {error.rstrip('.')}."
    elif affected:
        found = " " + _unexpected(result, "unexpected", rows, added.kwargs.get("column"))
    elif "observed_value" in result.result:
        found = f" Observed: {str(result.result['observed_value'])[:300]}."
    if result.success:
        status, message = "pass", f"Your expectation is met.{found}"
    else:
        status = "fail" if added.severity == "critical" else "warn"
        message = f"Your expectation is not met.{found} Correct the extract, or change it under expectations."
    return Finding(added.check_name, status, affected, message, checked), result


def _validate(expectations: list[Expectation], frame: pd.DataFrame) -> list[Result]:
    """The results in the order of `expectations`, which Great Expectations does not keep."""
    for position, expectation in enumerate(expectations):
        expectation.meta = {"position": position}
    validation = _batch(frame).validate(gx.ExpectationSuite(_SUITE_NAME, expectations), result_format="SUMMARY")
    return sorted(validation.results, key=lambda result: result.expectation_config.meta["position"])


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


def _unexpected(result: Result, problem: str, rows: ExtractRows, column: str | None) -> str:
    affected, checked = _counts(result)
    lines = rows.lines(result.result.get("partial_unexpected_index_list") or [], column)
    return f"{affected:,} of {counted(checked, 'row')} {problem}: {examples(lines, affected)}."


def _exception(result: Result) -> str | None:
    """Great Expectations reports an error as a failed result, in one of two shapes."""
    report = result.exception_info or {}
    reports = [report] if "raised_exception" in report else report.values()
    return next((str(each["exception_message"]) for each in reports if each["raised_exception"]), None)
