"""Major events, and the figures that rest on few records."""

from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest

from grid_resilience.app.cli.summary import sensitivity
from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.errors import SettingsError
from support.extracts import at, write_csv, write_outages
from support.graph import Graph
from support.reports import Report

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
        "note": "How often a storm or a bad year comes needs a record that covers a year.",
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
    assert check["message"] == (
        f"Much of the SAIDI of 2024, of 1 major event day and of 1 storm is from 1 record open over a week: "
        f"{record}. They count in every result. If those named are false, correct them or set "
        'exclude: {outage_id: ["o201"]}'
    )


def calm_days(but=()):
    return [outage(day * DAY + 600, 1, 8 + day % 5) for day in range(200) if day not in but]


def built(folder, outages, **settings):
    return Graph(outages=write_outages(folder / "outages.csv", outages), timezone="UTC", **settings)


def test_many_long_repairs_are_not_a_few_records(tmp_path):
    hurricane = [outage(STORM + n, 240, 100 + n) for n in range(50)]
    graph = built(tmp_path, calm_days() + hurricane, customers_served=60000)
    assert graph.records("int_gridres__few_records_checks")[0]["rows_affected"] == 0


def test_only_long_records_are_cited(tmp_path):
    graph = built(tmp_path, [*calm_days(), outage(TICKET, 5, 9000), outage(TICKET, 240, 100)], customers_served=60000)
    [event], [check] = graph.records("major_events"), graph.records("int_gridres__few_records_checks")
    for text in (event["note"], check["problem"]):
        assert "(100 customers for 10.0 days)" in text and "9,000" not in text


@pytest.mark.parametrize(
    ("hours", "first_days"),
    [
        ((90000, 4000, 50000), [10, 12]),
        ((90000, 9500, 99000), [10]),
        ((90000, 4000, 39000), [10]),
        ((4000, 90000), [10]),
        ((900000, 2000, 30000, 500000), [10, 12]),
    ],
)
def test_a_storm_after_a_lull_in_the_repairs_is_another(tmp_path, hours, first_days):
    storms = [outage(STORM + day * DAY, 1, customers) for day, customers in enumerate(hours)]
    events = built(tmp_path, calm_days() + storms).records("int_gridres__major_events")
    assert [event["first_date"].day for event in events] == first_days
    assert events[-1]["last_date"].day == 9 + len(hours)


def test_customers_come_back_in_steps_in_every_curve_and_peak(tmp_path):
    """With half the minutes, 800 customers return evenly over 16 hours: 100 after 1 hour, 100 after 3, and so on.

    So 400 are left when 600 more go out, at 8 hours. Holding all to the end would give a peak of 1,400.
    """
    rows = [row | {"customer_minutes": 60 * row["customers"]} for row in calm_days(but=[100])]
    rows += [outage(STORM, 16, 800) | {"customer_minutes": 800 * 480}]
    rows += [outage(STORM + 480, 2, 600) | {"customer_minutes": 600 * 120}]
    graph = built(tmp_path, rows, scenarios=[{"name": "half", "shorter_percent": 50}])
    [storm] = graph.records("major_events")
    assert (storm["peak_customers_out"], storm["hours_to_90_percent_restored"]) == (1000, 13 - 8)
    assert storm["restored_within_8_hours_percent"] == pytest.approx(100 * 1000 / 1400)
    assert storm["is_curve_estimated"] and "estimates" in storm["note"]
    for parts in ("major_events_by_area", "major_events_by_cause"):
        assert graph.frame(parts).peak_customers_out.tolist() == [1000]
    for name in ("event_curves", "major_event_curves"):
        curve = graph.ref(name).filter("changed_at::date = '2024-04-10'").order("changed_at").df()
        hours = -curve.changed_at.diff(-1).dt.total_seconds() / 3600
        assert (curve.customers_out_now.max(), (curve.customers_out_now * hours).sum()) == (1000, 6400 + 1200)
    [rerun] = graph.records("scenario_major_events")
    assert (rerun["base_peak_customers_out"], rerun["peak_customers_out"]) == (1000, pytest.approx(800))


def test_the_reruns_start_from_the_same_peak_and_no_customer_minute_is_lost(tmp_path):
    random = np.random.default_rng(0)
    rows = [row | {"customer_minutes": 60 * row["customers"]} for row in calm_days(but=[100])]
    for start, hours, customers, share in random.integers(1, [1400, 40, 300, 101], (60, 4)).tolist():
        rows.append(
            outage(STORM + start, hours, customers) | {"customer_minutes": customers * hours * 60 * share // 100}
        )
    graph = built(tmp_path, rows, scenarios=[{"name": "half", "shorter_percent": 50}])
    [storm], [rerun] = graph.records("major_events"), graph.records("scenario_major_events")
    assert rerun["base_peak_customers_out"] == storm["peak_customers_out"]
    curve = graph.frame("major_event_curves")
    hours = -curve.changed_at.diff(-1).dt.total_seconds() / 3600
    assert (curve.customers_out_now * hours).sum() == pytest.approx(storm["customer_hours"], rel=1e-4)


def test_midnight_does_not_cut_a_storm_of_counts(tmp_path):
    """It peaks at 23:00 on a day that does not stand out, and its last 100 customers are back at 01:00 two days on."""
    counts = {hour: 5 + hour // 24 % 20 for hour in range(24 * 60)}
    counts |= {24 * 30 - 1: 900} | dict.fromkeys(range(24 * 30, 24 * 31), 800) | {24 * 31: 100}
    rows = [{"place": "A", "time": f"{at(60 * hour)}Z", "customers_out": out} for hour, out in counts.items()]
    graph = Graph(snapshots=write_csv(tmp_path / "counts.csv", rows), timezone="UTC")
    [storm] = graph.records("major_events")
    assert storm["first_date"] == storm["last_date"] == date(2024, 1, 31)
    assert (storm["peak_customers_out"], storm["customer_hours"]) == (900, 900 + 24 * 800 + 100)
    assert (storm["hours_to_50_percent_restored"], storm["hours_to_90_percent_restored"]) == (25, 26)


def test_a_headline_that_rests_on_an_open_ticket_is_also_given_without_it(tmp_path):
    """The calm days hold 2,000 customer hours, and the ticket 1,440."""
    scenarios = [
        {"name": "all", "harden_percent": 10},
        {"name": "animals", "shorter_percent": 10, "where": {"cause": ["Animal"]}},
    ]
    rows = [*calm_days(), outage(TICKET, 20 * 24, 3, "Wind")]
    graph = built(tmp_path, rows, customers_served=600, scenarios=scenarios, event_link_hours=3, rounding="unbiased")
    benefit, saidi = graph.records("findings", "code like '%open_records'")
    assert saidi["sentence"] == (
        "In 2024 the average customer was without power for 344.0 minutes, or 200.0 without 1 record open over 14 "
        "days: outages.csv, line 202 (3 customers for 20.0 days)."
    )
    assert saidi["setting"] == benefit["setting"] == 'exclude: {outage_id: ["o200"]}'
    figure = "scenario = 'all' and area = 'all' and figure = 'saidi_minutes_avoided_per_year'"
    row, years = graph.records("sensitivity", figure)[0], graph.frame("scenario_economics").years[0]
    assert (benefit["subject"], benefit["figure"]) == ("all", pytest.approx(200 / 10 / years))
    assert row["is_sensitive"]
    report = Report.of(graph, tmp_path)
    with open_warehouse(report.warehouse) as warehouse:
        summary = " ".join(" ".join(sensitivity.lines(warehouse)).split())
    for found in (saidi, benefit):
        assert found["sentence"] in report.text() and found["sentence"] in summary
    assert summary.count(saidi["setting"]) == 1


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


def test_a_period_far_past_the_record_dilutes_nothing_and_says_so(keys, graph):
    assert graph.frame("areas").period_note.isna().all()
    longer = Graph(**keys, period_start="2024-01-01", period_end="2024-12-31")
    # The last outage is on 18 July, 166 days before the end of a year of 366.
    [note] = set(longer.frame("areas").period_note)
    assert "does not cover 166 days of its period, above all 2024-07-19 to 2024-12-31" in note
    assert longer.frame("areas").period_years.tolist() == pytest.approx([200 / 365.25] * 2)
    assert longer.frame("reliability").is_part_year.all()


def test_a_few_outages_show_no_gap_so_a_period_far_past_them_is_noted(tmp_path):
    outages = write_outages(tmp_path / "outages.csv", [outage(day * DAY, 1, 5) for day in range(10)])
    graph = Graph(outages=outages, timezone="UTC", period_start="2024-01-01", period_end="2024-12-31")
    [note] = graph.frame("areas").period_note
    assert "The period chosen ends 356 days after the last outage, of 2024-01-10" in note
    assert "97% too low" in note
    for mart in ("reliability", "risk_by_year"):
        assert {note in text for text in graph.frame(mart).note} == {True}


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
    assert "Much of the SAIDI of 2021" in check["problem"]
    assert "major event days" in check["problem"]
