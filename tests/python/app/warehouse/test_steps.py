from contextvars import copy_context

import pytest

from grid_resilience import progress
from grid_resilience.app.warehouse.steps import how_far


@pytest.mark.parametrize(
    ("seconds", "share", "words"),
    [
        (2, 0.5, ""),
        (10, 0.25, ", 25% done, about 30 s left"),
        (60, 0.1, ", 10% done, about 9 min left"),
        (12, -0.01, ", 12 s so far"),
    ],
)
def test_a_long_step_says_what_is_left(seconds, share, words):
    assert how_far(seconds, share) == words


def test_a_loop_reports_to_the_watcher_that_it_began_under():
    shares, context = [], copy_context()
    context.run(progress.watcher.set, shares.append)
    assert list(context.run(progress.tracked, "ab", [1, 3])) == ["a", "b"]
    assert shares == [0.25, 1]
