from pathlib import Path

from grid_resilience.readers.inventory import read_inventory
from grid_resilience.readers.outages.cells import landed_headers
from grid_resilience.readers.projects import read_projects
from grid_resilience.readers.relations import relation_sheet
from grid_resilience.settings import Settings
from grid_resilience.settings.scenarios import STANDARD_COLUMNS


def model(dbt, session):
    dbt.config(materialized="gridres_table")
    settings = Settings.from_relation(dbt.ref("inp_gridres__settings"))
    relations = dbt.ref("lnd_gridres__relation")
    inventory = None
    units = (
        Path(settings.inventory) if settings.inventory else relation_sheet(settings, "inventory_relation", relations)
    )
    if units:
        files = dbt.ref("inp_gridres__outage_files")
        inventory = read_inventory(units, [*STANDARD_COLUMNS, *landed_headers(files)])
    sheet = relation_sheet(settings, "projects_relation", relations) or settings.projects
    # Under `dbt run --empty` a relation has no rows.
    is_dry_run = settings.inventory_relation and not units and not len(dbt.ref("inp_gridres__outage_files"))
    return read_projects(None if is_dry_run else sheet, inventory, settings.limited_columns)
