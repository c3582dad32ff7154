import csv
from datetime import datetime, timedelta

import pytest

from support.extracts import write_outages
from support.graph import Graph
from support.reports import Report

MARKUP = "</script><script>document.title='run'</script><b>%{x}{{ 1+1 }}"


@pytest.fixture(scope="session")
def markup():
    """Text that a browser, plotly or Jinja would act on."""
    return MARKUP


@pytest.fixture(scope="session")
def synthetic_report(synthetic, tmp_path_factory):
    return Report.of(synthetic, tmp_path_factory.mktemp("synthetic_report"))


@pytest.fixture(scope="session")
def markup_report(tmp_path_factory):
    """A small utility with markup for the name of an area, a cause, a circuit, a station and a sweep."""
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
