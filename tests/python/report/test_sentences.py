"""What the report says of a utility that is small enough to work out by hand."""

import pytest

from support.extracts import write_outages, write_wind
from support.graph import Graph
from support.reports import Report

HOUR, DAY = 60, 1440


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """In 100 days, with 1,000 customers served and $2 for a customer hour:

    - 98 lone outages, one each day but the storm's and the last, of an hour and 10 customers: 980 customer hours.
    - A storm on day 40, with 20 outages that start 3 minutes apart, of 2 hours and 50 customers: 2,000.
    - On the last day, one outage of 5 hours and 604 customers: 3,020.

    The wind is 5 mph, but for 30 mph during the storm's day.
    """
    folder = tmp_path_factory.mktemp("by_hand")
    starts = [(day * DAY + 12 * HOUR, 1, 10) for day in range(99) if day != 40]
    starts += [(40 * DAY + 12 * HOUR + 3 * n, 2, 50) for n in range(20)] + [(99 * DAY + 12 * HOUR, 5, 604)]
    outages = [{"start": at, "restore": at + hours * HOUR, "customers": out} for at, hours, out in starts]
    wind = [(hour * HOUR, 30 if 40 * 24 <= hour <= 41 * 24 else 5) for hour in range(2401)]
    crews = {"name": "crews", "earlier_hours": 0.5, "cost": 1000, "lifetime_years": 1}
    graph = Graph(
        outages=write_outages(folder / "outages.csv", outages),
        weather=write_wind(folder / "wind.csv", wind),
        timezone="UTC",
        period_start="2024-01-01",
        period_end="2024-04-09",
        customers_served=1000,
        cost_per_customer_hour=2,
        c_large=1,
        discount_rate=0,
        scenarios=[crews],
    )
    return Report.of(graph, folder)


@pytest.mark.parametrize(
    "sentence",
    [
        "119 unplanned outages 6,000 customer hours without power 33.3% of those hours came in large events",
        "119 outages formed 100 events. Of these, 1 (1.0%) had 16 outages or more, and such large events caused 33.3%",
        # 57 minutes of starts, and the last outage's 2 hours.
        "began on 10 February 2024 and lasted 3.0 hours, with 20 outages and 2,000 customer hours",
        "An event of only 1 outage, from 9 April 2024, has even more customer hours: 3,020 over 5.0 hours.",
        # 980 + 1,000 + 604 customers out.
        "In the recorded part of 2024, the average customer lost power 2.58 times (SAIFI), for 360.0 minutes in all",
        # 20 outages in 24.04 hours, and 99 in 2,374.04.
        "Outages came 20 times as often in winds of 30 mph or more as in winds of up to 5 mph: 0.83 an hour against "
        "0.042.",
        # 2 events in 100 days.
        "Events that cost customers $1,000 or more ($1.00 per customer served) came 7.3",
        # Half an hour for each of 2,584 customers, 3.6525 times a year; at $2, against $1,000.
        "customers would have had 4,720 fewer hours without power a year",
        "crews returns $9.44 to customers for each $1 spent",
        "Costs assume $2 for a customer hour",
    ],
)
def test_a_finding(report, sentence):
    assert sentence in report.text("findings")


def test_the_heading_has_the_period_and_no_synthetic_label(report):
    assert "Outages from 1 January 2024 to 9 April 2024" in report.text()
    assert "ynthetic data" not in report.text()


def test_files_are_named_without_their_folders(report):
    assert "outages outages.csv" in report.text("inputs,-settings-and-versions")
    assert report.warehouse.parent.name not in report.text()


def test_the_months_add_up(report):
    months = report.traces("Customer hours, month by month")
    assert months["Other events"]["y"] == [310, 280, 310, 3100]
    assert months["Large events"]["y"] == [None, 2000, None, None]


def test_the_storms_curves_reach_its_outages_and_customers(report):
    curves = report.traces("Outage, restore and performance curves")
    assert max(curves["Outages so far"]["y"]) == max(curves["Restores so far"]["y"]) == 20
    assert min(curves["Performance (restores less outages)"]["y"]) == -20
    assert min(report.charts("Performance in customers")[0]["traces"][0]["y"]) == -1000
    assert set(report.traces("Wind at the area")["Wind"]["y"]) == {30}


def test_a_scenario_by_size_class(report):
    """Small events lose 490 + 302 of 4,000 customer hours, and the storm 500 of 2,000."""
    assert "crews Restoration 0.5 h earlier −19.8% – −25.0% −21.5%" in report.text(
        "what-investments-would-have-changed"
    )


def test_the_synthetic_report_says_so_and_keeps_lines_of_files_out_of_the_findings(synthetic_report):
    assert "Synthetic data. These outages and this weather were generated." in synthetic_report.text()
    assert ", line " not in synthetic_report.text("findings")


def test_the_hardened_curve_is_the_fit_moved_to_the_right(synthetic_report):
    curves = synthetic_report.traces("Outage rate, with calm weather apart")
    assert curves["Hardened"]["y"] == curves["Fit"]["y"]
    assert curves["Hardened"]["x"] == pytest.approx([mph + 2 for mph in curves["Fit"]["x"]])
