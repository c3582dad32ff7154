"""The user's own expectations, and the files that tell what the checks found."""

import json
import re
import socket
import subprocess
import sys

import pytest

from grid_resilience.errors import SettingsError
from grid_resilience.quality import read_findings, write_details
from grid_resilience.quality.expectations import check_expectations
from grid_resilience.quality.extract_rows import outage_rows
from grid_resilience.settings.load import load_settings
from support.sound_utility import checked, graph_of, sound_outages

pytestmark = pytest.mark.filterwarnings("ignore:.*GX Core 2.0:DeprecationWarning")

MARKUP = "<script>alert('$x & {{ 1 }}')</script>"


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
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
    causes = {"type": "expect_column_values_to_be_in_set", "column": "cause", "value_set": ["<img src=x>"]}
    expectations = [
        causes | {"name": "<i>", "description": "<img src=y>", "severity": "warning"},
        {"name": "text", "type": "expect_column_mean_to_be_between", "column": "cause", "min_value": 1},
        {"name": "poles", "type": "expect_column_values_to_not_be_null", "column": "poles"},
    ]
    return graph_of(tmp_path_factory.mktemp("faulty"), outages, expectations=expectations)


@pytest.fixture
def inspect(graph, tmp_path):
    def run(text):
        (tmp_path / "gridres.yml").write_text(text)
        models = ("int_gridres__checked_rows", "inp_gridres__outage_cells", "inp_gridres__outage_files")
        rows = outage_rows(*map(graph.ref, models))
        found = check_expectations(load_settings(tmp_path / "gridres.yml").expectations, rows)
        return {row["check_name"]: row for row in found.to_pylist()}

    return run


def details(graph, folder):
    findings = read_findings(checked(graph))
    write_details(graph.connection, findings, folder)
    result, page = ((folder / "quality" / name).read_text("utf-8") for name in ("result.json", "index.html"))
    return findings, json.loads(result), page


def test_the_result_has_every_finding_and_needs_no_network(graph, inspect, tmp_path, monkeypatch):
    connections = []
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: connections.append(address))
    monkeypatch.setattr(socket, "getaddrinfo", lambda *address, **_: connections.append(address))
    inspect("expectations: [{type: expect_column_to_exist, column: poles}]")
    findings, result, _ = details(graph, tmp_path)
    assert connections == []
    assert result["success"] is False
    assert result["findings"] == [vars(finding) for finding in findings]
    assert [finding.check_name for finding in findings if finding.is_blocking] == ["restore_after_start", "text"]
    results = {each["meta"]["check_name"]: each for each in result["validation"]["results"]}
    assert set(results) == {row["check_name"] for row in graph.records("extract_checks")}
    assert [name for name, each in results.items() if not each["success"]] == ["<i>", "restore_after_start", "text"]
    assert results["restore_after_start"]["result"]["unexpected_percent"] == 5.5
    assert result["validation"]["statistics"]["successful_expectations"] == 9


def test_with_no_expectations_the_model_does_not_import_great_expectations():
    script = (
        "import sys; sys.path[:0] = sys.argv[1:]; from grid_resilience.quality.expectations import check_expectations; "
        "print(len(check_expectations([], None)), 'great_expectations' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script, *sys.path], capture_output=True, text=True)
    assert done.stdout == "0 False\n", done.stderr


def test_the_users_own_expectations(inspect):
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


def test_data_docs_keep_text_as_text_and_load_nothing(graph, tmp_path, caplog):
    checked(graph)
    caplog.clear()
    *_, page = details(graph, tmp_path)
    # Great Expectations only logs a result that it cannot draw.
    assert [record.message for record in caplog.records if record.levelname == "ERROR"] == []
    assert "Checks on the outage extract" in page
    assert "11 unexpected values found" in page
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
        ("allow_failed_checks: stale_record", "Did you mean stale_records"),
    ],
)
def test_a_mistake_in_the_settings_is_named(inspect, text, hint):
    with pytest.raises(SettingsError, match=hint):
        inspect(text)
