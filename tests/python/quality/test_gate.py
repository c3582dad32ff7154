"""How counts are judged, and which failures stop a build."""

import duckdb
import pytest

from grid_resilience.errors import GridresError
from grid_resilience.quality import how_to_allow, read_findings
from grid_resilience.quality.expectations import SCHEMA
from grid_resilience.tables import to_table
from support.graph import Graph
from support.sound_utility import checked, graph_of, sound_outages

OWN = {"type": "expect_table_row_count_to_equal", "value": 1, "name": "rows, all"}


def counted(counts, own=(), **settings):
    """A graph in which each check of `counts` found so many of 200 rows at fault."""
    values = ", ".join(f"('{name}', {affected})" for name, affected in counts.items())
    query = f"""
        select
            check_name, affected::bigint as rows_affected, 200::bigint as rows_checked, 'Clear.' as all_clear,
            'Problem.' as problem, 'Remedy.' as remedy, false as only_warns, null::varchar as expectation_result,
            false as is_doubt, null::double as stake_percent
        from (values {values}) as given (check_name, affected)
    """
    graph = Graph(outages="unread.csv", **settings).given("int_gridres__check_counts", query)
    graph.given("inp_gridres__outage_rows", "select 2 as source_line, 'A' as outage_id, 'A' as incident_id")
    return graph.given("int_gridres__expectations", to_table(own, SCHEMA))


def error_at_gate(graph):
    with pytest.raises((duckdb.Error, GridresError)) as raised:
        graph.build("int_gridres__gate")
    return str(raised.value)


@pytest.mark.parametrize(
    ("affected", "threshold", "status", "message"),
    [
        (0, {}, "pass", "Clear."),
        (10, {}, "warn", "Problem. Remedy."),
        (11, {}, "fail", "Problem. Remedy."),
        (11, {"fail_above_percent": 5.5}, "warn", "Problem. Remedy."),
        (11, {"fail_above_percent": 5.4}, "fail", "Problem. Remedy."),
        (11, {"fail_above_rows": 11}, "warn", "Problem. Remedy."),
        (2, {"fail_above_percent": 0.5}, "fail", "Problem. Remedy."),
        (12, {"warn_above_percent": 6, "fail_above_percent": 6}, "pass", "Within the threshold. Problem."),
    ],
)
def test_a_count_on_each_side_of_a_threshold(affected, threshold, status, message):
    graph = counted({"start_times": affected}, check_thresholds={"start_times": threshold})
    (finding,) = read_findings(checked(graph))
    assert (finding.status, finding.message, finding.is_blocking) == (status, message, status == "fail")


def test_the_gate_stops_by_default_and_gives_the_whole_line_that_opens_it():
    counts = {"start_times": 50, "restore_times": 50, "duplicate_rows": 50, "customer_counts": 0}
    own = [{"check_name": "rows, all", "status": "fail", "rows_affected": 0, "message": "Not met."}]
    graph = counted(counts, own, expectations=[OWN], allow_failed_checks=["restore_times"])
    said = error_at_gate(graph)
    assert "FAIL rows, all: Not met.\nFAIL start_times: Problem. Remedy.\nThe data cannot" in said
    assert "FAIL restore_times" not in said
    findings = read_findings(checked(graph))
    assert [(each.check_name, each.is_blocking) for each in findings] == [
        ("restore_times", False),
        ("rows, all", True),
        ("start_times", True),
        ("duplicate_rows", False),
        ("customer_counts", False),
    ]
    line = ' To use it as it is, set allow_failed_checks: [restore_times, "rows, all", start_times].'
    assert line in said
    assert how_to_allow(findings) == line
    for allowed in (["restore_times", "rows, all", "start_times"], "all"):
        assert counted(counts, own, expectations=[OWN], allow_failed_checks=allowed).records("int_gridres__gate") == []


def test_a_gate_that_is_told_not_to_stop_lists_the_failures():
    graph = counted({"start_times": 50, "duplicate_rows": 50}, stop_on_failed_checks=False)
    assert graph.records("int_gridres__gate") == [{"check_name": "start_times", "message": "Problem. Remedy."}]


def test_nothing_opens_the_gate_when_no_outage_is_kept(tmp_path):
    planned = sound_outages()[:2].assign(cause="Planned")
    graph = graph_of(tmp_path, planned, stop_on_failed_checks=False, allow_failed_checks="all", expectations=[OWN])
    said = error_at_gate(graph)
    assert "FAIL outages_kept: No outage was kept: the rows were set aside as 2 planned." in said
    assert "allow_failed_checks" not in said
    findings = read_findings(checked(graph))
    assert [each.check_name for each in findings if each.status != "pass"] == ["outages_kept"]
    assert how_to_allow(findings) == ""


def test_an_expectation_on_counts_of_customers_out_stops_the_gate(tmp_path):
    rows = [f"2021-01-01T00:{minute:02}:00Z,{count}" for minute, count in [(0, 10), (15, 700), (30, 400), (45, 90)]]
    (tmp_path / "counts.csv").write_text("\n".join(["time,customers_out", *rows]))
    expectation = {"type": "expect_column_values_to_be_between", "column": "customers_out", "max_value": 500}
    graph = Graph(snapshots=str(tmp_path / "counts.csv"), timezone="UTC", expectations=[expectation])
    said = error_at_gate(graph)
    assert "1 of 4 rows unexpected: counts.csv, all at 2021-01-01 00:15 UTC (700)." in said
    assert "allow_failed_checks: [expect_column_values_to_be_between(customers_out)]" in said
    assert [row["status"] for row in graph.records("extract_checks")] == ["fail"]
