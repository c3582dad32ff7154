"""The schema resilience_bi: plain sums are right, and every join is to a key."""

import duckdb
import pytest

from grid_resilience.app.project import PROJECT_DIR
from support.graph import Graph
from support.manual import blocks
from support.star import STAR, compare_sums

OUTAGES = """id,start,restore,customers,cause,circuit,district,planned
A,2023-01-31 23:30,2023-02-01 00:30,100,Tree,F1,North,no
B,2023-02-01 10:00,2023-02-01 10:03,500,Tree,F1,North,no
C,2023-02-02 10:00,2023-02-02 12:00,50,Work,F2,South,yes
D,2023-02-03 10:00,2023-02-03 10:30,40,,,South,no
"""
SERVED = "area,circuit,customers\nNorth,F1,600\nSouth,F2,300\nSouth,F3,100\n"


@pytest.fixture
def small(tmp_path):
    (tmp_path / "outages.csv").write_text(OUTAGES)
    (tmp_path / "served.csv").write_text(SERVED)
    return {"outages": tmp_path / "outages.csv", "timezone": "America/Chicago", "area_by": "district"}


def test_by_hand(small, tmp_path):
    graph = Graph(**small, customers_served=str(tmp_path / "served.csv"))
    assert graph.rows("""
        select outage_id, month::varchar, cause, interruptions, customers_interrupted, customer_minutes, saidi_minutes
        from {{ ref('gridres_bi__interruptions') }} order by all
    """) == [
        ("A", "2023-01-01", "Tree", 1, 100, 6000, 6),
        ("B", "2023-02-01", "Tree", 0, 0, 0, 0),
        ("C", "2023-02-01", "Work", 0, 0, 0, 0),
        ("D", "2023-02-01", "(not recorded)", 1, 40, 1200, 1.2),
    ]
    own = "select {0}, customers_served from {{{{ ref('gridres_bi__{0}_years') }}}}"
    assert dict(graph.rows(own.format("area"))) == {"North": 600, "South": 400}
    assert dict(graph.rows(own.format("circuit"))) == {"F1": 600, "F2": 300, "F3": 100, "(not recorded)": None}
    assert graph.rows("select count(*), sum(is_covered::int) from {{ ref('gridres_bi__calendar') }}") == [(365, 4)]
    (own_saidi,) = [text for text in blocks(PROJECT_DIR / "docs/bi.md", "text").values() if "own_saidi" in text]
    assert sorted(graph.rows(own_saidi)) == [("North", 2023, 10), ("South", 2023, 3)]


def test_without_customers_served_saidi_is_unknown_not_zero(small):
    sums = "select sum(saidi_minutes), sum(customer_minutes) from {{ ref('gridres_bi__interruptions') }}"
    assert Graph(**small).rows(sums) == [(None, 7200)]


def test_from_counts_of_customers_out(tmp_path):
    counts = [("22:00", 0), ("22:15", 40), ("22:30", 20), ("22:45", 0)]
    lines = [f"17031,2023-03-01 {time}:00,{out}\n" for time, out in counts]
    (tmp_path / "counts.csv").write_text("fips_code,run_start_time,customers_out\n" + "".join(lines))
    graph = Graph(snapshots=tmp_path / "counts.csv", timezone="UTC", customers_served=1000)
    query = "select area, customer_minutes, saidi_minutes, saifi from {{ ref('gridres_bi__interruptions') }}"
    assert graph.rows(query) == [("17031", 900, 0.9, None)]
    assert {name: len(graph.ref(name)) for name in STAR}["gridres_bi__area_years"] == 1


def test_the_demos_sums_are_its_reliability(demo_run):
    with duckdb.connect(str(demo_run / "out/warehouse.duckdb"), read_only=True) as connection:
        compared, wrong = compare_sums(lambda query: connection.execute(query).fetchall())
        bare = "from duckdb_columns() where schema_name = 'resilience_bi' and comment is null"
        assert connection.execute(bare).fetchall() == []
    assert compared > 1000
    assert wrong == []
