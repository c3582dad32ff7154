"""Data Docs as one page: Great Expectations' own rendering of the result, in a frame that needs no network."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import great_expectations as gx
from great_expectations.core.expectation_validation_result import (
    ExpectationSuiteValidationResult,
    ExpectationSuiteValidationResultSchema,
    ExpectationValidationResultSchema,
)
from great_expectations.render import RenderedDocumentContent
from great_expectations.render.renderer import ValidationResultsPageRenderer
from great_expectations.render.view import DefaultJinjaPageView
from great_expectations.validator.validation_statistics import calc_validation_statistics

from grid_resilience.quality.findings import Finding

# Great Expectations escapes a user's text in some places and not in others. So these characters pass through it as
# private-use stand-ins, and become entities in the finished page: escaped everywhere, and nowhere twice.
_STAND_INS = {character: chr(0xF0000 + ord(character)) for character in "<>&\"'"}
_HIDE = str.maketrans(_STAND_INS)
_REVEAL = str.maketrans({stand_in: html.escape(character) for character, stand_in in _STAND_INS.items()})


def suite_result(stored: list[dict[str, Any]]) -> dict[str, Any]:
    """The results of single expectations as that of one suite, both as JSON."""
    results = ExpectationValidationResultSchema().load(stored, many=True)
    statistics = calc_validation_statistics(results)._asdict()
    success = statistics.pop("success")
    meta = {"great_expectations_version": gx.__version__, "batch_spec": {"data_asset_name": "rows"}}
    suite = ExpectationSuiteValidationResult(success, results, "outage_extract", statistics=statistics, meta=meta)
    return dict(suite.to_json_dict())


def render_data_docs(validation: dict[str, Any], findings: Sequence[Finding], subject: str) -> str:
    """`validation` is the suite's result as JSON. All the findings stand above it."""
    document = RenderedDocumentContent(sections=[])
    if validation["results"]:
        result = ExpectationSuiteValidationResultSchema().load(_hidden(validation))
        document = ValidationResultsPageRenderer().render(result)
    view = DefaultJinjaPageView(custom_views_directory=str(Path(__file__).parent))
    page: str = view.render(document, template="data_docs.j2", findings=findings, subject=subject)
    return page.translate(_REVEAL)


def _hidden(value: Any) -> Any:
    if isinstance(value, dict):
        return {_hidden(key): _hidden(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_hidden(item) for item in value]
    return value.translate(_HIDE) if isinstance(value, str) else value
