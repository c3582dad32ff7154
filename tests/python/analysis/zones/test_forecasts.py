import json

import numpy as np
import pandas as pd
import pytest

from grid_resilience.analysis.stats.exponential_sums import ExponentialSum
from grid_resilience.analysis.stats.rate_curves import fit_rate_curve
from grid_resilience.analysis.zones.fits import fragility_table, restoration_table
from grid_resilience.analysis.zones.forecast_table import forecast_table
from grid_resilience.analysis.zones.forecasts import Restoration, draw_outages
from grid_resilience.settings import Settings
from support.zone_cases import hourly, outage, record, station, territory

PUBLISHED = ExponentialSum(232.60, 217.17, 0.001, 15.22, 0.041, "rising")
ZONE = {"zone_id": "wind/a", "zone_kind": "wind"}


def published_forecasts(counts=None, **settings):
    """Fits points that lie on the study's second wind curve and its restoration curve, and chains the fits.

    `counts` replaces the outages of the 20 storms.
    """
    zones = pd.DataFrame([ZONE | {"outages": 1, "note": None}])
    on_curve, sizes = np.arange(10, 210, 10), np.unique(np.geomspace(1, 3000, 60).astype(int))
    storms = pd.DataFrame(ZONE | {"intensity": np.log(on_curve / 2.9214) / 0.1058})
    storms = storms.assign(outages=on_curve if counts is None else counts, started_at=storms.index, note=None)
    hours = PUBLISHED.predict(sizes)
    events = pd.DataFrame(ZONE | {"event_size": sizes, "event_duration_hours": hours, "mean_hours": hours})
    restoration = restoration_table(zones, events.assign(events=1, chain_note=None), False).to_pandas()
    fragility = fragility_table(zones, storms).to_pandas()
    return forecast_table(restoration, fragility, storms, events, Settings(**settings)).to_pylist()


def test_the_published_curves_give_the_published_hours():
    assert Restoration(PUBLISHED).hours(118.52) == pytest.approx(39.58, abs=0.005)


@pytest.mark.parametrize(("setting", "method"), [("study", "least_squares"), ("poisson", "poisson")])
def test_the_published_forecast_comes_back_from_points_on_its_curves(setting, method):
    [row] = published_forecasts(forecast_fit=setting)
    assert (row["intensity"], row["method"], row["is_extrapolated"]) == (35, method, False)
    assert row["outages"] == pytest.approx(118.52, abs=0.005)
    assert row["restoration_hours"] == pytest.approx(39.58, abs=0.005)
    # With no scatter beyond chance, the interval is about the Poisson one: 118.5 ± 1.96·√118.5.
    assert (row["outages_low"], row["outages_high"]) == pytest.approx((97.2, 139.9), abs=4)


def test_forecasts_beyond_the_data_are_marked_and_then_withheld():
    below, beyond, absurd = published_forecasts(forecast_wind_ms=[45, 5], forecast_wind_mph=[200])
    assert all(row["is_extrapolated"] and "11.6 to 39.9 m/s" in row["note"] for row in (below, beyond, absurd))
    assert beyond["outages"] == pytest.approx(2.9214 * np.exp(0.1058 * 45), rel=0.01)
    assert (absurd["wind_mph"], absurd["outages"], absurd["restoration_hours"]) == (200, None, None)
    assert absurd["note"].startswith("No forecast")


def test_a_forecast_stops_at_ten_times_the_worst_storm():
    """The worst brought 200 outages, and the curve reaches 2,000 at ln(2000 / 2.9214) / 0.1058 = 61.7 m/s."""
    within, past = published_forecasts(forecast_wind_ms=[61, 62])
    assert within["outages"] == pytest.approx(1856, abs=1)
    assert (past["outages"], past["curve_outages"]) == (None, pytest.approx(2063, abs=1))


def test_a_falling_curve_never_calls_a_record_storm_harmless():
    within, beyond = published_forecasts(np.arange(200, 0, -10), forecast_wind_ms=[30, 45])
    assert within["outages"] > 0
    assert beyond["outages"] is None
    assert "does not rise" in beyond["note"]


@pytest.mark.parametrize("scatter", [0, 0.7])
def test_the_interval_holds_about_95_of_100_new_storms(scatter):
    random, held = np.random.default_rng(1), []
    for _ in range(100):
        speeds = np.r_[random.uniform(10, 20, 50), np.full(20, 18)]
        counts = random.poisson(0.5 * np.exp(0.3 * speeds + random.normal(0, scatter, 70))).astype(float)
        fit = fit_rate_curve(speeds[:50], counts[:50], method="poisson")
        low, high = np.percentile(draw_outages(fit, speeds[:50], counts[:50], 18, random), [2.5, 97.5])
        held.extend((low <= counts[50:]) & (counts[50:] <= high))
    assert 0.92 < np.mean(held) < 0.98


def test_one_outage_gives_reasons_and_no_numbers():
    graph = territory([station("a")], [outage(100)], hourly("a"), storms=[record(100, 101)])
    for table, column in (("fragility_fits", "b"), ("restoration_fits", "c"), ("zone_forecasts", "outages")):
        rows = graph.records(table)
        assert rows
        assert all(row[column] is None and "Too little data" in row["note"] for row in rows)


def test_chained_events_block_a_zone_unless_allowed():
    outages = [outage(0, hours=500), *(outage(20 * step) for step in range(1, 20))]
    graph = territory([station("a")], outages, hourly("a"))
    [fit], [forecast] = graph.records("restoration_fits"), graph.records("zone_forecasts")
    assert fit["is_blocked"]
    assert "held together by a.csv, line 2;" in forecast["note"]
    [fit] = territory([station("a")], outages, hourly("a"), allow_chained_events=True).records("restoration_fits")
    assert not fit["is_blocked"]


@pytest.mark.parametrize(("km", "expected"), [(None, [(3, 3.0)]), (5, [(2, 3.0), (1, 1.0)])])
def test_each_kind_of_zone_forms_events_by_time_and_place(km, expected):
    outages = [outage(0, hours=2), outage(1, 40.2, hours=1), outage(1, 40.01, hours=2)]
    graph = territory([station("a", measures="has_wind has_precipitation")], outages, event_link_km=km)
    events = graph.frame("zone_events")
    assert list(zip(events["event_size"], events["event_duration_hours"], strict=True)) == 2 * expected


def test_the_synthetic_zones_differ_as_they_were_made_to(synthetic, synthetic_folder):
    truth = json.loads((synthetic_folder / "truth.json").read_text())
    zones = synthetic.frame("zones").set_index("station")
    fits = synthetic.frame("fragility_fits").query("method == 'poisson'").set_index("zone_id")
    for kind, per_unit in (("wind", 1 / 0.44704), ("precipitation", 1)):
        stations = truth[f"{kind}_stations"]
        own = fits.loc[[f"{kind}/{name}" for name in stations]]
        true_b = np.array([station["b"] for station in stations.values()]) * per_unit
        assert zones.loc[list(stations), "outages"].tolist() == [station["outages"] for station in stations.values()]
        assert set(own["storms"]) == {truth["wind_storms" if kind == "wind" else "rain_storms"]}
        # A window also holds its everyday outages, which flatten the curve a little.
        assert own["b"].to_numpy() == pytest.approx(0.88 * true_b, rel=0.12)
        assert own["b_high"].iloc[true_b.argmin()] < own["b_low"].iloc[true_b.argmax()]
    limits = synthetic.frame("restoration_fits").set_index("zone_id")["c"]
    assert limits["wind/MAST02"] > 1.3 * limits["wind/USW00099001"]


def test_on_the_real_data_storms_come_from_the_wind(bchydro):
    wind = bchydro.frame("weather_readings").dropna(subset="wind_mph").set_index("observed_at")["wind_mph"]
    [(first_start,)] = bchydro.rows("select min(started_at) from {{ ref('outages') }}")
    days = wind[first_start:].tz_localize("UTC").tz_convert("America/Vancouver").resample("D").max().dropna()
    stormy = days > days.quantile(0.95)
    storms = bchydro.frame("storm_impacts")
    assert len(storms) == (stormy & ~stormy.shift(fill_value=False)).sum()
    assert storms["intensity"].max() == pytest.approx(67 / 3.6)

    [fit] = bchydro.records("restoration_fits")
    assert (fit["events"], fit["largest_event_size"]) == (5197, 810)
    forecasts = [(row["is_extrapolated"], row["outages"] is None) for row in bchydro.records("zone_forecasts")]
    assert forecasts == [(False, False), (False, False), (True, True)]


def test_on_the_real_data_no_number_is_wild(bchydro):
    tables = [bchydro.frame(name) for name in ("restoration_fits", "fragility_fits", "storm_impacts", "zone_events")]
    rows = forecast_table(*tables, Settings(forecast_wind_ms=list(range(1, 60)))).to_pandas()
    assert rows["outages"].max() <= 10 * 816
    assert rows[["outages_high", "outages_fit_high"]].max().max() <= 100 * 816
    assert "other fragility fit" in rows.set_index("intensity").loc[22, "note"]
