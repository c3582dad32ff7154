import shutil

import duckdb

from support.reports import Report


def test_a_forecast_that_lost_its_backtest_is_neither_quoted_nor_drawn(synthetic_report, tmp_path):
    warehouse = shutil.copy(synthetic_report.warehouse, tmp_path / "warehouse.duckdb")
    with duckdb.connect(str(warehouse)) as connection:
        connection.execute(
            "update resilience.backtests set skill_percent = -1, size_alone_skill_percent = -1 "
            "where size_class = 'large'"
        )
    report = Report(warehouse)
    assert "In an event of 100 outages" in synthetic_report.text()
    assert "In an event of 100 outages" not in report.text()
    assert "In an event of 10 outages" in report.text()
    for title, name in (("Restoration time against", "Recommended forecast"), ("Customer hours", "Forecast")):
        [trace, *_] = [
            trace for chart in report.charts(title) for trace in chart["traces"] if trace.get("name") == name
        ]
        assert max(x for x, y in zip(trace["x"], trace["y"], strict=True) if y is not None) < 16
