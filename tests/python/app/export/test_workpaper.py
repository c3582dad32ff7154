"""The workpaper of a year, and exports that an earlier build left."""

import os
import shutil
import subprocess

import openpyxl
import pandas as pd
import pytest

from grid_resilience.app.export import export_marts, export_workpaper, workpaper
from grid_resilience.app.export.outdated import set_aside_outdated
from grid_resilience.errors import SettingsError
from support.sound_utility import graph_of, ready_to_file

HOSTILE = "=1+1"


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """An hour's outage each day for 10, 20 or 40 of 1,000 customers, and in 2022 one of each special kind."""
    days = pd.date_range("2021-01-01 12:00", "2022-01-30 12:00")
    rows = [(f"N{number}", day, 60, [10, 20, 40][number % 3], None, "Tree") for number, day in enumerate(days)]
    rows += [
        ("storm", "2022-01-10 13:00", 600, 500, None, HOSTILE),
        ("own", "2022-01-11 13:00", 60, 10, 450, "Tree"),
        ("brief", "2022-01-12 13:00", 5, 900, None, "Tree"),
        ("work", "2022-01-13 13:00", 60, 30, None, "Planned work"),
        ("backwards", "2022-01-14 13:00", -60, 30, None, "Tree"),
        ("staged", "2022-01-15 13:00", 3, 100, None, "Tree"),
        ("staged", "2022-01-15 13:00", 30, 4, None, "Tree"),
    ]
    outages = pd.DataFrame(rows, columns=["id", "start", "minutes", "customers", "customer_minutes", "cause"])
    outages["start"] = pd.to_datetime(outages["start"])
    outages["restore"] = outages["start"] + pd.to_timedelta(outages.pop("minutes"), "min")
    outages = outages.assign(latitude=45.123, longitude=-93.456, caller="Private")
    settings = {"timezone": "UTC", "outage_unit": "incident", "rows_are": "stages", "keep_columns": "caller"}
    return ready_to_file(graph_of(tmp_path_factory.mktemp("secret"), outages, customers_served=1000, **settings))


def cells(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]


def test_libreoffice_works_out_the_figures_over_several_sheets_and_follows_an_edit(warehouse, tmp_path, monkeypatch):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed; on Debian it is the package libreoffice-calc")
    monkeypatch.setattr(workpaper, "ROWS_PER_SHEET", 20)
    (path,) = export_workpaper(warehouse, tmp_path, 2022)
    # openpyxl saves formulas without their results, so LibreOffice starts from nothing.
    book = openpyxl.load_workbook(path)
    book.save(tmp_path / "plain.xlsx")
    book["Records 2"]["K2"].value += 5
    book.save(tmp_path / "edited.xlsx")
    words = [
        "soffice",
        f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        "xlsx",
    ]
    subprocess.run([*words, "--outdir", "done", "plain.xlsx", "edited.xlsx"], cwd=tmp_path, check=True)

    def figures(file):
        sheet = openpyxl.load_workbook(file, data_only=True)["Figures"]
        return [sheet[name].value for name in ("B2", "B3", "B4", "C2", "C3", "C4", "B12")]

    # The daily outages have 700 customers, of whom 40 on the storm's day. The edited row is the stage of 30 minutes.
    minutes, customers = 700 * 60 + 450 + 4 * 30, 700 + 10 + 4
    ((t_med,),) = warehouse.sql("select distinct t_med_minutes from reliability where year = 2022").fetchall()

    def expected(minutes, customers):
        both = [(minutes + 300_000, customers + 500), (minutes - 2400, customers - 40)]
        return pytest.approx([*(each for m, c in both for each in (m / 1000, c / 1000, m / c)), t_med])

    assert figures(path) == expected(minutes, customers)
    assert figures(tmp_path / "done/plain.xlsx") == expected(minutes, customers)
    assert figures(tmp_path / "done/edited.xlsx") == expected(minutes + 5 * 30, customers + 5)


def test_text_stays_text_and_nothing_private_goes_unless_asked(warehouse, tmp_path):
    (path,) = export_workpaper(warehouse, tmp_path, 2022)
    assert [cell.data_type for cell in cells(path) if cell.value == HOSTILE] == ["s"]
    assert [
        cell.value for cell in cells(path) if any(each in str(cell.value) for each in ("45.123", "Private", "secret"))
    ] == []
    aside = list(openpyxl.load_workbook(path)["Set aside"].values)
    assert [row[:3] for row in aside[1:]] == [("outages.csv", 401, "restore before start")]
    (path,) = export_workpaper(warehouse, tmp_path, 2022, ["latitude", "caller"])
    assert {"45.123", "Private"} <= {cell.value for cell in cells(path)}


@pytest.mark.parametrize(
    ("year", "columns", "words"), [(2019, [], "from 2021 to 2022"), (2022, ["crew"], "no such column")]
)
def test_a_year_or_column_that_the_record_lacks_is_refused(warehouse, tmp_path, year, columns, words):
    with pytest.raises(SettingsError, match=words):
        export_workpaper(warehouse, tmp_path, year, columns)


def test_an_export_of_an_earlier_build_is_set_aside_and_the_users_files_stay(warehouse, tmp_path):
    old, edited, current = export_marts(warehouse, tmp_path, "csv", ["major_events", "outages", "reliability"])
    (own := tmp_path / "export/notes.csv").write_text("mine")
    edited.write_text("mine too")
    for file in (old, edited, own):
        os.utime(file, (1e9, 1e9))
    moved, left = set_aside_outdated(warehouse, tmp_path)
    assert set(tmp_path.glob("export/**/*.csv")) == {old.parent / "outdated" / old.name, edited, current, own}
    assert "outdated" in moved
    assert left.startswith(f"{edited} is from an earlier build")
