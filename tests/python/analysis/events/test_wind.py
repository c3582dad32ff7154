from collections import Counter
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.extracts import write_outages, write_wind
from support.graph import Graph

READINGS = st.dictionaries(st.integers(0, 60).map(lambda n: 10 * n), st.integers(0, 30), min_size=2, max_size=10)
REACH = 45


def slow_wind(readings, t):
    for (t0, v0), (t1, v1) in pairwise(readings):
        if t0 <= t <= t1 and min(t - t0, t1 - t) <= REACH:
            return round(v0 + Fraction((v1 - v0) * (t - t0), t1 - t0))
    return None


@settings(max_examples=8)
@given(readings=READINGS, starts=st.lists(st.integers(0, 600), min_size=2, max_size=25, unique=True))
def test_wind_and_exposure_agree_with_a_slow_implementation(tmp_path, readings, starts):
    readings = sorted(readings.items())
    graph = Graph(
        outages=write_outages(tmp_path / "o.csv", [{"start": t, "restore": t + 5} for t in starts]),
        weather=write_wind(tmp_path / "w.csv", readings),
        max_wind_gap_minutes=REACH,
    )
    winds = graph.rows("select wind_mph from {{ ref('outages') }} order by source_line")
    assert [mph for (mph,) in winds] == [slow_wind(readings, t) for t in starts]

    times, speeds = np.array(readings).T
    ticks = np.arange(min(starts) * 600, max(starts) * 600) / 600 + 1 / 1200
    covered = (ticks > times[0]) & (ticks < times[-1]) & (abs(ticks[:, None] - times).min(axis=1) <= REACH)
    sampled = Counter(np.round(np.interp(ticks[covered], times, speeds)).tolist())
    exposure = dict(graph.rows("select wind_mph, exposure_hours from {{ ref('outage_rates') }}"))
    assert sum(exposure.values()) == pytest.approx(covered.sum() / 36000)
    for mph in {*exposure, *sampled}:
        assert exposure.get(mph, 0) == pytest.approx(sampled[mph] / 36000, abs=1e-3)


def test_the_period_settings_are_local_dates_and_bound_exposure(tmp_path):
    graph = Graph(
        outages=write_outages(tmp_path / "o.csv", [{"start": 2000, "restore": 2010}]),
        weather=write_wind(tmp_path / "w.csv", [(60 * hour, 7) for hour in range(96)]),
        timezone="America/Chicago",
        period_start="2024-01-02",
        period_end="2024-01-03",
        allow_failed_checks=["stuck_wind"],
    )
    assert graph.rows("select wind_mph, outages, exposure_hours from {{ ref('outage_rates') }}") == [(7, 1, 48)]
    assert graph.rows("select period_start_at::text, period_years * 365.25 from {{ ref('areas') }}") == [
        ("2024-01-02 06:00:00", pytest.approx(2))
    ]


def test_the_real_utility(bchydro):
    (area,) = bchydro.records("areas", "area = '1108395'")
    assert (area["outages"], area["outages_with_wind"]) == pytest.approx((17917, 12354), abs=3)
    rates = bchydro.frame("outage_rates").query("area == '1108395'").set_index("wind_mph")
    assert rates.exposure_hours.sum() == pytest.approx(31134.8, abs=0.05)
    assert (rates.outages[30], rates.exposure_hours[30]) == pytest.approx((121, 10.784), abs=0.0005)
