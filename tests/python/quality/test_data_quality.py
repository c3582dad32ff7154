"""The SQL checks: silent on sound data, and each fault raises its own alarm and names its place."""

import numpy as np
import pandas as pd
import pytest

from support.graph import Graph
from support.sound_utility import HOURS, alarms, analysis_checks, graph_of, sound_outages, sound_wind

DAY = pd.Timedelta(days=1)


@pytest.fixture
def outages():
    return sound_outages()


@pytest.fixture
def wind():
    return sound_wind()


@pytest.fixture
def check(tmp_path):
    def run(outages, wind=None, **settings):
        checks = analysis_checks(graph_of(tmp_path, outages, wind, **settings))
        assert [name for name, row in checks.items() if not row["message"]] == []
        return checks

    return run


def test_sound_data_raises_no_alarm(check, outages, wind):
    assert alarms(check(outages, wind, customers_served=50_000, timezone="America/Chicago")) == {}


def test_one_outage_with_nothing_else_raises_no_alarm(check, outages):
    assert alarms(check(outages.loc[:0, ["start", "restore", "customers"]])) == {}


def test_the_synthetic_utility_raises_no_false_alarm(synthetic):
    assert alarms(analysis_checks(synthetic)) == {}


def test_no_outage_kept_fails_and_says_where_they_went(check, outages):
    checks = check(outages[:3].assign(cause="Planned work"))
    assert alarms(checks) == {"outages_kept": "fail"}
    assert "3 planned" in checks["outages_kept"]["message"]


def test_stale_records_and_null_island_are_named_by_line(check, outages):
    outages.loc[[3, 7], "restore"] = outages.loc[[3, 7], "start"] + pd.to_timedelta([70, 250], "D")
    outages.loc[10, ["latitude", "longitude"]] = 0
    checks = check(outages)
    assert alarms(checks) == {"stale_records": "warn", "location_faults": "warn"}
    assert "outages.csv, line 9 (250 days); outages.csv, line 5 (70 days)" in checks["stale_records"]["message"]
    assert "1 row at (0, 0), which counts as no location: outages.csv, line 12." in checks["location_faults"]["message"]


def test_thresholds_can_be_changed(check, outages):
    outages.loc[3, "restore"] += 70 * DAY
    outages.loc[10, ["latitude", "longitude"]] = 0
    thresholds = {"stale_records": {"fail_above_percent": 0}, "location_faults": {"warn_above_percent": 1}}
    assert alarms(check(outages, check_thresholds=thresholds)) == {"stale_records": "fail"}


def test_a_stray_date_is_named_and_stops_nothing(tmp_path, outages):
    outages.loc[0, ["start", "restore"]] -= 3653 * DAY
    [row] = graph_of(tmp_path, outages, None).records("int_gridres__checks", "status != 'pass'")
    assert (row["check_name"], row["status"]) == ("start_times", "warn")
    assert "It starts in 2011" in row["message"]


def test_a_small_utility_may_have_empty_months(check, outages):
    assert alarms(check(outages[outages["start"].dt.month != 6][::15])) == {}


def test_placeholder_times_and_counts_are_found(check, outages):
    outages.loc[::10, "start"] = outages["start"].dt.tz_convert("America/Chicago").dt.normalize().dt.tz_convert("UTC")
    outages.loc[[5, 6, 7], "customers"] = 9999
    outages.loc[8, "customers"] = 999
    checks = check(outages, timezone="America/Chicago")
    assert alarms(checks) == {"placeholder_times": "fail", "placeholder_counts": "fail"}
    assert checks["placeholder_times"]["rows_affected"] == len(outages[::10])
    first_day = outages.loc[0, "start"].tz_convert("America/Chicago").date()
    assert f"line 2 (start {first_day} 00:00)" in checks["placeholder_times"]["message"]
    assert checks["placeholder_counts"]["rows_affected"] == 3


def test_dates_without_times_fail_and_rounded_times_do_not(check, outages):
    dates = outages.assign(start=outages["start"].dt.floor("D"), restore=outages["restore"].dt.ceil("D"))
    assert check(dates)["placeholder_times"]["status"] == "fail"
    hours = outages.assign(start=outages["start"].dt.floor("h"), restore=outages["restore"].dt.ceil("h"))
    assert alarms(check(hours)) == {}


def test_more_customers_out_than_served(check):
    start = pd.to_datetime(["2021-01-01 10:00", "2021-02-01 10:00", "2021-02-01 11:00", "2021-03-01 10:00"], utc=True)
    outages = pd.DataFrame({"start": start, "restore": start + DAY, "customers": [1001, 600, 600, 1000]})
    checks = check(outages, customers_served=1000)
    assert alarms(checks) == {"customers_over_served": "fail", "concurrent_customers_over_served": "warn"}
    assert ": outages.csv, line 2 (1,001 of 1,000)." in checks["customers_over_served"]["message"]
    assert checks["concurrent_customers_over_served"]["rows_affected"] == 2


def test_a_misspelt_area_of_customers_served_is_named(check, outages, tmp_path):
    outages["district"] = np.where(outages.index % 2, "North", "South")
    served = tmp_path / "served.csv"
    served.write_text("area,customers\nNorth,500000\nSouth,500000\n")
    assert alarms(check(outages, area_by="district", customers_served=str(served))) == {}
    served.write_text("area,customers\nNorth,500000\nSuoth,500000\n")
    checks = check(outages, area_by="district", customers_served=str(served))
    assert alarms(checks) == {"served_areas": "warn"}
    assert '"South" has no figure; "Suoth" has no outages.' in checks["served_areas"]["message"]


def test_a_chain_names_its_record_and_the_cure_works(check, outages):
    outages.loc[100, "restore"] = outages.loc[100, "start"] + 30 * DAY
    checks = check(outages)
    assert alarms(checks) == {"chained_events": "warn", "few_records": "warn"}
    for words in ("together: outages.csv, line 102 (30.0 days)", "event_link_hours", "event_link_km", "gridres links"):
        assert words in checks["chained_events"]["message"]
    assert alarms(check(outages, event_link_hours=3)) == {"few_records": "warn"}


@pytest.mark.parametrize(("far", "expected"), [(20, {}), (21, {"unassigned_outages": "warn"})])
def test_unassigned_warns_above_a_fifth(check, outages, wind, far, expected):
    outages = outages[:100].copy()
    outages.loc[: far - 1, "latitude"] = 47
    assert alarms(check(outages, wind[:1000])) == expected


def test_faulty_wind_is_found(check, outages, wind):
    wind.loc[240:269, "wind_mph"] = 7.0
    wind.loc[480:527, "wind_mph"] = 0.0
    wind.loc[1000, "wind_mph"] = 450
    wind.loc[2400, "wind_mph"] = 99
    checks = check(outages, wind[: HOURS // 2])
    assert alarms(checks) == dict.fromkeys(["stuck_wind", "impossible_wind", "wind_jumps", "weather_coverage"], "warn")
    assert "30 wind readings stuck" in checks["stuck_wind"]["message"]
    assert "station A from 2021-01-11 00:00 UTC (7 mph for 29 hours)" in checks["stuck_wind"]["message"]
    assert "wind.csv, line 1002" in checks["impossible_wind"]["message"]
    assert "2021-04-11 00:00 UTC" in checks["wind_jumps"]["message"]
    assert "the wind from 2021-01-01 to 2021-07-02" in checks["weather_coverage"]["message"]


def test_what_the_readers_assumed_is_shown(check, outages, wind):
    checks = check(outages[["start", "restore"]][:20], wind[["station", "time", "wind_mph"]][:500])
    assert alarms(checks) == {"reader_notes": "warn", "station_notes": "warn"}
    assert "Station A: No coordinates" in checks["station_notes"]["message"]


@pytest.mark.parametrize(("hours", "advice"), [(8, "8 hours earlier"), (-5, "5 hours later")])
def test_a_wrong_clock_is_found_with_its_size(check, outages, wind, hours, advice):
    checks = check(outages, wind.assign(time=wind["time"] + pd.Timedelta(hours=hours)))
    assert alarms(checks) == {"clock_shift": "warn"}
    assert advice in checks["clock_shift"]["message"]


def test_daily_rhythms_that_merely_line_up_are_no_wrong_clock(check, wind):
    rhythm = np.sin(np.arange(HOURS) * 2 * np.pi / 24)
    outages = sound_outages(per_hour=0.5 + 0.45 * np.roll(rhythm, 6))
    wind["wind_mph"] = 10 + 8 * rhythm + np.random.default_rng(0).uniform(-2, 2, HOURS)
    assert check(outages, wind)["clock_shift"]["status"] == "pass"


def test_the_real_data_with_the_fewest_settings(bchydro_settings):
    graph = Graph(**{key: bchydro_settings[key] for key in ("outages", "weather", "timezone", "columns")})
    checks = analysis_checks(graph)
    true_faults = ["stale_records", "chained_events", "location_faults", "unassigned_outages", "weather_coverage"]
    assert alarms(checks) == dict.fromkeys([*true_faults, "few_records"], "warn")
    assert checks["stale_records"]["rows_affected"] == 4
    assert "128 rows at (0, 0)" in checks["location_faults"]["message"]

    readings = graph.build("inp_gridres__weather_readings")
    moved = f"select * replace (observed_at + interval 8 hour as observed_at) from {readings}"
    graph.given("inp_gridres__weather_readings", moved).built.pop("int_gridres__wind_clocks")
    assert "8 hours earlier" in graph.records("int_gridres__wind_clocks")[0]["seen"]
