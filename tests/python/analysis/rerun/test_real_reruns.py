"""The studies' scenarios on a real utility, against the figures of an independent implementation."""

import pytest

from support.scenario_cases import benefit, row

AREA = "1108395"


@pytest.mark.parametrize(
    ("metric", "by_class"),
    [("event_duration_hours", [-9.0, -5.5, -2.7]), ("restore_duration_hours", [-19.2, -10.1, -3.5])],
)
def test_hardening_shortens_events(bchydro, metric, by_class):
    changes = [
        benefit(bchydro, "harden_10_percent", metric, AREA, size_class)["change_percent"]
        for size_class in ("small", "medium", "large")
    ]
    assert changes == pytest.approx(by_class, abs=0.2)


@pytest.mark.parametrize(("metric", "change"), [("events_per_year", -4.9), ("f_large", -9.0), ("alcri", -9.3)])
def test_hardening_lowers_risk(bchydro, metric, change):
    found = row(bchydro, "scenario_risk", scenario="harden_10_percent", area=AREA, metric=metric)
    assert found["change_percent"] == pytest.approx(change, abs=0.15)


def test_restoration_for_a_tenth_of_the_outage_hours_of_large_events(bchydro):
    earlier, faster = (
        row(bchydro, "scenarios", scenario=f"{way}_to_target", area=AREA) for way in ("earlier", "faster")
    )
    assert earlier["earlier_hours"] == pytest.approx(0.6101, abs=5e-5)
    assert faster["faster_factor"] == pytest.approx(0.94338, abs=5e-6)


def test_no_scenario_raises_a_sum_and_restoration_removes_no_outage(bchydro):
    events = bchydro.frame("scenario_events")
    for metric in ("event_size", "outage_hours", "event_duration_hours", "customers_out", "customer_hours"):
        assert (events[metric] <= events[f"base_{metric}"] * (1 + 1e-12)).all()
    restored = events[~events.scenario.str.startswith("harden")]
    assert len(restored) == 4 * len(bchydro.frame("events"))
    assert (restored.event_size == restored.base_event_size).all()
    assert (restored.customers_out == restored.base_customers_out).all()
