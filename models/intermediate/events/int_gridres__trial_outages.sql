-- One row for each outage kept, as link_trials needs it. Empty unless there are values to try.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    outages.area,
    epoch(outages.started_at)::bigint as start_second,
    epoch(outages.restored_at)::bigint as restore_second,
    outages.latitude,
    outages.longitude,
    outages.customer_seconds,
    outages.cost_per_customer_hour * outages.customer_seconds as cost_seconds,
    served.customers_served,
    span.period_years
from {{ ref('int_gridres__outages') }} as outages
inner join {{ ref('inp_gridres__settings') }} as settings
    on settings.try_link_hours != '[]' or settings.try_link_km != '[]'
cross join {{ ref('int_gridres__period') }} as span
left join {{ ref('int_gridres__customers_served') }} as served
    on
        outages.area = served.area
        and served.year = year({{ to_local('outages.started_at', 'settings.local_timezone') }})
