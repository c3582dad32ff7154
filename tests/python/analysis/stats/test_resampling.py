from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grid_resilience.analysis.stats import resampling
from grid_resilience.analysis.stats.risk_intervals import Weeks, design_effect, sum_deviation, sum_interval
from grid_resilience.analysis.stats.risk_tables import risk_table

WEEK = 7 * 86400


def test_quiet_weeks_count_as_zeros():
    weeks = resampling.week_of([2 * WEEK, 3 * WEEK - 1, 4 * WEEK])
    assert resampling.sum_by_week(weeks, [1, 2, 4]).tolist() == [3, 0, 4]
    assert resampling.sum_by_week(weeks, [1, 2, 4], span=[1, 6]).tolist() == [0, 3, 0, 4, 0, 0]


def test_the_deviation_is_that_of_every_possible_history():
    by_week = np.array([0, 0, 1, 0, 7.0])
    sums = [sum(history) for history in product(by_week, repeat=5)]
    assert resampling.deviation_of_sum(by_week) == pytest.approx(np.std(sums))


def test_the_range_of_a_sum_is_scipys_bootstrap():
    rng = np.random.default_rng(0)
    by_week = rng.exponential(size=200)
    expected = stats.bootstrap([by_week], np.sum, method="percentile", confidence_level=0.8, rng=rng)
    assert resampling.resampled_range(by_week, 0, 0.8) == pytest.approx(expected.confidence_interval, rel=0.01)
    assert np.isnan(resampling.resampled_range(by_week[:7], 0)).all()


def test_only_a_tail_that_is_shown_to_be_light_goes_without_the_caution():
    rng = np.random.default_rng(0)
    light, heavy = rng.gamma(10, size=260), rng.pareto(1.5, 260)
    assert resampling.range_note(light) is None
    assert all("range of resampled histories" in resampling.range_note(weeks) for weeks in (heavy, light[:30]))
    assert "95" not in resampling.range_note(heavy)


@pytest.mark.parametrize("count", [1, 3, 20])
def test_events_that_come_alone_keep_garwoods_interval(count):
    garwood = stats.chi2.ppf([0.025, 0.975], [2 * count, 2 * count + 2]) / 2
    assert sum_interval(np.ones(count), Weeks.of(np.arange(count), years=2)) == pytest.approx(garwood)
    assert sum_interval(-np.ones(count), Weeks.of(np.arange(count), years=2)) == pytest.approx(-garwood[::-1])


def test_a_storm_cut_into_ten_events_tells_no_more_than_one():
    weeks = Weeks.of(np.repeat(np.arange(400), 10), years=1e6)
    assert sum_deviation(np.ones(4000), weeks) == pytest.approx(10 * np.sqrt(400), rel=1e-4)
    assert design_effect(np.repeat(np.arange(400) % 2, 10), weeks) == pytest.approx(10, rel=0.02)


def test_the_intervals_cover_the_truth_where_events_come_in_storms():
    """20 storms a year, each of 15 large events on average, whose log excess is 1 on average."""
    rng, tables = np.random.default_rng(0), []
    for utility in range(200):
        seconds = rng.uniform(0, 3 * 365.25 * 86400, rng.poisson(60))
        starts = np.repeat(seconds, rng.geometric(1 / 15, len(seconds))).astype("datetime64[s]")
        costs = dict.fromkeys(("cost_per_customer", "saidi_minutes"), np.exp(rng.exponential(size=len(starts))))
        tables.append(pd.DataFrame({"area": utility, "started_at": starts, "event_size": 1, **costs}))
    areas = pd.DataFrame({"area": range(200), "is_blocked": False, "period_years": 3, "customers_served": 1})
    risk = risk_table(pd.concat(tables), areas.assign(note=None), c_large=1, large_size=16).to_pandas()
    for name, truth in {"f_large": 300, "saledi": 300, "alcri": 300 / np.log(10), "alpha_resampled": 1}.items():
        assert 0.92 < ((risk[f"{name}_low"] < truth) & (truth < risk[f"{name}_high"])).mean() < 0.999, name
