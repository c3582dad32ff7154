def model(dbt, session):
    """Its columns are the fields of `Settings`, which types and validates them in place of a dbt contract."""
    return dbt.ref("lnd_gridres__settings")
