import json

import pytest

from grid_resilience.app.cli.main import main
from grid_resilience.settings.load import load_settings
from grid_resilience.synthetic import write_utility
from support.graph import Graph

SMALL = ["--size", "100", "--years", "1"]


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_readers_give_back_the_truth(synthetic, synthetic_folder):
    truth = json.loads((synthetic_folder / "truth.json").read_text())
    outages = synthetic.frame("outages")
    assert len(outages) == truth["rows_kept"] == 32000
    assert outages["customer_hours"].sum() == pytest.approx(truth["customer_hours"], rel=1e-12)
    assert (outages["customers"] == 0).sum() == truth["rows_kept_with_blank_customers"]
    assert outages["wind_mph"].notna().all()
    assert synthetic.frame("rejected_rows")["reason"].value_counts().to_dict() == truth["rows_set_aside"]
    assert outages["area"].value_counts().to_dict() == {k: v["outages"] for k, v in truth["wind_stations"].items()}


def test_crews_fall_behind_in_storms_and_a_few_outages_hold_most_customers(synthetic):
    outages = synthetic.frame("outages")
    hours = outages["duration_hours"]
    assert hours[outages["wind_mph"] > 35].median() > 5 * hours[outages["wind_mph"] < 10].median()
    assert outages["customers"].nlargest(len(outages) // 20).sum() > outages["customers"].sum() / 2
    assert not synthetic.frame("events")["is_chained"].any()


def test_its_risk_resembles_the_published_areas(synthetic):
    """Those have c_large 0.495 and 0.586, ALEC 0.209 and 0.315, and alpha 0.844 and 0.793."""
    risk = synthetic.frame("risk")
    assert risk["c_large"].between(0.45, 0.65).all()
    assert risk["alec"].between(0.2, 0.35).all()
    assert risk["alpha"].between(0.75, 0.9).all()


@pytest.mark.parametrize(("size", "stations"), [(1, 2), (100, 5), (60_000, 1)])
def test_no_size_has_chained_events(tmp_path, size, stations):
    graph = Graph(load_settings(write_utility(tmp_path, size, stations=stations, years=1)))
    assert graph.frame("events")["event_size"].sum() == size
    assert (graph.settings.event_link_hours is not None) == (size == 60_000)
    assert not graph.frame("events")["is_chained"].any()
    assert not graph.frame("zone_events")["is_chained"].any()


def test_a_seed_fixes_every_byte_and_a_new_demo_replaces_the_old(tmp_path):
    assert main(["demo", "--out", str(tmp_path / "a"), *SMALL]) == 0
    assert main(["demo", "--out", str(tmp_path / "b"), *SMALL, "--seed", "1", "--stations", "4"]) == 0
    assert (tmp_path / "a/outages.csv").read_bytes() != (tmp_path / "b/outages.csv").read_bytes()
    assert main(["demo", "--out", str(tmp_path / "b"), *SMALL]) == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize("after_a_demo", [False, True])
@pytest.mark.parametrize("name", ["gridres.yml", "outages.csv", "truth.json", "weather/mine.csv"])
def test_a_users_file_is_never_overwritten(tmp_path, capsys, name, after_a_demo):
    if after_a_demo:
        write_utility(tmp_path, size=100, years=1)
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    assert main(["demo", "--out", str(tmp_path), *SMALL]) == 2
    assert "left alone" in capsys.readouterr().err
    assert contents(tmp_path) == before


@pytest.mark.parametrize("flag", ["--size=0", "--seed=-1", "--years=51", "--stations=0"])
def test_numbers_out_of_range_are_refused(tmp_path, capsys, flag):
    assert main(["demo", "--out", str(tmp_path / "demo"), flag]) == 2
    assert "Give a number from" in capsys.readouterr().err
    assert not (tmp_path / "demo").exists()
