"""The marts on small extracts that can be worked by hand."""

from math import log, sqrt

import numpy as np
import pytest

from support.extracts import write_outages
from support.graph import Graph

MARTS = [
    *("outage_rate_fits", "outage_rate_curves", "risk", "risk_by_year", "cost_exceedance", "tail_tests"),
    *("process_points", "overlap_by_size", "process_fits", "event_predictions", "backtests"),
]
# Twenty lone outages of an hour. At 2 for a customer hour and 20 served, the costliest cost 10, 100 and 1,000.
LONE = [(1440 * day, 1440 * day + 60, customers) for day, customers in enumerate([10] * 17 + [100, 1000, 10_000])]
TWO_YEARS = {"period_start": "2024-01-01", "period_end": "2025-12-31"}
YEARS = 731 / 365.25


@pytest.fixture
def warehouse(tmp_path):
    def build(outages, **settings):
        """Each outage is its start and restore in minutes, and optionally its customers and its district."""
        rows = [
            dict(zip(("start", "restore", "customers", "district"), map(int, row), strict=False)) for row in outages
        ]
        return Graph(outages=write_outages(tmp_path / f"{len(list(tmp_path.iterdir()))}.csv", rows), **settings)

    return build


def values(row, expected):
    return {name: row[name] for name in expected}


def test_risk_by_hand(warehouse):
    graph = warehouse(LONE, customers_served=20, cost_per_customer_hour=2, **TWO_YEARS)
    expected = {
        **{"events": 20, "large_cost_events": 3, "c_large": 10, "p_large": 0.15, "f_large": 3 / YEARS},
        **{"alpha": 1 / log(10), "alec": 2, "alcri": 6 / YEARS, "saledi": log(1000) / YEARS, "lenori": 0},
        **{"typical_large_cost": 100, "mean_cost": 1127 / 20, "cvar_cost": 370, "m_large_minutes": 300},
        **{"c_large_total": 200, "typical_large_cost_total": 2000, "alec_total": log(2000, 10)},
    }
    (risk,) = graph.records("risk")
    assert values(risk, expected) == pytest.approx(expected)
    assert "no finite mean" in risk["note"]

    curve = graph.frame("cost_exceedance")
    assert curve.cost_per_customer.tolist() == [1, 10, 100, 1000]
    assert curve.share_above.tolist() == [0.15, 0.1, 0.05, 0]
    assert curve.share_at_or_above.tolist() == [1, 0.15, 0.1, 0.05]
    np.testing.assert_allclose(curve.fitted_share, [np.nan, 0.15, 0.15 / np.e, 0.15 / np.e**2])

    first, second = graph.records("risk_by_year")
    assert (first["is_part_year"], first["f_large"]) == (False, pytest.approx(3 * 365.25 / 366))
    assert second["f_large"] is None
    assert "file missing" in second["note"]


def test_a_fixed_threshold_also_moves_that_of_saledi(warehouse):
    graph = warehouse(LONE, customers_served=20, cost_per_customer_hour=2, c_large=50, **TWO_YEARS)
    expected = {"large_cost_events": 2, "alpha": 2 / log(40), "saledi": log(40) / YEARS, "c_large_low": None}
    assert values(graph.records("risk")[0], expected) == pytest.approx(expected)


def test_what_needs_no_divisor_is_given_without_customers_served(warehouse):
    graph = warehouse(LONE, cost_per_customer_hour=2, **TWO_YEARS)
    expected = {"c_large": None, "alec": None, "alcri": None, "c_large_total": 200, "alpha": 1 / log(10)}
    expected["saledi"] = log(1000) / YEARS
    assert values(graph.records("risk")[0], expected) == pytest.approx(expected)
    assert graph.frame("cost_exceedance").total_cost.tolist() == [20, 200, 2000, 20_000]


def test_gaps_and_lenori_by_hand(warehouse):
    # Gaps between starts of 10, 20 and 30, 40 minutes; between the sorted restores of 20, 30 and 0, 10.
    events = [(0, 100, 1), (10, 50, 2), (30, 70, 3), (1000, 1090, 4), (1030, 1100, 5), (1070, 1090, 6), (2000, 2005, 7)]
    graph = warehouse(events, medium_event_size=2, large_event_size=3, **TWO_YEARS)
    expected = {"events": 2, "gaps": 4, "outage_gap_mean_minutes": 25, "outage_gap_sd_minutes": sqrt(500 / 3)}
    expected |= {"restore_gap_mean_minutes": 15, "restore_gap_sd_minutes": sqrt(500 / 3)}
    assert values(graph.records("process_points")[1], expected) == pytest.approx(expected)

    constants = graph.frame("process_fits").dropna(subset="c").c.tolist()
    assert constants == pytest.approx([70, sqrt(800), 4, sqrt(28 / 6)])
    (band,) = graph.records("overlap_by_size")
    assert (band["size_band"], band["mean_overlap_fraction"]) == ("3 to 9", pytest.approx(-0.2))
    assert graph.records("risk")[0]["lenori"] == pytest.approx(2 * log(3 / 2.5) / YEARS)


def storms(seed=0):
    """Three years with an event every third day, of 1 to 12 outages."""
    rng = np.random.default_rng(seed)
    return [
        (day * 1440 + 20 * i + rng.integers(10), day * 1440 + 30 * i + rng.integers(40, 300), rng.integers(1, 500))
        for day in range(0, 1095, 3)
        for i in range(rng.integers(1, 13))
    ]


def test_predictions_say_where_the_data_ends(warehouse):
    predictions = warehouse(storms()).frame("event_predictions").set_index("event_size")
    assert predictions.index[~predictions.is_extrapolated].tolist() == list(range(2, 13))
    assert "2 to 12 outages" in predictions.note[1000]
    assert predictions.outage_gap_minutes[8] == pytest.approx(20, rel=0.05)
    assert predictions.restore_duration_calibrated_bound_hours.notna()[[15, 16]].tolist() == [True, False]
    assert "calibrated bound needs" in predictions.note[16]


def test_gaps_that_vanish_beyond_the_data_give_no_wild_number(warehouse):
    def event(day, size):
        gap = 300 * np.exp(-0.2 * size)
        return [(day * 1440 + i * gap, day * 1440 + i * gap + 400, 1) for i in range(size)]

    graph = warehouse([outage for size in range(2, 13) for outage in event(3 * size, size)])
    predictions = graph.frame("event_predictions").set_index("event_size")
    assert predictions.restore_duration_hours[[12, 13]].tolist() == pytest.approx([4.99, 4.46], rel=0.03)
    assert predictions.restore_rate_per_hour.max() < 60
    assert "No forecast" in predictions.note[100]


def test_the_order_of_rows_changes_nothing(warehouse):
    forwards, backwards = (warehouse(rows, customers_served=1000) for rows in (storms(), storms()[::-1]))
    for mart in MARTS:
        assert forwards.records(mart) == backwards.records(mart)


def test_a_chained_area_has_no_risk_or_forecast_until_allowed(warehouse):
    outages = [*storms(), (5, 30 * 1440, 1)]
    blocked = warehouse(outages, customers_served=1000)
    results = {"risk": "alec", "risk_by_year": "alec", "tail_tests": "p_value", "process_fits": "c"}
    results |= {"event_predictions": "event_duration_hours", "backtests": "mean_predicted"}
    allowed = warehouse(outages, customers_served=1000, allow_chained_events=True)
    for mart, column in results.items():
        assert blocked.frame(mart)[column].isna().all()
        assert blocked.frame(mart).note.str.contains("allow_chained_events").all()
        assert allowed.frame(mart)[column].notna().any()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("outages", "settings"),
    [
        pytest.param([(0, 60, 5)], {"customers_served": 100}, id="one outage"),
        pytest.param([(0, 60, 5), (0, 60, 6), (10, 90, 7)], {}, id="one event"),
        pytest.param([row[:2] for row in storms()], {"customers_served": 100}, id="no customers column"),
        pytest.param([(*row[:2], 0) for row in storms()], {"customers_served": 100}, id="no customer out"),
        pytest.param(storms(), {"customers_served": 1000, "c_large": 1e9}, id="nothing is large"),
        pytest.param(storms(), {"first_test_year": 2030}, id="nothing to predict"),
        pytest.param([(*row, i % 40) for i, row in enumerate(storms())], {"area_by": "district"}, id="many areas"),
    ],
)
def test_what_the_data_cannot_support_is_null_with_a_reason(warehouse, outages, settings):
    graph = warehouse(outages, **settings)
    results = {
        "outage_rate_fits": ["a", "b"],
        "risk": ["c_large", "f_large", "alpha", "alec", "alcri", "saledi", "lenori"],
        "risk_by_year": ["f_large", "alpha", "alec"],
        "tail_tests": ["p_value"],
        "process_fits": ["c"],
        "event_predictions": ["event_duration_calibrated_bound_hours", "restore_rate_per_hour", "customer_hours"],
        "backtests": ["mean_absolute_error", "naive_mean_absolute_error"],
    }
    for mart in MARTS:
        frame = graph.frame(mart)
        assert not np.isinf(frame.select_dtypes(float)).any(axis=None)
        if mart in results:
            assert set(frame.area) == set(graph.frame("areas").area)
            assert frame.note[frame[results[mart]].isna().any(axis=1)].notna().all(), mart
