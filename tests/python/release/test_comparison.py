"""The comparison behind test_release.py finds each kind of break, and excuses no more than it is told to."""

import duckdb
import pytest

from support.release import Correction, differences

MARTS = """
    create schema resilience; use resilience;
    create table risk as from (values ('a', 1::double, 'few'), ('b', null, null)) as risk (area, cost, note);
    create table data_quality as select 'one' as check_name, 'pass' as status;
"""
NOTE_OF_A = Correction("risk", ("note",), "Reworded.", "area = 'a'")


@pytest.mark.parametrize(
    ("change", "corrections", "found"),
    [
        ("alter table risk add more int; create table extra as select 1", [], None),
        ("insert into data_quality values ('two', 'fail')", [], None),
        ("update risk set cost = cost + 1e-10", [], None),
        ("update risk set cost = cost + 1e-8", [], "risk.cost differs in 1 of 2 rows"),
        ("update risk set cost = 'nan' where area = 'b'", [], "risk.cost (is NaN) differs"),
        ("alter table risk alter cost type float", [], "risk.cost was DOUBLE and is FLOAT"),
        ("alter table risk drop note", [], "risk.note was VARCHAR and is gone"),
        ("drop table risk", [], "risk is gone"),
        ("delete from data_quality", [], "data_quality had 1 rows and has 0"),
        ("insert into risk values ('c', 1, null)", [], "risk had 2 rows and has 3"),
        ("insert into risk values ('c', 1, null)", [Correction("risk", (), "Was missing.", "area = 'c'")], None),
        ("update risk set note = 'new' where area = 'a'", [NOTE_OF_A], None),
        ("update risk set note = 'new'", [NOTE_OF_A], "risk.note differs in 1 of 2 rows"),
    ],
)
def test_a_change(tmp_path, change, corrections, found):
    for name, sql in (("old", MARTS), ("new", MARTS + change)):
        with duckdb.connect(str(tmp_path / f"{name}.duckdb")) as connection:
            connection.execute(sql)
    lines = differences(tmp_path / "old.duckdb", tmp_path / "new.duckdb", corrections)
    assert [line[: len(found or "")] for line in lines] == ([found] if found else [])
