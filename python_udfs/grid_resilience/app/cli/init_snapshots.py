"""`gridres init` for counts of customers out: the settings file, and what to tell the user."""

from collections.abc import Callable
from typing import Any

from grid_resilience import FORMAT_VERSION
from grid_resilience.readers.snapshots.headers import find_headers
from grid_resilience.settings import Settings

_EXAMPLES = {
    "snapshot_places": '["Cook, Illinois", Indiana]',
    "timezone": "America/Chicago",
    "customers_served": "MCC.csv",
    "weather": "weather/",
    "storms": "storm_events/",
    "snapshot_threshold": "500",
    "cost_per_customer_hour": "25",
}
_PATHS = ("snapshots", "customers_served", "weather", "stations", "storms")
_ROLES = {
    "time": "time",
    "customers_out": "customers out",
    "fips": "FIPS code",
    "place": "place",
    "state": "state",
    "part": "parts to add",
    "customers_served": "served",
}


def settings_and_advice(
    settings: Settings, relative: Callable[[str], str], as_yaml: Callable[[list[Any]], str]
) -> tuple[str, list[str]]:
    """Only the first rows of each file are read, so a place that matches nothing shows in `check` or `run`."""
    headers = find_headers(settings)
    first_times = [time for header in headers for time in header.sample_of(header.positions["time"][0])[:1]]
    given = settings.model_dump(mode="json", exclude_unset=True)
    lines = [
        "# Settings for `gridres run`. Paths are relative to this file. `gridres run --help` lists every setting.",
        f"format_version: {FORMAT_VERSION}",
    ]
    for name in {"snapshots": ""} | _EXAMPLES | given:
        lines += ["", f"# {Settings.model_fields[name].description}"]
        values = given[name] if isinstance(given.get(name), list) else [given.get(name)]
        values = [relative(value) if name in _PATHS and isinstance(value, str) else value for value in values]
        lines.append(f"{name}: {as_yaml(values)}" if name in given else f"# {name}: {_EXAMPLES[name]}")
    is_eaglei = all(header.is_eaglei for header in headers)
    if is_eaglei and first_times and min(first_times)[4:16] == "-01-01 00:00":
        lines += [
            "",
            "# The files begin at new year in UTC. This leaves out the few local hours of the year before.",
            f"period_start: {min(first_times)[:10]}",
        ]
    lines += [
        "",
        "# Counts can show only what shorter outages would have saved.",
        "scenarios: [{name: shorter_10_percent, shorter_percent: 10}]",
    ]
    advice = ["These are counts of customers out" + " from EAGLE-I, in UTC" * is_eaglei + "."]
    for role, label in _ROLES.items():
        if names := dict.fromkeys(name for header in headers for name in header.names(role)):
            advice.append(f"  {label:<15}{', '.join(names)}")
    wanted = {
        "snapshot_places": "Every place in the files will be read. To choose counties or states, add snapshot_places.",
        "timezone": "For local days and years, and for times with no offset from UTC, add timezone.",
        "customers_served": "For results per customer, add customers_served, such as EAGLE-I's MCC.csv.",
        "weather": "For results by wind, add weather.",
    }
    if any("customers_served" in header.positions for header in headers):
        del wanted["customers_served"]
    return "\n".join(lines) + "\n", advice + [text for name, text in wanted.items() if name not in given]
