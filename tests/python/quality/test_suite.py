"""The Great Expectations suite, its thresholds, the user's own expectations, and the files that it writes."""

import json
import re
import socket

import duckdb
import pytest
import yaml

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.errors import SettingsError
from grid_resilience.quality import Finding, blocking
from grid_resilience.quality.extract_rows import ON_PURPOSE
from grid_resilience.quality.inspection import inspect_warehouse
from grid_resilience.quality.row_checks import ROW_CHECKS
from grid_resilience.settings.load import load_settings, validate
from grid_resilience.settings.quality import DEFAULT_THRESHOLDS
from support.sound_utility import alarms, all_checks, built, sound_outages

pytestmark = pytest.mark.filterwarnings("ignore:.*GX Core 2.0:DeprecationWarning")

MARKUP = "<script>alert('$x & {{ 1 }}')</script>"


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """200 rows to check, 11 of them with the restore first, and 100 planned rows that are all faulty."""
    outages = sound_outages()[:300].astype(str).rename(columns={"customers": "Customers Affected"})
    outages['Crew\'s "zone"'], outages["poles"] = "North", "2"
    outages.loc[0, "start"] = "soon"
    outages.loc[1, "restore"] = ""
    outages.loc[2, "Customers Affected"] = "-4"
    outages.loc[3, "Customers Affected"] = "5000"
    outages.loc[4, ["cause", 'Crew\'s "zone"']] = MARKUP
    outages.loc[5, "poles"] = "12"
    outages.loc[10:20, "restore"] = "2020-12-01T00:00:00Z"
    outages.loc[200:, ["cause", "restore"]] = ["Planned work", ""]
    return built(tmp_path_factory.mktemp("faulty"), outages)[0]


@pytest.fixture
def inspect(warehouse, tmp_path):
    def run(text=""):
        (tmp_path / "gridres.yml").write_text(text)
        findings = inspect_warehouse(warehouse, load_settings(tmp_path / "gridres.yml"), tmp_path)
        return {finding.check_name: vars(finding) for finding in findings}

    return run


def suite_result(folder):
    result = json.loads((folder / "quality" / "result.json").read_text("utf-8"))
    return result, {each["meta"]["check_name"]: each["success"] for each in result["validation"]["results"]}


def test_a_few_bad_rows_warn_and_many_fail_without_the_network(inspect, warehouse, tmp_path, monkeypatch):
    connections = []
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: connections.append(address))
    monkeypatch.setattr(socket, "getaddrinfo", lambda *address, **_: connections.append(address))
    checks = inspect()
    assert connections == []
    few = dict.fromkeys(["start_times", "restore_times", "customer_counts"], "warn")
    assert alarms(checks) == few | {"restore_after_start": "fail"}
    assert checks["start_times"]["message"].startswith("1 of 200 rows set aside")
    assert 'outages.csv, line 2 (The start "soon"' in checks["start_times"]["message"]
    assert re.findall(r"line (\d+)", checks["restore_after_start"]["message"]) == ["12", "13", "14", "15", "16"]
    assert "and 6 more" in checks["restore_after_start"]["message"]

    result, successes = suite_result(tmp_path)
    assert result["success"] is False
    assert [name for name, success in successes.items() if not success] == ["restore_after_start"]
    assert result["findings"] == list(checks.values())
    with duckdb.connect(warehouse, read_only=True) as connection:
        stored = connection.sql("select check_name from resilience.extract_checks").fetchall()
        comments = connection.sql("select comment from duckdb_columns() where table_name = 'extract_checks'").fetchall()
    assert {name for (name,) in stored} == {check.name for check in ROW_CHECKS}
    assert all(comment for (comment,) in comments)
    of_drift_or_counts = "drift|changed|vanished|snapshot|dropouts|bridged|stuck_counts|coverage_jumps"
    assert set(checks) == {name for name in DEFAULT_THRESHOLDS if not re.match(of_drift_or_counts, name)}


@pytest.mark.parametrize(
    ("threshold", "status"),
    [
        ("fail_above_percent: 5.5", "warn"),
        ("fail_above_percent: 5.4", "fail"),
        ("fail_above_rows: 11", "warn"),
        ("warn_above_percent: 6, fail_above_percent: 6", "pass"),
    ],
)
def test_the_expectation_and_its_finding_agree_at_the_threshold(inspect, tmp_path, threshold, status):
    checks = inspect(f"check_thresholds: {{restore_after_start: {{{threshold}}}}}")
    assert checks["restore_after_start"]["status"] == status
    assert suite_result(tmp_path)[1]["restore_after_start"] == (status != "fail")


def test_the_users_own_expectations(inspect, tmp_path):
    checks = inspect(
        """
        expectations:
          - {name: causes, type: expect_column_values_to_be_in_set, column: cause, value_set: [Tree, Animal, Equipment]}
          - {name: header, type: expect_column_values_to_be_between, column: Customers Affected, max_value: 1000}
          - {name: set, type: expect_column_values_to_not_be_in_set, kwargs: {column: customers, value_set: [5000]}}
          - {name: poles, type: expect_column_values_to_be_between, column: poles, max_value: 9, severity: warning}
          - {name: mostly, type: expect_column_values_to_be_between, column: poles, max_value: 9, mostly: 0.99}
          - {name: zone, type: expect_column_values_to_be_in_set, column: Crew's "zone", value_set: [North]}
          - {name: dates, type: expect_column_values_to_be_between, column: start, min_value: 2021-01-01}
          - {name: some, type: expect_column_values_to_be_null, column: id, row_condition: customers > 1000}
          - {name: rows, type: expect_table_row_count_to_be_between, min_value: 201}
          - {name: text, type: expect_column_mean_to_be_between, column: cause, min_value: 1}
          - {type: expect_column_to_exist, column: feeder}
          - {type: expect_column_to_exist, column: poles}
        """
    )
    lines = {"causes": 6, "header": 5, "set": 5, "zone": 6, "some": 5}
    for name, line in lines.items():
        assert (checks[name]["status"], checks[name]["rows_affected"]) == ("fail", 1), name
        assert f"outages.csv, line {line} (" in checks[name]["message"], name
    statuses = {"poles": "warn", "mostly": "pass", "dates": "pass", "rows": "fail", "text": "fail"}
    statuses |= {"expect_column_to_exist(feeder)": "fail", "expect_column_to_exist(poles)": "pass"}
    assert {name: checks[name]["status"] for name in statuses} == statuses
    assert "Observed: 200." in checks["rows"]["message"]
    assert "could not run" in checks["text"]["message"]


def test_data_docs_keep_text_as_text_and_load_nothing(inspect, tmp_path):
    expectation = {"type": "expect_column_values_to_be_in_set", "column": "cause", "value_set": ["<img src=x>"]}
    inspect(yaml.safe_dump({"expectations": [expectation | {"name": "<i>", "description": "<img src=y>"}]}))
    page = (tmp_path / "quality" / "index.html").read_text("utf-8")
    assert "Sampled Unexpected Values" in page
    assert "&lt;script&gt;alert(&#x27;$x &amp; {{ 1 }}&#x27;)" in page
    assert not re.search(r"<script|<img|<i>|https?://|&amp;lt;", page)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (
            "expectations: [{type: expect_column_values_to_be_uniqe, column: id}]",
            "mean expect_column_values_to_be_unique",
        ),
        ("expectations: [{type: expect_column_values_to_be_unique, column: pole}]", "Did you mean poles"),
        ("expectations: [{type: expect_column_values_to_be_unique, column: id, mosty: 1}]", "mosty"),
        ("expectations: [{type: expect_column_values_to_be_in_set, column: customers, value_set: [a]}]", "'a'"),
        ("expectations: [{type: expect_table_row_count_to_equal, name: start_times}]", "two checks"),
        ("check_thresholds: {stale_record: {fail_above_percent: 1}}", "Did you mean stale_records"),
        ("allow_failed_checks: missing_month", "Did you mean missing_months"),
    ],
)
def test_a_mistake_in_the_settings_is_named(inspect, text, hint):
    with pytest.raises(SettingsError, match=hint):
        inspect(text)


def test_blank_counts_and_future_times(tmp_path):
    outages = sound_outages()[:30].astype(str)
    outages.loc[:19, "customers"] = ""
    outages.loc[29, ["start", "restore"]] = ["2090-01-01T10:00:00Z", "2090-01-01T11:00:00Z"]
    assert alarms(all_checks(tmp_path, outages)) == {"blank_customers": "fail", "future_times": "warn"}


def test_one_row_without_customers_passes_the_suite(tmp_path):
    assert alarms(all_checks(tmp_path, sound_outages().loc[:0, ["start", "restore"]])) == {"reader_notes": "warn"}


def test_an_extract_of_planned_work_alone_fails_for_that_reason(tmp_path):
    assert alarms(all_checks(tmp_path, sound_outages()[:2].assign(cause="Planned"))) == {"outages_kept": "fail"}


def test_every_reason_for_setting_a_row_aside_has_a_home():
    staging = (PROJECT_DIR / "models/staging/stg_gridres__outage_rows.sql").read_text("utf-8")
    repeats = (PROJECT_DIR / "models/staging/stg_gridres__outage_repeats.sql").read_text("utf-8")
    reasons = {*re.findall(r"when '(\w+)'\s+then", staging), *re.findall(r"'(\w+)'(?:, null\))? as reason", repeats)}
    in_suite = {reason for check in ROW_CHECKS if check.column == "outcome" for reason in check.kwargs["value_set"]}
    assert reasons == {*in_suite, *ON_PURPOSE, "stale"}


@pytest.mark.parametrize(("allowed", "left"), [([], 2), (["start_times"], 1), ("all", 0)])
def test_a_setting_allows_failures(allowed, left, tmp_path):
    findings = [
        Finding("start_times", "fail", 1, ""),
        Finding("restore_times", "fail", 1, ""),
        Finding("x", "warn", 1, ""),
    ]
    assert len(blocking(findings, validate({"allow_failed_checks": allowed}, tmp_path, "test"))) == left
