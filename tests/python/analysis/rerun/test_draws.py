from collections import Counter

import numpy as np
import pytest
from scipy import stats

from grid_resilience.analysis.kernels.draws import BATCH_SIZE, UNTOUCHED, Removal, draw_kept, stream_key


def draws(strata, share, repeats, rounding="study", seed=0):
    """Whether each repeat keeps each outage."""
    strata = np.array(strata)
    removal = Removal.of(strata, np.full(strata.max() + 1, share), rounding)
    words = [draw_kept(removal, stream_key(seed, "A"), first) for first in range(0, repeats, BATCH_SIZE)]
    return np.vstack([(word >> np.arange(BATCH_SIZE, dtype=np.uint64)[:, None]) & np.uint64(1) for word in words]) == 1


@pytest.mark.parametrize(("outages", "kept"), [(1, 1), (4, 4), (5, 4), (15, 14), (25, 22), (35, 32), (100, 90)])
def test_the_study_keeps_an_exact_number_with_halves_to_even(outages, kept):
    assert set(draws([0] * outages, 1 - 0.1, 64).sum(axis=1)) == {kept}


def test_each_stratum_is_drawn_by_itself_and_untouched_outages_stay():
    strata = np.array([0, 1, UNTOUCHED] * 10 + [1] * 10)
    kept = draws(strata, 0.5, 64)
    assert [set(kept[:, strata == stratum].sum(axis=1)) for stratum in (0, 1, UNTOUCHED)] == [{5}, {10}, {10}]


def test_every_subset_is_equally_likely():
    seen = Counter(map(bytes, draws([0, 1, 0, 1, 0, 1, 0, 1, 0, 0], 0.5, 64_000)))
    assert len(seen) == 20 * 6
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_repeats_are_independent():
    kept = draws([0] * 20_000, 0.5, 128)
    between = np.corrcoef(kept)[np.triu_indices(128, 1)] * np.sqrt(20_000)
    assert stats.kstest(between, "norm").statistic < 0.03
    assert np.abs(between).max() < 5


def test_unbiased_rounding_removes_from_small_strata_too():
    counts = draws([0] * 3, 0.9, 12_800, "unbiased").sum(axis=1)
    assert set(counts) == {2, 3}
    assert counts.mean() == pytest.approx(2.7, abs=0.015)


@pytest.mark.parametrize("rounding", ["study", "unbiased"])
def test_a_stronger_hardening_removes_what_a_weaker_one_does(rounding):
    strata = np.random.default_rng(0).integers(0, 9, 300)
    weaker, stronger = (draws(strata, share, 128, rounding) for share in (0.9, 0.85))
    assert not (stronger & ~weaker).any()
    assert (weaker & ~stronger).any()


def test_another_seed_gives_other_draws():
    assert (draws([0] * 50, 0.5, 64, seed=0) == draws([0] * 50, 0.5, 64, seed=1)).mean() == pytest.approx(0.5, abs=0.05)
