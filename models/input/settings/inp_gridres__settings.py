from pathlib import Path

import yaml

from grid_resilience.settings.load import load_settings
from grid_resilience.settings.var import from_var, settings_row


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings_yaml, is_from_command = dbt.ref("lnd_gridres__given_settings").fetchall()[0]
    given = yaml.safe_load(settings_yaml)
    if given != {"demo": True}:
        return settings_row(from_var(given, is_from_command))
    from grid_resilience.synthetic import write_utility

    return settings_row(load_settings(write_utility(Path("target/synthetic"))).with_filings_in(Path.cwd()))
