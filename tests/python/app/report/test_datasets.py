"""The rows that go into the file."""

import json

import pytest

from grid_resilience.app.report import menus, page


def test_the_same_warehouse_gives_the_same_bytes(synthetic_report, tmp_path):
    page.write_report(synthetic_report.warehouse, tmp_path / "again.html")
    assert (tmp_path / "again.html").read_bytes() == synthetic_report.path.read_bytes()


def test_the_largest_data_leaves_the_file_under_8_mb(synthetic_report):
    assert synthetic_report.path.stat().st_size - len(synthetic_report.data) + page.MOST_DATA_BYTES < 8_000_000


def test_every_query_finds_rows(synthetic_report):
    tables = json.loads(synthetic_report.data)["tables"]
    of_counts = {"area_ranking", "storm_records", "count_curves", "counts_by_wind"}
    assert {name for name, table in tables.items() if not table["length"]} == {*of_counts, "uncovered", "restated"}
    assert [row["scenario"] for row in synthetic_report.rows("investments") if row["is_plan"]] == ["plan"]


def test_thinned_curves_keep_their_peaks(synthetic_report):
    peaks = {}
    for row in synthetic_report.rows("event_curves"):
        peaks[row["major_event_id"]] = max(row["customers_out_now"], peaks.get(row["major_event_id"], 0))
    assert peaks == dict(synthetic_report.query("select major_event_id, peak_customers_out from major_events"))


def test_a_forecast_that_lost_its_backtest_is_not_in_the_file(synthetic_report, tmp_path):
    lost = """
        update backtests set skill_percent = -1, size_alone_skill_percent = -1 where size_class = 'large';
        update zone_forecasts set outages_skill_percent = -1 where zone_kind = 'wind'
    """
    report = synthetic_report.changed(tmp_path, lost)
    for column in ("recommended_hours", "study_hours", "calibrated_bound_hours", "recommended_customer_hours"):
        before, after = (
            max(row["event_size"] for row in each.rows("predictions") if row[column])
            for each in (synthetic_report, report)
        )
        assert after < 16 < before
    for column in ("outages", "outages_high", "hours"):
        before, after = (
            [row for row in each.rows("zone_forecasts") if row["zone_kind"] == "wind" and row.get(column)]
            for each in (synthetic_report, report)
        )
        assert before
        assert not after


@pytest.mark.parametrize(("most_bytes", "shown"), [(page.MOST_DATA_BYTES, menus.Limits().areas), (0, 1)])
def test_the_menus_of_hundreds_of_areas_are_bounded(small_report, tmp_path, monkeypatch, most_bytes, shown):
    monkeypatch.setattr(page, "MOST_DATA_BYTES", most_bytes)
    copies = "; ".join(
        f"insert into {table} select {table}.* replace ('copy ' || n as area) from {table}, range(300) as copies (n)"
        for table in ("areas", "risk")
    )
    report = small_report.changed(tmp_path, copies)
    assert sum(area["is_shown"] for area in report.rows("areas")) == len(report.rows("risk")) == shown
    assert report.rows("areas")[0]["areas"] == 301
