"""Which header gets which role."""

import csv
import json

import openpyxl
import pytest

from grid_resilience.app.project import PROJECT_DIR
from grid_resilience.errors import InputError, SettingsError
from grid_resilience.readers.outages.headers import KnownHeaders
from support.graph import Graph
from support.outage_files import read


def layout(folder, text, **settings):
    found = read(folder, text, **settings).records("lnd_gridres__outage_files")[0]
    return found | {"columns": json.loads(found["columns"])}


def test_every_name_of_the_seed_gives_its_own_role():
    with (PROJECT_DIR / "seeds/gridres_column_names.csv").open() as file:
        seed = [(role, header, int(preference)) for role, header, preference in list(csv.reader(file))[1:]]
    known = KnownHeaders(seed)
    for role, header, preference in seed:
        assert known.candidates([header.upper()])[role][0].preference == preference, header


@pytest.mark.parametrize(
    ("expected", "others"),
    [
        (
            {"start": "Date and Time Out", "restore": "Date and Time In", "cause": "Reason For Outage"}
            | {"customers": "Original Number Customers Affected", "planned": "Planned/Unplanned/Intentional"},
            ["Date Filed", "City/Town", "Actual Duration", "Current Number Customers Affected"],
        ),
        (
            {"id": "Incident Reference", "stage": "Restoration Stage", "start": "Start Date and Time"}
            | {"restore": "End Date and Time", "customers": "Number of Customers Restored"},
            ["Re-interruption Stage", "Customers Per Minute"],
        ),
        ({"id": "OUTAGEID", "start": "OUTAGESTARTTIME", "restore": "RestoredAt", "customers": "NUM_CUST"}, []),
        (
            {"id": "Outage #", "start": "Start Date + Start Time", "restore": "Date On + Time On", "customers": "CI"},
            ["Customers Served"],
        ),
        ({"start": "Time Off (local)", "duration": "Duration (min)", "customers": "# of Customers"}, ["Weather"]),
        ({"id": "outage_id", "start": "started_at", "restore": "restored_at", "customers": "customers_out"}, ["Event"]),
    ],
)
def test_usual_headers(tmp_path, expected, others):
    headers = others + [name for names in expected.values() for name in names.split(" + ")]
    found = layout(tmp_path, ",".join(headers))
    assert found["columns"] == expected
    assert found["notes"] is None


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("Start,Estimated Restore,Actual Restore", 'restore could be "Estimated Restore" or "Actual Restore"'),
        ("Start,Restore Date,Estimated Restore Time", 'restore could be "Restore Date" or "Estimated Restore Time"'),
        ("Start,ETR,Restored", 'restore could be "ETR" or "Restored"'),
        ("Start,Restore (estimated)", "may be an estimate"),
        ("Start,End,Customers Affected,Customers Restored", "customers could be"),
        ("Start,Total Minutes", "or a sum"),
        ("Start,End,End", "Give them different headers"),
        ("Start,Gone", r'no column was recognised for restore \(or duration\) among "Start", "Gone"'),
        ("1,2023-01-05 10:00,2023-01-05 11:00", "no header"),
    ],
)
def test_nothing_doubtful_is_guessed(tmp_path, header, message):
    with pytest.raises(InputError, match=f"outages.csv, line 1: .*{message}"):
        layout(tmp_path, header)


def test_the_setting_decides(tmp_path):
    given = {"restore": "actual  RESTORE", "cause": []}
    found = layout(tmp_path, "Start,Estimated Restore,Actual Restore,Cause", columns=given)
    assert found["columns"] == {"start": "Start", "restore": "Actual Restore"}


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Start,End,Cause Code,Cause", 'Took "Cause" for cause, not "Cause Code"'),
        ("Start,End,Total Customers", 'Took "Total Customers" for customers'),
        ("Start,ETR,Minutes", 'Took the duration, not "ETR"'),
    ],
)
def test_a_choice_is_noted(tmp_path, text, note):
    assert note in layout(tmp_path, text)["notes"]


@pytest.mark.parametrize(
    "settings",
    [
        {"columns": {"customers": "Regoin"}},
        {"columns": {"start": "Regoin"}},
        {"area_by": "Regoin"},
        {"exclude": {"Regoin": "x"}},
    ],
)
def test_a_name_that_no_file_has(tmp_path, settings):
    with pytest.raises(SettingsError, match=r'"Regoin", and there is none\. Did you mean Region\?'):
        layout(tmp_path, "Start,End,Region", **settings)


def test_a_header_of_two_rows(tmp_path):
    found = layout(tmp_path, "Log\nId,Start,,End,\n,Date,Time,Date,Time\n1,2023-01-05,10:00,2023-01-05,11:00")
    assert found["columns"] == {"id": "Id", "start": "Start Date + Start Time", "restore": "End Date + End Time"}
    assert found["header_line"] == 3


def test_worksheets_are_skipped_only_if_they_hold_no_records(tmp_path):
    book = openpyxl.Workbook()
    record = [1, "2023-01-05 10:00", "2023-01-05 11:00"]
    for title, table in {"Notes": [["About"], ["Draft"]], "2023": [["Id", "Start", "End"], record]}.items():
        sheet = book.create_sheet(title)
        for row in table:
            sheet.append(row)
    book.save(path := tmp_path / "log.xlsx")

    def header_lines(**settings):
        files = Graph(outages=str(path), **settings).records("lnd_gridres__outage_files")
        return {file["source_file"]: file["header_line"] for file in files}

    assert header_lines() == {"log.xlsx [Sheet]": None, "log.xlsx [Notes]": None, "log.xlsx [2023]": 1}
    sheet = book.create_sheet("2024")
    for row in (["Id", "Lost", "Back"], record):
        sheet.append(row)
    book.save(path)
    with pytest.raises(InputError, match=r"log.xlsx \[2024\], line 1: no column.*outage_sheets"):
        header_lines()
    assert header_lines(outage_sheets="2023") == {"log.xlsx [2023]": 1}
