"""Tries scenarios on a built warehouse, from a notebook or a script."""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from grid_resilience.app.warehouse.files import open_warehouse
from grid_resilience.app.warehouse.nodes import NODES, relation_name
from grid_resilience.app.warehouse.stored import stored_graph, stored_settings
from grid_resilience.errors import SettingsError
from grid_resilience.settings import Settings
from grid_resilience.settings.load import validate

__all__ = ["Results", "relation_name", "rerun"]

_RERUN_SETTINGS = ("repeats", "seed", "rounding", "discount_rate", "rate_fit", "threads")
_RERUN_MODELS = [
    node for node in NODES if node.startswith(("int_gridres__rerun", "gridres__scenario", "gridres__utility_scenario"))
]


class _Tables(NamedTuple):
    scenarios: pd.DataFrame
    scenario_benefits: pd.DataFrame
    scenario_events: pd.DataFrame
    scenario_risk: pd.DataFrame
    scenario_economics: pd.DataFrame


class Results(_Tables):
    """The scenario marts, for the scenarios that were tried. It unpacks as five, and has two more by name."""

    scenario_major_events: pd.DataFrame
    utility_scenario_risk: pd.DataFrame


def rerun(warehouse: str | Path, *scenarios: dict[str, Any], **settings: Any) -> Results:
    """Reruns history with these scenarios, by the same models as `gridres run`. The warehouse is only read.

    Args:
        warehouse: the file, or the folder that `gridres run` wrote.
        scenarios: each as it would stand in gridres.yml. Its name may be left out.
        settings: any of repeats, seed, rounding, discount_rate, rate_fit and threads, to beat those of the run.

    Example:
        >>> results = rerun("out", {"harden_percent": 40, "where": {"cause": ["Tree"]}})
        >>> results.scenario_economics
    """
    with open_warehouse(Path(warehouse).expanduser()) as connection:
        graph = stored_graph(connection, _settings(stored_settings(connection), scenarios, settings), _RERUN_MODELS)
        # The warehouse's plan is not among the scenarios asked for.
        graph.store("int_gridres__plan_outages", "select null::varchar as outage_id where false")
        marts = {name: graph.ref(f"gridres__{name}") for name in Results._fields}
        marts["scenario_events"] = marts["scenario_events"].order("scenario, event_id")
        results = Results(*(mart.df() for mart in marts.values()))
        results.scenario_major_events = graph.ref("gridres__scenario_major_events").df()
        results.utility_scenario_risk = graph.ref("gridres__utility_scenario_risk").df()
        return results


def _settings(built: Settings, scenarios: tuple[dict[str, Any], ...], given: dict[str, Any]) -> Settings:
    if others := sorted(given.keys() - set(_RERUN_SETTINGS)):
        raise SettingsError(
            f"rerun() takes each scenario as a map, and of the settings only {', '.join(_RERUN_SETTINGS)}. "
            f"For {', '.join(others)}, use a scenario's map or `gridres run`."
        )
    if not scenarios:
        raise SettingsError('rerun() needs a scenario, such as {"harden_percent": 10}.')
    named = [
        {"name": f"scenario_{number}"} | scenario if isinstance(scenario, dict) else scenario
        for number, scenario in enumerate(scenarios, 1)
    ]
    return validate(built.model_dump() | given | {"scenarios": named}, Path.cwd(), "rerun()")
