"""From a file's times to UTC instants."""

from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

import pytest

from grid_resilience.errors import InputError
from support.outage_files import at, notes, read, rows

MINUTES = "date_diff('minute', started_at, restored_at)"


def test_clock_changes(tmp_path):
    spans = {
        "2023-11-05 01:50,2023-11-05 01:10": (at("2023-11-05 05:50"), 20),
        "2023-11-05 01:10,2023-11-05 01:50": (at("2023-11-05 05:10"), 40),
        "2023-11-05 00:30,2023-11-05 02:30": (at("2023-11-05 04:30"), 180),
        "2023-11-05 00:30,2023-11-05 01:30": (at("2023-11-05 04:30"), 60),
        "2023-03-12 01:50,2023-03-12 03:10": (at("2023-03-12 06:50"), 20),
        "2023-03-12 01:50,2023-03-12 02:10": (at("2023-03-12 06:50"), 20),
        "2023-03-12 02:30,2023-03-12 03:10": (at("2023-03-12 06:30"), 40),
        "2023-11-05 01:50-05:00,2023-11-05 01:10-05:00": (at("2023-11-05 06:50"), -40),
        "2023-11-06 01:50,2023-11-06 01:10": (at("2023-11-06 06:50"), -40),
    }
    assert rows(read(tmp_path, "\n".join(["start,end", *spans])), f"started_at, {MINUTES}") == list(spans.values())


@pytest.mark.parametrize("zone", ["Europe/London", "Pacific/Auckland", "Australia/Lord_Howe", "America/Santiago"])
def test_a_year_of_clock_times_agrees_with_zoneinfo(tmp_path, zone):
    clocks = [at("2023-01-01") + timedelta(minutes=45 * step) for step in range(11_680)]
    graph = read(tmp_path, "start,minutes\n" + "".join(f"{clock},5\n" for clock in clocks), timezone=zone)
    expected = [clock.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC).replace(tzinfo=None) for clock in clocks]
    assert rows(graph, "started_at") == expected


@pytest.mark.parametrize(
    ("last", "settings", "first"),
    [
        ("13/05/23", {}, "2023-05-04"),
        ("05/13/23", {}, "2023-04-05"),
        ("05/06/23", {"date_order": "dmy"}, "2023-05-04"),
        ("05/06/23", {"date_order": "ymd"}, "2004-05-23"),
    ],
)
def test_one_order_for_the_whole_file(tmp_path, last, settings, first):
    graph = read(tmp_path, f"start,minutes\n04/05/23 12:00,5\n{last} 12:00,5", timezone="UTC", **settings)
    assert rows(graph, "started_at")[0] == at(f"{first} 12:00")


SWAPPED_BY_A_SPREADSHEET = [f"2023-{day:02}-03 10:00" for day in range(1, 13)] + [
    f"{day}/03/2023 10:00" for day in range(13, 29)
]


@pytest.mark.parametrize(
    ("starts", "settings", "message"),
    [
        (["05/05/2023 9:00", "04/05/2023 14:10"], {}, 'line 3: "04/05/2023 14:10" could have .* date_order: dmy'),
        (["13/05/2023 9:00", "05/13/2023 9:00"], {}, "line 2: .* has the day first, but .* on line 3"),
        (["04/05/2023 9:00", "13/05/2023 9:00"], {"date_order": "mdy"}, "line 3: .* but date_order is mdy"),
        (["23-01-05 9:00", "23-01-28 9:00"], {}, "line 2: .* date_order: ymd"),
        (SWAPPED_BY_A_SPREADSHEET, {}, "line 14: .* swapped their day and month"),
        (["2023-01-05 9:00Z", "2023-01-05 9:00"], {"timezone": None}, "line 3: the start has no offset.* Set timezone"),
        (["2023-01-05", "2023-01-06"], {}, "line 2: .* has no time of day"),
        (["10:00", "11:00"], {}, "line 2: .* is not a date and time"),
        ([f"2023-01-05 {1 + n % 12}:30" for n in range(60)], {}, "line 2: .* with AM or PM"),
        ([f"1501{day}1030" for day in range(10, 20)], {}, "line 2: .* or the digits of a date"),
    ],
)
def test_what_a_file_leaves_open(tmp_path, starts, settings, message):
    with pytest.raises(InputError, match=f"^outages.csv, {message}"):
        rows(read(tmp_path, "start,minutes\n" + "".join(f"{start},5\n" for start in starts), **settings), "reason")


@pytest.mark.parametrize(
    ("header", "settings"), [("start_utc,end", {"timezone": None}), ("start,end", {"outage_timezone": "UTC"})]
)
def test_an_extract_in_utc(tmp_path, header, settings):
    graph = read(tmp_path, f"{header}\n2023-01-05 10:00,2023-01-05 11:00", **settings)
    assert rows(graph, f"started_at, {MINUTES}") == [(at("2023-01-05 10:00"), 60)]


def test_date_and_time_in_two_columns(tmp_path):
    cells = [
        "2023-01-25,18:00", "1/25/2023,6:00 PM", "1/25/2023 12:00:00 AM,12/30/1899 6:00:00 PM", "44951,0.75",
        "2023-01-25 00:00:00,1800", "20230125,180000", "2023-01-25,2023-01-25 18:00", "2023-01-25,",
    ]  # fmt: skip
    graph = read(tmp_path, "Start Date,Start Time,Minutes\n" + "".join(f"{cell},5\n" for cell in cells))
    assert rows(graph, "started_at") == [at("2023-01-25 23:00")] * 7 + [None]


def test_one_date_for_both_times(tmp_path):
    graph = read(tmp_path, "Date,Time Off,Time On\n2023-01-25,1000,1130\n2023-01-25,23:50,0:20\n2023-11-05,1:50,1:10")
    assert rows(graph, MINUTES) == [90, 30, 20]
    assert "within 24 hours" in notes(graph)


@pytest.mark.parametrize(
    ("header", "cells", "settings", "minutes"),
    [
        ("Duration (min)", ["90", "1,440", ""], {}, [90, 1440, None]),
        ("duration_hours", ["1,5", "1,250"], {}, [90, 75]),
        ("Duration", ["1.5", "1.250"], {"duration_unit": "hours"}, [90, 75]),
        ("Hours", ["1,250"], {"decimal_mark": "comma"}, [75]),
        ("Duration (hh:mm:ss)", ["1:30", "26:00:00", "45 min"], {}, [90, 1560, 45]),
    ],
)
def test_durations_are_time_passed_also_over_a_clock_change(tmp_path, header, cells, settings, minutes):
    graph = read(tmp_path, f"start;{header}\n" + "".join(f"2023-11-05 00:45;{cell}\n" for cell in cells), **settings)
    assert rows(graph, MINUTES) == minutes


@pytest.mark.parametrize(
    ("header", "cell", "setting"),
    [("Duration", "1,250", "duration_unit"), ("Hours", "1,250", "decimal_mark"), ("Minutes", "1.250", "decimal_mark")],
)
def test_a_duration_that_could_mean_two_things(tmp_path, header, cell, setting):
    with pytest.raises(InputError, match=f'line 2: "{cell}" .* Set {setting}'):
        rows(read(tmp_path, f"start;{header}\n2023-01-05 10:00;{cell}\n2023-01-06 10:00;5"), "reason")


@pytest.mark.parametrize(
    ("header", "hint", "hour"),
    [
        ("Start (GMT),End (GMT)", "A header says GMT", 10),
        ("Start,End UTC", "A header says UTC", 10),
        ("Start PST,End PST", "A header says PST", 14),
        ("All times in UTC\nStart,End", "A title says UTC", 14),
        ("Start,End,Time Zone", 'The column "Time Zone" is not used', 14),
    ],
)
def test_a_hint_of_another_clock_is_noted_until_the_setting_answers(tmp_path, header, hint, hour):
    text = f"{header}\n2023-07-05 10:00,2023-07-05 11:00"
    graph = read(tmp_path, text)
    assert hint in notes(graph)
    assert rows(graph, "hour(started_at)") == [hour]
    assert hint not in notes(read(tmp_path, text, outage_timezone="UTC"))


@pytest.mark.parametrize(
    "text",
    [
        "Start,Duration (mm:ss)\n2023-01-05 10:00,45:30",
        "Start,Duration (min)\n2023-01-05 10:00,45:30",
        "Start,Duration (dd:hh:mm)\n2023-01-05 10:00,01:02:30",
        "Start,Duration (hh.mm)\n2023-01-05 10:00,1.30",
        "Start Date,Start Hour,Minutes\n2023-01-05,14,5",
    ],
)
def test_times_that_look_like_another_kind_are_refused(tmp_path, text):
    with pytest.raises(InputError, match=r"^outages.csv, line 1: .* Export"):
        notes(read(tmp_path, text))
