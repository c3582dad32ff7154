from grid_resilience.analysis.zones.cells import zones_table
from grid_resilience.settings import Settings


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    stations = dbt.ref("int_gridres__zone_stations").filter("is_centre").df()
    outages = dbt.ref("gridres__outage_zones")
    # The two ends of each thin strip of latitude outline a zone's outages as well as all of them do.
    strips = outages.aggregate(
        "zone_id, round(latitude, 3) as strip, count(*) as outages, min(longitude) as west, max(longitude) as east"
    )
    return zones_table(stations, strips.order("zone_id, strip").df(), settings.max_station_km, settings.has_snapshots)
