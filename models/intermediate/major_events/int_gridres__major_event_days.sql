-- One row for each local day of a major event. No area or link setting changes it.
with settings as (
    select
        0 as version,
        local_timezone,
        major_events
    from {{ ref('inp_gridres__settings') }}
),

daily_sums as (
    select
        {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date,
        count(*) as outages,
        sum(outages.customer_seconds) / 3600 as customer_hours
    from {{ ref('inp_gridres__outages') }} as outages
    cross join settings
    where not outages.is_planned
    group by all
    union all
    select
        local_date,
        null as outages,
        sum(customer_seconds) / 3600 as customer_hours
    from {{ ref('int_gridres__snapshot_days') }}
    group by local_date
    having sum(covered_seconds) > 0
),

judged as (
    select
        *,
        0 as version,
        {{ standing_out_above('outages', '()') }} as most_log_outages,
        {{ standing_out_above('customer_hours', '()') }} as most_log_hours
    from daily_sums
),

days as (
    {{ storm_days('judged', 'settings') }}
)

select
    days.local_date,
    strftime(days.first_date, '%Y-%m-%d') as major_event_id,
    days.given_name as name,  -- noqa: RF04
    days.first_date,
    max(days.local_date) over (partition by days.first_date) as last_date,
    days.is_declared,
    daily_sums.outages,
    daily_sums.customer_hours
from days
left join daily_sums on days.local_date = daily_sums.local_date
order by days.local_date
