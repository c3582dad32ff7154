from grid_resilience.settings.model import Settings
from grid_resilience.stats.rate_tables import rate_fits_table


def model(dbt, session):
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    return rate_fits_table(dbt.ref("gridres__outage_rates").df(), dbt.ref("gridres__areas").df(), settings.rate_fit)
