{{ config(materialized='gridres_view') }}

-- One row for each row read, kept or set aside.
-- noqa: disable=RF02,ST07
with excluded as (
    select
        sheet_number,
        source_line,
        'excluded' as reason,
        'outage_id is "' || outage_id || '", which the setting exclude names.' as detail
    from {{ without_database(ref('stg_gridres__outage_ids')) }}
    where is_excluded
)

select
    sheet_number,
    source_file,
    source_line,
    coalesce(excluded.reason, staged.reason) as reason,
    coalesce(excluded.detail, staged.detail) as detail,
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
from {{ without_database(ref('stg_gridres__outage_rows')) }} as staged
left join excluded using (sheet_number, source_line)
