"""The marts on the real utility, against an independent implementation, and on the synthetic one, against its truth."""

import json

import numpy as np
import pandas as pd
import pytest

from support.graph import Graph

AREA = "area = '1108395'"


def slopes(graph):
    return {(row["model"], row["method"]): row["b"] for row in graph.records("outage_rate_fits", AREA)}


@pytest.mark.parametrize(
    ("km", "expected"), [(20, (0.177, 0.106, 0.208)), (30, (0.398, 0.123, 0.261)), (50, (0.486, 0.126, 0.235))]
)
def test_real_slopes(bchydro, bchydro_settings, km, expected):
    graph = Graph(**bchydro_settings | {"max_station_km": km})
    for name in ("inp_gridres__outages", "inp_gridres__stations", "inp_gridres__weather_readings"):
        graph.given(name, bchydro.ref(name).to_arrow_table())
    b = slopes(bchydro if km == bchydro.settings.max_station_km else graph)
    found = b["exponential", "least_squares"], b["exponential", "poisson"], b["exponential_plus_constant", "poisson"]
    assert found == pytest.approx(expected, abs=0.0006)


def test_real_risk(bchydro):
    (risk,) = bchydro.records("risk", AREA)
    assert (risk["events"], risk["large_cost_events"], risk["large_size_events"]) == (5197, 520, 79)
    found = [risk[name] for name in ("c_large", "alpha", "alec", "alcri")]
    assert found == pytest.approx([1.3453, 1.058, 0.5394, 54.03], rel=2e-4)
    assert "no finite variance" in risk["note"]


def test_real_years_add_up_to_the_whole_record(bchydro):
    (whole,) = bchydro.records("risk", AREA)
    years = pd.DataFrame(bchydro.records("risk_by_year", AREA))
    assert years.year[years.is_part_year].tolist() == [2020]
    assert years.large_cost_events.sum() == 520
    for index in ("f_large", "alcri", "saledi", "lenori"):
        assert np.average(years[index], weights=years.years_covered) == pytest.approx(whole[index])


def test_real_tail(bchydro):
    fixed, searched = bchydro.records("tail_tests", AREA)
    assert (searched["tail_events"], searched["samples"], searched["is_plausible"]) == (220, 2500, True)
    assert (searched["alpha"], searched["ks_distance"]) == pytest.approx((1.2777, 0.03342), rel=2e-4)
    assert searched["p_value"] == pytest.approx(0.55, abs=0.04)
    assert (fixed["tail_events"], fixed["samples"]) == (520, 10_000)


def test_a_prediction_far_above_anything_real_carries_a_caution(bchydro):
    (largest,) = bchydro.records("event_predictions", f"{AREA} and event_size = 810")
    assert largest["customer_hours"] > 2 * 1_498_761
    assert "the fit is poor" in largest["note"]


def test_real_backtest(bchydro):
    rows = bchydro.records("backtests", f"{AREA} and metric = 'restore_duration_hours'")
    everything, large, medium, small = rows
    assert (large["first_test_year"], large["gamma_bound_held"], large["test_events"]) == (2024, 27, 31)
    assert [row["gamma_bound_held_percent"] for row in (small, medium)] == pytest.approx([98, 98], abs=0.5)
    assert large["calibrated_bound_held"] > 27
    assert everything["calibrated_bound_held_percent"] == pytest.approx(95, abs=1.5)


def test_the_fit_recovers_the_synthetic_utilitys_curve(synthetic, synthetic_folder):
    truth = json.loads((synthetic_folder / "truth.json").read_text())["wind_stations"]
    fits = synthetic.frame("outage_rate_fits").query("model == 'exponential_plus_constant' and method == 'poisson'")
    assert len(truth) == 2
    for station, curve in truth.items():
        fit = fits.set_index("area").loc[station]
        assert fit.b == pytest.approx(curve["b"], rel=0.05)
        for name in "abc":
            assert fit[f"{name}_low"] < curve[name] < fit[f"{name}_high"]


def test_pooled_gaps_equal_a_slow_pooling(synthetic):
    area = synthetic.frame("areas").sort_values("outages").area.iloc[-1]
    outages = synthetic.frame("outages").set_index("area").loc[area].reset_index()
    outages["size"] = outages.groupby("event_id").event_id.transform("size")
    points = synthetic.frame("process_points").set_index("area").loc[area].set_index("event_size")
    for process, column in (("outage", "started_at"), ("restore", "restored_at")):
        gaps = outages.sort_values(column).groupby("event_id")[column].diff().dt.total_seconds() / 60
        slow = gaps.groupby(outages["size"]).agg(["count", "mean", "std"])
        found = points[["gaps", f"{process}_gap_mean_minutes", f"{process}_gap_sd_minutes"]]
        np.testing.assert_allclose(found, slow, rtol=1e-9)


def test_calibrated_bounds_cover_95_percent_of_each_class(synthetic):
    shares = synthetic.rows("""
        select avg((e.event_duration_hours <= p.event_duration_calibrated_bound_hours + 1e-9)::int)
        from {{ ref('events') }} e join {{ ref('event_predictions') }} p using (area, event_size)
        group by area, e.size_class, event_size = 1 having count(*) > 200
    """)
    assert len(shares) >= 6
    assert all(0.95 <= share < 0.96 for (share,) in shares)


def test_a_backtest_sees_nothing_of_the_later_years(synthetic):
    later = synthetic.frame("int_gridres__years").first_test_year[0]
    cut = Graph(synthetic.settings.model_copy(update={"first_test_year": 2200}))
    cut.given("int_gridres__period", synthetic.ref("int_gridres__period").to_arrow_table())
    cut.given("areas", synthetic.frame("areas"))
    cut.given("int_gridres__event_outages", synthetic.ref("int_gridres__event_outages").to_arrow_table())
    cut.given("int_gridres__events", synthetic.ref("events").filter(f"local_year < {later}").to_arrow_table())

    events = synthetic.frame("events").query("local_year >= @later and event_size > 1")
    joined = events.merge(cut.frame("event_predictions"), on=["area", "event_size"], suffixes=("", "_predicted"))
    errors = (joined.restore_duration_hours - joined.restore_duration_hours_predicted).abs().groupby(joined.area).mean()
    found = synthetic.frame("backtests").query("size_class == 'all' and metric == 'restore_duration_hours'")
    assert found.set_index("area").mean_absolute_error.dropna().to_dict() == pytest.approx(errors.dropna().to_dict())
