"""`gridres export`, on a small warehouse of awkward text."""

import csv
import resource
from datetime import date, datetime
from pathlib import Path

import duckdb
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from python_calamine import CalamineWorkbook

from grid_resilience.app import export
from grid_resilience.app.cli.main import main
from grid_resilience.app.export import workbook

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1"]
TEXTS = ["{=1+1}", "-123.5", "012", "https://example.org", 'a, "b"\nc', "<r>a & b</r>", "Årsak 雷", "a=b"]
OUTAGES = pa.Table.from_pylist(
    [
        {"cause": cause, "at": datetime(2023, 11, 5, 1, 50, 7), "day": date(2023, 11, 5), "x": -1.5, "n": 3, "is": True}
        for cause in [*FORMULAS, *TEXTS, None]
    ]
)


@pytest.fixture
def out(tmp_path):
    folder = tmp_path / "o'ut {{ x }} [1]"
    folder.mkdir()
    change(folder, "create schema resilience; create table resilience.outages as from given")
    change(folder, "create table resilience.events (area text); comment on column resilience.events.area is 'Where.'")
    return folder


def change(out, statements):
    with duckdb.connect(str(out / "warehouse.duckdb")) as connection:
        connection.register("given", OUTAGES)
        connection.execute(statements)


def run(out, file_format, *more):
    return main(["export", "--out", str(out), "--format", file_format, *more])


def contents(out):
    return {path.name: path.read_bytes() for path in (out / "export").iterdir()}


def test_parquet_holds_the_exact_rows(out):
    assert run(out, "parquet") == 0
    assert pq.read_table(out / "export/outages.parquet").to_pylist() == OUTAGES.to_pylist()
    assert pq.read_table(out / "export/events.parquet").column_names == ["area"]


def test_csv_marks_only_the_text_that_a_spreadsheet_would_evaluate(out):
    run(out, "csv")
    with (out / "export/outages.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["cause"] for row in rows] == [*(f"'{text}" for text in FORMULAS), *TEXTS, ""]
    assert list(rows[0].values())[1:] == ["2023-11-05 01:50:07", "2023-11-05", "-1.5", "3", "true"]


def test_xlsx_keeps_text_as_text_and_the_rest_typed(out):
    run(out, "xlsx")
    header, *rows = openpyxl.load_workbook(out / "export/outages.xlsx")["outages"].rows
    assert [cell.value for cell in header] == OUTAGES.column_names
    assert [row[0].value for row in rows] == [*FORMULAS, *TEXTS, None]
    assert {(row[0].data_type, row[0].hyperlink) for row in rows[:-1]} == {("s", None)}
    assert [cell.value for cell in rows[0][1:]] == [
        datetime(2023, 11, 5, 1, 50, 7),
        datetime(2023, 11, 5),
        -1.5,
        3,
        True,
    ]
    assert ("area", "Where.") in openpyxl.load_workbook(out / "export/events.xlsx")["About this table"].values


@pytest.mark.parametrize(("limit", "lengths"), [(15, [15]), (7, [7, 7, 1]), (5, [5, 5, 5])])
def test_rows_beyond_a_sheet_go_on_to_the_next(out, monkeypatch, limit, lengths):
    monkeypatch.setattr(workbook, "ROWS_PER_SHEET", limit)
    run(out, "xlsx", "--table", "outages")
    sheets = [list(sheet.values) for sheet in openpyxl.load_workbook(out / "export/outages.xlsx").worksheets[:-1]]
    assert [len(rows) - 1 for rows in sheets] == lengths
    assert [row[0] for rows in sheets for row in rows[1:]] == [*FORMULAS, *TEXTS, None]
    assert list(contents(out)) == ["outages.xlsx"]


def test_a_table_that_the_user_added_may_have_any_name_and_types(out):
    change(out, """create table resilience."../my: ""list"" of many, many things" as
        select [1, 2] as "a""b", repeat('x', 40000) as long, date '1850-01-01' as old""")  # fmt: skip
    assert [run(out, file_format) for file_format in export.WRITERS] == [0, 0, 0]
    assert len(contents(out)) == 9
    [path] = (out / "export").glob("*things.xlsx")
    _, (pair, long, old) = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    assert (pair, len(long), old) == ("[1, 2]", 32767, "1850-01-01") and long.endswith("[cut to fit a cell]")


@pytest.mark.parametrize(("fault", "status"), [(OSError(28, "No space left on device"), 1), (KeyboardInterrupt(), 130)])
def test_a_failed_write_leaves_the_last_export_whole(out, monkeypatch, fault, status):
    run(out, "csv")
    before = contents(out)
    change(out, "insert into resilience.events values ('North')")

    def fail_on_the_last(mart, path):
        export.write_csv(mart, path)
        if mart.name == "outages":
            raise fault

    monkeypatch.setitem(export.WRITERS, "csv", fail_on_the_last)
    assert run(out, "csv") == status
    assert contents(out) == before


@pytest.mark.parametrize("file_format", export.WRITERS)
def test_a_full_disk_leaves_the_last_export_whole(out, file_format, capsys):
    run(out, file_format)
    before = contents(out)
    change(out, "insert into resilience.events select md5(range::varchar) from range(20000)")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    for room in (20_000, 100_000, 300_000):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, usual[1]))
        try:
            status = run(out, file_format)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        assert (status, contents(out)) == (1, before)
        assert "Check the free space" in capsys.readouterr().err


def test_a_file_held_open_leaves_the_last_export_whole(out, monkeypatch, capsys):
    run(out, "csv")
    before = contents(out)
    change(out, "insert into resilience.events values ('North')")
    replace = Path.replace

    def as_on_windows(source, destination):
        if source == out / "export/outages.csv":
            raise PermissionError(13, "Permission denied")
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert run(out, "csv") == 1
    assert "outages.csv: cannot be replaced" in capsys.readouterr().err
    assert contents(out) == before


def test_the_next_export_clears_a_killed_one_and_keeps_other_files(out):
    run(out, "csv")
    (out / "export/.draft").mkdir()
    (out / "export/.draft/outages.csv").write_text("half")
    (out / "export/notes.csv").write_text("mine")
    change(out, "insert into resilience.events values ('North')")
    run(out, "csv")
    assert contents(out).keys() == {"events.csv", "outages.csv", "notes.csv"}
    assert contents(out)["events.csv"].split() == [b"area", b"North"]


def test_wrong_usage_is_explained(out, tmp_path, capsys):
    assert run(out, "csv", "--table", "event") == 2
    assert "Did you mean events?" in capsys.readouterr().err
    assert run(tmp_path / "nowhere", "csv") == 1
    assert "gridres run" in capsys.readouterr().err and not (tmp_path / "nowhere").exists()
