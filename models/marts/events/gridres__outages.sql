-- One row for each outage kept.
-- depends_on: {{ ref('int_gridres__gate') }}
with ours as (
    select
        outages.outage_id,
        outages.incident_id,
        outages.area,
        outages.station,
        outages.event_id,
        outages.started_at,
        outages.restored_at,
        {{ to_local('outages.started_at', 'settings.local_timezone') }} as started_at_local,
        outages.duration_seconds / 3600 as duration_hours,
        outages.customers,
        outages.customer_seconds / 3600 as customer_hours,
        outages.cause,
        outages.circuit,
        outages.customer_class,
        outages.latitude,
        outages.longitude,
        outages.wind_mph,
        outages.source_file,
        outages.source_line,
        outages.source_rows,
        days.major_event_id
    from {{ ref('int_gridres__event_outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
    left join {{ ref('int_gridres__major_event_days') }} as days
        on {{ to_local('outages.started_at', 'settings.local_timezone') }}::date = days.local_date
),

kept as (
    select * from {{ ref('inp_gridres__kept_columns') }}
),

collisions as (
    select min(column_name) as taken_name
    from (describe ours) -- noqa: AL01
    where column_name != 'outage_id' and column_name in (select column_name from (describe kept)) -- noqa: AL01
)

select
    ours.*,
    kept.* exclude (outage_id)
from ours
left join kept on ours.outage_id = kept.outage_id
where (
    select
        if(taken_name is null, true, {{ settings_error(
            "'keep_columns: the table outages already has a column called ' || taken_name "
            ~ "|| '. Leave that one out, or rename it in the extract.'"
        ) }})
    from collisions
)
