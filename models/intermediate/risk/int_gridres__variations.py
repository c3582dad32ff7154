from grid_resilience.analysis.events.variations import Links
from grid_resilience.analysis.stats.sensitivity import (
    OUTAGE_COLUMNS,
    SCHEMA,
    Terms,
    describe_variations,
    variations_table,
)
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings")).with_choices(dbt.ref("int_gridres__choices"))
    relinked = dbt.ref("int_gridres__relinked_outages").set_alias("relinked")
    outages = dbt.ref("int_gridres__flagged_outages").join(relinked, "outage_id").order("started_at, outage_id")
    if not len(outages):
        return SCHEMA.empty_table()
    served = dbt.ref("int_gridres__customers_served").df()
    worst = dbt.ref("int_gridres__major_events").filter("worst_rank = 1")
    [(dates,)] = worst.aggregate("max(first_date || if(last_date > first_date, ' to ' || last_date, ''))").fetchall()
    descriptions = describe_variations(Links(settings.event_link_hours, settings.event_link_km), dates)
    years = dbt.ref("int_gridres__utility").df().period_years.astype(float).iloc[0]
    terms = Terms(years, settings.c_large, settings.large_event_size, descriptions)
    of_areas = dbt.ref("gridres__areas").df().set_index("area").period_years.astype(float).to_dict()
    return variations_table(outages.select(OUTAGE_COLUMNS).df(), served, terms, of_areas)
