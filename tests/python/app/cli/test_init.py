"""`gridres init`."""

from pathlib import Path

import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.settings.load import load_settings
from support.extracts import write_outages, write_wind
from support.graph import Graph
from support.outage_files import at, kept


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_file_works_as_written(capsys):
    Path("log: #1, a.csv").write_text(
        "Outage #;Start Date;Start Time;Duration (min);No: customers\n7;25.01.23;10:00;60;5"
    )
    assert main(["init", "log: #1, a.csv", "--timezone", "Europe/Berlin", "--out", "settings/gridres.yml"]) == 0
    assert "Could not work out" not in capsys.readouterr().out
    graph = Graph(load_settings(Path("settings/gridres.yml")))
    assert kept(graph) == [("7", at("2023-01-25 09:00"), at("2023-01-25 10:00"), 5)]


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("start,duration\n04/05/2023 10:00,60", ["customers", "timezone", "date_order", "duration_unit"]),
        ("start,duration\n" + "04/05/2023 10:00Z,1:00\n" * 6000 + "13/05/2023 10:00Z,1:00", ["customers"]),
        ("start_utc,Estimated Restore,Actual Restore\n2023-04-05 10:00,,", ["restore", "customers"]),
        ("lost,back\n2023-04-05 10:00,2023-04-05 11:00", ["start", "restore", "customers"]),
    ],
    ids=["settings", "settled late", "two restores", "unknown headers"],
)
def test_it_says_what_it_could_not_work_out(capsys, text, needed):
    Path("log.csv").write_text(text)
    assert main(["init", "log.csv"]) == 0
    marked = [line.split(": ")[1] for line in Path("gridres.yml").read_text().splitlines() if "# NEEDED" in line]
    assert marked == needed
    printed = capsys.readouterr().out
    assert all(f"  {name}: " in printed for name in needed)
    assert load_settings(Path("gridres.yml")).outages == [str(Path("log.csv").absolute())]


def test_it_offers_columns_of_numbers_for_the_count_and_no_estimate_for_the_restore(capsys):
    Path("log.csv").write_text("start,ETR,Crew,Hit\n2023-04-05 10:00Z,2023-04-05 11:00Z,North,12")
    assert main(["init", "log.csv"]) == 0
    printed = capsys.readouterr().out
    assert 'customers: none was recognised in log.csv. Choose from "Hit", or' in printed
    assert "restore: log.csv has only an estimate" in printed
    assert "ETR" not in printed


def test_it_replaces_a_file_only_when_told(capsys):
    Path("log.csv").write_text("start,end\n")
    Path("gridres.yml").write_text("mine")
    assert main(["init", "log.csv"]) == 2
    assert "--force" in capsys.readouterr().err
    assert Path("gridres.yml").read_text() == "mine"
    assert main(["init", "log.csv", "--force", "--out", "log.csv"]) == 2
    assert main(["init", "log.csv", "--force"]) == 0
    assert load_settings(Path("gridres.yml")).columns == {"start": ["start"], "restore": ["end"]}


def test_a_warehouse_gives_back_its_settings_with_the_choices_fixed(demo_run):
    assert main(["init", "--warehouse", str(demo_run / "out/warehouse.duckdb")]) == 0
    written, given = load_settings(Path("gridres.yml")), load_settings(demo_run / "demo/gridres.yml")
    assert written.to_choose == []
    assert written.as_given() == given.as_given() | {
        "area_by": "station", "wind_from": "area", "event_link_hours": None, "event_link_km": None
    }  # fmt: skip


def chosen():
    settings = load_settings(Path("gridres.yml"))
    return settings.area_by, settings.wind_from, settings.event_link_hours, settings.event_link_km


def test_a_busy_utility_with_no_coordinates_gets_its_districts_and_a_short_link():
    """Each district has an outage of two hours every 40 minutes. `Area Code` has too many values to be districts."""
    rows = [
        {"start": 20 * n, "restore": 20 * n + 120, "Area Code": n % 100, "Ops Area": "AB"[n % 2]} for n in range(3000)
    ]
    assert main(["init", write_outages(Path("log.csv"), rows)]) == 0
    assert chosen() == ("Ops Area", "area", 0.5, None)


def test_the_real_extract_is_judged_before_its_columns_are_named(real_data, capsys):
    assert main(["init", str(real_data / "bchydro/outages.csv.gz")]) == 0
    assert 'takes "gone_from_map_utc" as the restore' in " ".join(capsys.readouterr().out.split())
    assert chosen() == ("region", "nearest", 3, 30)


def test_flags_name_columns_and_weather(capsys):
    Path("log.csv").write_text("lost,back,CI\n2023-04-05 10:00Z,2023-04-05 11:00Z,5")
    write_wind(Path("wind.csv"), [(0, 5), (60, 6)])
    assert main(["init", "log.csv", "--column", "start"]) == 2
    assert "write a role and a header" in capsys.readouterr().err
    words = ["--column", "start=lost", "--column", "restore=back", "--weather", "wind.csv"]
    assert main(["init", "log.csv", *words]) == 0
    assert "NEEDED" not in Path("gridres.yml").read_text()
    assert "\nweather: wind.csv\n" in Path("gridres.yml").read_text()
    assert chosen() == ("none", "area", None, None)


def test_the_storms_to_forecast_for_lie_within_the_record():
    """Of 200 days, one peaks at 20.1 m/s, two at 13.4 and the rest at 4.5."""
    Path("log.csv").write_text("start,end\n2023-04-05 10:00Z,2023-04-05 11:00Z")
    peaks = {50: 45, 90: 30, 120: 30}
    write_wind(Path("wind.csv"), [(360 * n, peaks.get(n / 4, 10 - n % 2)) for n in range(800)])
    assert main(["init", "log.csv", "--weather", "wind.csv"]) == 0
    assert load_settings(Path("gridres.yml")).forecast_wind_ms == [13, 16, 20]


def test_links_shows_the_trials_and_chooses_anew_whatever_is_set(capsys):
    """Outages of two hours start every 90 minutes, so only a limit of one hour keeps them apart."""
    write_outages(Path("log.csv"), [{"start": 90 * n, "restore": 90 * n + 120} for n in range(1000)])
    assert main(["links", "--outages", "log.csv", "--method", "study", "--hours", "1", "3"]) == 0
    printed = capsys.readouterr().out
    assert ["1", "-", "1,000", "1"] in [line.split()[:4] for line in printed.splitlines()]
    assert "Recommended:\n  event_link_hours: 1\n  event_link_km: none\n" in printed
