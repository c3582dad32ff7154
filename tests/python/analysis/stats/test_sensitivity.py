"""`utility_risk` and `sensitivity`, against whole builds under the settings that they stand for."""

import numpy as np
import pandas as pd
import pytest

from support.extracts import write_outages
from support.graph import Graph

DAY = 1440
RISK = ["f_large", "saledi", "lenori", "alpha", "alec", "alcri"]
BENEFITS = [f"{name}_avoided_per_year" for name in ("customer_hours", "saidi_minutes", "customer_cost")]
SETTINGS = {
    "area_by": "district",
    "customers_served": 50_000,
    "cost_per_customer_hour": 25,
    "event_link_hours": 3,
    "event_link_km": 20,
    "period_start": "2024-01-01",
    "period_end": "2026-12-31",
    "rounding": "unbiased",
    "scenarios": [
        {"name": "faster", "faster_factor": 0.8, "earlier_hours": 0.25},
        {"name": "shorter", "shorter_percent": 20, "storm_frequency_factor": 1.1, "where": {"area": "east"}},
        {"name": "harden", "harden_percent": 10},
    ],
}
STORM_DAY = 500


def outages():
    """Three years of calm, small storms, one great storm, and three records that stay open for weeks."""
    rng = np.random.default_rng(1)
    storms = np.repeat(rng.uniform(0, 1090 * DAY, 25), 12) + rng.uniform(0, 600, 300)
    starts = np.r_[rng.uniform(0, 1095 * DAY, 1500), storms, STORM_DAY * DAY + rng.uniform(60, 1200, 200)].astype(int)
    minutes = rng.lognormal(4.5, 1, len(starts)).astype(int) + 2
    minutes[:3] = 20 * DAY
    east = rng.uniform(0, 1, len(starts))
    columns = {
        "start": starts,
        "restore": starts + minutes,
        "customers": rng.integers(1, 200, len(starts)),
        "latitude": rng.uniform(45, 45.5, len(starts)),
        "longitude": east - 75,
        "district": np.where(east > 0.4, "east", "west"),
    }
    return pd.DataFrame(columns)


def build(folder, rows, **settings):
    return Graph(outages=write_outages(folder / "outages.csv", rows.to_dict("records")), **SETTINGS | settings)


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return build(tmp_path_factory.mktemp("base"), outages())


def headlines(graph):
    """Each figure by its name, scenario, area and year, from the tables that users quote."""
    risk = graph.records("risk") + graph.records("utility_risk")
    found = {(name, None, row["area"], None): row[name] for row in risk for name in RISK}
    for row in graph.records("reliability"):
        name = "saidi_minutes" + "_without_major_event_days" * (not row["includes_major_event_days"])
        found[name, None, row["area"], row["year"]] = row["saidi_minutes"]
    economics = graph.records("scenario_economics")
    return found | {(name, row["scenario"], row["area"], None): row[name] for row in economics for name in BENEFITS}


def varied(graph, variation, column="value"):
    rows = graph.records("sensitivity", f"variation = '{variation}'")
    return {(row["figure"], row["scenario"], row["area"], row["year"]): row[column] for row in rows}


def assert_agree(found, expected):
    """A hardening is an average of random repeats, and the rest are exact."""
    assert found.keys() == expected.keys()
    for key, value in expected.items():
        assert found[key] == pytest.approx(value, rel=0.05 if key[1] == "harden" else 1e-9, abs=1e-9), key


@pytest.mark.parametrize(
    ("variation", "settings"),
    [
        ("tighter_links", {"event_link_hours": 1.5, "event_link_km": 10}),
        ("looser_links", {"event_link_hours": 6, "event_link_km": 40}),
        ("without_long_records", {"max_outage_days": 7}),
        ("without_worst_major_event", {}),
    ],
)
def test_a_variation_equals_a_whole_build(base, tmp_path, variation, settings):
    rows = outages()
    other = build(tmp_path, rows if settings else rows[rows.start // DAY != STORM_DAY], **settings)
    assert_agree(varied(base, variation), headlines(other))
    assert varied(base, variation, "base_value") == headlines(base) != headlines(other)


def test_without_link_settings_the_tighter_is_three_hours(tmp_path):
    plain = build(tmp_path, outages()[3:], event_link_hours=None, event_link_km=None)
    assert varied(plain, "looser_links") == pytest.approx(varied(plain, "looser_links", "base_value"))
    tighter = build(tmp_path, outages()[3:], event_link_km=None)
    assert_agree(varied(plain, "tighter_links"), headlines(tighter))


def test_a_variation_or_a_utility_that_chains_has_no_figure_and_says_why(tmp_path):
    """Outages of nine hours come every four, in each district by turns."""
    starts = 240 * np.arange(120)
    rows = pd.DataFrame({"start": starts, "restore": starts + 540, "customers": 5, "district": ["east", "west"] * 60})
    graph = build(tmp_path, rows, event_link_hours=5, event_link_km=None)
    (whole,) = graph.records("utility_risk")
    assert (whole["f_large"], "allow_chained_events" in whole["note"]) == (None, True)
    assert graph.frame("risk").f_large.notna().all()
    looser = graph.frame("sensitivity").query("variation == 'looser_links' and year.isna() and area == 'east'")
    assert len(looser)
    assert looser.value.isna().all()
    assert looser.note.str.contains("chained").all()


def test_the_utilitys_risk_is_the_same_however_it_is_split(base, tmp_path):
    whole = build(tmp_path, outages(), area_by="none", scenarios=[])
    assert base.records("utility_risk") == whole.records("utility_risk") == whole.records("risk")
    assert base.frame("utility_risk").events[0] < base.frame("risk").events.sum()


def test_a_note_speaks_exactly_where_a_figure_is_sensitive(base):
    flags = varied(base, "tighter_links", "is_sensitive")
    spoken = {}
    for row in base.records("risk") + base.records("utility_risk"):
        spoken |= {(name, None, row["area"], None): f" {name} from" in row["note"].lower() for name in RISK}
    for row in base.records("reliability", "includes_major_event_days"):
        spoken["saidi_minutes", None, row["area"], row["year"]] = "Without the" in (row["note"] or "")
    for row in base.records("scenario_economics"):
        cautions = ("in sensitivity", "records open over 14 days")
        spoken[BENEFITS[0], row["scenario"], row["area"], None] = any(each in (row["note"] or "") for each in cautions)
    assert spoken == {key: flags[key] for key in spoken}
    assert set(spoken.values()) == {True, False}


def test_a_negative_alcri_is_explained(base):
    for row in base.records("utility_risk") + base.records("risk_by_year"):
        assert row["alcri"] < 0
        assert "ALEC and ALCRI are negative because" in row["note"]


def test_a_period_far_beyond_the_records_is_noted(tmp_path):
    graph = build(tmp_path, outages().query(f"start < {500 * DAY}"), scenarios=[])
    assert all("does not cover" in row["note"] for row in graph.records("risk") + graph.records("utility_risk"))
    (whole,) = graph.records("utility_risk")
    assert whole["f_large"] == pytest.approx(whole["large_cost_events"] / (500 / 365.25), rel=0.01)


def test_the_other_wind_fit_is_that_of_scenario_economics(synthetic):
    economics = synthetic.frame("scenario_economics").set_index(["scenario", "area"]).loc["harden_2_mph", "all"]
    values = varied(synthetic, "other_wind_fit")
    ends = sorted([economics[BENEFITS[0]], values[BENEFITS[0], "harden_2_mph", "all", None]])
    assert ends == [economics[f"{BENEFITS[0]}_fit_low"], economics[f"{BENEFITS[0]}_fit_high"]]
    assert ends[0] < ends[1]


@pytest.mark.parametrize(("km", "deviation"), [(10, 55.4), (30, 31.5)])
def test_the_real_deviation_of_f_large_is_that_of_an_independent_bootstrap(bchydro, bchydro_settings, km, deviation):
    graph = Graph(**bchydro_settings | {"event_link_hours": 3, "event_link_km": km})
    for name in ("int_gridres__outages", "int_gridres__period", "int_gridres__customers_served", "gridres__areas"):
        graph.given(name, bchydro.ref(name).to_arrow_table())
    for name in ("int_gridres__major_events", "int_gridres__events"):
        graph.given(name, bchydro.ref(name).to_arrow_table())
    (risk,) = graph.records("utility_risk")
    assert risk["f_large_deviation"] == pytest.approx(deviation, rel=0.03)
    assert risk["f_large_high"] - risk["f_large_low"] == pytest.approx(2 * 1.96 * deviation, rel=0.1)


def test_empty_input_has_no_variations(base):
    """As under `dbt run --empty`, where even the period has no row."""
    graph = Graph(base.settings)
    for name in ("flagged_outages", "relinked_outages", "customers_served", "major_events", "period"):
        graph.given(f"int_gridres__{name}", base.ref(f"int_gridres__{name}").limit(0).to_arrow_table())
    assert graph.records("int_gridres__variations") == []
