"""`gridres file`, on the demo's warehouse."""

import json
import shutil

import pytest

from grid_resilience.app import filing
from grid_resilience.app.cli.main import main
from grid_resilience.readers.filings.reading import read_filings
from grid_resilience.settings import Settings


@pytest.fixture
def out(demo_run, tmp_path, monkeypatch):
    """Only the warehouse, as plain dbt leaves one."""
    monkeypatch.chdir(tmp_path)
    return ["--warehouse", shutil.copy(demo_run / "out/warehouse.duckdb", "host.duckdb")]


def test_a_filing_is_whole_names_no_folder_and_is_never_replaced(out, demo_run, tmp_path, capsys):
    assert main(["file", "2024 annual", *out]) == 0
    folder = tmp_path / "filings/2024 annual"
    kept = {path.name: path.read_bytes() for path in folder.iterdir()}
    tables = {f"{name}.parquet" for name in ("figures", "days", "customers", "records")}
    assert set(kept) == {"filing.json", "filing.xlsx", "report.html", *tables}
    assert json.loads(kept["filing.json"])["format_version"] == 1
    assert demo_run.name.encode() not in kept["filing.json"]
    assert read_filings(Settings(filings=str(folder.parent)))["problem"].to_pylist() == [None]
    assert main(["file", "2024 annual", *out]) == 1
    assert "never replaced" in capsys.readouterr().err
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == kept


def test_a_bad_name_or_a_full_disk_leaves_nothing(out, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    assert main(["file", "../2024", *out]) == 2
    monkeypatch.setattr("grid_resilience.app.report.write_report", lambda *_: None)
    monkeypatch.setattr(filing, "write_tables", full)
    assert main(["file", "2024", *out]) == 1
    assert list((tmp_path / "filings").iterdir()) == []
