import csv
import shutil
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import sync_playwright

from grid_resilience.settings.load import load_settings
from grid_resilience.synthetic import write_utility
from support.extracts import write_outages, write_wind
from support.graph import Graph
from support.reader import Reader
from support.reports import Report

HOUR, DAY = 60, 1440
MARKUP = "=1+1</script><script>document.title='run'</script><b>%{x}{{ 1+1 }}"


@pytest.fixture(scope="session")
def shared_reader():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("chromium is not on PATH; on Debian, `apt-get install chromium` adds it")
    switches = ["--disable-background-networking", "--disable-gpu", "--disable-software-rasterizer"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=switches)
        context = browser.new_context(offline=True, permissions=["clipboard-read", "clipboard-write"])
        context.set_default_timeout(120_000)
        yield Reader(context.new_page())


@pytest.fixture
def reader(shared_reader):
    """The test fails if the page logs an error or asks for anything but itself."""
    shared_reader.complaints.clear()
    yield shared_reader
    assert shared_reader.complaints == []


@pytest.fixture(scope="session")
def markup():
    """Text that a browser, plotly or Jinja would act on."""
    return MARKUP


@pytest.fixture(scope="session")
def synthetic_report(synthetic, tmp_path_factory):
    return Report.of(synthetic, tmp_path_factory.mktemp("synthetic_report"))


@pytest.fixture(scope="session")
def counts_report(tmp_path_factory):
    """Of a year of synthetic counts of customers out, in several counties."""
    folder = tmp_path_factory.mktemp("counts")
    settings = load_settings(write_utility(folder, size=2000, years=1, snapshots=True))
    return Report.of(Graph(settings.model_copy(update={"scenarios": []})), folder)


@pytest.fixture(scope="session")
def markup_report(tmp_path_factory):
    """A small utility with markup for the name of an area, a cause, a circuit, a station, a storm and a sweep."""
    folder = tmp_path_factory.mktemp("markup")
    first = datetime(2024, 1, 1)
    with (folder / "outages.csv").open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["start", "restore", "customers", "latitude", "longitude", "cause", "circuit", "district"])
        for n in range(300):
            start = first + timedelta(hours=n * 4, minutes=n * n % 200)
            place = (45 + n % 17 / 100, -93 + n % 13 / 100)
            area = MARKUP if n % 3 else "<script>"
            rows.writerow(
                [start, start + timedelta(minutes=30 + n * 7 % 500), 1 + n % 90, *place, MARKUP, MARKUP, area]
            )
    with (folder / "wind.csv").open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["station", "time", "wind_mph", "latitude", "longitude"])
        rows.writerows([MARKUP, first + timedelta(hours=n), n * n % 31, 45.1, -92.9] for n in range(1250))
    graph = Graph(
        outages=str(folder / "outages.csv"),
        weather=str(folder / "wind.csv"),
        timezone="UTC",
        area_by="district",
        customers_served=5000,
        repeats=20,
        utility_name=MARKUP,
        data_source=MARKUP,
        major_events=[{"name": MARKUP, "first_date": "2024-01-10"}],
        scenarios=[{"name": MARKUP, "earlier_hours": [0.5, 1], "where": {"cause": [MARKUP]}}],
    )
    return Report.of(graph, folder)


@pytest.fixture(scope="session")
def thin_reports(tmp_path_factory):
    """Reports of extracts that support few results. Times are in minutes."""
    cases = {
        "one outage": ([{"start": 0, "restore": 90, "customers": 5}], {}),
        "no customers or scenarios": (
            [{"start": 200 * n + n * n % 190, "restore": 200 * n + 300} for n in range(600)],
            {"scenarios": []},
        ),
        "chained": (
            [{"start": 600 * n, "restore": 600 * n + 900, "customers": 5} for n in range(60)],
            {"customers_served": 100},
        ),
    }
    reports = {}
    for name, (outages, settings) in cases.items():
        folder = tmp_path_factory.mktemp("thin")
        graph = Graph(outages=write_outages(folder / "outages.csv", outages), timezone="UTC", repeats=20, **settings)
        reports[name] = Report.of(graph, folder)
    return reports


@pytest.fixture(scope="session")
def small_report(tmp_path_factory):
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
    slow = {"name": "slow", "earlier_hours": 0.25, "cost": 100, "lifetime_years": 1}
    unpriced = {"name": "unpriced", "shorter_percent": 90}
    graph = Graph(
        outages=write_outages(folder / "outages.csv", outages),
        weather=write_wind(folder / "wind.csv", wind),
        allow_failed_checks=["stuck_wind"],
        timezone="UTC",
        period_start="2024-01-01",
        period_end="2024-04-09",
        customers_served=1000,
        cost_per_customer_hour=2,
        c_large=1,
        discount_rate=0,
        restoration_targets=[{"percent": 90, "within_hours": 3}],
        major_events=[{"name": "Gale", "first_date": "2024-02-10"}],
        scenarios=[slow, unpriced, crews],
    )
    return Report.of(graph, folder)
