"""The link settings that `gridres links` recommends and `gridres init` writes."""

import numpy as np
import pandas as pd

from grid_resilience.analysis.events.link_choice import HOURS_TO_TRY, KM_TO_TRY, choose_links
from grid_resilience.analysis.events.link_trials import try_links


def outages(hours_apart, days=60):
    """Evenly spaced outages of two hours, which go round 50 places that lie 111 km apart."""
    starts = np.arange(0, days * 86400, int(hours_apart * 3600))
    places = {"latitude": np.arange(len(starts)) % 50.0, "longitude": 0.0}
    return pd.DataFrame({"area": "all", "start_second": starts, "restore_second": starts + 7200} | places)


def chosen(frame):
    return choose_links(try_links(frame, HOURS_TO_TRY, KM_TO_TRY, None).to_pandas())


def test_a_quiet_utility_keeps_plain_overlap():
    choice = chosen(outages(24))
    assert (choice.hours, choice.km, choice.is_sound) == (None, None, True)


def test_a_forgotten_ticket_needs_only_the_loosest_limit_on_duration():
    frame = outages(72, days=300)
    frame.loc[0, "restore_second"] = 31 * 86400
    choice = chosen(frame)
    assert (choice.hours, choice.km) == (12, None)
    assert "span up to 30.0 days" in choice.reason


def test_a_busy_territory_gets_the_usual_limits():
    choice = chosen(outages(1.5))
    assert (choice.hours, choice.km) == (3, 30)
    assert "100.0% of the outages of calm days" in choice.reason


def test_without_locations_no_distance_is_recommended():
    choice = chosen(outages(1.5).assign(latitude=np.nan, longitude=np.nan))
    assert (choice.hours, choice.km, choice.is_sound) == (1, None, True)


def test_it_says_when_nothing_tried_will_do():
    choice = chosen(outages(0.5).assign(latitude=np.nan, longitude=np.nan))
    assert not choice.is_sound
    assert "Try smaller ones" in choice.reason


def test_areas_that_are_tried_together_do_not_touch():
    """Each has an outage every hour, of two hours. Alone, that is one event by time, and 240 within 10 km."""
    both = pd.concat([outages(1, days=10).assign(area=name) for name in ("west", "east")]).sort_values("start_second")
    trials = try_links(both, [], [10], None).to_pandas()
    assert trials[["area", "events", "largest_event_size"]].to_numpy().tolist() == [
        ["east", 1, 240],
        ["east", 240, 1],
        ["west", 1, 240],
        ["west", 240, 1],
    ]
