-- One row for each outage kept, with what the variations of `sensitivity` need.
-- depends_on: {{ ref('int_gridres__gate') }}
with outages as (
    select
        outages.*,
        {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date
    from {{ ref('int_gridres__outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
)

select
    outages.outage_id,
    outages.area,
    outages.started_at,
    outages.restored_at,
    outages.local_date,
    outages.latitude,
    outages.longitude,
    outages.customer_seconds,
    outages.cost_per_customer_hour,
    {{ lasts_over_a_week('outages') }} as is_long,
    coalesce(outages.local_date between worst.first_date and worst.last_date, false) as is_in_worst_major_event
from outages
left join {{ ref('int_gridres__major_events') }} as worst on worst.worst_rank = 1
