"""The built-in checks on single rows, and their form as results of Great Expectations."""

import json
import re

import great_expectations as gx
import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.quality import read_findings, write_details
from grid_resilience.quality.validation import _batch
from grid_resilience.settings.quality import DEFAULT_THRESHOLDS
from support.sound_utility import alarms, all_checks, graph_of, sound_outages

FAULTS = {
    "start_times": {"start": "soon"},
    "restore_times": {"restore": ""},
    "restore_after_start": {"restore": "2020-12-01 00:00:00+00:00"},
    "customer_counts": {"customers": "-4"},
    "readable_rows": {"planned": "perhaps"},
    "duplicate_rows": None,
    "short_outages": {"start": "2021-01-05 00:00:00+00:00", "restore": "2021-01-05 00:00:10+00:00"},
    "future_times": {"start": "2090-01-05 00:00:00+00:00", "restore": "2090-01-05 01:00:00+00:00"},
    "blank_customers": {"customers": ""},
}


@pytest.fixture(scope="module")
def spoiled(tmp_path_factory):
    """300 rows to check, with 16 of each fault in turn, and 20 planned ones that are faulty too."""
    outages = sound_outages()[:320].astype(str).assign(planned="no")
    for number, fault in enumerate(FAULTS.values()):
        for column, value in (fault or outages.loc[299].to_dict()).items():
            outages.loc[number * 16 : number * 16 + 15, column] = value
    outages.loc[300:, ["planned", "restore"]] = ["yes", ""]
    return graph_of(tmp_path_factory.mktemp("spoiled"), outages)


def test_each_fault_is_counted_among_the_rows_that_can_have_it(spoiled):
    found = {
        row["check_name"]: (row["rows_affected"], row["rows_checked"], row["status"])
        for row in spoiled.records("extract_checks")
    }
    kept = 300 - 7 * 16
    assert found == {
        **dict.fromkeys(["start_times", "restore_after_start", "customer_counts", "readable_rows"], (16, 300, "fail")),
        "restore_times": (16, 300, "warn"),
        "duplicate_rows": (16, 300, "warn"),
        "short_outages": (16, 300, "pass"),
        "future_times": (16, kept, "fail"),
        "blank_customers": (16, kept, "warn"),
    }


def test_a_message_has_the_first_lines_and_what_is_wrong_there(spoiled):
    messages = {name: check["message"] for name, check in all_checks(spoiled).items()}
    assert messages["start_times"].startswith(
        "16 of 300 rows set aside with a start that is blank, not a time or years from the rest: "
        'outages.csv, line 2 (The start "soon"'
    )
    assert re.findall(r"line (\d+)", messages["restore_after_start"]) == ["34", "35", "36", "37", "38"]
    assert "; and 11 more. Check date_order" in messages["restore_after_start"]
    assert "outages.csv, line 114 (2090-01-05 01:00:00)" in messages["future_times"]
    assert "outages.csv, line 130 (blank)" in messages["blank_customers"]


def test_great_expectations_finds_what_the_stored_results_say(spoiled):
    batch = _batch(spoiled.frame("int_gridres__checked_rows")[["outcome", "restore_entry", "customers_entry"]])
    stored = [json.loads(row["expectation_result"]) for row in spoiled.records("int_gridres__checks", "is_row_check")]
    assert len(stored) == len(FAULTS)
    for each in stored:
        assert each["expectation_config"]["type"] == "expect_column_values_to_not_be_in_set"
        found = batch.validate(gx.expectations.ExpectColumnValuesToNotBeInSet(**each["expectation_config"]["kwargs"]))
        assert found.result["unexpected_count"] == each["result"]["unexpected_count"]
        assert found.result["unexpected_percent"] == pytest.approx(each["result"]["unexpected_percent"])


def test_every_check_on_outages_is_made(spoiled):
    of_drift_or_counts = "drift|changed_records|vanished|snapshot|dropouts|bridged|stuck_counts|coverage_j|parts_of"
    assert set(all_checks(spoiled)) == {name for name in DEFAULT_THRESHOLDS if not re.match(of_drift_or_counts, name)}


def test_one_row_without_customers_passes(tmp_path, caplog):
    graph = graph_of(tmp_path, sound_outages().loc[:0, ["start", "restore"]])
    checks = all_checks(graph)
    assert alarms(checks) == {"reader_notes": "warn"}
    assert checks["blank_customers"]["rows_checked"] == 0
    write_details(graph.connection, read_findings(graph.connection), tmp_path)
    assert json.loads((tmp_path / "quality" / "result.json").read_text("utf-8"))["validation"]["success"] is True
    assert [record.message for record in caplog.records if record.levelname == "ERROR"] == []


def test_every_reason_for_setting_a_row_aside_has_a_home(spoiled):
    def code(model):
        return next(PROJECT_DIR.glob(f"models/**/{model}.sql")).read_text("utf-8")

    reasons = {
        *re.findall(r"when '(\w+)'\s+then", code("stg_gridres__outage_rows")),
        *re.findall(r"'(\w+)'(?:, null\))? as reason", code("stg_gridres__outage_repeats")),
    }
    on_purpose = re.findall(r"'(\w+)'", code("int_gridres__checked_rows").split("not in")[1])
    results = [json.loads(row["expectation_result"]) for row in spoiled.records("int_gridres__checks", "is_row_check")]
    arguments = [each["expectation_config"]["kwargs"] for each in results]
    faults = [fault for each in arguments if each["column"] == "outcome" for fault in each["value_set"]]
    assert reasons == {*faults, *on_purpose, "stale"}
