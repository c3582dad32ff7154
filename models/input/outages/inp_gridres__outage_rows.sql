{{ config(materialized='view') }}

-- One row for each row read, kept or set aside.
select
    sheet_number,
    source_file,
    source_line,
    reason,
    detail,
    outage_id,
    incident_id,
    stage,
    started_at,
    restored_at,
    customers,
    customers_is_blank,
    cause,
    circuit,
    customer_class,
    area_value,
    latitude,
    longitude,
    location_fault
from {{ without_database(ref('stg_gridres__outage_rows')) }}
