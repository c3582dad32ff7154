"""No record is not the same as no outages: gaps, areas that come and go, and what follows from them."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from grid_resilience.analysis.stats.coverage_table import coverage_table
from grid_resilience.analysis.stats.resampling import without_gaps
from grid_resilience.errors import SettingsError
from grid_resilience.settings import Settings
from support.graph import Graph

# 29,000 customer minutes, or a SAIDI of 29.
YEAR = [("01-01", 60, 50), ("03-14", 70, 60), ("06-20", 80, 70), ("09-17", 90, 80), ("12-31", 100, 90)]
SHORTER = {"cost_per_customer_hour": 100, "scenarios": [{"name": "s", "shorter_percent": 10}]}
WHOLE = "area = 'all' and includes_major_event_days"


def small(folder, years, *extra, **settings):
    rows = [f"{year}-{day} 09:11,{minutes},{customers},Tree" for year in years for day, minutes, customers in YEAR]
    (folder / "outages.csv").write_text("\n".join(["start,duration_minutes,customers,cause", *rows, *extra]))
    return Graph(outages=folder / "outages.csv", timezone="America/Chicago", customers_served=1000, **settings)


def steady(folder, days_of_areas, per_day=4, **settings):
    """Each outage has 10 customers out for an hour."""
    rows = [
        f"{day:%Y-%m-%d} {2 * hour + 1:02}:07,60,10,{area}"
        for area, days in days_of_areas.items()
        for day in days
        for hour in range(per_day)
    ]
    (folder / "outages.csv").write_text("\n".join(["start,duration_minutes,customers,district", *rows]))
    given = {"timezone": "UTC", "area_by": "district", "customers_served": 1000} | settings
    return Graph(outages=folder / "outages.csv", **given)


def select(graph, columns, table, where="true"):
    return graph.rows(f"select {columns} from {{{{ ref('{table}') }}}} where {where} order by all")


def gaps(graph):
    return select(graph, "area, first_date::text, last_date::text", "coverage", "not is_covered")


def benefit(graph, column="saidi_minutes", area="all"):
    return select(graph, f"{column}_avoided_per_year", "scenario_economics", f"area = '{area}'")[0][0]


def stretches(days, counts, **settings):
    daily = pd.DataFrame({"area": "all", "local_date": days, "outages": counts})
    return coverage_table(daily[daily.outages > 0], Settings(**settings)).to_pandas()


def test_a_lost_year_does_not_lower_yearly_figures(tmp_path):
    graph = small(tmp_path, [2022, 2024], **SHORTER)
    assert gaps(graph) == [("all", "2023-01-01", "2023-12-31")]
    assert select(graph, "year, saidi_minutes", "reliability", WHOLE) == [(2022, 29), (2023, None), (2024, 29)]
    assert benefit(graph) == pytest.approx(2.9, rel=0.002)
    assert "2023-01-01 to 2023-12-31" in select(graph, "sentence", "findings", "code = 'uncovered_time'")[0][0]


def test_two_days_do_not_set_the_next_years_threshold(tmp_path):
    graph = small(tmp_path, [2024], "2023-12-30 09:12,60,10,Tree", "2023-12-31 22:40,70,11,Tree")
    found = select(graph, "saidi_minutes, major_event_days, t_med_source", "reliability", "year = 2024")
    assert found == [(29, 0, "own_year")] * 2


def test_a_mistyped_year_is_set_aside_unless_the_period_holds_it(tmp_path):
    graph = small(tmp_path, [2024], "2014-05-16 10:23,80,50,Tree", **SHORTER)
    assert select(graph, "source_line, reason", "rejected_rows") == [(7, "stray_start")]
    assert benefit(graph) == pytest.approx(2.9, rel=0.002)
    graph = small(tmp_path, [2024], "2014-05-16 10:23,80,50,Tree", period_start="2014-01-01")
    assert select(graph, "reason", "rejected_rows") == []


def test_the_columns_with_planned_work_agree_with_count_planned(tmp_path):
    # With a T_MED of 10, planned work makes 20 June a major event day: 5.6 + 6 minutes.
    planned = "2024-06-20 13:00,60,100,Planned work", "2024-07-01 13:00,60,10,Planned work"
    apart = small(tmp_path, [2024], *planned, t_med_minutes={2024: 10})
    counted = small(tmp_path, [2024], *planned, t_med_minutes={2024: 10}, count_planned=True)
    expected = [pytest.approx((29 - 5.6 + 0.6,)), pytest.approx((29 + 6.6,))]
    assert select(apart, "saidi_with_planned_minutes", "eia_861", "saidi_minutes > 0") == expected
    assert select(counted, "saidi_minutes", "reliability") == expected
    assert select(apart, "saidi_minutes", "reliability") == [(29,), (29,)]
    assert len(counted.frame("events")) == 5


def test_the_divisor_goes_by_day_and_a_renamed_area_counts_once(tmp_path):
    (tmp_path / "served.csv").write_text("area,customers\nOld,1000\nNew,1000\nWest,3000")
    days = pd.date_range("2022-01-01", "2023-12-31")
    west = days[(days < "2023-03-01") | (days >= "2023-05-01")]
    areas = {"Old": days[:365], "New": days[365:], "West": west}
    graph = steady(tmp_path, areas, customers_served=str(tmp_path / "served.csv"), **SHORTER)
    assert gaps(graph) == [
        ("New", "2022-01-01", "2022-12-31"),
        ("Old", "2023-01-01", "2023-12-31"),
        ("West", "2023-03-01", "2023-04-30"),
    ]
    # An area loses 2,400 customer minutes a day.
    saidi = [365 * 4800 / 4000, 304 * 4800 / 4000 + 61 * 2400 / 1000]
    assert select(graph, "year, saidi_minutes, is_part_year", "reliability", WHOLE) == [
        (2022, pytest.approx(saidi[0]), False),
        (2023, pytest.approx(saidi[1]), True),
    ]
    for table, where in (("int_gridres__interruptions", "true"), ("reliability_by_cause", WHOLE)):
        assert select(graph, "sum(saidi_minutes)", table, where) == [pytest.approx((sum(saidi),))]
    april = "area = 'West' and month = '2023-04-01'"
    assert select(graph, "saidi_minutes, days_covered", "monthly_reliability", april) == [(None, 0)] * 2
    assert benefit(graph, "customer_hours", "New") == pytest.approx(4 * 365.25, rel=0.01)
    # Two areas at any time, each with 4 outages a day of which a tenth of 10 customer hours is avoided.
    assert benefit(graph, "customer_hours") == pytest.approx(2 * 4 * 365.25, rel=0.002)


def with_a_lost_year(folder, **settings):
    """Each outage is an event of 10 customer hours. A has 2 a day, and B has 1 but lacks 2022."""
    days = pd.date_range("2021-01-01", "2023-12-31")
    rows = [f"{day:%Y-%m-%d} {hour}:07,60,10,A,42.01,-93.01" for day in days for hour in ("00", "22")]
    rows += [f"{day:%Y-%m-%d} 12:07,60,10,B,42.02,-93.02" for day in days[days.year != 2022]]
    (folder / "outages.csv").write_text(
        "\n".join(["start,duration_minutes,customers,district,latitude,longitude", *rows])
    )
    return Graph(outages=folder / "outages.csv", timezone="UTC", area_by="district", customers_served=1000, **settings)


def test_an_areas_lost_year_does_not_lower_the_utilitys_yearly_figures(tmp_path):
    scenarios = [{"name": "s", "shorter_percent": 10, "where": {"district": "B"}}]
    graph = with_a_lost_year(tmp_path, cost_per_customer_hour=100, scenarios=scenarios)
    assert select(graph, "area, round(lost_years, 2)", "areas") == [("A", 0), ("B", 1)]
    for area in ("B", "all"):
        assert benefit(graph, "customer_hours", area) == pytest.approx(365.25, rel=0.002)
    assert select(graph, "events_per_year, f_large", "utility_risk") == [pytest.approx((3 * 365.25,) * 2, rel=0.002)]
    assert select(graph, "code", "findings", "code = 'partial_wind_record'") == []


def test_a_project_in_an_area_with_a_lost_year_keeps_its_worth(tmp_path):
    (tmp_path / "projects.csv").write_text("project,cost,lifetime_years,harden_percent,where_district\nb,100,10,50,B")
    graph = with_a_lost_year(tmp_path, projects=str(tmp_path / "projects.csv"), budget=100, first_test_year=2023)
    half = pytest.approx((5 * 365.25,) * 2, rel=0.002)
    columns = "historic_customer_hours_avoided_per_year, expected_customer_hours_avoided_per_year"
    assert select(graph, columns, "project_benefits") == [half]
    columns = "promised_customer_hours_per_year, delivered_customer_hours_per_year"
    assert select(graph, columns, "plan_backtest", "strategy = 'plan'") == [half]


@pytest.mark.parametrize(("wind_from", "expected"), [("area", {"A": 2, "B": 1}), ("nearest", {"Mast": 3})])
def test_an_areas_lost_year_is_no_calm_time(tmp_path, wind_from, expected):
    # The wind is 20 mph in the year that B lacks, and otherwise 10.
    times = pd.date_range("2021-01-01", "2024-01-01", freq="3h")
    wind = {"station": "Mast", "time": times, "wind_mph": np.where(times.year == 2022, 20, 10)}
    pd.DataFrame(wind | {"latitude": 42, "longitude": -93}).to_csv(tmp_path / "mast.csv", index=False)
    graph = with_a_lost_year(
        tmp_path, weather=str(tmp_path / "mast.csv"), wind_from=wind_from, allow_failed_checks=["stuck_wind"]
    )
    found = select(graph, "area, wind_mph, 24 * outages_per_hour", "outage_rates", "exposure_hours > 100")
    rates = {(area, mph): rate for area, rate in expected.items() for mph in (10, 20) if (area, mph) != ("B", 20)}
    assert {(area, mph): rate for area, mph, rate in found} == pytest.approx(rates, rel=0.005)
    assert select(graph, "area, round(wind_covered_years, 2)", "areas") == [("A", 3), ("B", 2)]


def counts(folder, days_of_places, **settings):
    """Each day has one event, of 100 customers for two hours, and zeros at its other hours."""
    rows = [
        f"{day:%Y-%m-%d} {hour:02}:00,{place},{100 * (hour in (10, 11))}"
        for place, days in days_of_places.items()
        for day in days
        for hour in range(24)
    ]
    (folder / "counts.csv").write_text("\n".join(["time,place,customers_out", *rows]))
    return Graph(snapshots=str(folder / "counts.csv"), timezone="UTC", **{"customers_served": 1000} | settings)


def test_declared_days_leave_with_their_counts(tmp_path):
    days = pd.date_range("2023-03-01", "2023-03-20")
    missing = [
        {"first_date": "2023-03-03", "last_date": "2023-03-04"},
        {"first_date": "2023-03-04", "last_date": "2023-03-08", "areas": "B"},
    ]
    graph = counts(tmp_path, dict.fromkeys("AB", days), not_covered=missing)
    assert select(graph, "area, events, round(365.25 * period_years, 6)", "areas") == [("A", 18, 18), ("B", 14, 14)]
    for table in ("risk", "risk_by_year"):
        assert select(graph, "events_per_year", table) == [pytest.approx((365.25,))] * 2
    assert select(graph, "sum(customers_out)", "snapshots") == [(200 * (18 + 14),)]
    with pytest.raises(Exception, match='names the area "C", which has no count'):
        counts(tmp_path, {"A": days}, not_covered=missing[1] | {"areas": "C"}).build("int_gridres__places")


def test_covered_makes_a_gap_in_counts_quiet(tmp_path):
    days = pd.date_range("2023-03-01", "2023-05-29")
    quiet = {"first_date": "2023-03-05", "last_date": "2023-03-07"}
    graph = counts(tmp_path, {"A": days[(days < "2023-03-05") | (days > "2023-03-09")]}, covered=quiet)
    assert gaps(graph) == [(area, "2023-03-08", "2023-03-09") for area in ("A", "all")]
    assert select(graph, "events_per_year", "risk") == [pytest.approx((365.25 * 85 / 88,))]


def test_a_renamed_place_counts_once(tmp_path):
    days = pd.date_range("2023-03-01", "2023-03-20")
    (tmp_path / "served.csv").write_text("area,customers\nOld,1000\nNew,1000")
    graph = counts(tmp_path, {"Old": days[:8], "New": days[8:]}, customers_served=str(tmp_path / "served.csv"))
    # 12 minutes a day for each customer. Old is there for under half of the time, so it has no rank.
    yearly = pytest.approx(12 * 365.25)
    found = select(graph, "area, saidi_minutes_per_year, saidi_rank", "area_ranking")
    assert found == [("New", yearly, 1), ("Old", yearly, None)]
    assert select(graph, "saidi_minutes, note like '%counts cover%'", "reliability", WHOLE) == [(12 * 20, False)]
    assert select(graph, "events_per_year", "utility_risk") == [pytest.approx((365.25,))]


def test_the_settings_overrule_the_rule(tmp_path):
    days = pd.date_range("2023-01-03", "2023-12-31")
    quiet = {"first_date": "2023-06-01", "last_date": "2023-06-30"}
    missing = [
        {"first_date": "2023-02-01", "last_date": "2023-02-02"},
        {"first_date": "2023-09-01", "last_date": "2023-09-30", "areas": "B"},
    ]
    areas = dict.fromkeys("AB", days[days.month != 6])
    graph = steady(tmp_path, areas, covered=quiet, not_covered=missing)
    assert gaps(graph) == [(area, "2023-02-01", "2023-02-02") for area in "AB"] + [
        ("B", "2023-09-01", "2023-09-30"),
        ("all", "2023-02-01", "2023-02-02"),
    ]
    found = select(graph, "area, days_covered, interruptions, is_part_year", "reliability", "includes_major_event_days")
    assert found[:2] == [("A", 361, 4 * 331, False), ("B", 331, 4 * 301, True)]
    assert select(graph, "area, outages", "areas") == [("A", 4 * 331), ("B", 4 * 301)]
    assert select(graph, "count(*)", "rejected_rows", "reason = 'not_covered'") == [(4 * (2 + 2 + 30),)]


def test_an_unknown_area_is_refused():
    with pytest.raises(SettingsError, match='names the area "Nord"'):
        stretches(
            [date(2023, 1, 1)], [1], covered={"first_date": "2023-01-01", "last_date": "2023-01-02", "areas": "Nord"}
        )


def test_a_removed_check_may_still_be_named():
    given = {"check_thresholds": {"missing_months": {"fail_above_percent": 5}}, "allow_failed_checks": "missing_months"}
    assert "missing_months" not in Settings(**given).check_thresholds


@given(st.integers(0, 10_000), st.integers(1, 4), st.integers(14, 200), st.floats(0, 1))
def test_removing_days_from_a_steady_record_moves_no_rate_beyond_chance(seed, years, removed, position):
    days = pd.date_range("2020-01-01", periods=365 * years)
    counts = np.random.default_rng(seed).poisson(10, len(days))
    whole_rate, start = counts.mean(), 1 + int(position * (len(days) - removed - 2))
    counts[start : start + removed] = 0
    found = stretches(days, counts)
    lost = sum((row.last_date - row.first_date).days + 1 for row in found[~found.is_covered].itertuples())
    assert removed <= lost <= removed + 2
    # The deviation of the mean of the days left from that of all days.
    chance = np.sqrt(10 * (1 / (len(days) - removed) - 1 / len(days)))
    assert counts.sum() / (len(days) - lost) == pytest.approx(whole_rate, abs=4 * chance)


@pytest.mark.parametrize("per_day", [0.05, 0.3, 2, 30])
def test_a_seasonal_stormy_record_has_no_gap(per_day):
    days, rng = pd.date_range("2018-01-01", "2023-12-31"), np.random.default_rng(0)
    for _ in range(20):
        rates = per_day * (1 + 0.8 * np.cos(days.day_of_year.to_numpy() / 58.1)) * rng.lognormal(-0.5, 1, len(days))
        assert stretches(days, rng.poisson(rates)).is_covered.all()


def test_a_programme_that_runs_only_in_fire_season_has_no_gap():
    days = pd.date_range("2021-01-01", "2023-12-31")
    assert stretches(days, 10 * days.month.isin(range(5, 12))).is_covered.all()


def test_weeks_with_no_record_are_not_drawn():
    # Two years touch 106 weeks at most.
    assert without_gaps(np.array([0, 10, 51, 104, 120, 156]), 2).tolist() == [0, 10, 51, 53, 69, 105]
    assert without_gaps(np.array([3, 100]), 2).tolist() == [3, 100]


def test_lost_months_make_no_trend(synthetic):
    graph = Graph(synthetic.settings)
    outages = synthetic.frame("inp_gridres__outages")
    year = outages.started_at.dt.year.max() - 1
    is_lost = (outages.started_at.dt.year == year) & outages.started_at.dt.month.between(3, 8)
    kept = synthetic.ref("inp_gridres__outages").to_arrow_table().filter(~is_lost.to_numpy())
    graph.given("inp_gridres__outages", kept)
    assert select(graph, "is_part_year", "weather_adjusted_years", f"area = 'all' and year = {year}") == [(True,)]
    lost_days = f"local_date between '{year}-03-03' and '{year}-08-29'"
    assert select(graph, "count(*)", "int_gridres__area_days", lost_days) == [(0,)]
    assert gaps(synthetic) == []


def test_bc_hydro_has_no_gap(bchydro):
    assert len(bchydro.frame("coverage").area.unique()) > 1
    assert gaps(bchydro) == []


def test_massachusetts_by_company(real_data):
    folder = real_data / "massachusetts"
    graph = Graph(
        outages=folder / "outages.csv.gz",
        timezone="America/New_York",
        area_by="Company.Name",
        customers_served=str(folder / "customers.csv"),
    )
    rows = pd.read_csv(folder / "outages.csv.gz").drop_duplicates()
    start, end = (
        pd.to_datetime(rows[f"Date.{side}"] + " " + rows[f"Time.{side}"], format="%m/%d/%Y %H:%M:%S", errors="coerce")
        for side in ("Out", "In")
    )
    minutes = (end - start).dt.total_seconds() / 60
    is_counted = (minutes > 5) & ~rows["Reason.For.Outage"].str.contains("Planned", na=False)
    lost = (minutes * rows["Original.Number.Customers.Affected"])[is_counted]
    lost = lost.groupby([rows["Company.Name"], start.dt.year]).sum().rename_axis(["area", "year"])
    served = pd.read_csv(folder / "customers.csv").set_index(["area", "year"]).customers.reindex(lost.index)
    expected = (lost / served).to_dict()
    expected |= {("all", year): lost[:, year].sum() / served[:, year].sum() for year in range(2013, 2019)}
    found = select(graph, "area, year, saidi_minutes", "reliability", "includes_major_event_days")
    assert len(found) == 7 * 6
    assert {(area, year): saidi for area, year, saidi in found if saidi is not None} == pytest.approx(
        expected, rel=0.01
    )
    assert "FG&E" not in {area for area, *_ in gaps(graph)}
    assert select(graph, "distinct year", "reliability", "area = 'EMA' and is_thin_year") == [(2016,)]
