"""The synthetic utility's gridres.yml, which doubles as an example to copy."""

from typing import Any

import yaml

from grid_resilience.settings.scenarios import DEFAULT_SCENARIOS
from grid_resilience.synthetic.outages import MEDIAN_REPAIR_HOURS, Laws
from grid_resilience.synthetic.weather import TIMEZONE
from grid_resilience.synthetic.weather_files import COUNTY

# With more outages than this open in calm weather, an area is too seldom whole for plain overlap to end its events.
MOST_OPEN_OUTAGES = 1.2
# Near the study's 370.2, so that large events cost about as much for each customer as the published ones.
COST_PER_CUSTOMER_HOUR = 400


def settings_text(inputs: dict[str, str], customers_served: int, laws: Laws, has_trees: bool) -> str:
    lines = [
        "# A synthetic utility, written by `gridres demo`. truth.json holds the curves that its outages follow.",
        "synthetic: true",
        "utility_name: Synthetic utility",
        *(f"{setting}: {path}".replace(" \n", "\n") for setting, path in inputs.items()),
        f"timezone: {TIMEZONE}",
        f"customers_served: {customers_served}",
        f"cost_per_customer_hour: {COST_PER_CUSTOMER_HOUR}",
        f"storm_places: [{COUNTY.title()}]",
        "forecast_wind_ms: [15, 18, 22, 35]",
        "restoration_targets:",
        "  - {conditions: normal, within_hours: 8, percent: 90}",
        "  - {conditions: major_event, within_hours: 24, percent: 90}",
    ]
    if laws.calm_per_hour * MEDIAN_REPAIR_HOURS > MOST_OPEN_OUTAGES:
        lines += [
            "# At this size something is always out, so outages link for a limited time only.",
            f"event_link_hours: {MOST_OPEN_OUTAGES / laws.calm_per_hour:.2g}",
        ]
    lines.append("scenarios:")
    for scenario in _scenarios(customers_served, has_trees):
        lines.append("  - " + yaml.safe_dump(scenario, default_flow_style=True, sort_keys=False, width=200).strip())
    return "\n".join(lines) + "\n"


def _scenarios(customers_served: int, has_trees: bool) -> list[dict[str, Any]]:
    """A filter that matches nothing is an error, so a tiny utility with no tree outages trims no trees."""
    defaults = [scenario.model_dump(exclude_unset=True) for scenario in DEFAULT_SCENARIOS]
    trimming = {
        "name": "trimming",
        "harden_percent": 40,
        "where": {"cause": ["Tree"]},
        "cost": 500 * customers_served,
        "annual_cost": 50 * customers_served,
        "lifetime_years": 8,
    }
    sweep = {"name": "stronger_poles", "harden_mph": [1, 3, 5]}
    return [*defaults, *([trimming] if has_trees else []), sweep]
