{{ config(materialized='view') }}

-- One row for each row of the extract that is checked. Those left out on purpose are neither good nor bad.
with files as (
    select bool_or(has_customers) as have_customers from {{ without_database(ref('inp_gridres__outage_files')) }}
)

select
    sheet_number,
    source_file,
    source_line,
    detail,
    outage_id,
    incident_id,
    stage,
    started_at,
    restored_at,
    {{ seconds_between('started_at', 'restored_at') }} / 3600 as duration_hours,
    if(customers_is_blank, null, customers) as customers,
    cause,
    circuit,
    customer_class,
    latitude,
    longitude,
    -- The built-in checks look at these three, and skip a row where theirs is NULL.
    coalesce(reason, 'kept') as outcome,
    if(reason is null, if(epoch(restored_at) - epoch(now()) > 86400, 'future', 'past'), null) as restore_entry,
    if(reason is null and files.have_customers, if(customers_is_blank, 'blank', 'given'), null) as customers_entry
from {{ without_database(ref('inp_gridres__outage_rows')) }}
cross join files
where
    coalesce(reason, 'kept') not in (
        'planned', 'excluded', 'cancelled', 'outside_period', 'superseded', 'restated',
        'total_row', 'repeated_header', 'not_a_record'
    )
