"""Synthetic extracts that allow a wrong reading. Each gives the right value, or a stop whose advice does."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from grid_resilience.errors import GridresError, InputError
from grid_resilience.settings.load import validate
from support.graph import Graph
from support.outage_files import at, kept, read, read_all, remarks

CASES = Path(__file__).parent / "doubts"
HOURS = "sum(customer_seconds) / 3600"
PLAIN = "id,start,end,customers\n"


def graph_of(folder, given):
    return Graph(validate(given, folder, "test"))


def settings_of(name):
    return yaml.safe_load((CASES / name / "gridres.yml").read_text("utf-8"))


def stops(graph):
    return {row["check_name"]: row["message"] for row in graph.records("int_gridres__checks", "is_blocking")}


def followed(given, message, lead="For the other"):
    """The settings with the line that a message gives for one of its readings."""
    ((key, value),) = yaml.safe_load(re.search(rf"{lead}, set (\w+: .*?[\]}}])\.( |$)", message)[1]).items()
    return given | {key: given.get(key, {}) | value if isinstance(value, dict) else value}


@pytest.mark.parametrize(
    ("name", "outages", "hours"),
    [
        ("blank_restore_with_duration", 120, 39.53 * 10_000 / 60),
        ("empty_json_file", 2, 230),
        ("older_export_wins", 3, 36_110),
        ("outage_split_at_month_end", 3, 36_110),
        ("reinterruption_stages", 4, 1600),
        ("times_from_web_services", 2, 230),
        ("zero_customer_minutes", 120, 39.53 * 10_000 / 60),
    ],
)
def test_where_a_file_leaves_one_reading_nothing_stops(name, outages, hours):
    graph = graph_of(CASES / name, settings_of(name))
    assert kept(graph, f"count(*), {HOURS}") == [(outages, pytest.approx(hours, rel=1e-4))]
    assert stops(graph) == {}
    if name == "times_from_web_services":
        assert kept(graph, "min(started_at)") == [(at("2023-06-14 13:00"),)]
    if name == "reinterruption_stages":
        assert '"Re-interruption Stage" seems to mark' in remarks(graph)


@pytest.mark.parametrize(
    ("name", "check", "outages", "hours"),
    [
        ("dates_with_placeholder_times", "unread_times", 120, 39.5 * 10_000 / 60),
        ("not_reportable_flag", "unread_flags", 27, 2019.5),
        ("overlapping_exports_unknown_id", "overlapping_files", 21, 1768.38),
        ("placeholder_count_used", "placeholder_counts", 117, 38.7 * 10_000 / 60),
        ("placeholder_duration_used", "placeholder_durations", 117, 38.7 * 10_000 / 60),
        ("planned_codes_counted", "planned_codes", 90, 28.75 * 10_000 / 60),
        ("restore_date_unread", "unread_times", 120, 98.3 * 10_000 / 60),
        ("ticket_close_beats_duration", "durations_disagree", 120, 39.5 * 10_000 / 60),
        ("tickets_that_are_no_outages", "zero_customers", 45, 3303.3),
    ],
)
def test_the_advice_of_a_stop_gives_the_right_value(name, check, outages, hours):
    given = settings_of(name)
    mended = graph_of(CASES / name, followed(given, stops(graph_of(CASES / name, given))[check]))
    assert kept(mended, f"count(*), {HOURS}") == [(outages, pytest.approx(hours, rel=2e-3))]
    assert stops(mended) == {}


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("elapsed_time_as_duration", "elapsed_durations"),
        ("not_reportable_flag", "unread_flags"),
        ("planned_codes_counted", "planned_codes"),
        ("ticket_close_beats_duration", "durations_disagree"),
    ],
)
def test_the_reading_taken_can_be_confirmed(name, check):
    given = settings_of(name)
    graph = graph_of(CASES / name, given)
    confirmed = graph_of(CASES / name, followed(given, stops(graph)[check], "To confirm the first"))
    assert stops(confirmed) == {}
    assert kept(confirmed, HOURS) == kept(graph, HOURS)


def test_a_doubt_is_judged_by_its_stake_and_the_users_thresholds(tmp_path):
    lines = [f"{n},2023-{n % 12 + 1:02}-15 {n % 23}:{n:02},2023-{n % 12 + 1:02}-16 01:{n:02},{n}" for n in range(25)]
    text = PLAIN + "\n".join(lines)
    (check,) = read(tmp_path, text).records("data_quality", "check_name = 'zero_customers'")
    assert (check["status"], check["stake_percent"]) == ("warn", 100 / 25)
    strict = {"check_thresholds": {"zero_customers": {"fail_above_percent": 3}}}
    with pytest.raises(
        GridresError, match=r"(?s)FAIL zero_customers: 1 row .* allow_failed_checks: \[zero_customers\]"
    ):
        read(tmp_path, text, **strict).build("int_gridres__gate")
    assert stops(read(tmp_path, text, **strict, allow_failed_checks=["zero_customers"])) == {}


def test_a_missing_count_is_asked_for_and_not_a_restore():
    folder, given = CASES / "asks_for_absent_restore", settings_of("asks_for_absent_restore")
    with pytest.raises(InputError, match='for customers among "Connections Hit"'):
        kept(graph_of(folder, given))
    assert kept(graph_of(folder, given | {"columns": {"customers": "Connections Hit"}}), HOURS) == [(230,)]


@pytest.mark.parametrize(
    ("name", "area", "year", "customers"),
    [("served_as_spreadsheets_save", "North Hill", 2023, 6000), ("served_by_year_refused", "all", 2024, 12_000)],
)
def test_customers_served_as_people_write_them(name, area, year, customers):
    graph = graph_of(CASES / name, settings_of(name))
    (row,) = graph.records("int_gridres__customers_served", f"area = '{area}' and year = {year}")
    assert row["customers_served"] == customers


def test_a_total_that_its_parts_do_not_add_up_to(tmp_path):
    folder = shutil.copytree(CASES / "served_total_dropped", tmp_path / "case")
    given = settings_of("served_total_dropped")
    assert "line 4" in stops(graph_of(folder, given))["served_total"]
    (folder / "served.csv").write_text((folder / "served.csv").read_text().replace("Total", "all"))
    graph = graph_of(folder, given)
    assert stops(graph) == {}
    assert {row["customers_served"] for row in graph.records("int_gridres__customers_served", "area = 'all'")} == {
        14000
    }


def test_pieces_of_an_outage_count_their_customers_once(tmp_path):
    times = ["2023-01-31 22:00", "2023-02-01 00:00", "2023-03-01 00:00", "2023-03-01 03:00"]
    files = {f"{name}.csv": f"{PLAIN}A,{times[n]},{times[n + 1]},10" for n, name in enumerate(["jan", "feb", "mar"])}
    assert kept(read_all(tmp_path, dict(sorted(files.items()))), f"sum(customers), {HOURS}") == [
        (10, 10 * (5 + 28 * 24))
    ]


def test_a_file_of_corrections_beats_the_year_that_it_lies_in(tmp_path):
    year = PLAIN + "".join(f"{n},2023-0{n}-15 10:00,2023-0{n}-15 11:00,5\n" for n in (1, 2, 3))
    files = {"year.csv": year, "corrections.csv": PLAIN + "2,2023-02-15 10:00,2023-02-15 11:00,7"}
    assert kept(read_all(tmp_path, files), "customers") == [(5,), (5,), (7,)]


@pytest.mark.parametrize(("name", "order"), [("a.csv", 1), ("b.csv", -1)])
def test_exclude_takes_an_id_that_we_made_up(tmp_path, name, order):
    lines = [f"2023-01-15 10:00,2023-01-15 1{n}:00,{n}" for n in (1, 2, 3)] + ["2023-01-16 10:00,2023-01-16 11:00,4"]
    unwanted = {"outage_id": ["20230115T150000Z~1", "20230116T150000Z"]}
    graph = read(tmp_path, "\n".join(["start,end,customers", *lines[::order]]), name, exclude=unwanted)
    assert kept(graph, "outage_id, customers") == [("20230115T150000Z~2", 2), ("20230115T150000Z~3", 3)]
    assert [row["reason"] for row in graph.records("rejected_rows")] == ["excluded"] * 2
    assert "Nothing is set aside" not in remarks(graph)


def test_an_excluded_id_that_no_row_has_is_named(tmp_path):
    rows = "".join(f"{name},2023-01-1{n} 10:00,2023-01-1{n} 11:00,5\n" for n, name in enumerate(["A1", "A2", "A3"]))
    graph = read(tmp_path, PLAIN + rows, exclude={"outage_id": ["a1", "A22", "A3~2"]})
    assert kept(graph, "outage_id") == [("A2",), ("A3",)]
    assert 'Nothing is set aside for the outage_id "A22", "A3~2", which' in remarks(graph)


def test_what_is_only_said(tmp_path):
    graph = read(
        tmp_path,
        "start,end,duration_minutes,Members Out,cause\n2023-11-05 00:30,2023-11-05 02:30,120,60,Intentional\n"
        "2023-11-15 10:10,2023-11-15 12:20,130,60,Tree\n",
    )
    assert kept(graph, HOURS) == [(180 + 130,)]
    assert "by just a clock change in 1 row" in remarks(graph)
    (doubt,) = graph.records("int_gridres__doubts")
    assert (doubt["check_name"], doubt["stops"]) == ("maybe_planned", "never")
    assert doubt["stake_percent"] == pytest.approx(100 * 180 / 310)


@pytest.mark.parametrize(
    ("header", "cells", "check"),
    [("Is Duplicate", "01", "unread_flags"), ("Sched?", "NY", "unread_flags"), ("CMI", "55", "durations_disagree")],
)
def test_a_column_that_would_change_the_record_stops_the_run(tmp_path, header, cells, check):
    lines = [f"{n},2023-01-2{n} 10:00,2023-01-2{n} 11:00,5,{cell}" for n, cell in enumerate(cells)]
    assert list(stops(read(tmp_path, "\n".join([f"id,start,end,customers,{header}", *lines])))) == [check]


def test_an_empty_relation_is_named(tmp_path):
    graph = read(tmp_path, PLAIN + "A,2023-01-15 10:00,2023-01-15 11:00,5", customers_served_relation="main.given")
    graph.connection.execute("create table main.given as select 'all' as area, 1 as customers limit 0")
    (check,) = graph.records("data_quality", "status != 'pass'")
    assert check["check_name"] == "empty_relations"
    assert "customers_served_relation: The relation has no rows." in check["message"]


def clean_year(random):
    size = 400
    start = pd.Timestamp("2023-01-01") + pd.to_timedelta(np.sort(random.integers(0, 364 * 1440, size)), "min")
    minutes = random.lognormal(4.3, 0.7, size).astype(int).clip(6, 700)
    return pd.DataFrame(
        {
            "id": [f"N{number}" for number in range(size)],
            "start": start,
            "end": start + pd.to_timedelta(minutes, "min"),
            "customers": random.lognormal(3, 1, size).astype(int).clip(1, 600),
        }
    )


def with_slip(slip, clean, random):
    """The files that hold the clean record, with the slip in a random share of its rows."""
    hit = random.random(len(clean)) < 10 ** random.uniform(-2.2, -0.4)
    header, minutes = f"Field {random.integers(99)}", (clean["end"] - clean["start"]).dt.total_seconds() // 60
    others = clean[hit].assign(id=clean["id"] + "x", start=clean["start"] + pd.Timedelta(minutes=1))
    match slip:
        case "count":
            return [pd.concat([clean, others.assign(customers=random.choice([9999, 99999, 65535]))])]
        case "duration":
            return [pd.concat([clean, others.assign(end=others["start"] + pd.Timedelta(minutes=9999))])]
        case "zeros":
            return [pd.concat([clean, others.assign(customers=0)])]
        case "flag":
            name, yes, no = random.choice(
                [("Counted", "Y", "N"), ("EXCL_FLAG_EXCLUDED", 0, 1), ("Reportable", "t", "f")]
            )
            return [pd.concat([clean.assign(**{name: yes}), others.assign(**{name: no})])]
        case "codes":
            return [pd.concat([clean.assign(outage_type="F"), others.assign(outage_type=random.choice(["PL", "M"]))])]
        case "midnight":
            return [clean.assign(start=clean["start"].where(~hit, clean["start"].dt.normalize()))]
        case "clock_apart":
            return [clean.assign(start=clean["start"].dt.strftime("%F 00:00"), **{header: clean["start"].dt.time})]
        case "closed_late":
            return [clean.assign(minutes=minutes, end=clean["end"] + pd.to_timedelta(hit * 400, "min"))]
        case "blank_restore":
            return [clean.assign(minutes=minutes, end=clean["end"].where(~hit))]
        case "filed_zero":
            return [clean.assign(CMI=(minutes * clean["customers"]).where(~hit, 0))]
    unnamed = clean.rename(columns={"id": header})
    return [unnamed[: 200 + hit.sum()].assign(cause="Unknown"), unnamed[200:].assign(cause="Tree")]


SLIPS = "count duration zeros flag codes midnight clock_apart closed_late blank_restore filed_zero overlap".split()  # noqa: SIM905


@pytest.mark.parametrize(("seed", "slip"), list(enumerate(SLIPS * 2)))
def test_a_slip_moves_no_total_by_over_5_percent_or_stops_the_run(tmp_path, seed, slip):
    random = np.random.default_rng(seed)
    clean = clean_year(random)
    files = {f"{n}.csv": frame.to_csv(index=False) for n, frame in enumerate(with_slip(slip, clean, random))}
    graph = read_all(tmp_path, files, timezone="America/Phoenix")
    seconds = (clean["customers"] * (clean["end"] - clean["start"]).dt.total_seconds()).sum()
    (given,) = kept(graph, "count(*), sum(customers), sum(customer_seconds)")
    is_near = (len(clean), clean["customers"].sum(), seconds) == pytest.approx(given, rel=0.05)
    assert is_near or (slip not in ("blank_restore", "filed_zero") and stops(graph))
