"""Small synthetic weather files, and the tables that they give."""

from datetime import datetime

import pytest

from support.graph import Graph

KNOT = 1852 / 1609.344
METRE_PER_SECOND = 3600 / 1609.344


def read(folder, text, name="weather.csv", **settings):
    (folder / name).write_text(text, "utf-8")
    return Graph(weather=str(folder / name), **settings)


def values(graph, column, table="weather_readings"):
    """The column's values that are not NULL, by their time (or day) as text."""
    key = "strftime(observed_at, '%Y-%m-%d %H:%M')" if table.endswith("weather_readings") else "local_date::varchar"
    return dict(graph.rows(f"select {key}, {column} from {graph.build(table)} where {column} is not null"))


def assert_values(graph, column, expected, table="weather_readings"):
    assert values(graph, column, table) == pytest.approx(expected)


def rejects(graph):
    return dict(graph.rows("select source_line, reason from {{ ref('inp_gridres__weather_rejects') }}"))


def station(graph):
    (only,) = graph.records("inp_gridres__stations")
    return only


def at(text):
    return datetime.fromisoformat(text)
