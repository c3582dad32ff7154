"""The indices on outages worked by hand, on the real utility, and where the data cannot support them."""

from datetime import date

import pytest

from support.graph import Graph

HEADER = "start,restore,customers,cause,circuit,district"
TABLES = ("reliability", "daily_reliability", "reliability_by_cause", "reliability_by_circuit")
YEAR = [
    "2023-01-01 08:00:00,2023-01-01 09:00:00,100,Tree,F1,North",
    "2023-03-01 08:00:00,2023-03-01 08:05:00,900,Animal,F1,North",  # Five minutes exactly: momentary.
    "2023-03-02 08:00:00,2023-03-02 08:05:01,60,Animal,F2,South",
    "2023-06-01 08:00:00,2023-06-01 12:00:00,50,Planned work,F2,South",
    "2023-12-31 23:30:00,2024-01-01 03:30:00,40,,F2,South",  # Already 2024 in UTC.
]


@pytest.fixture
def utility(tmp_path):
    def build(rows, header=HEADER, **settings):
        path = tmp_path / "outages.csv"
        path.write_text("\n".join([header, *rows]))
        return Graph(**{"outages": str(path), "timezone": "America/Chicago", "customers_served": 1000} | settings)

    return build


def yearly(graph, year=2023, area="all", major_days=True):
    [row] = graph.records(
        "reliability", f"area = '{area}' and year = {year} and includes_major_event_days = {major_days}"
    )
    return row


def test_a_year_worked_by_hand(utility):
    graph = utility(YEAR)
    row = yearly(graph)
    assert row["saidi_minutes"] == pytest.approx((6000 + 301 + 9600) / 1000)
    assert row["saifi"] == pytest.approx(0.2)
    assert row["caidi_minutes"] == pytest.approx(15901 / 200)
    assert (row["planned_saidi_minutes"], row["planned_saifi"], row["planned_interruptions"]) == (12, 0.05, 1)
    assert (row["interruptions"], row["is_part_year"], row["days_covered"]) == (3, False, 365)
    assert row["t_med_source"] == "own_year" and "this year itself" in row["note"]
    assert graph.frame("reliability").area.tolist() == ["all", "all"]
    assert len(graph.frame("daily_reliability")) == 365


def test_causes_and_circuits_come_worst_first(utility):
    graph = utility(YEAR)
    query = (
        "select {0}, worst_rank, saidi_minutes from {{{{ ref('reliability_by_{0}') }}}} where includes_major_event_days"
    )
    assert graph.rows(query.format("cause")) == [("Tree", 1, 6), ("Animal", 2, 0.301), ("(not recorded)", None, 9.6)]
    assert graph.rows(query.format("circuit")) == [("F2", 1, 9.901), ("F1", 2, 6)]


def test_a_filed_threshold_classes_the_days_of_every_area(utility):
    rows = [*YEAR, "2023-12-31 10:00:00,2023-12-31 10:10:00,1,Tree,F1,North"]
    graph = utility(rows, area_by="district", t_med_minutes={2023: 6})
    north = yearly(graph, area="North", major_days=False)
    # 1 January equals the threshold and stays; North's small outage goes with South's bad day.
    assert (north["saidi_minutes"], north["major_event_days"], north["t_med_minutes"]) == (6, 1, 6)
    assert (north["t_med_source"], north["note"]) == ("filed", None)
    major = graph.records("daily_reliability", "is_major_event_day and area = 'all'")
    assert [day["local_date"] for day in major] == [date(2023, 12, 31)]


def test_equal_days_are_not_major(utility):
    graph = utility([f"2023-05-{day:02} 08:00,2023-05-{day:02} 08:17,13,Tree,F1,North" for day in range(1, 29)])
    row = yearly(graph)
    assert (row["major_event_days"], row["t_med_minutes"]) == (0, pytest.approx(0.221))
    assert (row["is_part_year"], row["days_covered"]) == (True, 28) and "Part year" in row["note"]


def test_a_stated_period_makes_a_year_whole_and_opens_no_other(utility):
    graph = utility(YEAR[1:4], period_start="2023-01-01", period_end="2023-12-31")
    assert graph.rows("select distinct year, is_part_year from {{ ref('reliability') }}") == [(2023, False)]


def test_a_quiet_area_has_zero_but_a_missing_year_has_nothing(utility):
    graph = utility([*YEAR, "2025-02-01 08:00:00,2025-02-01 09:00:00,10,Tree,F1,North"], area_by="district")
    assert yearly(graph, 2025, "South")["saidi_minutes"] == 0
    assert yearly(graph, 2024)["saidi_minutes"] is None and "missing" in yearly(graph, 2024)["note"]
    assert "only 3 earlier days" in yearly(graph, 2025)["note"]


def test_without_customers_served_caidi_remains(utility):
    row = yearly(utility(YEAR, customers_served=None, t_med_minutes={2023: 6}))
    assert (row["saidi_minutes"], row["saifi"], row["t_med_minutes"]) == (None, None, None)
    assert (row["caidi_minutes"], row["major_event_days"]) == (pytest.approx(15901 / 200), 0)
    assert "need customers_served" in row["note"] and "filed T_MED is not used" in row["note"]


def test_without_customer_counts_only_interruptions_are_counted(utility):
    rows = ["2023-01-01T08:00Z,2023-01-01T09:00Z,Tree", "2023-01-05T08:00Z,2023-01-05T09:00Z,Tree"]
    graph = utility(rows, header="start,restore,cause", timezone=None)
    row = yearly(graph)
    assert (row["interruptions"], row["saidi_minutes"], row["planned_saifi"]) == (2, None, None)
    assert "no customer counts" in row["note"] and "UTC" in row["note"]
    assert graph.frame("daily_reliability").saidi_minutes.isna().all()
    assert graph.rows("select cause, worst_rank, saifi from {{ ref('reliability_by_cause') }}") == [("Tree", 1, None)]


def test_one_outage_gives_indices_but_no_threshold(utility):
    graph = utility(YEAR[:1], min_outage_minutes=10)
    assert yearly(graph)["saidi_minutes"] == 6
    without = yearly(graph, major_days=False)
    assert (without["saidi_minutes"], without["t_med_minutes"], without["major_event_days"]) == (None, None, None)
    assert "Too few days" in without["note"] and "min_outage_minutes" in without["note"]
    assert [len(graph.frame(table)) for table in TABLES] == [2, 1, 1, 1]


def test_the_real_utility_in_2023(bchydro):
    row = yearly(bchydro)
    assert row["saidi_minutes"] == pytest.approx(679.83, abs=0.005)
    assert row["saifi"] == pytest.approx(1.702, abs=0.0005)
    assert row["t_med_minutes"] == pytest.approx(18.222, abs=0.0005)
    assert (row["major_event_days"], row["is_part_year"]) == (6, False)
    assert row["note"].startswith("Without the records over a week long")
    assert yearly(bchydro, major_days=False)["saidi_minutes"] == pytest.approx(415.13, abs=0.005)
    assert yearly(bchydro, 2020)["is_part_year"]
