{{ config(materialized='gridres_view') }}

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
    case when customers_is_blank is not true then customers end as customers,
    cause,
    circuit,
    customer_class,
    latitude,
    longitude,
    -- The built-in checks look at these three, and skip a row where theirs is NULL.
    coalesce(reason, 'kept') as outcome,
    case
        when reason is not null then null
        when epoch(restored_at) - epoch(now()) > 86400 then 'future'
        else 'past'
    end as restore_entry,
    case
        when reason is not null or files.have_customers is not true then null
        when customers_is_blank then 'blank'
        else 'given'
    end as customers_entry
from {{ without_database(ref('inp_gridres__outage_rows')) }}
cross join files
where
    coalesce(reason, 'kept') not in (
        'planned', 'excluded', 'cancelled', 'outside_period', 'not_covered', 'superseded', 'restated',
        'total_row', 'repeated_header', 'not_a_record'
    )
