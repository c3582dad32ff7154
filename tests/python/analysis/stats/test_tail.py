from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from grid_resilience.analysis.kernels import tail as tail_kernels
from grid_resilience.analysis.stats import tail
from grid_resilience.analysis.stats.tail import fixed_cutoff_test, searched_cutoff_test


def slow_distance(values, cutoff):
    above = np.sort(values[values >= cutoff])
    alpha = 1 / np.log(above / cutoff).mean()
    return np.abs(np.arange(len(above)) / len(above) - (1 - (above / cutoff) ** -alpha)).max()


def slow_search(values):
    return min((slow_distance(values, cutoff), cutoff) for cutoff in np.unique(values)[:-1])


@pytest.mark.parametrize(
    ("name", "cutoff", "events", "exponent", "p_value"),
    [
        ("blackouts", 230_000, 59, 2.2726, 0.62),
        ("cities", 52_457, 580, 2.37, 0.76),
        ("fires", 6_324, 521, 2.1636, 0.05),
        ("flares", 323, 1_711, 1.79, 1.00),
        ("quakes", 794.3, 11_697, 1.64, 0.00),
        ("surnames", 111_919, 239, 2.4932, 0.20),
    ],
)
def test_the_rows_that_clauset_shalizi_and_newman_publish(real_data, name, cutoff, events, exponent, p_value):
    found = searched_cutoff_test(np.loadtxt(real_data / f"reference/clauset/{name}.txt"))
    assert (found.cutoff, found.tail_events, found.samples) == (pytest.approx(cutoff, abs=0.05), events, 2500)
    assert found.alpha + 1 == pytest.approx(exponent, abs=0.002)
    assert found.p_value == pytest.approx(p_value, abs=0.04)


@given(st.integers(0, 2**32), st.integers(20, 400), st.sampled_from([0, 1, 9]), st.booleans())
def test_the_pruned_search_equals_trying_every_cutoff(seed, size, digits, is_power_law):
    rng = np.random.default_rng(seed)
    values = 1 + (rng.pareto(1, size) if is_power_law else rng.lognormal(1, 1.5, size)).round(digits)
    distance, cutoff = slow_search(values)
    logs = np.log(np.sort(values)[::-1])

    k, found = tail_kernels.best_cutoff(logs, logs.cumsum())
    assert (found, np.exp(logs[k])) == pytest.approx((distance, cutoff))
    assert tail_kernels.next_better(logs, logs.cumsum(), 0, size, distance + 1e-9, 0.0) == k
    assert tail_kernels.next_better(logs, logs.cumsum(), 0, size, distance - 1e-9, 0.0) == -1


def test_the_p_value_equals_that_of_a_plain_bootstrap():
    rng = np.random.default_rng(5)
    values = rng.lognormal(0, 1.5, 60)
    found = searched_cutoff_test(values)
    body = values[values < found.cutoff]

    def sample():
        in_tail = rng.binomial(60, found.tail_events / 60)
        return np.append(found.cutoff * (1 + rng.pareto(found.alpha, in_tail)), rng.choice(body, 60 - in_tail))

    plain = np.mean([slow_search(sample())[0] >= found.ks_distance for _ in range(600)])
    assert 0.1 < plain < 0.9
    assert found.p_value == pytest.approx(plain, abs=0.06)


def test_leaving_out_the_hopeless_cutoffs_does_not_move_the_p_value(monkeypatch):
    values = np.random.default_rng(2).lognormal(0, 2, 4000)
    pruned = searched_cutoff_test(values, samples=10_000).p_value
    monkeypatch.setattr(tail, "CHANCE_MARGIN", 1e9)
    assert 0.05 < pruned < 0.95
    assert searched_cutoff_test(values, samples=10_000).p_value == pytest.approx(pruned, abs=0.01)


def test_with_a_fixed_cutoff_true_power_laws_give_uniform_p_values():
    samples = 3 * (1 + np.random.default_rng(0).pareto(0.8, (300, 80)))
    tests = [fixed_cutoff_test(values, 3, seed, samples=200) for seed, values in enumerate(samples)]
    assert tests[0].ks_distance == pytest.approx(slow_distance(samples[0], 3))
    assert stats.kstest([test.p_value for test in tests], "uniform").pvalue > 0.05


def test_a_light_tail_is_rejected():
    assert fixed_cutoff_test(np.linspace(1, 10, 300), 1).p_value < 0.01


def test_order_and_threads_change_nothing():
    values = np.random.default_rng(2).lognormal(0, 2, 500)
    with ThreadPoolExecutor(2) as pool:
        assert searched_cutoff_test(values[::-1], mapper=pool.map) == searched_cutoff_test(values)
        assert fixed_cutoff_test(values[::-1], 5, mapper=pool.map) == fixed_cutoff_test(values, 5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [[], [5], [0] * 99, [5] * 99, [1, 2, 3, 4]])
def test_too_little_data_gives_no_test(values):
    values = np.array(values, float)
    for found in (searched_cutoff_test(values), fixed_cutoff_test(values, 1)):
        assert (found.alpha, found.p_value, found.samples) == (None, None, 0)
        assert "Too little data" in found.note
