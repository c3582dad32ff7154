"""Counts become curves, events and indices: on a case worked by hand, the synthetic utility and Cook County."""

import json
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from grid_resilience.analysis.stats.by_area import NEEDS_SINGLE_OUTAGES
from grid_resilience.app.cli.summary import summary
from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.app.report import write_report
from grid_resilience.settings.load import load_settings
from grid_resilience.synthetic import write_utility
from support.graph import MARTS, Graph
from support.manual import table_keys

START = datetime(2024, 3, 1)
_ = None
# Quarter hours from START, with None for a missing row. The threshold is 30.
CURVES = {
    "dropout": [10, 1000, 5, 199, 900, 400, 100, 40, 30],
    "fall": [1000, 5, 5, 5, 5, 5, 1000],
    "bridge": [100, _, _, _, _, 200, _, _, _, _, _, 300, _, 10],
    "stuck": [7] * 96 + [2000],
}


def at(quarter):
    return START + timedelta(minutes=15 * quarter)


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counts")
    rows = [f"{at(n)},{place},{count}" for place, curve in CURVES.items() for n, count in enumerate(curve) if count]
    (folder / "counts.csv").write_text("\n".join(["time,place,customers_out", *rows]))
    (folder / "served.csv").write_text("area,customers\ndropout,2000\nfall,2000\nbridge,2000\nstuck,2500\nother,9999")
    wind = [f"Mast,{at(4 * hour)},{10 if hour < 2 else 20}" for hour in range(26)]
    (folder / "mast.csv").write_text("\n".join(["station,time,wind_mph", *wind]))
    files = {"snapshots": "counts.csv", "customers_served": "served.csv", "weather": "mast.csv"}
    paths = {setting: str(folder / name) for setting, name in files.items()}
    return Graph(timezone="UTC", allow_failed_checks=["stuck_wind"], **paths)


def test_a_dropout_is_filled_with_its_lower_end(by_hand):
    (event,) = by_hand.records("events", "area = 'dropout'")
    assert event["customer_hours"] == (1000 + 900 + 900 + 900 + 400 + 100 + 40) / 4
    assert (event["started_at"], event["ended_at"], event["peak_customers_out"]) == (at(1), at(8), 1000)
    assert [event[f"hours_to_{percent}_percent_restored"] for percent in (50, 90, 95)] == [1, 1.25, 1.5]
    assert (event["event_size"], event["customers_out"], event["customers_out_at_least"]) == (None, None, 1000)
    assert [row["raw_customers_out"] for row in by_hand.records("snapshots", "area = 'dropout'")] == CURVES["dropout"]


def test_a_fall_of_over_an_hour_stands(by_hand):
    assert [event["customer_hours"] for event in by_hand.records("events", "area = 'fall'")] == [250, 250]


def test_an_hour_is_bridged_and_more_is_not_covered(by_hand):
    assert [event["customer_hours"] for event in by_hand.records("events", "area = 'bridge'")] == [175, 75]
    faults = by_hand.rows("select area, fault, duration_hours, customer_hours_added from {{ ref('snapshot_faults') }}")
    assert faults == [
        ("bridge", "bridged", 1, 100),
        ("bridge", "gap", 1.25, 0),
        ("dropout", "dropout", 0.5, (895 + 701) / 4),
        ("stuck", "stuck", 24, 0),
    ]


def test_the_checks_are_those_of_counts(by_hand):
    checks = {row["check_name"]: row for row in by_hand.records("data_quality")}
    warned = {name: row["rows_affected"] for name, row in checks.items() if row["status"] != "pass"}
    warned.pop("station_notes", None)
    assert warned == {
        "dropouts": 2,
        "bridged_gaps": 1,
        "snapshot_gaps": 1,
        "stuck_counts": 96,
        # The wind is 20 mph for 24 readings. Allowing the check keeps them, and still warns.
        "stuck_wind": 24,
    }
    assert "stale_records" not in checks


def test_all_is_the_places_chosen(by_hand):
    (year,) = by_hand.records("reliability", "area = 'all' and includes_major_event_days")
    counts = (10 + 4240 + 30) + 2025 + (500 + 200 + 300 + 10) + (672 + 2000)
    assert (year["customers_served"], year["saifi"], year["interruptions"]) == (8500, None, None)
    assert year["saidi_minutes"] == pytest.approx(15 * counts / 8500)
    assert "not quite IEEE 1366" in year["note"]


def test_counts_give_no_figures_for_filings(by_hand):
    for table, figure, reason in [
        ("reliability", "asai", "asai_note"),
        ("monthly_reliability", "maifi", "maifi_note"),
        ("long_interruptions", "customer_interruptions", "note"),
        ("restoration_shares", "restored_percent", "note"),
        ("eia_861", "saidi_minutes", "note"),
    ]:
        rows = by_hand.records(table)
        assert {(row[figure], "counts of customers out" in row[reason]) for row in rows} == {(None, True)}, table
    assert by_hand.records("worst_circuits") == []


def test_missing_zeros_count_as_time_at_their_wind(by_hand):
    """The wind is 10 mph at the first five of the 97 instants, and 20 from the ninth on."""
    rows = {row["wind_mph"]: row for row in by_hand.records("customers_out_by_wind", "area = 'fall'")}
    assert (rows[10]["exposure_hours"], rows[10]["mean_customers_out"]) == (1.25, 1020 / 5)
    assert (rows[20]["exposure_hours"], rows[20]["mean_customers_out"]) == (89 / 4, 0)


@pytest.mark.parametrize(
    "table",
    [
        *("outage_rate_fits", "process_fits", "event_predictions", "backtests", "daily_outage_fits"),
        *("daily_outage_skill", "weather_adjusted_years", "zones", "fragility_fits", "restoration_fits"),
        "zone_forecasts",
    ],
)
def test_what_needs_single_outages_gives_that_reason(by_hand, table):
    rows = by_hand.frame(table)
    assert set(rows.note) == {NEEDS_SINGLE_OUTAGES}
    assert not rows[table_keys()[table]].duplicated().any()
    assert "area" not in rows or set(rows.area) >= set(CURVES)


def test_scenarios_on_several_places(tmp_path):
    """Each day has one hour out in both places, which is two events of the places and one of their sum."""
    rows = [
        f"{at(96 * day + n)},{place},{size * (day + 1) * (n < 4)}"
        for day in range(200)
        for n in range(6)
        for place, size in (("east", 100), ("west", 300))
    ]
    (tmp_path / "counts.csv").write_text("\n".join(["time,place,customers_out", *rows]))
    (tmp_path / "served.csv").write_text("area,customers\neast,100000\nwest,100000")
    graph = Graph(
        snapshots=str(tmp_path / "counts.csv"),
        customers_served=str(tmp_path / "served.csv"),
        snapshot_threshold=30,
        timezone="UTC",
        scenarios=[
            {"name": "half", "shorter_percent": 50},
            {"name": "east", "shorter_percent": 50, "where": {"area": ["east"]}},
        ],
    )
    avoided = graph.frame("scenario_events").groupby("scenario").customer_hours_avoided.sum()
    assert avoided.to_dict() == pytest.approx({"half": 200 * 20100, "east": 50 * 20100})
    risk = {row["scenario"]: row for row in graph.records("utility_scenario_risk", "metric = 'f_large'")}
    assert risk["half"]["change_percent"] == pytest.approx(-100)
    assert risk["east"]["change_percent"] is None
    assert "summed counts" in risk["east"]["note"]


def test_a_missing_year_has_no_saidi_and_a_jump_is_flagged(tmp_path):
    parts = [
        pd.DataFrame({"time": pd.date_range(f"{year}-01-01", f"{year}-12-31 23:00", freq="h"), "customers_out": count})
        for year, count in ((2019, 2), (2021, 2), (2022, 20))
    ]
    pd.concat(parts).to_csv(tmp_path / "counts.csv", index=False)
    graph = Graph(snapshots=str(tmp_path / "counts.csv"), timezone="UTC", customers_served=1000)
    years = graph.records("reliability", "includes_major_event_days")
    assert [year["saidi_minutes"] for year in years] == pytest.approx([1051.2, None, 1051.2, 10512])
    assert graph.records("areas")[0]["period_years"] == pytest.approx(3 * 365 / 365.25)
    assert "2021 to 2022" in graph.records("data_quality", "check_name = 'coverage_jumps'")[0]["message"]


@pytest.fixture(scope="module")
def synthetic(tmp_path_factory):
    folder = tmp_path_factory.mktemp("synthetic")
    return folder, Graph(load_settings(write_utility(folder, size=2000, years=1, snapshots=True)))


def test_both_routes_agree_within_the_interval(synthetic):
    folder, graph = synthetic
    outages = Graph(load_settings(folder / "gridres.yml")).frame("inp_gridres__outages").query("not is_planned")
    counts = graph.frame("snapshots").groupby("observed_at").raw_customers_out.sum()
    starts, ends, customers = (outages[name].to_numpy() for name in ("started_at", "restored_at", "customers"))

    def out_at(instants, lasting=0):
        instants = instants[:, None]
        return ((starts <= instants) & (instants + np.timedelta64(lasting, "m") < ends)) @ customers

    # An outage that lasts an interval is sure to be seen, and each gains or loses under one.
    assert out_at(starts, lasting=15).max() * 0.9 <= counts.max() <= out_at(starts).max()
    assert counts.max() == out_at(counts.nlargest(50).index.to_numpy()).max()
    hours = json.loads((folder / "truth.json").read_text())["customer_hours"]
    assert abs(counts.sum() / 4 - hours) < min(customers.sum() / 4, 0.02 * hours)
    assert graph.frame("snapshots").customers_out.sum() / 4 == pytest.approx(hours, rel=0.02)
    assert graph.records("snapshot_faults") == []


def test_the_ranking_is_on_like_terms(synthetic):
    graph = synthetic[1]
    ranking, events, steps = (graph.frame(name) for name in ("area_ranking", "events", "snapshots"))
    areas = graph.frame("areas").set_index("area")
    threshold = np.quantile(events.saidi_minutes, 0.9, method="inverted_cdf")
    assert list(ranking.saidi_rank) == [1, 2]
    for row in ranking.itertuples():
        years, own = areas.period_years[row.area], steps[steps.area == row.area]
        large = events[(events.area == row.area) & (events.saidi_minutes >= threshold)]
        minutes = (own.customers_out * (own.held_until_at - own.observed_at).dt.total_seconds()).sum() / 60
        assert row.saidi_minutes_per_year == pytest.approx(minutes / areas.customers_served[row.area] / years)
        assert row.saledi == pytest.approx(np.log(large.saidi_minutes / threshold).sum() / years)
        assert row.hours_to_restore == pytest.approx(large.hours_to_90_percent_restored.mean())
        assert row.saidi_minutes_per_year_low < row.saidi_minutes_per_year < row.saidi_minutes_per_year_high


@pytest.mark.parametrize(
    "table", ["snapshots", "snapshot_faults", "area_ranking", "customers_out_by_wind", "storm_record_impacts"]
)
def test_a_table_of_counts_has_rows_and_a_key(synthetic, by_hand, table):
    keys = (by_hand if table == "snapshot_faults" else synthetic[1]).frame(table)[table_keys()[table]]
    assert len(keys)
    assert keys.notna().all(axis=None)
    assert not keys.duplicated().any()


def test_cook_county(real_data, tmp_path):
    settings = load_settings(PROJECT_DIR / "examples/cook_county.yml").model_dump(exclude_unset=True)
    folder = real_data / "cook_county"
    files = {"snapshots": "eaglei", "customers_served": "MCC.csv", "storms": "storm_data_search_results.csv"}
    settings |= {"weather": []} | {setting: str(folder / name) for setting, name in files.items()}
    graph = Graph(database=tmp_path / "warehouse.duckdb", **settings)
    raw = pd.concat(pd.read_csv(file).rename(columns={"sum": "customers_out"}) for file in folder.glob("eaglei/*"))
    unmended = raw.groupby(raw.run_start_time.str[:4]).customers_out.sum() / 4
    years = graph.records("reliability", "area = '17031' and includes_major_event_days")
    assert [year["customer_minutes"] / 60 for year in years] == pytest.approx(list(unmended), rel=0.03)
    (event,) = graph.records("events", "ended_at > '2020-08-11' and started_at < '2020-08-16'")
    (major,) = graph.records("major_events", "last_date >= '2020-08-10' and first_date <= '2020-08-16'")
    for derecho in (event, major):
        assert (derecho["peak_customers_out"], derecho["peak_at"]) == (279_858, datetime(2020, 8, 11, 2, 30))
    assert len(graph.records("snapshot_faults", "fault = 'dropout'")) == 8
    assert [fault["counts"] for fault in graph.records("snapshot_faults", "fault = 'stuck'")] == [759]
    frozen = graph.records("snapshot_faults", "fault = 'frozen' and started_at::date = '2021-06-19'")
    assert [(fault["customers_out"], fault["duration_hours"]) for fault in frozen] == [(15_504, 7.75)]
    impacts = graph.records("storm_record_impacts", "started_at::date = '2020-08-10'")
    assert {impact["event_peak_customers_out"] for impact in impacts} == {279_858}
    # The strongest report is of 83 knots.
    assert max(impact["reported_wind_mph"] or 0 for impact in impacts) == pytest.approx(95.51, abs=0.01)
    (saved,) = graph.records("scenario_economics", "area = 'all'")
    in_events = graph.frame("events").customer_hours.sum()
    assert saved["customer_hours_avoided_per_year"] * saved["years"] == pytest.approx(in_events / 10)

    for mart in MARTS:
        graph.build(mart)
    graph.connection.close()
    text = summary(tmp_path / "warehouse.duckdb", [])
    assert all(words in text for words in ("279,858", "not quite IEEE 1366", "shorter_10_percent"))
    assert "outages" not in text
    write_report(tmp_path / "warehouse.duckdb", tmp_path / "report.html")
    assert "279,858" in (tmp_path / "report.html").read_text("utf-8")
