"""Why rows are set aside, and what is mended."""

import pytest

from grid_resilience.errors import InputError
from support.graph import Graph
from support.outage_files import at, kept, read, rows

SPAN = "2023-01-05 10:00,2023-01-05 11:00"


def with_column(folder, header, cells, **settings):
    lines = [f"{number},{SPAN},{cell}" for number, cell in enumerate(cells)]
    return read(folder, "\n".join([f"id,start,end,{header}", *lines]), **settings)


def test_each_reason(tmp_path):
    lines = {
        f"1,{SPAN},5,Tree": None,
        f"1,{SPAN}, 5 ,Tree": "duplicate",
        f"2,{SPAN},5,Tree": None,
        f"3,{SPAN},,Tree": None,
        f"4,{SPAN},5": None,
        f"5,{SPAN},5,Planned work": "planned",
        f'6,{SPAN},5," LOSS of supply"': "excluded",
        "7,2022-12-31 23:59,2023-01-01 01:00,5,": "outside_period",
        "8,2023-06-30 23:59,2023-07-01 01:00,5,": None,
        "9,2023-07-01 00:00,2023-07-01 01:00,5,": "outside_period",
        "10,,2023-01-05 11:00,5,": "missing_start",
        "11,1900-01-01 00:00,2023-01-05 11:00,5,": "missing_start",
        "12,2023-02-30 10:00,2023-03-01 11:00,5,": "unreadable_start",
        "13,2023-01-05 10:00,NULL,5,": "missing_restore",
        "14,2023-01-05 10:00,Still open,5,": "missing_restore",
        "15,2023-01-05 10:00,9999-12-31 23:59:59,5,": "missing_restore",
        "16,2023-01-05 10:00,2023-01-05 27:00,5,": "unreadable_restore",
        "17,2023-01-05 10:00,2023-01-05 09:00,5,": "restore_before_start",
        "18,2023-01-05 10:00,2023-01-05 10:00:59,5,": "too_short",
        "19,2023-01-05 10:00,2023-01-05 10:01:00,5,": None,
        "20,2023-01-05 10:00,2023-03-06 10:00:00,5,": None,
        "21,2023-01-05 10:00,2023-03-06 10:00:01,5,": "stale",
        f"22,{SPAN},-1,": "negative_customers",
        f"23,{SPAN},12.7,": "unreadable_customers",
        f"24,{SPAN},1,200,Tree": "wrong_cell_count",
        "25,2023-01-05 10:00,2023-01-05 11:0": "wrong_cell_count",
        "ID,START,END,CUSTOMERS,CAUSE": "repeated_header",
        "Page 2 of 2": "not_a_record",
        "-----,---": "not_a_record",
        ",,Sum:,1300,": "total_row",
        f"Total,{SPAN},1300,": "total_row",
    }
    graph = read(
        tmp_path,
        "\n".join(["Outages, 2023", "", "id,start,end,customers,cause", *lines]),
        exclude={"Cause": ["Loss of supply"]},
        period_start="2023-01-01",
        period_end="2023-06-30",
    )
    assert dict(zip(lines, rows(graph, "reason"), strict=True)) == lines
    rejected = {row["source_line"]: row for row in graph.records("rejected_rows")}
    assert len(rejected) + len(kept(graph)) == len(lines)
    assert all(row["detail"] for row in rejected.values())
    assert rejected[5]["detail"] == "The same as outages.csv, line 4."
    assert rejected[9]["raw_row"] == f"5,{SPAN},5,Planned work"
    assert ("3", 0, 0) in kept(graph, "outage_id, customers, customer_seconds")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (['"1,234"', "12", "12.0", "N/A", "unknown"], [1234, 12, 12, 0, 0]),
        (["1.234", "12", "1 234", "1.000"], [1234, 12, 1234, 1000]),
        (["12.000", "5.000"], [12, 5]),
        (["12.000", "1234.000", "7"], [12, 1234, 7]),
        (['"12,000"', '"1234,000"'], [12, 1234]),
        (["12.5", *["1.000"] * 5], [None, *[1000] * 5]),
    ],
)
def test_counts_of_customers(tmp_path, cells, expected):
    assert rows(with_column(tmp_path, "customers", cells), "customers") == expected


def test_no_customers_column_is_not_zero_customers(tmp_path):
    assert kept(with_column(tmp_path, "cause", ["Tree"]), "customers, customer_seconds") == [(None, None)]


@pytest.mark.parametrize(
    ("header", "planned", "unplanned"),
    [
        (
            "cause",
            ["Planned work", "OUTAGE - SCHEDULED", "pre-arranged", "Line work", "PlannedOutage"],
            [
                "Unplanned",
                "Un-planned",
                "UnPlanned",
                "Not a planned outage",
                "Not planned",
                "non_scheduled",
                "Airplane",
                "Y",
                "Planned overrun",
                "",
            ],
        ),
        ("Planned?,cause", ["Y,Tree", "true,", "1,", "P,", ",Planned"], ["N,Planned", "FALSE,", "0,", "U,", ",Tree"]),
        ("Unplanned", ["N", "0", "P"], ["Y", "1", "U"]),
        ("Planned/Unplanned/Intentional", ["Planned"], ["Unplanned", "Intentional"]),
        ("Outage Type", ["Planned"], ["Sustained", "1"]),
    ],
)
def test_planned_work(tmp_path, header, planned, unplanned):
    graph = with_column(tmp_path, header, planned + unplanned, planned_words={"line work": True, "overrun": False})
    assert rows(graph, "reason") == ["planned"] * len(planned) + [None] * len(unplanned)
    assert graph.frame("inp_gridres__outages").is_planned.sum() == len(planned)


def test_an_unknown_flag_is_not_taken_for_no(tmp_path):
    assert rows(with_column(tmp_path, "planned", ["Maybe", "N"]), "reason") == ["unreadable_planned", None]


@pytest.mark.parametrize(("north", "east"), [(49.25, -123.5), (42.5, -71.25), (52.5, -1.25)])
def test_coordinates(tmp_path, north, east):
    places = {
        f"{east},{north}": (north, east, "swapped"),
        f"{north},{east + 360}": (north, east, None),
        "0,0": (None, None, "zero"),
        "5455000,491000": (None, None, "projected"),
        f"{north},": (None, None, "unreadable"),
        ",": (None, None, None),
    }
    graph = with_column(tmp_path, "lat,lon", [*places, *[f"{north},{east}"] * 5])
    assert rows(graph, "latitude, longitude, location_fault") == [*places.values(), *[(north, east, None)] * 5]
    assert set(rows(graph, "reason")) == {None}


def test_text_stays_text(tmp_path):
    text = "l'été\"; drop table x; -- {{ 1+1 }} %s $.a 停电"
    quoted = '"' + text.replace('"', '""') + '"'
    graph = read(
        tmp_path,
        f"id,start,end,cause,{quoted}\n007,{SPAN},{quoted},North\n8,{SPAN},Tree,{quoted}",
        name=f"{text}.csv",
        area_by=text,
        exclude={text: [text]},
        scenarios=[{"name": "a", "harden_percent": 5, "where": {text: ["North"]}}],
    )
    assert kept(graph, "outage_id, cause, area_value, source_file") == [("007", text, "North", f"{text}.csv")]
    assert [row["outages_in_scope"] for row in graph.records("scenarios", "area = 'North'")] == [1]
    assert rows(graph, "reason") == [None, "excluded"]


def test_a_relation_with_typed_columns():
    graph = Graph(outages_relation="main.log", timezone="America/New_York")
    graph.connection.execute(
        """create table main.log as select 7 as id, timestamp '2023-01-05 10:00' as started_at,
        timestamptz '2023-01-05 18:00+01' as restored_at, 12::decimal(9, 3) as customers,
        false as is_planned, [1] as tags"""
    )
    assert kept(graph) == [("7", at("2023-01-05 15:00"), at("2023-01-05 17:00"), 12)]


def test_files_joined_end_to_end(tmp_path):
    first = f"id,start,end,customers\n1,{SPAN},5\n"
    graph = read(tmp_path, f"{first}customers,start,end,id\n6,{SPAN},2\n")
    assert kept(graph, "outage_id, customers") == [("1", 5), ("2", 6)]
    with pytest.raises(InputError, match="line 3: a second table begins here"):
        kept(read(tmp_path, f"{first}id,start,end,minutes\n2,{SPAN},60\n"))


@pytest.mark.parametrize(("text", "message"), [("", "the file is empty"), ("start,end\n\n", "no row below the header")])
def test_nothing_to_read(tmp_path, text, message):
    with pytest.raises(InputError, match=f"^outages.csv: .*{message}"):
        kept(read(tmp_path, text))


def test_the_real_utility(bchydro):
    reasons = bchydro.rows("select reason, count(*) from {{ ref('stg_gridres__outage_rows') }} group by reason")
    assert dict(reasons) == {None: 116_814, "planned": 42_262, "stale": 4}
    assert bchydro.ref("rejected_rows").count("*").fetchall() == [(159_080 - 116_814,)]
    assert bchydro.ref("stg_gridres__outage_rows").filter("reason is null and location_fault = 'zero'").shape[0] == 128


@pytest.mark.parametrize(
    ("zone", "written", "expected"),
    [
        ("Europe/London", "-0.1,51.5", (51.5, -0.1, "swapped")),
        ("America/St_Johns", "-52.7,47.6", (47.6, -52.7, "swapped")),
        ("America/Chicago", "41.5,93.6", (41.5, -93.6, "unsigned")),
        ("Africa/Nairobi", "-1.3,36.8", (-1.3, 36.8, None)),
    ],
)
def test_a_whole_file_of_wrong_coordinates(tmp_path, zone, written, expected):
    graph = with_column(tmp_path, "lat,lon", [written], timezone=zone)
    assert rows(graph, "latitude, longitude, location_fault") == [expected]


@pytest.mark.parametrize(("last", "reasons"), [("7,,", [None] * 3), ("7,", ["wrong_cell_count"] * 2 + [None])])
def test_an_extra_separator_is_a_habit_only_if_every_row_has_it(tmp_path, last, reasons):
    assert rows(with_column(tmp_path, "customers,remark", ["1,200,", "1,300,", last]), "reason") == reasons
