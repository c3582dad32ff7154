"""A new extract against an earlier warehouse."""

import pandas as pd
import pytest

from grid_resilience.app.cli.check_against import as_filing, filed_headers
from grid_resilience.quality.drift import add_drift
from support.sound_utility import alarms, all_checks, built, checked, graph_of, sound_outages


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    return built(tmp_path_factory.mktemp("it's earlier"), sound_outages())


def with_drift(folder, outages, earlier):
    filing = as_filing(earlier, None, folder)
    graph = graph_of(folder, outages, filings=str(filing))
    graph.build("int_gridres__record_changes")
    add_drift(checked(graph), filed_headers(filing))
    return all_checks(graph)


def test_the_next_year_is_no_drift_though_its_ids_restart(tmp_path, earlier):
    outages = sound_outages(seed=3)
    outages[["start", "restore"]] += pd.Timedelta(days=366)
    checks = with_drift(tmp_path, outages, earlier)
    assert alarms(checks) == {}
    assert checks["vanished_records"]["message"].startswith("Not checked")


def test_changed_and_vanished_records_are_named_and_the_earlier_warehouse_is_untouched(tmp_path, earlier):
    before = earlier.read_bytes()
    outages = sound_outages()
    outages.loc[600, "customers"] += 1
    outages.loc[601, "restore"] += pd.Timedelta(hours=1)
    outages.loc[602, "cause"] = "Planned work"
    # The first 500 are before the span of the new extract, so they are not missed.
    checks = with_drift(tmp_path, outages[500:].drop(index=[700, 701]), earlier)
    assert alarms(checks) == {"changed_records": "warn", "vanished_records": "warn"}
    assert checks["changed_records"]["rows_affected"] == 3
    assert ": N700 (outages.csv, line 702); N701 (outages.csv, line 703)." in checks["vanished_records"]["message"]
    assert earlier.read_bytes() == before


def test_columns_rate_and_causes(tmp_path, earlier):
    outages = sound_outages().drop(columns=["latitude", "longitude"]).assign(crew="A")
    checks = with_drift(tmp_path, outages[outages["cause"] == "Tree"], earlier)
    drifted = dict.fromkeys(["drift_columns", "drift_outage_rate", "drift_causes"], "warn")
    assert alarms(checks) == drifted | {"vanished_records": "fail"}
    assert [name for name, check in checks.items() if check["is_blocking"]] == ["vanished_records"]
    assert "gone: latitude, longitude; new: crew" in checks["drift_columns"]["message"]
    assert f'"Tree" from {(outages["cause"] == "Tree").mean():.0%} to 100%' in checks["drift_causes"]["message"]
