"""What the report and the exports keep to themselves, and the inputs that an export leaves alone."""

import json
import shutil

import openpyxl
import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.readers.paths import find_files, unread_files
from support.extracts import write_outages, write_wind
from support.graph import Graph
from support.reports import Report

HOME, PHONE = (41.912345, -93.456789), "call back on 555-0100"
FOLDERS = ("jdoe_home", "draft_extract", "final_extract", "wind_downloads")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """One area has one outage, one row has a misplaced cell, and two extracts share a name."""
    top = tmp_path_factory.mktemp("leaks") / FOLDERS[0]
    draft, final, wind = (top / name for name in FOLDERS[1:])
    for folder in (draft, final, wind):
        folder.mkdir(parents=True)
    rows = [
        {"id": f"t{n}", "start": 900 * n, "restore": 900 * n + 60 + n, "customers": 5 + n, "district": "North"}
        | {"latitude": 41.8 + n / 1000, "longitude": -93.3 - n % 7 / 100}
        for n in range(30)
    ]
    rows[3] |= {"district": "Lakeside", "latitude": HOME[0], "longitude": HOME[1]}
    rows[4] |= {"customers": PHONE}
    write_outages(draft / "outages.csv", rows[:15])
    write_outages(final / "outages.csv", rows[15:])
    write_wind(wind / "wind.csv", [(60 * n, n % 17) for n in range(460)], latitude=41.83, longitude=-93.33)
    settings = {"timezone": "UTC", "area_by": "district", "customers_served": 1000, "scenarios": []}
    graph = Graph(outages=[str(draft), str(final)], weather=str(wind), density_cell_km=2, **settings)
    return Report.of(graph, top)


def export(report, out, *flags):
    return main(["export", "--warehouse", str(report.warehouse), "--out", str(out), *flags])


def test_the_report_has_lines_and_counts_but_no_cell_or_folder(report):
    assert any(PHONE in message for (message,) in report.query("select message from extract_checks"))
    assert [text for text in (PHONE, *FOLDERS) if text in report.html + report.data] == []
    messages = {row["check_name"]: row["message"] for row in report.rows("checks")}
    assert messages["customer_counts"] == "It concerns 1 of the 30 checked. See outages.csv (1), line 6."
    assert [row["example"] for row in report.rows("set_aside")] == ["outages.csv (1), line 6"]


def test_the_reports_places_are_the_middles_of_cells(report):
    [cell] = report.query(f"select latitude, longitude from outage_density where {HOME[0]} between south and north")
    [place] = [row for row in report.rows("area_places") if row["area"] == "Lakeside"]
    assert (place["latitude"], place["longitude"]) == pytest.approx(cell, abs=1e-6)
    [(height,)] = report.query("select avg(north - south) from outage_density")
    corners = [corner for zone in report.rows("zones") for corner in json.loads(zone["geojson"])["coordinates"][0]]
    assert [latitude / height % 1 for _, latitude in corners] == pytest.approx([0.5] * len(corners), abs=0.01)
    assert len(corners) > 3


def test_the_filing_has_no_cell_or_folder(report, tmp_path):
    assert export(report, tmp_path, "--filing") == 0
    cells = str([row for sheet in openpyxl.load_workbook(tmp_path / "export/filing.xlsx") for row in sheet.values])
    assert [text for text in (PHONE, *FOLDERS) if text in cells] == []
    assert "See outages.csv (1), line 6." in cells


def test_no_exported_table_names_a_folder(report, tmp_path):
    assert export(report, tmp_path, "--format", "csv") == 0
    texts = {path.stem: path.read_text("utf-8") for path in (tmp_path / "export").iterdir()}
    assert [(name, folder) for name, text in texts.items() for folder in FOLDERS if folder in text] == []
    assert all("outages.csv (2)" in texts[name] for name in ("outages", "runs", "run_inputs"))


@pytest.mark.parametrize("has_moved", [False, True])
def test_an_export_does_not_replace_an_input(report, tmp_path, capsys, has_moved):
    source, target = report.warehouse.with_name(FOLDERS[1]) / "outages.csv", tmp_path / "export/outages.csv"
    if has_moved:
        target.parent.mkdir()
        shutil.copy(source, target)
    else:
        target.parent.symlink_to(source.parent)
    before = target.read_bytes()
    assert export(report, tmp_path, "--format", "csv") == 1
    assert "which the run read as outages" in capsys.readouterr().err
    assert (list(target.parent.iterdir()), target.read_bytes()) == ([target], before)


def test_our_own_files_are_not_read_as_input(report, tmp_path):
    out = tmp_path / "out"
    for file_format in ("csv", "parquet"):
        assert export(report, out, "--format", file_format, "--table", "outages") == 0
    (out / "quality").mkdir()
    theirs = [tmp_path / "2024.csv", out / "export/2025.csv"]
    for path in (*theirs, out / "quality/result.json", out / "report.html"):
        path.write_text("{}")
    for pattern in (tmp_path, tmp_path / "**/*.csv"):
        assert find_files([str(pattern)], "outages") == theirs
        assert unread_files([str(pattern)], "outages") == []
    assert find_files([str(out / "export/outages.csv")], "outages") == [out / "export/outages.csv"]
