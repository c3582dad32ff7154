import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from grid_resilience.analysis.zones.backtests import backtest_table, with_backtests
from grid_resilience.settings import Settings
from support.zone_cases import hourly, outage, record, station, territory

ZONE = {"zone_id": "wind/a"}


def storms():
    """Three years of the same eight storms, with 2^k outages at k m/s, which take 10 hours for each root of that."""
    speeds = np.tile(np.arange(1.0, 9), 3)
    starts = [pd.Timestamp(year, month, 1) for year in (2020, 2021, 2022) for month in range(1, 9)]
    rows = {
        "started_at": starts,
        "intensity": speeds,
        "outages": 2**speeds,
        "restoration_hours": 10 * 2 ** (speeds / 2),
    }
    return pd.DataFrame(ZONE | rows).assign(note=None)


def backtests(rows):
    """The zone's events last five times as long as its storms, which misleads the study's curve."""
    events = rows.assign(event_size=rows.outages, event_duration_hours=5 * rows.restoration_hours)
    return backtest_table(pd.DataFrame([ZONE | {"is_blocked": False}]), rows, events, Settings()).to_pandas()


def test_a_storm_is_forecast_from_the_other_years_alone():
    rows = storms()
    rows.loc[16:, ["outages", "restoration_hours"]] *= 3
    last = backtests(rows)[16:]
    assert last.forecast_outages.tolist() == pytest.approx(2 ** np.arange(1, 9))
    assert set(last.naive_outages) == {510 / 8}


def test_hours_that_lose_to_naive_are_marked_and_replaced():
    forecasts = pa.Table.from_pylist([ZONE | {"outages": 16.0, "restoration_hours": 200.0, "note": "Earlier."}])
    [row] = with_backtests(forecasts, storms(), backtests(storms())).to_pylist()
    assert row["note"] == "Earlier. In the zone's backtest, a naive forecast beat the study's restoration hours."
    assert (row["recommended_method"], row["outages_skill_percent"]) == ("curve", pytest.approx(100))
    assert row["recommended_restoration_hours"] == pytest.approx(40, abs=0.01)


def test_a_storms_hours_run_from_its_first_outage_to_its_last_restore():
    graph = territory([station("a")], [outage(99, hours=7), outage(101)], hourly("a"), storms=[record(100, 101)])
    [row] = graph.records("zone_backtests")
    assert (row["restoration_hours"], row["forecast_outages"]) == (7, None)
    assert row["note"].startswith("Not tested")


def test_every_real_storm_is_tested_and_the_interval_holds(bchydro):
    tests = bchydro.frame("zone_backtests")
    assert len(tests) == tests.forecast_outages.count() == len(bchydro.frame("storm_impacts"))
    assert tests.outages.between(tests.forecast_outages_low, tests.forecast_outages_high).mean() > 0.9
