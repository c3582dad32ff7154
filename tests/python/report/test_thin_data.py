"""A section that the data cannot support says what is missing, and the rest is drawn."""

import re

import pytest

from grid_resilience.report import page
from support.reports import Report

EXPECTED = {
    "one outage": [
        "1 outage formed 1 event. None had 16 outages or more",
        "There is no outage rate against wind. No weather files were given",
        "Without the setting customers_served there are no results per customer",
        "Restoration time cannot be forecast.",
        "There are no maps. No outage has a latitude and longitude.",
    ],
    "no customers or scenarios": [
        "No customer counts.",
        "There are no yearly indices.",
        "No investment was rerun. The setting scenarios is empty.",
    ],
    "chained": [
        "it is a chain of overlapping outages, not one storm",
        "The risk of large events cannot be measured.",
        "History cannot be rerun for this area.",
    ],
}


@pytest.mark.parametrize("case", EXPECTED)
def test_the_report_says_what_is_missing(thin_reports, case):
    text = thin_reports[case].text()
    assert [sentence for sentence in EXPECTED[case] if sentence not in text] == []
    assert re.findall(r"\b(?:None\b(?! had)|nan\b|inf\b).{0,30}", text) == []


def test_the_smallest_areas_give_way_when_the_file_would_be_too_large(markup_report, monkeypatch, tmp_path):
    monkeypatch.setattr(page, "MOST_BYTES", 0)
    warehouse = tmp_path / "warehouse.duckdb"
    warehouse.write_bytes(markup_report.warehouse.read_bytes())
    text = Report(warehouse).text()
    assert "the menu holds the 1 largest of the 2 areas" in text
    assert "200 outages formed" in text
    assert "100 outages formed" not in text


def test_the_same_warehouse_gives_the_same_bytes(synthetic_report, tmp_path):
    page.write_report(synthetic_report.warehouse, tmp_path / "again.html")
    assert (tmp_path / "again.html").read_bytes() == synthetic_report.path.read_bytes()
    assert synthetic_report.path.stat().st_size < 10_000_000
