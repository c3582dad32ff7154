from pathlib import Path

import yaml

from grid_resilience.settings.load import load_settings
from grid_resilience.settings.var import from_var, settings_row


def model(dbt, session):
    """With no settings, this project, though not a host's, builds the synthetic utility."""
    settings_yaml, is_own_project = dbt.ref("lnd_gridres__given_settings").fetchall()[0]
    given = yaml.safe_load(settings_yaml)
    if given or not is_own_project:
        return settings_row(from_var(given))
    from grid_resilience.synthetic import write_utility

    return settings_row(load_settings(write_utility(Path("target/synthetic"))))
