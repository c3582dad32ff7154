"""Overlapping extracts, restarting ids and restoration in stages."""

import pytest

from support.graph import Graph
from support.outage_files import at, kept, read, read_all, rows


def extract(*records, header="id,start,minutes,customers"):
    return "\n".join([header, *records])


def test_the_last_file_replaces_all_rows_of_an_id(tmp_path):
    early = extract(
        "1,2023-01-05 10:00,60,5", "2,2023-01-06 10:00,60,5", "2,2023-01-06 10:00,90,6", "3,2023-01-07 10:00,,7"
    )
    late = extract("20,30,2023-01-06 14:00,2", "7,45,1/7/2023 10:00,3.0", header="CI,Duration (min),Time Off,Outage ID")
    graph = read_all(tmp_path, {"z.csv": early, "a.csv": late}, date_order="mdy")
    assert rows(graph, "reason") == [None, "superseded", "superseded", "superseded", None, None]
    assert rows(graph, "detail")[1] == "A later extract has this id: a.csv, line 2."
    assert kept(graph, "outage_id, customers") == [("1", 5), ("2", 20), ("3", 7)]


def test_a_record_whose_date_was_corrected_follows_the_rest_of_its_file(tmp_path):
    same = ["1,2023-01-05 10:00,60,5", "2,2023-01-06 10:00,60,5"]
    files = {"a.csv": extract(*same, "3,2022-01-07 10:00,60,5"), "b.csv": extract(*same, "3,2023-01-07 10:00,60,5")}
    assert rows(read_all(tmp_path, files), "reason") == ["superseded"] * 3 + [None] * 3


@pytest.mark.parametrize("day", ["2024-01-05", "2023-01-06"])
def test_ids_that_restart_are_other_records(tmp_path, day):
    files = {
        "a.csv": extract("1,2023-01-05 10:00,60,5", "2,2023-01-05 12:00,60,6"),
        "b.csv": extract(f"1,{day} 09:00,60,5", f"2,{day} 11:00,60,8"),
        "a_corrected.csv": extract("2,2023-01-05 12:00,60,7"),
    }
    assert kept(read_all(tmp_path, files), "outage_id, customers") == [("1~1", 5), ("1~2", 5), ("2~1", 7), ("2~2", 8)]


def test_ids_that_restart_each_year_within_overlapping_files(tmp_path):
    years = [f"1,{year}-01-05 10:00,60,{year}" for year in (2021, 2022, 2023)]
    graph = read_all(tmp_path, {"a.csv": extract(*years[:2]), "b.csv": extract(*years[1:])})
    assert rows(graph, "reason") == [None, "superseded", None, None]


@pytest.mark.parametrize("header", ["id", "Remark"])
def test_an_overlap_without_lasting_ids_counts_once(tmp_path, header):
    def numbered(days):
        lines = [f"{n if header == 'id' else ''},2023-{day:02}-15 10:00,60,5" for n, day in enumerate(days)]
        return extract(*lines, header=f"{header},start,minutes,customers")

    graph = read_all(tmp_path, {"a.csv": numbered([1, 2, 3]), "b.csv": numbered([3, 4])})
    assert rows(graph, "reason") == [None, None, "duplicate", None, None]


def test_equal_outages_in_other_places_are_no_duplicates(tmp_path):
    files = {
        f"{town}.csv": extract(f"{town},2023-01-05 10:00,60,5", header="town,start,minutes,customers") for town in "ab"
    }
    assert kept(read_all(tmp_path, files), "outage_id") == [("20230105T150000Z~1",), ("20230105T150000Z~2",)]


def test_files_of_one_name_are_told_apart(tmp_path):
    for year in ("2022", "2023"):
        (tmp_path / year).mkdir()
        (tmp_path / year / "log.csv").write_text(extract(f"{year},{year}-01-05 10:00Z,60,5"))
    assert rows(Graph(outages=str(tmp_path)), "source_file") == ["2022/log.csv", "2023/log.csv"]


STAGES = [
    "A,2023-01-05 10:00,30,100",
    "A,2023-01-05 10:00,120,10",
    "A,2024-01-05 10:00,60,1",
    "A~1,2023-02-01 10:00,60,2",
]


@pytest.mark.parametrize("stages", [STAGES, STAGES[::-1]])
def test_stages_or_incidents_keep_the_customer_hours(tmp_path, stages):
    columns = "outage_id, restored_at, customers, customer_seconds // 60, source_rows"
    others = [(at("2024-01-05 16:00"), 1, 60, 1), ("A~1~1", at("2023-02-01 16:00"), 2, 120, 1)]
    assert set(kept(read(tmp_path, extract(*stages)), columns)) == {
        ("A~1", at("2023-01-05 15:30"), 100, 3000, 1),
        ("A~2", at("2023-01-05 17:00"), 10, 1200, 1),
        ("A~3", *others[0]),
        others[1],
    }
    assert set(kept(read(tmp_path, extract(*stages), outage_unit="incident"), columns)) == {
        ("A~1", at("2023-01-05 17:00"), 110, 4200, 2),
        ("A~2", *others[0]),
        others[1],
    }


def test_ids_that_went_through_a_spreadsheet(tmp_path):
    files = {
        "a.csv": extract("00101,2023-01-05 10:00,60,5", "1.23457E+11,2023-01-06 10:00,60,6"),
        "b.csv": extract("101,2023-01-05 10:00,60,7", "1.23457E+11,2023-01-06 10:30,60,8"),
    }
    assert rows(read_all(tmp_path, files), "reason") == ["superseded", None, None, None]
