-- One row for each area, local day, cause, circuit and kind of work: the sustained interruptions that start then.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    outages.area,
    {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date,
    outages.cause,
    outages.circuit,
    outages.is_planned,
    count(*) as interruptions,
    sum(outages.customers)::bigint as customers,
    sum(outages.customer_seconds)::bigint as customer_seconds
from {{ ref('int_gridres__located_outages') }} as outages
cross join {{ ref('inp_gridres__settings') }} as settings
where {{ seconds_between('outages.started_at', 'outages.restored_at') }} > {{ momentary_minutes() }} * 60
group by all
