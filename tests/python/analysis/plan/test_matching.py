import numpy as np
import pandas as pd
import pytest

from grid_resilience.analysis.plan.matching import match_projects


@pytest.mark.parametrize("seed", range(10))
def test_matches_equal_a_plain_loop(seed):
    random = np.random.default_rng(seed)
    outages = pd.DataFrame({name: random.choice(["", "a", "A ", "b", "c", "d"], 60) for name in "xyz"})
    filters = [
        {name: list(random.choice(list("ABCDE"), random.integers(1, 3))) for name in "xyz" if random.random() < 0.5}
        for _ in range(12)
    ]
    matches = match_projects(filters, {name: pd.Categorical(outages[name]) for name in "xyz"}, 60)
    expected = [
        [all(row[name].strip().upper() in values for name, values in where.items()) for _, row in outages.iterrows()]
        for where in filters
    ]
    assert matches.touches.toarray()[:, matches.cell].tolist() == expected
    assert all(note for note, row in zip(matches.notes, expected, strict=True) if not any(row))
