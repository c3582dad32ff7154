-- One row for each outage kept, as link_trials needs it. Empty unless there is a limit to choose or a value to try.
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
from {{ ref('int_gridres__priced_outages') }} as outages
inner join {{ ref('inp_gridres__settings') }} as settings
    on
        list_has_any(settings.to_choose, ['event_link_hours', 'event_link_km'])
        or settings.try_link_hours != '[]' or settings.try_link_km != '[]'
cross join {{ ref('int_gridres__period') }} as span
left join {{ ref('int_gridres__customers_served') }} as served
    on
        outages.area = served.area
        and served.year = year({{ to_local('outages.started_at', 'settings.local_timezone') }})
