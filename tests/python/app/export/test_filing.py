"""`gridres export --filing`, read back from the file."""

import hashlib
import json
import shutil

import duckdb
import openpyxl
import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.app.export.filing_tables import TABLES

AWKWARD = ["=1+1", "{=A1}", "https://example.org", "007", "<r>a_b & c</r>"]
NAME = "=A&P Power"


@pytest.fixture(scope="module")
def out(demo_run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("filing")
    with duckdb.connect(shutil.copy(demo_run / "out/warehouse.duckdb", folder)) as connection:
        connection.execute('update resilience.project_benefits set project = ?["rank"] where "rank" <= 5', [AWKWARD])
        patch = json.dumps({"utility_name": NAME})
        connection.execute("update resilience.runs set settings = json_merge_patch(settings, ?)", [patch])
        connection.execute("update resilience.reliability_by_circuit set circuit_customers_served = 9")
    assert main(["export", "--out", str(folder), "--filing"]) == 0
    return folder


@pytest.fixture(scope="module")
def book(out):
    return openpyxl.load_workbook(out / "export/filing.xlsx")


def records(sheet):
    header, *rows = sheet.iter_rows(min_row=4, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows if any(cell is not None for cell in row[1:])]


def test_it_has_every_table_and_defines_every_column(book):
    titles = [table.title for table in TABLES]
    assert book.sheetnames == ["Cover", *titles, "Definitions", "Checks", "Settings", "Inputs"]
    defined = {(row["Sheet"], row["Column"]) for row in records(book["Definitions"]) if row["Definition"]}
    assert {(table.title, column.heading) for table in TABLES for column in table.columns} <= defined
    assert "SYNTHETIC" in book["Cover"]["A2"].value


def test_its_figures_and_notes_are_the_warehouses(book, out):
    with duckdb.connect(str(out / "warehouse.duckdb"), read_only=True) as connection:
        rows = connection.execute("""
            select saidi_minutes, asai, note from resilience.reliability
            where area = 'all' order by includes_major_event_days desc, year
        """).fetchall()
        ((cost,),) = connection.execute("select cost from resilience.portfolio").fetchall()
    shown = records(book["Reliability"])
    assert [(row["SAIDI (minutes)"], row["ASAI"]) for row in shown] == [pytest.approx(row[:2]) for row in rows]
    assert shown[0]["Notes"].startswith("1") and f"1. {rows[0][2]}" in [cell.value for cell in book["Reliability"]["A"]]
    assert {"Figure": "Cost", "Value": cost} in records(book["Plan"])


def test_users_text_stays_text(book):
    assert set(AWKWARD) <= {row["Project"] for row in records(book["Projects"])}
    assert book["Cover"]["A1"].value == NAME
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert [cell for cell in cells if cell.data_type in "fe" or cell.hyperlink] == []


def test_it_has_the_hashes_and_settings_but_no_folders(book, demo_run):
    hashes = {row["File"]: row["SHA-256"] for row in records(book["Inputs"])}
    assert hashes["outages.csv"] == hashlib.sha256((demo_run / "demo/outages.csv").read_bytes()).hexdigest()
    assert {row["Setting"]: row["Value"] for row in records(book["Settings"])}["timezone"] == "America/Chicago"
    assert [cell for sheet in book for row in sheet.values for cell in row if str(demo_run) in str(cell)] == []


def test_an_earlier_warehouse_and_other_flags_are_refused(tmp_path, capsys):
    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as connection:
        connection.execute("create schema resilience; create table resilience.outages (id text)")
    assert main(["export", "--out", str(tmp_path), "--filing"]) == 1
    assert "gridres run" in capsys.readouterr().err
    assert main(["export", "--out", str(tmp_path), "--filing", "--format", "csv"]) == 2
