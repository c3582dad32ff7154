"""Major events, and the figures that rest on few records."""

from datetime import date, datetime

import pandas as pd
import pytest

from grid_resilience.errors import SettingsError
from support.extracts import at, write_outages
from support.graph import Graph

DAY = 24 * 60
STORM, TICKET = 100 * DAY, 150 * DAY


def outage(start, hours, customers, cause="Animal", region="North"):
    return {"start": start, "restore": start + 60 * hours, "customers": customers, "cause": cause, "region": region}


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """200 calm days, a storm on 10 and 11 April, and a ticket left open from 30 May.

    From 12:00 on the 10th the storm has 1,000 out, from 13:00 2,000, from 14:00 1,000, and from 22:00 none.
    It is back at 400 from 12:00 to 16:00 on the 11th, and at 100 until 18:00 on the 12th.
    """
    calm = [outage(day * DAY + 600, 1, 8 + day % 5) for day in range(200) if day not in (100, 101, 150)]
    storm = [
        outage(STORM + 720, 2, 1000, "Wind"),
        outage(STORM + 780, 9, 1000, "Tree", "South"),
        outage(STORM + DAY + 720, 4, 300, "Wind"),
        outage(STORM + DAY + 720, 30, 100, "Wind", "South"),
    ]
    path = tmp_path_factory.mktemp("major") / "outages.csv"
    outages = write_outages(path, [*calm, *storm, outage(TICKET, 240, 100)])
    return {"outages": outages, "timezone": "UTC", "customers_served": 6000, "area_by": "region"}


@pytest.fixture(scope="module")
def graph(keys):
    return Graph(**keys)


def test_a_storm_by_hand(graph):
    storm, _ = graph.records("major_events")
    expected = {
        "first_date": date(2024, 4, 10),
        "last_date": date(2024, 4, 11),
        "outages": 4,
        "customer_hours": 2000 + 9000 + 1200 + 3000,
        "saidi_minutes": 152,
        "peak_customers_out": 2000,
        "peak_at": at(STORM + 780),
        "hours_to_50_percent_restored": 1,
        "hours_to_90_percent_restored": 27,
        "hours_to_95_percent_restored": 27,
        "restored_within_8_hours_percent": pytest.approx(100 * 1300 / 2400),
        "restored_within_24_hours_percent": pytest.approx(100 * 2300 / 2400),
        "restored_within_36_hours_percent": 100,
        "rests_on_few_records": False,
        "worst_rank": 1,
        "leading_cause": "Tree",
        "note": None,
    }
    assert {name: storm[name] for name in expected} == expected
    parts = graph.records("major_events_by_area", "major_event_id = '2024-04-10'")
    assert [(p["area"], p["customer_hours"], p["peak_customers_out"]) for p in parts] == [
        ("North", 3200, 1000),
        ("South", 12000, 1000),
    ]
    assert graph.frame("outages").major_event_id.value_counts().to_dict() == {"2024-04-10": 4, "2024-05-30": 1}


def test_a_forgotten_ticket_is_named_and_is_never_the_worst_storm(graph):
    _, ticket = graph.records("major_events")
    assert (ticket["customer_hours"], ticket["rests_on_few_records"], ticket["worst_rank"]) == (24000, True, None)
    record = "outages.csv, line 203 (100 customers for 10.0 days)"
    assert record in ticket["note"]
    [check] = graph.records("data_quality", "check_name = 'few_records'")
    assert (check["status"], check["rows_affected"]) == ("warn", 3)
    # The calm days hold 1,975 customer hours, so the ticket has 24,000 of 41,175.
    assert f"58% of the SAIDI of 2024 is from 1 record, most from {record}" in check["message"]
    assert f"the day 2024-05-30 rests on {record}" in check["message"]


def test_names_and_declared_windows(keys):
    given = [
        {"name": "Ada's {{ storm }}", "first_date": "2024-04-11"},
        {"name": "Declared", "first_date": "2024-05-29", "last_date": "2024-05-31"},
        {"name": "Calm", "first_date": "2024-02-01"},
        {"name": "Mistyped", "first_date": "2042-02-01"},
    ]
    found = Graph(**keys, major_events=given).records("major_events")
    assert [(row["name"], str(row["first_date"]), str(row["last_date"]), row["outages"]) for row in found] == [
        ("Calm", "2024-02-01", "2024-02-01", 1),
        ("Ada's {{ storm }}", "2024-04-10", "2024-04-11", 4),
        ("Declared", "2024-05-29", "2024-05-31", 3),
        ("Mistyped", "2042-02-01", "2042-02-01", None),
    ]
    assert "Check their dates" in found[-1]["note"]


@pytest.mark.parametrize(
    ("spans", "words"),
    [([(1, 5), (5, 6)], "two of them hold 2024-01-05"), ([(5, 1)], "Swap them")],
)
def test_windows_must_be_in_order_and_apart(keys, spans, words):
    given = [{"first_date": date(2024, 1, first), "last_date": date(2024, 1, last)} for first, last in spans]
    with pytest.raises(SettingsError, match=words):
        Graph(**keys, major_events=given)


def test_a_period_far_past_the_record_is_noted_on_the_years_that_it_dilutes(keys, graph):
    assert graph.frame("areas").period_note.isna().all()
    longer = Graph(**keys, period_start="2024-01-01", period_end="2024-12-31")
    # The last outage is on 18 July, 166 days before the end of a year of 366.
    [note] = set(longer.frame("areas").period_note)
    assert "period_end is 166 days after the last outage, of 2024-07-18" in note
    assert "45% too low" in note
    assert all(note in text for text in longer.frame("reliability").note)


def test_the_real_storms_are_the_same_under_any_areas_and_links(bchydro, bchydro_settings):
    events = bchydro.frame("major_events")
    other = Graph(**bchydro_settings | {"area_by": "region", "event_link_hours": None})
    pd.testing.assert_frame_equal(other.frame("major_events"), events, check_exact=True)
    assert len(events) == 39
    columns = [
        "outages", "customer_hours", "peak_customers_out", *(f"hours_to_{x}_percent_restored" for x in (50, 90, 95)),
        "restored_within_24_hours_percent", "top_3_records_share_percent",
    ]  # fmt: skip
    digits = dict.fromkeys(columns, 2) | {"customer_hours": 0, "top_3_records_share_percent": 0}
    two = events.set_index("major_event_id").loc[["2022-11-04", "2023-08-17"]]
    assert two[columns].round(digits).to_numpy().tolist() == [
        [2621, 4518632, 288497, 8.27, 36.77, 44.52, 91.12, 8],
        [254, 5440992, 38202, 16.88, 666.17, 666.17, 88.43, 86],
    ]
    assert two.peak_at.tolist() == [datetime(2022, 11, 5, 7, 24), datetime(2023, 8, 18, 10, 15)]
    assert two.rests_on_few_records.tolist() == [False, True]
    [check] = bchydro.records("int_gridres__few_records_checks")
    assert "26% of the SAIDI of 2021" in check["problem"]
    assert "the day 2021-03-25 rests on" in check["problem"]
