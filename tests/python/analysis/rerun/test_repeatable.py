"""What must not move a result: a scenario that changes nothing, the order of the rows, the threads, other scenarios."""

import numpy as np
import pandas as pd
import pytest

from grid_resilience.analysis.rerun.repeats import usual_repeats
from grid_resilience.analysis.rerun.rows import EVENT_METRICS
from grid_resilience.settings import Settings
from support.scenario_cases import MARTS, graph_of, outage

SCENARIOS = [
    {"name": "all", "harden_percent": 30, "faster_factor": 0.8},
    {"name": "trees", "harden_percent": 50, "where": {"Species": "fir"}},
]


def random_stages(random):
    """Whole half hours and few values, so that many outages differ in one column only."""
    return [
        outage(
            int(start),
            int(start + 30 * random.integers(1, 8)),
            int(random.integers(1, 3)),
            id=f"i{n}",
            stage=stage,
            latitude=49 + 0.2 * random.integers(4),
            longitude=-123,
            Species=random.choice(["fir", "oak"]),
        )
        for n, start in enumerate(30 * random.integers(0, 250, 200))
        for stage in range(1, random.integers(2, 4))
    ]


@pytest.mark.parametrize("km", [None, 30])
def test_a_rerun_that_changes_nothing_equals_events(tmp_path, km):
    """A factor just under 1 moves no restore, but makes the kernel measure every event anew."""
    nothing = [{"harden_percent": 0, "earlier_hours": 0, "faster_factor": 1}, {"faster_factor": 1 - 1e-16}]
    settings = {"event_link_hours": 1, "event_link_km": km, "customers_served": 1000, "outage_unit": "incident"}
    graph = graph_of(tmp_path, random_stages(np.random.default_rng(0)), *nothing, **settings)
    assert len(graph.frame("outages")) == 200
    columns = [*EVENT_METRICS, "cost_per_customer"]
    events = graph.frame("events").set_index("event_id").sort_index()
    for _, after in graph.frame("scenario_events").set_index("event_id").sort_index().groupby("scenario"):
        pd.testing.assert_frame_equal(after[columns], events[columns].astype(float), rtol=1e-12)
    benefits = graph.frame("scenario_benefits").query("size_class == 'all' and scenario == 's0'").set_index("metric")
    assert dict(benefits.base_mean) == pytest.approx(dict(events[list(EVENT_METRICS)].mean()))
    assert set(benefits.change_percent) == set(graph.frame("scenario_risk").change_percent.dropna()) == {0}


def test_row_order_threads_and_other_scenarios_change_no_result(tmp_path):
    random = np.random.default_rng(1)
    rows = [stage | {"id": "", "stage": ""} for stage in random_stages(random)]
    settings = {"event_link_km": 30, "customers_served": 100, "repeats": 600, "rounding": "unbiased"}
    results = []
    for threads, others in [(1, []), (2, [{"name": "other", "harden_percent": 5}])]:
        random.shuffle(rows)
        graph = graph_of(tmp_path, rows, *SCENARIOS, *others, threads=threads, **settings)
        graph.connection.execute(f"set threads = {threads}")
        results.append([graph.records(mart, "scenario != 'other'") for mart in MARTS])
    assert all(results[0])
    assert results[0] == results[1]


@pytest.mark.parametrize(("outages", "repeats"), [(0, 2000), (50_000, 2000), (200_000, 500), (10**7, 128)])
def test_a_large_area_gets_fewer_repeats(outages, repeats):
    assert usual_repeats(outages) == repeats


def test_the_study_and_a_given_number_keep_their_repeats():
    assert [Settings(**keys).repeats for keys in ({}, {"method": "study"}, {"repeats": 50})] == [None, 2000, 50]
