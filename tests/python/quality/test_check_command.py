"""`gridres check`, and the process that runs Great Expectations."""

import json
import subprocess
import sys

import pandas as pd

from grid_resilience.cli.main import main
from support.sound_utility import built, sound_outages


def test_check_fails_a_bad_extract_and_changes_no_warehouse(tmp_path, monkeypatch, capsys):
    outages = sound_outages()[:100]
    warehouse, _ = built(tmp_path / "out", outages)
    before = warehouse.read_bytes()
    outages.loc[40:59, "restore"] -= pd.Timedelta(days=1)
    outages.to_csv(tmp_path / "new.csv", index=False)
    (tmp_path / "gridres.yml").write_text("outages: the_old_extract.csv")
    monkeypatch.chdir(tmp_path)

    assert main(["check", "--against", "out", "new.csv"]) == 1
    printed = " ".join(capsys.readouterr().out.split())
    assert (
        "restore_after_start: 20 of 100 rows set aside with the restore before the start: new.csv, line 42" in printed
    )
    assert "changed_records: 20 of 100" in printed
    assert "allow_failed_checks: [restore_after_start]" in printed
    assert json.loads((tmp_path / "check/quality/result.json").read_text())["success"] is False
    assert sorted(path.name for path in (tmp_path / "check").rglob("*")) == ["index.html", "quality", "result.json"]
    assert warehouse.read_bytes() == before


def test_a_missing_earlier_warehouse_is_reported_before_the_build(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["check", "--against", "nowhere", "new.csv"]) == 1
    assert "nowhere: there is no warehouse here" in capsys.readouterr().err


def test_the_worker_ends_when_its_parent_does_without_cleaning_up():
    """The worker inherits this test's pipe as its log, so the pipe closes only when both have ended."""
    script = (
        "import os, sys, tempfile; from grid_resilience.quality import Checker; "
        "tempfile.TemporaryFile = lambda: sys.stderr; checker = Checker().__enter__(); os._exit(7)"
    )
    paths = f"import sys; sys.path[:0] = {sys.path!r}; "
    parent = subprocess.run([sys.executable, "-c", paths + script], capture_output=True, timeout=120)
    assert (parent.returncode, parent.stderr) == (7, b"")
