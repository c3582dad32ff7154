import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from grid_resilience.analysis.stats.exponential_sums import fit_exponential_sum

SIZES = np.unique(np.geomspace(2, 1500, 70).round())


def test_reaches_the_certified_values_of_nist_mgh17(real_data):
    y, x = np.loadtxt(real_data / "reference/nist_strd/MGH17.dat", skiprows=60).T
    fit = fit_exponential_sum(x, y, "free")
    certified = {"c": 3.7541005211e-1, "a1": 1.9358469127, "a2": -1.4646871366}
    assert fit.coefficients() == pytest.approx(certified | {"b1": 1.286753464e-2, "b2": 2.2122699662e-2}, rel=1e-6)
    assert fit.rmse**2 * fit.points == pytest.approx(5.4648946975e-5, rel=1e-9)


@pytest.mark.parametrize(
    ("shape", "published"),
    [
        ("falling", (7.45, 32.2, 0.00391, 23.3, 0.0388)),
        ("falling", (25.6, 30.9, 0.00153, 19.5, 0.0375)),
        ("falling", (7.64, 33.8, 0.00391, 30.8, 0.0514)),
        ("rising", (232.6, 217.17, 0.001, 15.22, 0.041)),
    ],
)
def test_points_on_a_published_curve_give_it_back(shape, published):
    c, a1, b1, a2, b2 = published
    terms = a1 * np.exp(-b1 * SIZES) + a2 * np.exp(-b2 * SIZES)
    fit = fit_exponential_sum(SIZES, c + terms if shape == "falling" else c - terms, shape)
    assert tuple(fit.coefficients().values()) == pytest.approx(published, rel=1e-5)
    assert fit.note is None


def test_one_exponential_is_enough_where_the_data_has_one():
    fit = fit_exponential_sum(SIZES, 35.3 + 43.7 * np.exp(-0.0224 * SIZES))
    assert fit.predict([0, 100, 1e6]) == pytest.approx([79, 35.3 + 43.7 * np.exp(-2.24), 35.3], rel=1e-4)


def test_data_that_runs_against_the_shape_gives_its_mean():
    fit = fit_exponential_sum([1, 2, 3, 4, 5, 6], [1, 2, 3, 4, 5, 6])
    assert fit.coefficients() == pytest.approx({"c": 3.5, "a1": 0, "b1": 0, "a2": 0, "b2": 0})


def test_a_straight_line_keeps_modest_coefficients_and_says_that_it_has_no_limit():
    fit = fit_exponential_sum(SIZES, 2 + SIZES / 10, "rising")
    assert fit.predict(750) == pytest.approx(77, rel=0.02)
    assert fit.c < 25 * 152
    assert "does not level off" in fit.note


def test_too_few_sizes_give_no_fit():
    fit = fit_exponential_sum([2, 3, 4, 5, 6, 6, 7], [9, 8, 7, 6, 5, 5, np.nan])
    assert np.isnan(fit.predict(3))
    assert "has 5" in fit.note


@pytest.mark.filterwarnings("error")
@given(st.dictionaries(st.integers(1, 100_000), st.integers(0, 10**6), min_size=6, max_size=20), st.booleans())
def test_any_points_are_fitted_at_least_as_well_as_by_their_mean(points, rising):
    x, y = np.array(list(points.items()), float).T
    fit = fit_exponential_sum(x, y, "rising" if rising else "falling")
    assert min(fit.coefficients().values()) >= 0
    assert np.sqrt(np.mean((fit.predict(x) - y) ** 2)) <= y.std() + 1e-8 * y.max()
