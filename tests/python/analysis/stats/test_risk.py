import numpy as np
import pytest
from scipy import stats

from grid_resilience.analysis.stats import risk


@pytest.mark.parametrize(("events", "large"), [(3706, 371), (2944, 295), (10, 2), (9, 1), (1, 1)])
def test_the_threshold_leaves_the_published_count_of_large_events(events, large):
    costs = np.random.default_rng(0).permutation(events) + 1.0
    assert (costs >= risk.large_threshold(costs)).sum() == large


@pytest.mark.parametrize(
    ("n", "c_large", "alec", "alpha"),
    [
        (371, 0.586, (0.315, 0.260, 0.371), (0.793, 0.715, 0.876)),
        (295, 0.495, (0.209, 0.151, 0.268), (0.844, 0.750, 0.943)),
    ],
)
def test_the_published_indices_follow_from_count_threshold_and_alec(n, c_large, alec, alpha):
    found = risk.risk_indices(np.full(n, 10 ** alec[0]), c_large, years=6)
    assert (found.alec, *risk.alec_interval(found.alec, found.alpha, n)) == pytest.approx(alec, abs=0.0013)
    assert (found.alpha, *risk.alpha_interval(found.alpha, n)) == pytest.approx(alpha, abs=0.0013)


def test_indices_worked_by_hand():
    found = risk.risk_indices(np.array([0, 1, 10, 100, 1000]), c_large=10, years=2)
    assert found._asdict() == pytest.approx(
        {"events_per_year": 2.5, "p_large": 0.6, "f_large": 1.5, "alpha": 1 / np.log(10), "alec": 2, "alcri": 3}
    )


@pytest.mark.filterwarnings("error")
def test_repeats_with_no_large_event_have_no_slope_and_no_risk():
    found = risk.indices_from_sums([0, 5, 5], [0, 0, 1], [0, 0, 0], c_large=10, years=1)
    np.testing.assert_equal(found.p_large, [np.nan, 0, 0.2])
    np.testing.assert_equal(found.alpha, [np.nan] * 3)
    np.testing.assert_equal(found.alcri, [0, 0, 1])


@pytest.mark.parametrize("hits", [0, 3, 20])
def test_intervals_of_counts_equal_scipys(hits):
    assert risk.share_interval(hits, 20) == pytest.approx(stats.binomtest(hits, 20).proportion_ci())
    garwood = np.nan_to_num(stats.chi2.ppf([0.025, 0.975], [2 * hits, 2 * hits + 2])) / 2
    assert risk.frequency_interval(hits, years=4) == pytest.approx(garwood / 4)


@pytest.mark.parametrize("events", [5, 30, 100, 3706])
def test_the_interval_of_the_threshold_equals_scipys(events):
    costs = np.arange(1.0, events + 1)
    np.testing.assert_equal(risk.threshold_interval(costs), stats.quantile_test(costs, p=0.9).confidence_interval())


def test_intervals_of_yearly_sums_cover_the_truth():
    rng = np.random.default_rng(0)
    years = [rng.exponential(1.2, rng.poisson(40)) for _ in range(1000)]
    for interval, least in ((risk.yearly_log_index_interval, 0.945), (risk.alcri_interval, 0.92)):
        low, high = np.transpose([interval(excesses, 1) for excesses in years])
        assert least < np.mean((low <= 48) & (high >= 48)) < 0.985
