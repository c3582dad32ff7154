"""What the tests of the scenario marts share."""

from support.extracts import write_outages
from support.graph import Graph

MARTS = ("scenarios", "scenario_benefits", "scenario_events", "scenario_risk", "scenario_economics")
WEEK = 7 * 1440
# Four years to the day.
PERIOD = {"period_start": "2024-01-01", "period_end": "2027-12-31"}


def outage(start, restore, customers=10, **columns):
    return {"start": start, "restore": restore, "customers": customers} | columns


def graph_of(folder, outages, *scenarios, **settings):
    named = {"scenarios": [{"name": f"s{n}"} | scenario for n, scenario in enumerate(scenarios)]} if scenarios else {}
    return Graph(outages=write_outages(folder / "outages.csv", outages), **{"repeats": 64} | named | settings)


def row(graph, mart, **keys):
    [found] = [record for record in graph.records(mart) if keys.items() <= record.items()]
    return found


def benefit(graph, scenario, metric="outage_hours", area="all", size_class="all"):
    return row(graph, "scenario_benefits", scenario=scenario, area=area, size_class=size_class, metric=metric)
