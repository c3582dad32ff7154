"""Under `dbt run --empty`, each relation has its columns and no rows."""

import pytest

from support.graph import Graph

TIME = "timestamp '2023-01-05 10:00'"


@pytest.mark.parametrize(
    ("name", "columns", "model"),
    [
        ("outages", f"{TIME} as started_at, {TIME} as restored_at, 1 as customers", "inp_gridres__outages"),
        ("snapshots", f"{TIME} as time, 1 as customers_out", "lnd_gridres__snapshots"),
        ("weather", f"'A' as station, {TIME} as time, 1 as wind_mph", "lnd_gridres__weather"),
        ("customers_served", "'all' as area, 1 as customers", "inp_gridres__customers_served"),
        ("completed_projects", "'p' as project, 'x' as in_service", "inp_gridres__completed_projects"),
    ],
)
def test_an_empty_relation_lands_as_no_rows(name, columns, model):
    graph = Graph(timezone="UTC", **{f"{name}_relation": "main.given"})
    graph.connection.execute(f"create table main.given as select {columns} limit 0")
    assert graph.records(model) == []
