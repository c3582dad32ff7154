"""Synthetic feeds with one quirk each, and the figures worked out by hand."""

from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from grid_resilience.settings.load import load_settings
from support.graph import Graph

START = datetime(2024, 3, 1)
FAULTS = "select area, fault, duration_hours from {{ ref('snapshot_faults') }}"


def case(name):
    return Graph(load_settings(Path(__file__).parent / "cases" / name / "gridres.yml"))


def feed(folder, header, rows, **settings):
    """Each row begins with its minutes from START."""
    lines = [",".join(map(str, [START + timedelta(minutes=float(minutes)), *cells])) for minutes, *cells in rows]
    (folder / "counts.csv").write_text("\n".join([header, *lines]))
    return Graph(snapshots=str(folder / "counts.csv"), timezone="UTC", **settings)


def hours(graph):
    return graph.frame("int_gridres__snapshot_days").customer_seconds.sum() / 3600


@pytest.mark.parametrize(
    ("name", "expected", "faults"),
    [
        ("counts_at_uneven_times", 2030, [("all", "gap", 3)]),
        ("counts_by_utility", 1100, []),
        ("counts_in_json", 460, []),
        ("counts_own_headers", 600, []),
        ("counts_total_row", 600, []),
        ("counts_wrong_column", 250, []),
        ("wrong_counts_interval", 6 * 502.5 * 2 + 12 * 505.5 / 4, []),
    ],
)
def test_customer_hours(name, expected, faults):
    graph = case(name)
    assert (hours(graph), graph.rows(FAULTS)) == (expected, faults)


def test_lulls_in_a_small_place_are_real():
    graph = case("dropouts_in_small_counts")
    assert (hours(graph), len(graph.frame("events")), graph.rows(FAULTS)) == (17_982.5, 99, [])


def test_a_place_is_covered_from_its_first_row_to_its_last():
    """The rows are in UTC, from 1 to 4 March and from 5 to 10 March, and the days are Chicago's."""
    days = case("counts_place_stops").frame("int_gridres__snapshot_days").query("covered_seconds > 0").groupby("area")
    assert list(days.covered_seconds.sum() / 3600) == [4 * 24 - 1, 6 * 24 - 1]
    assert [day.date() for day in days.local_date.max()] == [date(2025, 3, 4), date(2025, 3, 10)]
    assert [day.date() for day in days.local_date.min()] == [date(2025, 2, 28), date(2025, 3, 4)]


def test_silence_is_a_gap_only_where_it_is_unusual(tmp_path):
    random = np.random.default_rng(0)
    spells = {f"rare {n}": random.choice(365 * 24, 1 + n, replace=False) for n in range(40)}
    busy = random.choice(365 * 24, 1500, replace=False)
    spells |= {"busy": busy, "lost June": busy[(busy < 92 * 24) | (busy >= 122 * 24)], "left": busy[busy < 200 * 24]}
    rows = [(60 * hour + minute, place, 5) for place, at in spells.items() for hour in at for minute in (0, 15)]
    found = feed(tmp_path, "time,place,customers_out", rows).rows(FAULTS)
    assert [(place, round(length / 24)) for place, _, length in found] == [
        ("left", pytest.approx(165, abs=1)),
        ("lost June", pytest.approx(30, abs=1)),
    ]


def test_parts_on_clocks_of_their_own_add_up(tmp_path):
    """Four hours of 100 customers, polled every quarter, and of 40, polled every hour at five past."""
    rows = [(15 * n, "A", 100, 5000) for n in range(16)] + [(60 * n + 5, "B", 40, 700) for n in range(4)]
    graph = feed(tmp_path, "time,utility,customers_out,customers_served", rows)
    assert (hours(graph), graph.frame("int_gridres__customers_served").customers_served.item()) == (560, 5700)


@pytest.mark.parametrize("seconds", [0, 7])
def test_parts_that_no_known_column_names_fail_a_check(tmp_path, seconds):
    rows = [(15 * n + late / 60, yard, out) for n in range(4) for late, yard, out in ((0, "A", 90), (seconds, "B", 40))]
    (check,) = feed(tmp_path, "time,yard,customers_out", rows).records("data_quality", "status = 'fail'")
    assert (check["check_name"], "snapshot_columns" in check["message"]) == ("parts_of_places", True)


def test_a_count_that_jumps_freezes_and_drops_back_is_flagged_and_kept(tmp_path):
    curves = {"frozen": [60, *[5000] * 12, 70], "alone": [0, *[5000] * 12, 0], "restored": [60, *[5000] * 12, 3000]}
    rows = [(15 * n, place, out) for place, curve in curves.items() for n, out in enumerate(curve)]
    graph = feed(tmp_path, "time,place,customers_out", rows)
    assert (graph.rows(FAULTS), hours(graph)) == ([("frozen", "frozen", 3)], 45_000 + 3190 / 4)


@pytest.mark.parametrize(
    ("in_file", "expected"),
    [("4000", {"Ash": 4000, "Elm": 900, "all": 4900}), ("", {"Ash": None, "Elm": 900, "all": None})],
)
def test_the_files_customers_beat_a_table_and_too_few_give_null(tmp_path, in_file, expected):
    (tmp_path / "MCC.csv").write_text("area,customers\nAsh,400\nElm,900")
    rows = [(0, "Ash", 500, in_file), (15, "Ash", 100, in_file), (0, "Elm", 90, "")]
    graph = feed(tmp_path, "time,county,sum,total_customers", rows, customers_served=str(tmp_path / "MCC.csv"))
    years = {year["area"]: year for year in graph.records("reliability", "includes_major_event_days")}
    minutes = {"Ash": 15 * 600, "Elm": 15 * 90, "all": 15 * 690}
    for area, served in expected.items():
        assert years[area]["saidi_minutes"] == (served and pytest.approx(minutes[area] / served))
        assert ("500 were out at once" in years[area]["note"]) == (served is None)
