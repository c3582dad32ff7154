"""Tries scenarios on a built warehouse, from a notebook or a script."""

import runpy
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import jinja2
import pandas as pd
import pyarrow as pa

from grid_resilience.errors import SettingsError
from grid_resilience.project import PROJECT_DIR
from grid_resilience.settings import Settings
from grid_resilience.settings.load import validate
from grid_resilience.warehouse.files import open_warehouse

_RERUN_SETTINGS = ("repeats", "seed", "rounding", "discount_rate", "rate_fit", "threads")
_SCHEMAS = {"inp": "gridres_input", "int": "gridres_intermediate"}
_RERUNS = "int_gridres__reruns"


class Results(NamedTuple):
    """The five scenario marts, for the scenarios that were tried."""

    scenarios: pd.DataFrame
    scenario_benefits: pd.DataFrame
    scenario_events: pd.DataFrame
    scenario_risk: pd.DataFrame
    scenario_economics: pd.DataFrame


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
        built = Settings.from_relation(connection.table(relation_name("inp_gridres__settings")))
        models = _Models(connection, _settings(built, scenarios, settings))
        reruns = runpy.run_path(str(PROJECT_DIR / "models" / "intermediate" / f"{_RERUNS}.py"))["model"]
        connection.register(_RERUNS, pa.table(reruns(models, connection)))
        marts = {name: connection.sql(_mart_query(name)) for name in Results._fields}
        marts["scenario_events"] = marts["scenario_events"].order("scenario, event_id")
        return Results(*(mart.df() for mart in marts.values()))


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


class _Models(NamedTuple):
    """Stands in for dbt's first argument to a Python model."""

    connection: duckdb.DuckDBPyConnection
    settings: Settings

    def ref(self, name: str) -> duckdb.DuckDBPyRelation:
        if name == "inp_gridres__settings":
            return self.connection.from_arrow(pa.table({"settings_json": [self.settings.model_dump_json()]}))
        return self.connection.table(relation_name(name))


def relation_name(name: str) -> str:
    if name == _RERUNS:
        return name
    return f"{_SCHEMAS[name[:3]]}.{name}" if name[:3] in _SCHEMAS else f"resilience.{name.removeprefix('gridres__')}"


@cache
def _mart_query(mart: str) -> str:
    files = ("macros/common.sql", "macros/scenarios.sql", f"models/marts/scenarios/gridres__{mart}.sql")
    return jinja2.Template("".join((PROJECT_DIR / name).read_text("utf-8") for name in files)).render(ref=relation_name)
