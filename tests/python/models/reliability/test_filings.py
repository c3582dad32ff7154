"""The tables for filings, on outages worked by hand and on the real utility."""

from datetime import datetime, timedelta

import pandas as pd
import pytest

from grid_resilience.errors import InputError, SettingsError
from support.graph import Graph

HEADER = "id,start,restore,customers,cause,circuit,district"


def outage(number, day, seconds, customers, cause="Tree", circuit="F1", district="North"):
    start = datetime.fromisoformat(day)
    return f"{number},{start},{start + timedelta(seconds=seconds)},{customers},{cause},{circuit},{district}"


# With a T_MED of 100 minutes, 10 June 2023 is the only major event day.
ROWS = [
    outage(1, "2023-01-01", 3600, 100),
    outage(2, "2023-02-01", 8 * 3600, 30, "Transmission", "F2", "South"),
    outage(3, "2023-02-02", 8 * 3600 + 60, 20, circuit="F2", district="South"),
    outage(4, "2023-03-01", 300, 200, "Animal"),
    outage(5, "2023-03-02", 10, 300, "Animal", "F2", "South"),
    outage(6, "2023-04-01", 20, 999, "Planned work"),
    outage(7, "2023-04-02", 10 * 3600, 10, "Planned work"),
    outage(8, "2023-06-10", 50 * 3600, 40),
    outage(9, "2023-06-10 01:00", 13 * 3600, 60, "Transmission"),
    outage(10, "2023-06-10 02:00", 0, 50),
    outage(11, "2024-12-31", 3600, 10),
]
MINUTES = 6000 + 14400 + 9620 + 120000 + 46800
SETTINGS = {"timezone": "America/Chicago", "customers_served": 1000, "t_med_minutes": {2023: 100, 2024: 100}}
WHOLE_2023 = "area = 'all' and year = 2023"


def utility(folder, rows=ROWS, header=HEADER, served=None, **settings):
    (folder / "outages.csv").write_text("\n".join([header, *rows]))
    if served:
        (folder / "served.csv").write_text(served.replace(" ", "\n"))
        settings["customers_served"] = str(folder / "served.csv")
    return Graph(outages=str(folder / "outages.csv"), **SETTINGS | settings)


def select(graph, columns, table, where="true"):
    return graph.rows(f"select {columns} from {{{{ ref('{table}') }}}} where {where}")


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    targets = [
        {"conditions": "normal", "within_hours": 8, "percent": 90},
        {"conditions": "major_event", "within_hours": 13, "percent": 60},
    ]
    return utility(
        tmp_path_factory.mktemp("filings"),
        served="area,circuit,customers North,f1,700 North,F3,200 North,Tie,0 South,F2,100",
        area_by="district",
        restoration_targets=targets,
        loss_of_supply_causes=["transmission", "It's {{ not }} here"],
    )


def test_long_interruptions(by_hand):
    counts = select(by_hand, "customer_interruptions", "long_interruptions", WHOLE_2023)
    assert [count for (count,) in counts] == [120, 100, 40, 40, 20, 0, 0, 0]
    south = "area = 'South' and year = 2023 and includes_major_event_days and longer_than_hours = 8"
    assert select(by_hand, "share_percent, per_customer_served, note", "long_interruptions", south) == [(40, 0.2, None)]


def test_asai_and_maifi(by_hand):
    with_days, without = select(by_hand, "asai, maifi, maifi_note", "reliability", WHOLE_2023)
    assert with_days == (pytest.approx(1 - MINUTES / 60 / (1000 * 8760), abs=1e-12), 0.55, None)
    assert without == (pytest.approx(1 - 30020 / 60 / (1000 * 8760), abs=1e-12), 0.5, None)
    assert select(by_hand, "maifi", "reliability", "area = 'South' and year = 2023") == [(3,), (3,)]
    months = select(by_hand, "asai, maifi", "monthly_reliability", f"{WHOLE_2023} and includes_major_event_days")
    assert months[1] == (pytest.approx(1 - 24020 / 60 / (1000 * 28 * 24), abs=1e-12), 0)
    assert months[2] == (1, 0.5)


def test_a_year_with_no_momentary_record_has_no_maifi(by_hand):
    ((maifi, note),) = set(select(by_hand, "maifi, maifi_note", "reliability", "year = 2024"))
    assert maifi is None and "no interruption of five minutes or less" in note


def test_the_share_restored_against_targets(by_hand):
    columns = "conditions, within_hours, restored_percent, meets_target"
    rows = select(by_hand, columns, "restoration_shares", f"{WHOLE_2023} and target_percent is not null")
    assert rows == [("major_event", 13, 60, True), ("normal", 8, pytest.approx(100 * 130 / 150), False)]
    overall = f"{WHOLE_2023} and conditions = 'all' and within_hours = 24"
    assert select(by_hand, columns, "restoration_shares", overall) == [("all", 24, 84, None)]
    calm = "year = 2024 and target_percent = 60"
    assert set(select(by_hand, "restored_percent, meets_target, note", "restoration_shares", calm)) == {
        (None, None, "No customer was interrupted in these conditions.")
    }


def test_the_figures_of_eia_861(by_hand):
    columns = "saidi_minutes, saifi, saidi_with_planned_minutes, saifi_with_planned"
    expected = [(196.82, 0.25, 202.82, 0.26), (30.02, 0.15, 36.02, 0.16), (135.62, 0.16, 141.62, 0.17)]
    assert select(by_hand, columns, "eia_861", "year = 2023") == [pytest.approx(row) for row in expected]
    assert "It's {{ not }} here" in select(by_hand, "note", "eia_861", "year = 2023")[2][0]


def test_a_circuit_has_its_own_indices_and_circuits_add_up(by_hand):
    where = f"{WHOLE_2023} and includes_major_event_days"
    assert select(by_hand, "circuit, own_saidi_minutes, own_saifi, saifi", "reliability_by_circuit", where) == [
        ("F1", pytest.approx(172800 / 700), pytest.approx(200 / 700), 0.2),
        ("F2", 240.2, 0.5, 0.05),
    ]
    served = dict(select(by_hand, "area, customers_served", "reliability"))
    assert served == {"all": 1000, "North": 900, "South": 100}


@pytest.mark.parametrize(
    ("served", "has_areas", "expected"),
    [
        ("feeder,customers F1,700 F2,100", True, {"all": 800, "North": 800, "South": 800}),
        ("circuit,customers F1,700 all,5000", False, {"all": 5000}),
        ("circuit,customers F1,700", False, {"all": None}),
        ("area,circuit,customers North,F1,700", False, {"all": None}),
        ("area,circuit,customers North,F1,700 South,F9,5", True, {"all": None, "North": 700, "South": None}),
        ("area,circuit,customers North,,9 South,Total,1 ,F1,700", True, {"all": 10, "North": 9, "South": 1}),
        ("area,circuit,customers North,x,9 South,y,1", True, {"all": 10, "North": 9, "South": 1}),
    ],
)
def test_only_a_whole_list_of_circuits_adds_up(tmp_path, served, has_areas, expected):
    graph = utility(tmp_path, served=served)
    graph.build("int_gridres__outage_coverage")
    areas = ["North", "South"] if has_areas else ["all", "all"]
    graph.given("int_gridres__located_outages", pd.DataFrame({"area": areas, "circuit": ["F1", "F2"], "customers": 1}))
    graph.given("int_gridres__period", "select date '2023-01-01' as first_date, first_date as last_date")
    years = "[{'year': 0, 'peak_customers_out': 0, 'customers_served': 0}] as years"
    graph.given("int_gridres__places", f"select '' as area, '' as area_name, {years} where false")
    assert dict(select(graph, "area, customers_served", "int_gridres__customers_served")) == expected


def test_areas_that_are_circuits_give_their_customers(tmp_path):
    graph = utility(tmp_path, served="area,customers F1,700 F2,100", area_by="circuit")
    assert set(select(graph, "circuit, circuit_customers_served", "reliability_by_circuit")) == {
        ("F1", 700),
        ("F2", 100),
    }


def test_a_circuit_listed_twice_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 3: f1 has a second figure"):
        utility(tmp_path, served="circuit,customers F1,7 f1,8").build("inp_gridres__customers_served")


def test_the_worst_circuits_that_recur(tmp_path):
    """The small circuit is the worst by its own SAIDI in every year but 2022, though never by customer minutes."""
    years = range(2020, 2025)
    rows = [outage(f"a{year}", f"{year}-05-01", 3600, 100, circuit="Large") for year in years]
    rows += [outage(f"b{year}", f"{year}-05-02", 3600, 1 if year == 2022 else 20, circuit="Small") for year in years]
    graph = utility(tmp_path, rows, served="circuit,customers Large,1000 Small,50")
    columns = "circuit, years_among_worst, years_in_a_row"
    worst = select(graph, columns, "worst_circuits", "includes_major_event_days")
    assert worst == [("Small", 1, 1), ("Small", 2, 2), ("Large", 1, 1), ("Small", 3, 1), ("Small", 4, 2)]


def test_what_the_extract_cannot_tell(tmp_path):
    """An hour and a day at most, but the customer minutes are those of 2 hours."""
    rows = [f"{outage(1, '2023-01-01', 25 * 3600, 10)},1200", f"{outage(2, '2023-12-31', 60, 0)},0"]
    graph = utility(
        tmp_path,
        rows,
        f"{HEADER},customer_minutes",
        area_by="district",
        restoration_targets={"within_hours": 8, "percent": 90},
        major_events={"first_date": "2023-01-01", "last_date": "2023-01-01"},
    )
    assert select(graph, "note", "long_interruptions")[0][0].startswith("At most")
    assert select(graph, "meets_target, note[:8]", "restoration_shares", "target_percent = 90")[0] == (None, "At least")
    declared = "conditions = 'major_event'"
    assert set(select(graph, "customers_interrupted", "restoration_shares", declared)) == {(10,)}
    saidi, note = select(graph, "saidi_minutes, note", "eia_861")[2]
    assert saidi is None and "loss_of_supply_causes" in note
    assert "probably far too low" in select(graph, "maifi_note", "reliability")[0][0]
    assert set(select(graph, "asai, asai_note is not null", "reliability", "area = 'North'")) == {(None, True)}
    assert set(select(graph, "ranked_by, own_saifi", "worst_circuits")) == {("customer_minutes", None)}


def test_stages_are_judged_one_by_one(tmp_path):
    rows = [
        f"{outage(1, '2023-01-01', seconds, customers)},{stage}"
        for stage, (seconds, customers) in enumerate([(120, 500), (3600, 300), (9 * 3600, 7)], 1)
    ]
    graph = utility(tmp_path, rows, f"{HEADER},stage", outage_unit="incident", rows_are="stages")
    assert select(graph, "customer_interruptions, note", "long_interruptions")[0] == (7, None)
    assert select(graph, "maifi, saifi", "reliability")[0] == (0.5, 0.307)


@pytest.mark.parametrize(
    ("targets", "message"),
    [([{"within_hours": 8, "percent": 0.9}], "Write 90"), ([{"within_hours": 8, "percent": 90}] * 2, "Keep one")],
)
def test_wrong_targets_are_refused(targets, message):
    with pytest.raises(SettingsError, match=message):
        Graph(restoration_targets=targets)


def test_long_interruptions_of_the_real_utility(bchydro, real_data):
    rows = pd.read_csv(real_data / "bchydro/outages.csv.gz", parse_dates=["date_off_utc", "gone_from_map_utc"])
    hours = (rows.gone_from_map_utc - rows.date_off_utc).dt.total_seconds() / 3600
    is_2024 = rows.date_off_utc.dt.tz_convert("America/Vancouver").dt.year == 2024
    customers = rows.customers_max.where(is_2024 & ~rows.cause.str.startswith("Planned", na=False) & (hours <= 1440))
    where = "area = 'all' and year = 2024 and includes_major_event_days"
    counts = dict(select(bchydro, "longer_than_hours, customer_interruptions", "long_interruptions", where))
    assert counts == {limit: customers[hours > limit].sum() for limit in (8, 12, 24, 48)}
    assert (counts[8], counts[48]) == (879_732, 23_861)
