"""The gate counts the row checks in SQL. Great Expectations must find the same."""

import pytest

from grid_resilience.quality import blocking
from grid_resilience.quality.row_checks import ROW_CHECKS
from grid_resilience.quality.suite import run_suite
from support.sound_utility import graph_of, sound_outages

pytestmark = pytest.mark.filterwarnings("ignore:.*GX Core 2.0:DeprecationWarning")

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


def spoiled(rows_each):
    """300 rows to check, with so many of each fault, and 20 planned ones that are faulty too."""
    outages = sound_outages()[:320].astype(str).assign(planned="no")
    for number, fault in enumerate(FAULTS.values()):
        for column, value in (fault or outages.loc[299].to_dict()).items():
            outages.loc[number * rows_each : (number + 1) * rows_each - 1, column] = value
    outages.loc[300:, ["planned", "restore"]] = ["yes", ""]
    return outages


def compared(graph):
    """The rows affected and the status of each check, once both agree."""
    graph.build("inp_gridres__outage_cells")
    in_sql = graph.records("int_gridres__checks", "is_row_check")
    findings, _ = run_suite(graph.connection, graph.settings)
    assert {row["check_name"]: (row["rows_affected"], row["rows_checked"], row["status"]) for row in in_sql} == {
        finding.check_name: (finding.rows_affected, finding.rows_checked, finding.status) for finding in findings
    }
    assert {row["check_name"] for row in in_sql if row["is_blocking"]} == {
        finding.check_name for finding in blocking(findings, graph.settings)
    }
    return {finding.check_name: (finding.rows_affected, finding.status) for finding in findings}


@pytest.mark.parametrize(("rows_each", "status"), [(0, "pass"), (15, "warn"), (16, "fail")])
def test_every_fault_on_both_sides_of_a_threshold(tmp_path, rows_each, status):
    found = compared(graph_of(tmp_path, spoiled(rows_each), allow_failed_checks=["customer_counts"]))
    assert {name: rows for name, (rows, _) in found.items()} == {check.name: rows_each for check in ROW_CHECKS}
    assert found["start_times"][1] == status


def test_own_thresholds_and_no_column_of_customers(tmp_path):
    thresholds = {"restore_times": {"fail_above_percent": 0.5}}
    found = compared(graph_of(tmp_path, spoiled(2).drop(columns="customers"), check_thresholds=thresholds))
    assert (found["restore_times"], found["blank_customers"]) == ((2, "fail"), (0, "pass"))
