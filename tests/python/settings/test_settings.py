import argparse
import json

import pytest

from grid_resilience.app.cli.flags import add_settings_flags, settings_from
from grid_resilience.errors import SettingsError
from grid_resilience.settings import reference
from grid_resilience.settings.load import load_settings
from grid_resilience.settings.var import from_var, settings_row


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "gridres.yml").write_text(text, encoding)
    return load_settings(tmp_path / "gridres.yml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_in_any_encoding_with_paths_relative_to_it(tmp_path, encoding):
    assert load(tmp_path, "outages: Montréal.csv\r\n", encoding).outages == [str(tmp_path / "Montréal.csv")]


def test_values_stay_as_typed(tmp_path):
    settings = load(tmp_path, "exclude: {circuit: [012, NO, 1.10, 12:30]}\ncustomers_served: 2,200,000\nweather:\n")
    assert settings.exclude == {"circuit": ["012", "NO", "1.10", "12:30"]}
    assert (settings.customers_served, settings.weather) == (2_200_000, [])


@pytest.mark.parametrize("text", ["240000", "240,000", "240.000", "240 000", "240'000", "240000.0", "2.4e5"])
def test_customers_served_however_it_is_grouped(tmp_path, text):
    assert load(tmp_path, f"customers_served: {text}").customers_served == 240_000


def test_text_pasted_with_no_break_spaces(tmp_path):
    settings = load(tmp_path, "period_start:\u00a02020/1/15\nexclude:\n\u00a0\u00a0cause:\u00a0[a,\u00a0b]")
    assert (str(settings.period_start), settings.exclude) == ("2020-01-15", {"cause": ["a", "b"]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nmax_staton_km: 3", "line 2: there is no setting max_staton_km. Did you mean max_station_km?"),
        ("timezone: America/Vancuver", "line 1: timezone: .* Did you mean America/Vancouver?"),
        ("max_station_km: -1", "line 1: max_station_km is '-1'. It should be greater than 0"),
        ("max_station_km: nan", "line 1: max_station_km is 'nan'"),
        ("customers_served: 0", "line 1: customers_served: give a whole number"),
        ("customers_served: 240000,5", "line 1: customers_served: give a whole number"),
        ("cost_per_customer_hour: $25", "line 1: cost_per_customer_hour .* Write a plain number"),
        ("period_start: 01/02/2024", "line 1: period_start: .* Write it like 2024-12-31"),
        ("period_end: 86400", "line 1: period_end: .* Write it like 2024-12-31"),
        ("seed: 1\nseed: 2", "line 2: seed is set twice, also on line 1"),
        ('seed: 1\noutages: "C:\\data"', "line 2: not valid YAML"),
        ("- a list", "must be lines of the form"),
        ("exclude: &a [*a]", "anchors"),
        ("period_start: 2024-02-01\nperiod_end: 2024-01-01", "period_start is after period_end"),
        ("format_version: 2\nfrom_the_future: 1", "format_version 2, from a newer release"),
    ],
)
def test_a_fault_names_its_line_and_remedy(tmp_path, text, message):
    with pytest.raises(SettingsError, match=f"gridres.yml.*{message}"):
        load(tmp_path, text)


def test_flags_beat_the_file_and_paths_repeat(tmp_path, monkeypatch):
    load(tmp_path, "outages: a.csv\nmax_station_km: 10\nseed: 4\nallow_chained_events: true")
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    parser = argparse.ArgumentParser()
    add_settings_flags(parser)
    words = "--config ../gridres.yml --max-station-km 20 --weather x --weather y --allow-chained-events false"
    settings = settings_from(parser.parse_args(words.split()))
    assert (settings.max_station_km, settings.seed, settings.allow_chained_events) == (20, 4, False)
    assert settings.weather == [str(tmp_path / "elsewhere" / name) for name in "xy"]
    assert settings.outages == [str(tmp_path / "elsewhere/../a.csv")]


def test_the_var_becomes_one_typed_row():
    (row,) = settings_row(
        from_var({"outages": "/a.csv", "event_link_hours": 3, "exclude": {"cause": "Tree"}})
    ).to_pylist()
    assert (row["event_link_hours"], row["event_link_km"], row["local_timezone"]) == (3.0, None, "UTC")
    assert json.loads(row["exclude"]) == {"cause": ["Tree"]}


def test_a_host_project_never_gets_the_synthetic_utility():
    with pytest.raises(SettingsError, match="names no outages"):
        from_var({})


def test_the_manual_lists_the_settings_as_they_are():
    assert reference.PAGE.read_text("utf-8") == reference.current_page(), reference.__doc__


@pytest.mark.parametrize(
    "text",
    [
        "\n  - {name: a, harden_percent: 5, cost: 12,000,000, lifetime_years: 9}",
        "\n  - {name: a, harden_percent: 5, lifetime_years: 9, cost: 750,500.25}",
        "\n  - {name: a, harden_percent: 5, lifetime_years: 9, cost: '12.000.000,50'}",
        "\n  - {name: a, harden_percent: 5, lifetime_years: 9, cost: 12 000}",
        "\n  - {name: a, harden_percent: [5, 7, 9], lifetime_years: 9, cost: [1,500,000]}",
        "\n  - cost: 12,000,000\n    name: a\n    harden_percent: 5\n    lifetime_years: 9",
    ],
)
def test_a_cost_with_grouped_thousands_is_refused_and_never_cut_short(tmp_path, text):
    with pytest.raises(SettingsError, match=r"line 2: .*thousands separator"):
        load(tmp_path, f"scenarios: {text}")


def test_a_list_of_codes_needs_no_spaces(tmp_path):
    assert load(tmp_path, "exclude: {circuit: [101,012]}").exclude == {"circuit": ["101", "012"]}


def test_one_comma_that_could_be_a_decimal_mark_is_refused(tmp_path):
    with pytest.raises(SettingsError, match="Write a plain number"):
        load(tmp_path, "event_link_hours: 1,250")


def test_anchors_and_merge_keys(tmp_path):
    text = (
        "scenarios:\n  - &a {name: a, harden_percent: 40, cost: 5, lifetime_years: 9}\n  - {<<: *a, name: b, cost: 7}"
    )
    scenario = load(tmp_path, text).scenarios[1]
    assert (scenario.name, scenario.harden_percent, scenario.cost, scenario.lifetime_years) == ("b", 40, 7, 9)
    with pytest.raises(SettingsError, match="line 1: there is no setting money"):
        load(tmp_path, "money: &money {cost: 5}")


def test_a_memory_limit_without_its_unit(tmp_path):
    limits = [load(tmp_path, f"memory_limit: {text}").memory_limit for text in ("3", "1.5g", "500 MiB")]
    assert limits == ["3GB", "1.5gB", "500 MiB"]
    with pytest.raises(SettingsError, match="Write it like 3GB"):
        load(tmp_path, "memory_limit: 3000")


def test_null_reaches_a_setting_that_takes_it_and_leaves_any_other_at_its_default(tmp_path):
    settings = load(tmp_path, "event_link_hours: null\nevent_link_km:\nmedium_event_size: null")
    assert settings.model_fields_set >= {"event_link_hours", "event_link_km"}
    assert (settings.event_link_hours, settings.event_link_km, settings.medium_event_size) == (None, None, 3)
