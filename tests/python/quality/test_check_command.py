"""`gridres check` as a command."""

import json

import duckdb
import pandas as pd
import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.app.warehouse.relations import copy_relations
from grid_resilience.settings import Settings
from support.sound_utility import built, sound_outages


def test_check_fails_a_bad_extract_and_changes_no_warehouse(tmp_path, monkeypatch, capsys):
    outages = sound_outages()[:100]
    warehouse = built(tmp_path / "out", outages)
    before = warehouse.read_bytes()
    outages.loc[40:59, "restore"] -= pd.Timedelta(days=1)
    outages.assign(crew="North").to_csv(tmp_path / "new.csv", index=False)
    (tmp_path / "gridres.yml").write_text("outages: the_old_extract.csv")
    monkeypatch.chdir(tmp_path)

    assert main(["check", "--against", "out", "new.csv"]) == 1
    printed = " ".join(capsys.readouterr().out.split())
    assert (
        "restore_after_start: 20 of 100 rows set aside with the restore before the start: new.csv, line 42" in printed
    )
    assert "changed_records: 20 of 100" in printed
    assert "Records that differ: 20." in printed
    assert 'new.csv: Columns not used: "crew".' in printed
    assert "allow_failed_checks: [restore_after_start]" in printed
    assert json.loads((tmp_path / "check/quality/result.json").read_text())["success"] is False
    assert sorted(path.name for path in (tmp_path / "check").rglob("*")) == ["index.html", "quality", "result.json"]
    assert warehouse.read_bytes() == before


def test_a_missing_earlier_warehouse_is_reported_before_the_build(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["check", "--against", "nowhere", "new.csv"]) == 1
    assert "nowhere: there is no warehouse here" in capsys.readouterr().err


@pytest.fixture
def host(tmp_path, monkeypatch):
    """A dbt team's file, with a view that names its database as dbt's views do."""
    monkeypatch.chdir(tmp_path)
    with duckdb.connect("warehouse.duckdb") as connection:
        connection.register("outages", sound_outages()[:100].assign(crew=["A"] * 97 + ["B"] * 3))
        connection.execute("""
            create schema raw; create schema analytics;
            create table raw.log as from outages; create table analytics.log as select 1;
            create view analytics.outage_log as from warehouse.raw.log;
            create table gone as select 1; create view broken as from gone; drop table gone;
        """)
    return tmp_path / "warehouse.duckdb"


def test_a_view_is_checked_with_expectations_and_drift_and_its_file_is_only_read(host, tmp_path, capsys):
    earlier = sound_outages()[:100]
    earlier.loc[50:51, "customers"] += 1
    built(tmp_path / "out", earlier)
    (tmp_path / "gridres.yml").write_text(
        "outages: old.csv\nexpectations: [{type: expect_column_values_to_be_in_set, column: crew, value_set: [A]}]"
    )
    before = host.read_bytes()
    assert main(["check", "--warehouse", host.name, "analytics.outage_log", "--against", "out"]) == 1
    printed = " ".join(capsys.readouterr().out.split())
    assert "3 of 100 rows unexpected: analytics.outage_log, id N97" in printed
    assert "changed_records: 2 of 100" in printed
    assert "(new: crew)" in printed
    assert host.read_bytes() == before


@pytest.mark.parametrize("name", ["Outage_Log", "warehouse.analytics.outage_log", "{{ ref('outage_log') }}"])
def test_a_relation_goes_by_any_name_that_dbt_has_for_it(host, tmp_path, name):
    settings = copy_relations(Settings(outages_relation=name), host, tmp_path / "copy.duckdb")
    assert settings.outages_relation == "analytics.outage_log"
    with duckdb.connect("copy.duckdb") as connection:
        assert len(connection.table(settings.outages_relation)) == 100


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("", 2, "No outages are named"),
        ("--outages-relation raw.log", 2, "Give --warehouse"),
        ("raw.log --warehouse absent.duckdb", 1, "absent.duckdb: there is no such file"),
        ("raw.logs --warehouse warehouse.duckdb", 1, "Did you mean raw.log?"),
        ("log --warehouse warehouse.duckdb", 2, "could be analytics.log or raw.log"),
        ("broken --warehouse warehouse.duckdb", 1, "main.broken cannot be read"),
    ],
)
def test_a_relation_that_cannot_be_read_has_a_message(host, capsys, words, status, message):
    assert main(["check", *words.split()]) == status
    assert message in capsys.readouterr().err
