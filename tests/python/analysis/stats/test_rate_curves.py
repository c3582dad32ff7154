import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from grid_resilience.analysis.stats.rate_curves import METHODS, MODELS, fit_rate_curve

SPEEDS = np.arange(1.0, 36)
HOURS = 3000 * np.exp(-SPEEDS / 5)
CURVES = {
    "exponential": (lambda v, a, b: a * np.exp(b * v), (0.006, 0.25)),
    "power": (lambda v, a, b: a * v**b, (0.002, 2.5)),
    "exponential_plus_constant": (lambda v, a, b, c: c + a * np.exp(b * v), (0.004, 0.27, 0.3)),
}


def drawn_counts(model, seed=0):
    curve, truth = CURVES[model]
    return np.random.default_rng(seed).poisson(HOURS * curve(SPEEDS, *truth))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("model", MODELS)
def test_exact_rates_give_back_their_curve(model, method):
    curve, truth = CURVES[model]
    fit = fit_rate_curve(SPEEDS, HOURS * curve(SPEEDS, *truth), HOURS, model, method)
    assert (fit.a, fit.b, fit.c)[: len(truth)] == pytest.approx(truth, rel=1e-8)
    assert fit.predict(20) == pytest.approx(curve(20, *truth))
    assert fit.note is None


@pytest.mark.parametrize("model", MODELS)
def test_least_squares_equals_levenberg_marquardt_started_at_the_truth(model):
    curve, truth = CURVES[model]
    counts = drawn_counts(model)
    best, covariance = optimize.curve_fit(curve, SPEEDS, counts / HOURS, truth, method="lm", xtol=1e-14, ftol=1e-14)
    t = stats.t.ppf(0.995, len(SPEEDS) - len(truth))
    fit = fit_rate_curve(SPEEDS, counts, HOURS, model, "least_squares")

    for name, value, error in zip("abc", best, np.sqrt(np.diag(covariance)), strict=False):
        found = [fit.coefficients()[name + end] for end in ("_low", "", "_high")]
        assert found == pytest.approx([value - t * error, value, value + t * error], rel=1e-3)
    gradient = optimize.approx_fprime(best, lambda p: curve(30, *p), 1e-7 * best)
    reach = t * np.sqrt(gradient @ covariance @ gradient)
    assert fit.band(30) == pytest.approx((curve(30, *best) - reach, curve(30, *best) + reach), rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_poisson_equals_a_direct_search_of_the_likelihood(model):
    curve, truth = CURVES[model]
    counts = drawn_counts(model)
    direct = optimize.minimize(
        lambda logs: -stats.poisson.logpmf(counts, HOURS * curve(SPEEDS, *np.exp(logs))).sum(),
        np.log(truth),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10},
    )
    fit = fit_rate_curve(SPEEDS, counts, HOURS, model, "poisson")
    assert (fit.a, fit.b, fit.c)[: len(truth)] == pytest.approx(np.exp(direct.x), rel=1e-5)


def test_poisson_intervals_hold_when_outages_come_in_clusters():
    curve, (a, b) = CURVES["exponential"]
    rng = np.random.default_rng(1)
    fits = [
        fit_rate_curve(
            SPEEDS, 5 * rng.poisson(HOURS * curve(SPEEDS, a, b) / 5), HOURS, method="poisson", confidence=0.9
        )
        for _ in range(200)
    ]
    held = [fit.coefficients()["b_low"] <= b <= fit.coefficients()["b_high"] for fit in fits]
    assert np.mean(held) == pytest.approx(0.9, abs=0.06)
    assert np.mean([fit.dispersion for fit in fits]) == pytest.approx(5, rel=0.1)


def test_the_power_law_leaves_out_calm_and_no_fit_uses_a_speed_without_exposure():
    points = [0, 1, 2, 3, 4], [7, 10, 40, 90, 5], [1, 1, 1, 1, 0]
    power = fit_rate_curve(*points, model="power")
    assert (power.points, power.a, power.b) == pytest.approx((3, 10, 2))
    assert fit_rate_curve(*points).points == 4


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("model", "speeds", "counts", "reason"),
    [
        ("exponential", [], [], "Too little data"),
        ("exponential", [1, 2], [30, 60], "Too little data"),
        ("exponential", [1, 2, 3, 4], [0, 1, 1, 2], "Too little data"),
        ("exponential", [1, 2, 3, 4], [0, 0, 0, 500], "Too little data"),
        ("exponential_plus_constant", [1, 2, 3, 4, 5], [9, 9, 9, 9, 9], "constant rate"),
        ("exponential_plus_constant", [1, 2, 3, 4, 5], [9, 9, 9, 5, 900], "step"),
    ],
)
def test_no_fit_gives_its_reason(model, method, speeds, counts, reason):
    fit = fit_rate_curve(speeds, counts, model=model, method=method)
    assert reason in fit.note
    assert np.isnan([*fit.coefficients().values(), fit.predict(3), *fit.band(3)]).all()


def test_a_curve_that_does_not_rise_carries_a_caution():
    assert "includes 0" in fit_rate_curve([1, 2, 3, 4, 5], [10, 14, 8, 12, 11]).note
    assert "falls" in fit_rate_curve([1, 2, 3, 4, 5], [160, 81, 40, 19, 10]).note


@pytest.mark.filterwarnings("error")
@given(st.lists(st.tuples(st.integers(0, 90), st.integers(0, 3000), st.floats(1e-3, 1e4)), min_size=1, max_size=15))
def test_any_points_give_finite_numbers_or_a_reason_in_any_order(points):
    for model in MODELS:
        for method in METHODS:
            fit = fit_rate_curve(*zip(*points, strict=True), model, method)
            backwards = fit_rate_curve(*zip(*points[::-1], strict=True), model, method)
            np.testing.assert_equal(fit.coefficients(), backwards.coefficients())
            assert np.isfinite([fit.a, fit.b, fit.quantile, fit.rmse]).all() if fit.is_fitted else fit.note
