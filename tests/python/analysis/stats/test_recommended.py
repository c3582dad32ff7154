import numpy as np
import pandas as pd
import pytest

from grid_resilience.analysis.stats.recommended import Candidates, recommend
from grid_resilience.analysis.stats.recommended_tables import event_backtests_table


def test_the_candidates_by_hand():
    """The medians are (2, 10), (8, 40) and (32, 40), so the line has the slope ln 4 / ln 16 = ½."""
    sizes, values = np.repeat([2.0, 8, 32], 3), np.array([1, 10, 100, 30, 40, 50, 39, 40, 71]) - 0.01
    naive, curve, line = Candidates.fit(sizes, values, np.ones(9), [16]).predict(np.array([4, 8, 128])) + 0.01
    assert naive == pytest.approx([38.5, 38.5, 50])
    assert curve == pytest.approx([20, 40, 80])
    assert line == pytest.approx(16000 ** (1 / 3) * np.sqrt([0.5, 1, 16]))


def test_the_naive_mean_wins_where_no_curve_is_better():
    """Each year's own median is far from the other's, and its mean is nearer."""
    best = recommend([4] * 6, [1, 1, 13, 9, 9, 0], [2020] * 3 + [2021] * 3)
    assert best.methods([4]).tolist() == ["naive"]
    assert best.errors == pytest.approx([(5 + 5 + 7 + 4 + 4 + 5) / 6])
    assert best.predict([4])[0] == pytest.approx([5.5])


def test_the_interval_holds_9_in_10_new_events():
    random = np.random.default_rng(1)
    sizes = random.integers(2, 200, 6000)
    hours = 3 * np.sqrt(sizes) * random.lognormal(0, 0.5, 6000)
    middle, low, high = recommend(sizes[:3000], hours[:3000], np.arange(3000) % 3).predict(sizes[3000:])
    assert np.median(middle / (3 * np.sqrt(sizes[3000:]))) == pytest.approx(1, abs=0.05)
    assert np.mean((low <= hours[3000:]) & (hours[3000:] <= high)) == pytest.approx(0.9, abs=0.025)


def test_no_outcome_of_the_test_years_enters_a_forecast():
    random = np.random.default_rng(2)
    events = pd.DataFrame({"event_size": random.integers(2, 40, 300), "local_year": np.repeat([2020, 2021, 2022], 100)})
    events = events.assign(event_id=events.index.astype(str), area="a", size_class="any", local_quarter=1)
    outcomes = ["restore_duration_hours", "event_duration_hours", "customer_hours"]
    events[["customers_out", *outcomes]] = random.lognormal(2, 1, (300, 4))
    changed = events.copy()
    changed.loc[200:, outcomes] *= 50
    areas = pd.DataFrame({"area": ["a"], "is_blocked": False})
    one, other = (event_backtests_table(rows, areas, 2022, (3, 16)).to_pandas() for rows in (events, changed))
    assert len(one) == 300
    pd.testing.assert_frame_equal(one.drop(columns="observed"), other.drop(columns="observed"))


@pytest.mark.parametrize(("metric", "needed"), [("event_duration_hours", 8), ("customer_hours", 6)])
def test_the_ten_largest_later_real_events_are_forecast_within_a_factor_of_two(bchydro, metric, needed):
    largest = bchydro.frame("event_backtests").query(f"area == '1108395' and metric == '{metric}'")
    largest = largest.nlargest(10, "event_size")
    assert (largest.recommended / largest.observed).between(0.5, 2).sum() >= needed


def test_a_real_figure_that_lost_to_naive_says_so(bchydro):
    tests = bchydro.frame("backtests")
    assert tests.recommended_skill_percent.min() >= 0
    lost = tests.query("skill_percent < 0 and size_class != 'all'")
    predictions = bchydro.frame("event_predictions")
    warned = predictions[predictions.note.str.contains("naive forecast beat the study's customer hours", na=False)]
    assert len(lost) == 3
    assert set(zip(warned.area, warned.size_class, strict=True)) == set(zip(lost.area, lost.size_class, strict=True))


def test_no_real_forecast_or_bound_jumps_at_the_edge_of_a_size_class(bchydro):
    """Each grows from 15 outages to 16 much as it does from 14 to 15."""
    figures = bchydro.frame("event_predictions").query("area == '1108395'").set_index("event_size")
    figures = figures.filter(regex="^recommended_.*hours|calibrated_bound")
    assert len(figures.columns) == 14
    assert list(figures.loc[16] / figures.loc[15]) == pytest.approx(list(figures.loc[15] / figures.loc[14]), abs=0.05)


def test_a_blended_interval_holds_in_each_class_where_the_scatter_falls_with_size():
    random = np.random.default_rng(3)
    sizes = np.ceil(1 + random.pareto(0.9, 40_000)).clip(2, 500)
    hours = 3 * np.sqrt(sizes) * random.lognormal(0, sizes**-0.3)
    best = recommend(sizes[:20_000], hours[:20_000], np.arange(20_000) % 3, (3, 16))
    _, low, high = best.predict(sizes[20_000:])
    held = pd.Series((low <= hours[20_000:]) & (hours[20_000:] <= high)).groupby(best.classes(sizes[20_000:])).mean()
    # The smaller of the large events take some of the medium class's width, so that class errs on the safe side.
    assert held.tolist()[:2] == pytest.approx([0.9, 0.9], abs=0.025)
    assert 0.9 <= held[2] < 0.95
