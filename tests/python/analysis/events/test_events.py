from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.extracts import at, write_outages
from support.graph import Graph

OUTAGES = st.lists(st.tuples(st.integers(0, 400), st.integers(1, 90), st.integers(0, 500)), min_size=1, max_size=30)


def slow_events(outages, link_minutes):
    """Merges any two groups that hold a pair of touching spans, until none is left."""

    def touch(a, b):
        return a[0] <= b[0] + min(b[1], link_minutes) and b[0] <= a[0] + min(a[1], link_minutes)

    groups = []
    for outage in outages:
        near = [group for group in groups if any(touch(outage, other) for other in group)]
        groups = [group for group in groups if group not in near] + [[outage, *(o for group in near for o in group)]]
    return sorted(groups, key=min)


@settings(max_examples=8)
@given(outages=OUTAGES, link_minutes=st.sampled_from([None, 15]))
def test_events_and_curves_agree_with_a_slow_implementation(tmp_path, outages, link_minutes):
    rows = [{"start": s, "restore": s + d, "customers": c} for s, d, c in outages]
    graph = Graph(outages=write_outages(tmp_path / "o.csv", rows), event_link_hours=link_minutes and link_minutes / 60)
    events, curves = graph.records("events"), graph.records("event_curves")
    groups = slow_events(outages, link_minutes or 10**6)
    assert len(events) == len(groups)
    for event, group in zip(events, groups, strict=True):
        starts, restores, n = sorted(s for s, _, _ in group), sorted(s + d for s, d, _ in group), len(group)
        expected = {
            "event_size": n,
            "outage_hours": sum(d for _, d, _ in group) / 60,
            "event_duration_hours": (restores[-1] - starts[0]) / 60,
            "time_to_first_restore_hours": (restores[0] - starts[0]) / 60,
            "restore_duration_hours": (restores[-1] - restores[0]) / 60,
            "restore_rate_per_hour": 60 * n / (restores[-1] - restores[0]) if len(set(restores)) > 1 else None,
            "outage_rate_per_hour": 60 * n / (starts[-1] - starts[0]) if len(set(starts)) > 1 else None,
            "customers_out": sum(c for _, _, c in group),
            "customer_hours": sum(c * d for _, d, c in group) / 60,
            "overlap_fraction": (starts[-1] - restores[0]) / (restores[-1] - starts[0]),
        }
        assert {name: event[name] for name in expected} == pytest.approx(expected)
        curve = [
            (row["changed_at"], row["outages_open"], row["customers_out_now"])
            for row in curves
            if row["event_id"] == event["event_id"]
        ]
        out_at = {t: [c for s, d, c in group if s <= t < s + d] for t in sorted({*starts, *restores})}
        assert curve == [(at(t), len(counts), sum(counts)) for t, counts in out_at.items()]


def test_costs_follow_the_class_then_the_setting(tmp_path):
    rows = [{"start": 0, "restore": 60, "customers": 10, "customer_class": name} for name in ("Farm", "shop", "")]
    graph = Graph(
        outages=write_outages(tmp_path / "o.csv", rows),
        customer_costs={"farm": 2, "Shop": 100},
        cost_per_customer_hour=5,
        customers_served=100,
    )
    (event,) = graph.records("events")
    assert (event["total_cost"], event["cost_per_customer"], event["saidi_minutes"]) == pytest.approx((1070, 10.7, 18))


@pytest.mark.parametrize(("days", "allow", "blocked"), [(14, False, False), (15, False, True), (15, True, False)])
def test_a_chained_event_blocks_its_area_and_names_the_record(tmp_path, days, allow, blocked):
    rows = [{"start": 0, "restore": 20 * 1440}, {"start": days * 1440, "restore": days * 1440 + 5}]
    (area,) = Graph(outages=write_outages(tmp_path / "o.csv", rows), allow_chained_events=allow).records("areas")
    assert area["is_blocked"] == blocked
    assert ("o.csv, line 2 (20.0 days)" in area["note"]) if blocked else area["note"] is None


def test_the_real_utility(bchydro):
    assert bchydro.rows("select rows_read, rows_kept, rows_set_aside from {{ ref('runs') }}") == [
        (159080, 116814, 42266)
    ]
    events = bchydro.frame("events").query("area == '1108395'")
    # Three outages lie within a metre of the 30 km line.
    assert dict(events.size_class.value_counts()) == pytest.approx({"small": 3417, "medium": 1701, "large": 79}, abs=3)
    largest = events.loc[events.event_size.idxmax()]
    assert (largest.started_at, largest.event_size) == (datetime(2022, 11, 5, 4, 10, 19), 810)
    assert largest.outage_hours == pytest.approx(5774.07, abs=0.005)
    assert largest.customer_hours == pytest.approx(1498761, abs=0.5)
