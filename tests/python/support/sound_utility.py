"""A small synthetic utility with nothing wrong, for the quality tests to spoil in one way each."""

import numpy as np
import pandas as pd

from grid_resilience.app.filing import FILED_MODELS, write_tables
from grid_resilience.app.warehouse.files import find_tables
from grid_resilience.quality import read_findings
from support.graph import Graph

HOURS = 365 * 24
FIRST_HOUR = pd.Timestamp("2021-01-01", tz="UTC")


def sound_wind(station="A"):
    """A year of hourly wind: a daily rhythm, noise, and a storm of some hours about once a week."""
    random = np.random.default_rng(1)
    hours = np.arange(HOURS)
    storms = np.convolve(random.random(HOURS) < 1 / 150, 25 * np.exp(-(np.arange(-12, 13) ** 2) / 18), "same")
    mph = 8 + 3 * np.sin(hours * 2 * np.pi / 24) + random.uniform(-2, 2, HOURS) + np.minimum(storms, 30)
    time = FIRST_HOUR + pd.to_timedelta(hours, "h")
    return pd.DataFrame({"station": station, "time": time, "wind_mph": mph.round(1), "latitude": 45, "longitude": -93})


def sound_outages(per_hour=None, seed=2):
    """About 2,000 outages in 2021, more of them in wind. Row i is on line i + 2 of the file."""
    random = np.random.default_rng(seed)
    if per_hour is None:
        per_hour = 0.15 + 0.002 * np.exp(0.2 * sound_wind()["wind_mph"].to_numpy())
    hours = np.repeat(np.arange(HOURS), random.poisson(per_hour))
    size = len(hours)
    start = FIRST_HOUR + pd.to_timedelta(np.sort(np.abs(hours * 3600 + random.integers(-1800, 1800, size))), "s")
    return pd.DataFrame(
        {
            "id": [f"N{number}" for number in range(size)],
            "start": start,
            "restore": start + pd.to_timedelta(random.integers(600, 7200, size), "s"),
            "customers": random.integers(1, 300, size),
            "cause": random.choice(["Tree", "Equipment", "Animal"], size),
            "latitude": random.uniform(44.9, 45.1, size).round(4),
            "longitude": random.uniform(-93.1, -92.9, size).round(4),
        }
    )


def graph_of(folder, outages, wind=None, database=":memory:", **settings):
    folder.mkdir(exist_ok=True)
    outages.to_csv(folder / "outages.csv", index=False)
    if wind is not None:
        wind.to_csv(folder / "wind.csv", index=False)
        settings["weather"] = str(folder / "wind.csv")
    return Graph(database=database, outages=str(folder / "outages.csv"), **settings)


def analysis_checks(graph):
    return {row["check_name"]: row for row in graph.records("data_quality")}


def alarms(checks):
    return {name: check["status"] for name, check in checks.items() if check["status"] != "pass"}


def checked(graph):
    """The graph's connection with the checks built, finding its tables by their plain names as a warehouse's does."""
    graph.build("int_gridres__checks")
    graph.connection.execute("set search_path = 'main,gridres_input,gridres_intermediate'")
    return graph.connection


def all_checks(graph):
    return {finding.check_name: vars(finding) for finding in read_findings(checked(graph))}


def ready_to_file(graph):
    """The graph's connection, with the tables that a filing and a workpaper take."""
    for model in (*FILED_MODELS, "runs", "rejected_rows", "inp_gridres__outage_files"):
        graph.build(model)
    return find_tables(graph.connection)


def filed(graph, folder):
    """Writes the graph's results there as a filing, without the report and the workbook."""
    folder.mkdir(parents=True)
    write_tables(ready_to_file(graph), folder)
    return folder


def built(folder, outages, **settings):
    """The path of a closed warehouse that has the mart `outages`, and all that a filing takes from one."""
    graph = graph_of(folder, outages, database=folder / "warehouse.duckdb", **settings)
    ready_to_file(graph)
    graph.connection.close()
    return folder / "warehouse.duckdb"
