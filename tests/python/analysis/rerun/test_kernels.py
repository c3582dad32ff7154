import math
import warnings

import numpy as np
import pytest
from scipy import stats

from grid_resilience.analysis.kernels import metrics
from grid_resilience.analysis.kernels.draws import BATCH_SIZE, Removal, draw_kept, stream_key
from grid_resilience.analysis.kernels.linking import link_by_place
from grid_resilience.analysis.kernels.metrics import PER_UNIT, Restoration
from grid_resilience.analysis.kernels.split_by_place import PlaceSweep, link_batch, number_pieces
from grid_resilience.analysis.rerun.change import Change
from grid_resilience.analysis.rerun.expected import differences
from grid_resilience.analysis.rerun.repeats import RISK_METRICS, Average, Rerun, Sampling
from support.slow_rerun import Outage, every_draw, form_events, history_of, random_outages, super_event


def hardening(history, share, strata=None, **levers):
    strata = np.zeros(len(history.outages), int) if strata is None else np.array(strata)
    removal = Removal.of(strata, np.full(strata.max() + 1, share), "study")
    return Change(removal, Restoration(**{"in_scope": np.ones(len(strata), bool)} | levers))


def one_round(history, change, repeats, threads=1):
    rerun = Rerun(history, change, Sampling(repeats, 0, threads))
    rerun.add_round()
    return rerun


def slow_values(events, kept_positions, *levers):
    """By repeat, event and metric. An event that had no rate stays without one."""
    firsts = np.cumsum([0] + [len(event) for event in events])
    values = np.array(
        [
            [
                super_event([outage for index, outage in enumerate(event, first) if index in kept], *levers)
                for event, first in zip(events, firsts, strict=False)
            ]
            for kept in kept_positions
        ]
    )
    unscaled = [[outage._replace(customers_share=1, duration_share=1) for outage in event] for event in events]
    base = np.array([super_event(event, levers[0] if levers else None) for event in unscaled])
    return base, np.where(np.isnan(base), np.nan, values)


def nanmean(values, axis):
    with warnings.catch_warnings(action="ignore"):
        return np.nanmean(values, axis=axis)


def test_nine_outages_in_a_chain_split_in_two_without_the_fourth_and_fifth():
    chain = [Outage(3600.0 * n, 3600.0 * (n + 1.5), 3600.0 * (n + 1.5), 10, 10 * 5400) for n in range(9)]
    history = history_of([chain])
    removal = Removal.of(np.array([0, 0, 0, 1, 1, 0, 0, 0, 0]), np.array([1.0, 0.0]), "study")
    rerun = one_round(history, Change(removal, Restoration(np.ones(9, bool))), 2000)
    # The events run from 0 to 3.5 h and from 5 to 9.5 h, and restore from 1.5 h and from 6.5 h.
    by_hand = [7, 10.5, 3.5 + 4.5, 1.5, 2 + 3, (3 / 2 + 4 / 3) / 2, (3 / 2 + 4 / 3) / 2, 70, 105, 105]
    assert rerun.event_means()[0] == pytest.approx(by_hand)
    assert rerun.repeats == 1


def with_shares(events, change, random):
    """The events and the change, with fewer customers and shorter durations for the outages in scope."""

    def share(outage):
        return random.choice([0, 0.25, 0.5, 1, 1]) if outage.in_scope else 1

    events = [
        [one._replace(customers_share=share(one), duration_share=share(one)) for one in event] for event in events
    ]
    customers, durations = np.array([outage[-2:] for event in events for outage in event]).T
    return events, change._replace(customers_share=customers, duration_share=durations)


@pytest.mark.parametrize("is_scaled", [False, True])
@pytest.mark.parametrize(("earlier", "factor"), [(0.0, 1.0), (900.0, 1.0), (0.0, 0.5), (300.0, 0.75)])
@pytest.mark.parametrize(("link_minutes", "km"), [(math.inf, None), (15, None), (40, 25)])
def test_every_repeat_agrees_with_the_definition(link_minutes, km, earlier, factor, is_scaled):
    random = np.random.default_rng([int(earlier), int(100 * factor), km or 0])
    events = form_events(random_outages(random, 70, 6000 if link_minutes > 100 else 250, link_minutes, 0.5), km)
    history = history_of(events, km)
    in_scope = np.array([outage.in_scope for event in events for outage in event])
    strata = random.integers(0, 3, 70)
    change = hardening(history, 0.6, strata, in_scope=in_scope, earlier_seconds=earlier, faster_factor=factor)
    if is_scaled:
        events, change = with_shares(events, change, random)
    words = [draw_kept(change.removal, stream_key(0, "A"), first) for first in (0, BATCH_SIZE)]
    kept = [
        {n for n in range(70) if int(words[repeat // BATCH_SIZE][n]) >> repeat % BATCH_SIZE & 1} for repeat in range(70)
    ]
    base, values = slow_values(events, kept, km, earlier, factor)

    rerun = one_round(history, change, 70)

    np.testing.assert_allclose(history.events["base"], base)
    np.testing.assert_allclose(rerun.event_means() * PER_UNIT, nanmean(values, 0), atol=1e-6)
    relative = values / np.where(base > 0, base, np.nan) - 1
    for row, members in enumerate([*(history.events["size_class"] == n for n in range(3)), slice(None)]):
        means = nanmean(values[:, members], 1)
        after = history.base.mean[row] + rerun.mean_change.mean[row]
        np.testing.assert_allclose(after, nanmean(means, 0), atol=1e-7)
        np.testing.assert_allclose(
            rerun.event_change.mean[row], nanmean(nanmean(relative[:, members], 1), 0), atol=1e-9
        )
    margin = stats.t.ppf(0.995, 69) * stats.sem(means)
    np.testing.assert_allclose(rerun.margin(rerun.mean_change)[-1], margin, atol=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_mean_over_repeats_agrees_with_the_mean_over_all_possible_draws(seed):
    events = form_events(random_outages(np.random.default_rng(seed), 12, 200, 30))
    c_large = np.median([super_event(event)[-1] for event in events])
    history, strata = history_of(events, c_large=c_large), [0, 1] * 4 + [1] * 4
    base, values = slow_values(events, every_draw(strata, [3, 6]))

    rerun = one_round(history, hardening(history, 0.75, strata), 20_000)

    exact = nanmean(nanmean(values, 1), 0) - nanmean(base, 0)
    assert (np.abs(rerun.mean_change.mean[-1] - exact) <= 1.5 * rerun.mean_change.margin[-1] + 1e-9).all()

    def risk(values):
        large = values[:, -1][values[:, -1] >= c_large]
        return [(values[:, 0] > 0).sum() / 2, len(large) / 2, np.log10(large).sum() / 2]

    exact = np.mean([risk(draw) for draw in values], axis=0) - risk(base)
    columns = [RISK_METRICS.index(name) for name in ("events_per_year", "f_large", "alcri")]
    assert (np.abs(rerun.risk_change.mean[columns] - exact) <= 1.5 * rerun.risk_change.margin[columns] + 1e-9).all()


@pytest.mark.parametrize(
    ("km", "share", "factor"), [(None, 0.75, 1.0), (None, 1, 0.5), (None, 0.75, 0.5), (25, 0.75, 0.5)]
)
def test_the_expected_outages_agree_with_the_mean_over_all_possible_draws(km, share, factor):
    """Exactly, but for faster restoration of what a random hardening leaves."""
    random = np.random.default_rng(3)
    events = form_events(random_outages(random, 12, 200, 30, 0.3), km)
    history, in_scope = history_of(events, km), np.array([outage.in_scope for event in events for outage in event])
    change = hardening(history, share, in_scope=in_scope, earlier_seconds=120.0, faster_factor=factor)
    events, change = with_shares(events, change, random)
    base, values = slow_values(events, every_draw([0] * 12, [int(12 * share)]), km, 120, factor)

    found = sum(
        weights @ np.column_stack([np.ones(len(after)), after["customers"], after["customer_seconds"]])
        for _, weights, after in differences(history, change, 0)
    )

    exact = (values.mean(axis=0) - base).sum(axis=0)[[metrics.SIZE, metrics.CUSTOMERS_OUT, metrics.CUSTOMER_TIME]]
    assert found == pytest.approx(exact, rel=2e-3 if factor < 1 and share < 1 else 1e-9)


@pytest.mark.parametrize(("degrees", "share"), [(0.2, 0.9), (0.5, 0.05), (1, 0.6), (2, 0.9), (2, 0.3), (4, 0.7)])
def test_a_batch_splits_by_place_as_linking_does(degrees, share):
    storm = random_outages(np.random.default_rng(1), 3000, 1500, 180, degrees)
    history = history_of([storm], 20)
    kept = draw_kept(hardening(history, share).removal, 1, 0)
    sweep, piece_of = PlaceSweep.of(history.places, 3000), np.empty(3000, np.int32)
    link_batch(sweep, kept, 0, 3000)
    for repeat in range(0, BATCH_SIZE, 7):
        first = link_by_place(history.places, (kept >> np.uint64(repeat)) & np.uint64(1) == 1)
        number_pieces(sweep.leader, kept, repeat, piece_of)
        assert (piece_of == np.unique(first, return_inverse=True)[1] - 1).all()


def test_risk_holds_over_more_large_events_than_a_product_of_their_shares_could():
    """Each of 2,000 events falls from 100 to 50 times c_large."""
    events = [[Outage(9000.0 * n, 9000.0 * n + 7200, 9000.0 * n + 7200, 1, 7200)] for n in range(2000)]
    history = history_of(events, c_large=72)
    rerun = one_round(history, Change(None, Restoration(np.ones(2000, bool), 3600.0)), 1)
    change = dict(zip(RISK_METRICS, rerun.risk_change.mean, strict=True))
    assert (change["alec"], change["f_large"]) == (pytest.approx(math.log10(0.5)), 0)


def test_the_number_of_threads_changes_no_digit():
    history = history_of(form_events(random_outages(np.random.default_rng(0), 3000, 135_000, 60)), c_large=1e6)
    one, two = (one_round(history, hardening(history, 0.9), 1500, threads) for threads in (1, 2))
    np.testing.assert_array_equal(one.event_means(), two.event_means())
    for name in ("mean_change", "event_change", "risk_change"):
        np.testing.assert_array_equal(getattr(one, name).mean, getattr(two, name).mean)
        np.testing.assert_array_equal(getattr(one, name).margin, getattr(two, name).margin)


@pytest.mark.parametrize(
    ("repeats", "used", "is_settled"), [(9000, 9000, True), (2000, 6000, True), (100, 1000, False)]
)
def test_repeats_rise_until_the_margin_holds(repeats, used, is_settled):
    """One outage of 1 h or 3.5 h stays: s is 0.278 of the base, so 1% takes (2.576 · 27.8)² = 5,120 repeats."""
    events = [[Outage(0, 3600, 3600)], [Outage(9000, 21600, 21600)]]
    history = history_of(events)
    rerun = Rerun(history, hardening(history, 0.5), Sampling(repeats)).until_settled()
    assert (rerun.repeats, rerun.is_settled) == (used, is_settled)
    assert rerun.mean_change.mean[-1, metrics.SIZE] == -0.5


def test_an_average_leaves_out_what_is_undefined():
    average = Average()
    average.add(np.array([[np.nan, 1e9], [1.0, 1e9]]))
    average.add(np.array([[3.0, 1e9]]))
    assert list(average.mean) == [2, 1e9]
    assert average.margin == pytest.approx([63.657, 0], abs=1e-3)
