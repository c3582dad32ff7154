"""The tail of the worst weeks, the simulated years, and the marts that rest on them."""

import numpy as np
import pytest
from scipy import integrate, stats

from grid_resilience.analysis.stats.resampling import range_of_mean, resampled_range
from grid_resilience.analysis.stats.simulated_years import Simulation, levels
from grid_resilience.analysis.stats.storm_frequency import return_periods
from grid_resilience.analysis.stats.storm_tail import fit_tail
from support.scenario_cases import PERIOD, graph_of, outage, row

DAY = 1440
PERIODS = np.array([2, 5, 10, 20, 50])
STORMS = [2000 + 150 * n**2 for n in range(20)]  # the customers of each, out for two hours
CALM = [10 + day % 7 for day in range(1461)]


def test_the_tail_agrees_with_scipy():
    sizes = 10 + stats.genpareto(0.5, scale=3).rvs(400, random_state=1)
    tail = fit_tail(sizes, years=10, ceiling=1000)
    assert (len(tail.worst), tail.threshold) == (40, np.sort(sizes)[-41])
    laws = stats.genpareto(tail.shape, tail.threshold, tail.scale)
    likelihood = np.exp(laws.logpdf(sizes[tail.worst, None]).sum(axis=0))
    assert tail.chance == pytest.approx(likelihood / likelihood.sum(), abs=1e-12)
    assert tail.exceedance(50) == pytest.approx((laws.sf(50) - laws.sf(1000)) / laws.cdf(1000), abs=1e-12)

    best = int(tail.chance.argmax())
    law = stats.genpareto(tail.shape[best], tail.threshold, tail.scale[best])
    mean = integrate.quad(lambda size: size * law.pdf(size), tail.threshold, 1000)[0] / law.cdf(1000)
    assert tail._replace(chance=np.eye(1, len(tail.chance), best)[0]).mean(0.85) == pytest.approx(mean)
    assert tail.draw(np.full(100_000, best), np.random.default_rng(0)).mean() == pytest.approx(mean, rel=0.01)


def test_a_long_record_gives_the_levels_of_its_law():
    rng = np.random.default_rng(2)
    days = rng.lognormal(0, 1.5, 100 * 365)
    true = np.quantile(rng.lognormal(0, 1.5, (5000, 365)).sum(axis=1), 1 - 1 / PERIODS)
    found = [levels(Simulation(days, np.nan, 70_000, seed).years(), days[:, None], PERIODS)[:, 0] for seed in (0, 1)]
    assert found[0] == pytest.approx(true, rel=0.08)
    assert found[0] == pytest.approx(found[1], rel=0.03)


@pytest.mark.parametrize("factor", [0.5, 1.5, 20])
def test_more_storms_add_their_own_hours_to_the_mean_year(factor):
    is_storm = np.arange(14_000) % 70 == 0
    days = np.where(is_storm, 100 + np.random.default_rng(3).exponential(50, 14_000), 1)
    years = Simulation(days, np.nan, 70_000, 0).years(factor, is_storm)[0]
    mean = years.totals(days.reshape(-1, 7).sum(axis=1, keepdims=True)).mean()
    assert mean == pytest.approx(364 * (days * np.where(is_storm, factor, 1)).mean(), rel=0.03)


def test_a_return_period_below_the_tail_is_the_count():
    periods = return_periods(np.array(STORMS[::-1], float), 2, np.nan)
    # Ten storms in two years. Garwood's interval for a count of ten is 4.795 to 18.39.
    assert periods[9] == pytest.approx([0.2, 2 / 18.39, 2 / 4.795], rel=1e-3)
    assert (np.diff(periods[:, 0]) < 0).all()


def test_the_tail_stretches_only_the_far_end_of_a_range():
    hours = stats.pareto(1).rvs(260, random_state=4)
    by_week = np.column_stack([hours, -hours, hours])
    low, high, note = range_of_mean(by_week, hours, 1e6, 0, grows=np.array([True, True, False]))
    plain_low, plain_high = resampled_range(by_week, 0)
    assert (low[0], high[1], high[2], note) == (plain_low[0], plain_high[1], plain_high[2], None)
    assert high[0] == -low[1] > plain_high[0]


def stormy(folder, *scenarios, storms=STORMS, **settings):
    """Four years with an outage of two hours each day, and a storm every ten weeks."""
    starts = [(day * DAY + 600, customers) for day, customers in enumerate(CALM)]
    starts += [((70 * n + 5) * DAY + 60, customers) for n, customers in enumerate(storms)]
    outages = [outage(at, at + 120, size, district="AB"[n % 2], cause="Tree") for n, (at, size) in enumerate(starts)]
    given = {"method": "default", "area_by": "district", "customers_served": 100_000, "cost_per_customer_hour": 3}
    links = {"event_link_hours": None, "event_link_km": None}
    return graph_of(folder, outages, *scenarios, **given | links | PERIOD | settings)


@pytest.fixture(scope="module")
def utility(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stormy")
    (folder / "projects.csv").write_text("project,cost,lifetime_years,harden_percent\npoles,1000,10,20\n")
    return stormy(
        folder,
        {"harden_percent": 10},
        {"shorter_percent": 50, "where": {"area": "A"}},
        {"storm_frequency_factor": 1.5},
        {"shorter_percent": 10, "storm_frequency_factor": 1.5, "annual_cost": 100},
        {"with_plan": True, "storm_frequency_factor": [1, 1.5]},
        projects=str(folder / "projects.csv"),
        budget=1000,
    )


def figures(graph, scenario, area="all", column="customer_hours"):
    rows = graph.ref("bad_years").filter(f"scenario = '{scenario}' and area = '{area}'")
    return rows.order("return_period_years").df()[column].to_numpy()


def test_storms_are_counted_by_size(utility):
    found = row(utility, "storm_frequency", metric="peak_customers_out", at_least=20_000)
    # Garwood's interval for a count of nine is 4.115 to 17.08.
    assert [found[name] for name in ("storms", "times_a_year", "times_a_year_low", "times_a_year_high")] == (
        pytest.approx([9, 9 / 4, 4.115 / 4, 17.08 / 4], rel=1e-3)
    )
    assert "20,000 or more customers out at once comes 2.25" in row(utility, "findings", code="storm_risk")["sentence"]
    assert "not of the weather" in row(utility, "major_events", worst_rank=1)["note"]


def test_levels_rise_with_the_period_and_stop_at_four_times_the_record(utility):
    hours = figures(utility, "history")
    assert list(np.diff(hours[:3]) > 0) + list(np.isnan(hours[3:])) == [True] * 4
    assert figures(utility, "history", column="saidi_minutes")[:3] == pytest.approx(hours[:3] * 60 / 100_000)
    assert figures(utility, "history", column="customer_cost")[:3] == pytest.approx(3 * hours[:3])
    assert "four times the 4.0 years" in figures(utility, "history", column="note")[3]


def test_a_lever_scales_the_same_simulated_years(utility):
    for scenario, area, share in [("s0", "all", 0.9), ("s1", "A", 0.5), ("s1", "B", 1), ("plan", "all", 0.8)]:
        assert figures(utility, scenario, area)[:3] == pytest.approx(share * figures(utility, "history", area)[:3])
    assert (figures(utility, "s1") < figures(utility, "history"))[:3].all()
    assert (figures(utility, "s2") > figures(utility, "history"))[:3].all()
    assert figures(utility, "s3")[:3] == pytest.approx(0.9 * figures(utility, "s2")[:3])
    without, planned = (row(utility, "findings", code=code)["figure"] for code in ("bad_year", "bad_year_with_plan"))
    assert (without, planned) == pytest.approx(np.array([1, 0.8]) * figures(utility, "history")[2] * 60 / 100_000)


def test_more_storms_leave_calm_days_alone_and_raise_what_an_investment_is_worth(utility):
    in_storms, in_all = 2 * (sum(STORMS) + 20 * CALM[5]) / 4, 2 * (sum(STORMS) + sum(CALM)) / 4
    stormier, crews, same, more = (
        row(utility, "scenario_economics", scenario=name, area="all") for name in ("s2", "s3", "s4_1", "s4_1.5")
    )
    assert stormier["customer_hours_avoided_per_year"] == pytest.approx(-0.5 * in_storms)
    assert crews["benefit_cost_ratio"] == pytest.approx(0.1 * 3 * (in_all + 0.5 * in_storms) / 100)
    ratio = utility.records("portfolio")[0]["benefit_cost_ratio"]
    assert [same["benefit_cost_ratio"], more["benefit_cost_ratio"]] == pytest.approx(
        [ratio, ratio * (1 + 0.5 * in_storms / in_all)]
    )
    events = row(utility, "utility_scenario_risk", scenario="s2", metric="events_per_year")
    assert events["scenario_value"] - events["base_value"] == pytest.approx(0.5 * 40 / 4)


def test_no_area_or_link_moves_the_whole_utility(utility, tmp_path):
    other = stormy(tmp_path, area_by="none", event_link_hours=1, scenarios=[])
    assert figures(other, "history")[:3] == pytest.approx(figures(utility, "history")[:3], rel=1e-9)


@pytest.mark.parametrize(
    ("settings", "reason"), [({"storms": []}, "has no storm"), ({"period_end": "2024-06-30"}, "covers a year")]
)
def test_a_record_that_cannot_tell_says_why(tmp_path, settings, reason):
    graph = stormy(tmp_path, scenarios=[], **settings)
    for mart, column in [("bad_years", "customer_hours"), ("storm_frequency", "times_a_year")]:
        assert {(found[column], reason in found["note"]) for found in graph.records(mart)} == {(None, True)}
