"""Warehouses of earlier releases. Their marts are read as they are; their working tables are not today's."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb

from grid_resilience import __version__
from grid_resilience.app.warehouse.build import SETTINGS_MODELS, build, run_models, scratch
from grid_resilience.app.warehouse.files import (
    attach_stored,
    connect_to_write,
    has_table,
    open_warehouse,
    schema_prefix_of,
    stored_settings,
)
from grid_resilience.errors import InputError
from grid_resilience.settings import Settings

# The models of the first warehouses, which have no table built_with to list them.
_FIRST_MODELS = {
    "gridres": """
        areas backtests cost_exceedance daily_reliability daily_weather data_quality event_curves event_predictions
        event_size_distribution events fragility_fits link_trials outage_density outage_rate_curves outage_rate_fits
        outage_rates outage_zones outages overlap_by_size process_fits process_points rejected_rows reliability
        reliability_by_cause reliability_by_circuit restoration_fits risk risk_by_year run_inputs runs
        scenario_benefits scenario_economics scenario_events scenario_risk scenarios stations storm_impacts
        tail_tests weather_readings zone_events zone_forecasts zones
    """,
    "int_gridres": """
        chain_links customers_served event_outages exposure interruptions located_outages outages period place_links
        pooled_gaps reruns trial_outages wind_segments years zone_place_links zone_stations
    """,
    "lnd_gridres": """
        customers_served given_settings outage_files outage_rows relation settings stations storms weather
    """,
    "stg_gridres": """
        outage_cells outage_rows outage_values outages stations storms weather_rejects weather_rows weather_values
    """,
}
# Where those kept the rows of today's input layer.
_FIRST_INPUTS = {
    "inp_gridres__outages": "stg_gridres__outages",
    "inp_gridres__outage_rows": "stg_gridres__outage_rows",
    "inp_gridres__outage_cells": "lnd_gridres__outage_rows",
    "inp_gridres__outage_files": """(
        select
            *, to_json(struct_pack(*columns('_position$')))::varchar as positions,
            customers_position is not null as has_customers
        from lnd_gridres__outage_files
    )""",
    "inp_gridres__customers_served": "lnd_gridres__customers_served",
    "inp_gridres__stations": "stg_gridres__stations",
    "inp_gridres__storms": "stg_gridres__storms",
    "inp_gridres__weather_rejects": "stg_gridres__weather_rejects",
    "inp_gridres__weather_readings": "weather_readings",
    "inp_gridres__daily_weather": "daily_weather",
}
# These describe the build, and cannot be made again.
_COPIED = ("runs", "run_inputs")


def adopt(connection: duckdb.DuckDBPyConnection) -> None:
    """Readies a draft for dbt, whose hooks take a table that built_with does not list for the user's own."""
    connection.execute("drop table if exists gridres_landing.fingerprint")
    if has_table(connection, "resilience", "runs") and not has_table(connection, "gridres_landing", "built_with"):
        connection.execute(
            "create schema if not exists gridres_landing; create table gridres_landing.built_with as "
            "select unnest(?) as model, '{}' as settings, '' as invocation",
            [[f"{layer}__{name}" for layer, names in _FIRST_MODELS.items() for name in names.split()]],
        )


@contextmanager
def up_to_date(
    path: Path, prefix: str | None = None, models: Sequence[str] = ()
) -> Iterator[duckdb.DuckDBPyConnection]:
    """As `open_warehouse`. An earlier release's is first built again, as far as `models`, in a scratch file."""
    with open_warehouse(path, prefix) as connection:
        if not has_table(connection, f"{schema_prefix_of(connection)}resilience", "runs"):
            raise InputError(f"{path}: this warehouse has only some of the tables. Build it again, whole.")
        is_older = connection.execute("select version != ? from runs", [__version__]).fetchall()[0][0]
        if not is_older:
            yield connection
            return
        settings, prefix = stored_settings(connection), schema_prefix_of(connection)
    print(f"An earlier release built {path}, so its figures are worked out again in a scratch copy.", file=sys.stderr)
    with scratch() as copy:
        _upgrade(path, prefix, settings, copy, models)
        with open_warehouse(copy) as connection:
            yield connection


def _upgrade(old: Path, prefix: str, settings: Settings, new: Path, models: Sequence[str]) -> None:
    """Today's input layer is built empty and filled with the old rows, so the files are not needed."""
    build(Settings(), new, ["grid_resilience.input"])
    with connect_to_write(new) as connection:
        attach_stored(connection, old)
        connection.execute("drop table gridres_landing.built_with; create schema resilience")
        for name in _COPIED:
            connection.execute(f"create table resilience.{name} as from stored.{prefix}resilience.{name}")
        _copy_inputs(connection, prefix)
    layers = [f"grid_resilience.{layer}" for layer in ("intermediate", "marts")]
    wanted = [f"+{model},{layer}" for model in (*models, "gridres__outages") for layer in layers] if models else layers
    lenient = settings.model_copy(
        update={"stop_on_failed_checks": False, "expectations": [], "allow_failed_checks": []}
    )
    run_models(
        lenient, new, [SETTINGS_MODELS, "inp_gridres__filings", *wanted], [f"gridres__{name}" for name in _COPIED]
    )


def _copy_inputs(connection: duckdb.DuckDBPyConnection, prefix: str) -> None:
    """A column that the old table lacks is NULL."""
    tables = "select table_schema, table_name, table_type from information_schema.tables where table_catalog = ?"
    old = [row for row in connection.execute(tables, ["stored"]).fetchall() if row[0].startswith(prefix)]
    today = [row for row in connection.execute(tables, ["warehouse"]).fetchall() if row[0] == "gridres_input"]
    schemas = {schema for schema, _, _ in old if schema.removeprefix(prefix).startswith(("resilience", "gridres_"))}
    connection.execute("set search_path = ?", [",".join(f"stored.{schema}" for schema in sorted(schemas))])
    for _, name, kind in today:
        source = name if any(name == each for _, each, _ in old) else _FIRST_INPUTS.get(name)
        if not source or name.endswith("settings"):
            continue
        table = f"warehouse.gridres_input.{name}"
        shared = set(connection.sql(f"from {table}").columns) & set(connection.sql(f"from {source}").columns)
        columns = ", ".join(f'"{column}"' for column in shared)
        connection.execute(f"""
            create table {table}_filled as from {table} limit 0;
            insert into {table}_filled by name select {columns} from {source};
            drop {"view" if kind == "VIEW" else "table"} {table};
            alter table {table}_filled rename to {name}
        """)
