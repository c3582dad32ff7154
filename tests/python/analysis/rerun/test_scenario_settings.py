from pathlib import Path

import pytest

from grid_resilience.errors import SettingsError
from grid_resilience.settings.load import validate

TARGET = {"cut": "outage_hours", "by_percent": 10}


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ({}, "changes nothing"),
        ({"harden_percent": 101}, "from 0 to 100"),
        ({"faster_factor": [0.9, 1.1]}, "from 0 to 1"),
        ({"earlier_hours": []}, "a sweep takes 1 to 500"),
        ({"harden_percent": 1, "harden_mph": 1}, "Keep one"),
        ({"earlier_hours": 1, "wind_only": True}, "has wind_only"),
        ({"earlier_hours": TARGET, "faster_factor": TARGET}, "two targets"),
        ({"earlier_hours": TARGET | {"cut": "event_size"}}, "outage_hours"),
        ({"harden_percent": [1, 2], "earlier_hours": [1, 2]}, "Sweep one"),
        ({"harden_percent": [1, 1]}, '"a_1" names two'),
        ({"harden_percent": [1, 2], "cost": [1], "lifetime_years": 1}, "one for each value"),
        ({"harden_percent": 1, "cost": 1}, "no lifetime_years"),
        ({"harden_percent": 1, "where": {"cause": []}}, "lists no values"),
        ({"storm_frequency_factor": 2, "where": {"cause": "Tree"}}, "Remove where"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused(scenario, words):
    with pytest.raises(SettingsError, match=words):
        validate({"outages": "outages.csv", "scenarios": [{"name": "a"} | scenario]}, Path.cwd(), "test")
