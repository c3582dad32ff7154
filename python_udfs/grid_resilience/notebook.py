"""Tries scenarios on a built warehouse, from a notebook or a script."""

from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pandas as pd

from grid_resilience.app.warehouse.build import SETTINGS_MODELS, run_models, scratch
from grid_resilience.app.warehouse.files import (
    SCHEMAS,
    attach_stored,
    connect_to_write,
    find_tables,
    schema_prefix_of,
    stored_settings,
)
from grid_resilience.app.warehouse.migration import up_to_date
from grid_resilience.app.warehouse.staleness import affected_by
from grid_resilience.errors import SettingsError
from grid_resilience.settings import Settings
from grid_resilience.settings.load import validate
from grid_resilience.settings.plan import PlanSettings

__all__ = ["Results", "rerun"]

_RERUN_SETTINGS = ("repeats", "seed", "rounding", "discount_rate", "rate_fit", "threads")
# The warehouse's plan is not among the scenarios asked for.
_NO_PLAN = dict.fromkeys(PlanSettings.model_fields)


class _Tables(NamedTuple):
    scenarios: pd.DataFrame
    scenario_benefits: pd.DataFrame
    scenario_events: pd.DataFrame
    scenario_risk: pd.DataFrame
    scenario_economics: pd.DataFrame


class Results(_Tables):
    """The scenario marts, for the scenarios that were tried. It unpacks as five, and has three more by name."""

    scenario_major_events: pd.DataFrame
    utility_scenario_risk: pd.DataFrame
    bad_years: pd.DataFrame


def rerun(warehouse: str | Path, *scenarios: dict[str, Any], **settings: Any) -> Results:
    """Reruns history with these scenarios, by the same models as `gridres run`. The warehouse is only read.

    Args:
        warehouse: the file, or the folder that `gridres run` wrote.
        scenarios: each as it would stand in the settings. Its name may be left out.
        settings: any of repeats, seed, rounding, discount_rate, rate_fit and threads, to beat those of the run.

    Example:
        >>> results = rerun("out", {"harden_percent": 40, "where": {"cause": ["Tree"]}})
        >>> results.scenario_economics
    """
    names = [*Results._fields, "scenario_major_events", "utility_scenario_risk", "bad_years"]
    marts = [f"gridres__{name}" for name in names]
    with up_to_date(Path(warehouse).expanduser(), models=marts) as stored, scratch() as path:
        changed = _settings(stored_settings(stored), scenarios, settings)
        stale = affected_by({"scenarios", "projects", *settings}, marts)
        [(file,)] = stored.execute(
            "select path from duckdb_databases() where database_name = current_database()"
        ).fetchall()
        prefix = schema_prefix_of(stored)
        stored.close()
        # dbt joins this connection's database, and so sees what is attached.
        with connect_to_write(path) as connection:
            _view_stored(connection, Path(file), prefix)
            run_models(changed, path, [SETTINGS_MODELS, *stale])
            tables = {name: find_tables(connection).table(name) for name in names}
            tables["scenario_events"] = tables["scenario_events"].order("scenario, event_id")
            *first, major_events, utility_risk, bad_years = (table.df() for table in tables.values())
    results = Results(*first)
    results.scenario_major_events, results.utility_scenario_risk = major_events, utility_risk
    results.bad_years = bad_years
    return results


def _view_stored(connection: duckdb.DuckDBPyConnection, file: Path, prefix: str) -> None:
    """A view stands for each stored model, until dbt builds that model in its place."""
    attach_stored(connection, file)
    query = """
        select table_name from information_schema.tables
        where table_catalog = 'stored' and table_schema = ? and regexp_full_match(table_name, ?)
    """
    for schema in SCHEMAS:
        connection.execute(f"create schema {schema}")
        ours = r"\w+" if schema == "resilience" else r"\w+gridres__\w+"
        for (name,) in connection.execute(query, [prefix + schema, ours]).fetchall():
            # A user's own view among the marts may need what is not here, and no model reads it.
            with suppress(duckdb.CatalogException, duckdb.BinderException, duckdb.IOException):
                connection.execute(f'create view {schema}."{name}" as from stored.{prefix}{schema}."{name}"')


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
    return validate(built.as_given() | _NO_PLAN | given | {"scenarios": named}, Path.cwd(), "rerun()")
