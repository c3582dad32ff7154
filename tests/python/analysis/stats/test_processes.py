from dataclasses import replace

import numpy as np
import pytest

from grid_resilience.analysis.stats.exponential_sums import ExponentialSum
from grid_resilience.analysis.stats.processes import Processes, calibration_factor, gamma_bound

PUBLISHED = Processes(
    outage_gap_mean=ExponentialSum(7.45, 32.2, 0.00391, 23.3, 0.0388),
    outage_gap_sd=ExponentialSum(25.6, 30.9, 0.00153, 19.5, 0.0375),
    restore_gap_mean=ExponentialSum(7.64, 33.8, 0.00391, 30.8, 0.0514),
    restore_gap_sd=ExponentialSum(35.3, 43.7, 0.0224, 0, 0),
    first_restore_delay_mean=132,
    first_restore_delay_sd=92.4,
    customers_per_outage_mean=54,
    customers_per_outage_sd=180,
)


@pytest.mark.parametrize(
    ("column", "minutes"),
    [
        ("restore_duration_hours", [527.09, 3037.52]),
        ("restore_duration_sd_hours", [210.69, 397.52]),
        ("event_duration_hours", [659.09, 3169.52]),
        ("event_duration_sd_hours", [230.06, 408.12]),
        ("restore_duration_gamma_bound_hours", [914.56, 3719.60]),
        ("customer_hours", [81_833.7, 972_471.5]),
        # The 10th restore of 10 is 9 gaps after the first, and the 95th of 100 is 94.
        ("restore_95_percent_hours", [527.09, 3037.52 * 94 / 99]),
        ("restore_95_percent_sd_hours", [210.69, 397.52 * np.sqrt(94 / 99)]),
    ],
)
def test_the_published_fits_give_the_check_table(column, minutes):
    assert 60 * PUBLISHED.predict([10, 100])[column] == pytest.approx(minutes, rel=3e-5)


def test_rates_are_an_hour_over_the_gap():
    predicted = PUBLISHED.predict(10)
    assert predicted["restore_rate_per_hour"] == pytest.approx(60 * 9 / 527.09, rel=1e-4)
    assert predicted["outage_rate_per_hour"] == pytest.approx(60 / 54.222, rel=1e-4)


@pytest.mark.filterwarnings("error")
def test_one_outage_has_no_restore_duration():
    predicted = PUBLISHED.predict(1)
    assert predicted["restore_duration_hours"] == predicted["restore_duration_gamma_bound_hours"] == 0
    assert predicted["customer_hours"] == pytest.approx(54 * 132 / 60)


def test_customer_hours_are_never_negative():
    overtaking = replace(PUBLISHED, restore_gap_mean=ExponentialSum(1, 0, 0, 0, 0))
    assert np.isnan(overtaking.predict([2, 100])["customer_hours"]).tolist() == [False, True]


def test_the_gamma_bound_of_an_exponential_distribution():
    assert gamma_bound(np.array(3.0), np.array(3.0)) == pytest.approx(3 * np.log(20))


@pytest.mark.parametrize(("events", "rank"), [(18, np.nan), (19, 19), (39, 38), (100, 96)])
def test_calibration_takes_the_conformal_rank(events, rank):
    np.testing.assert_equal(calibration_factor(np.arange(1.0, events + 1), np.full(events, 2)), rank / 2)
