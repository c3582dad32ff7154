from grid_resilience.analysis.stats.by_area import of_single_outages
from grid_resilience.analysis.stats.rate_tables import areas_of, rate_fits_table
from grid_resilience.settings.model import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices"))
    rates, areas = dbt.ref("gridres__outage_rates").df(), dbt.ref("gridres__areas").df()
    if settings.wind_from == "nearest" and len(rates):
        return rate_fits_table(rates, areas_of(rates), settings.rate_fit)
    return of_single_outages(lambda some: rate_fits_table(rates, some, settings.rate_fit), areas)
