-- One row for each local day of a major event. No area or link setting changes it.
with settings as (
    select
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

logarithms as (
    select
        *,
        ln(nullif(outages, 0)) as log_outages,
        ln(nullif(customer_hours, 0)) as log_hours
    from daily_sums
),

-- The margin keeps rounding from lifting a day that equals the threshold above it.
standing_out as (
    select local_date from logarithms
    qualify
        log_outages > avg(log_outages) over () + 2.5 * stddev_samp(log_outages) over () + 1e-9
        or log_hours > avg(log_hours) over () + 2.5 * stddev_samp(log_hours) over () + 1e-9
),

given as (
    select
        entry.value ->> 'name' as given_name,
        (entry.value ->> 'first_date')::date as first_date,
        (entry.value ->> 'last_date')::date as last_date
    from settings, json_each(settings.major_events) as entry
),

-- A name for a day that does not stand out declares that one day.
declared as (
    select
        given_name,
        first_date,
        unnest(generate_series(first_date, coalesce(last_date, first_date), interval 1 day))::date as local_date
    from given
    where last_date is not null or first_date not in (select standing_out.local_date from standing_out)
),

-- Consecutive days share their date less their rank.
runs as (
    select
        local_date,
        local_date - (row_number() over (order by local_date))::integer as run
    from standing_out
    where local_date not in (select declared.local_date from declared)
),

days as (
    select
        runs.local_date,
        min(runs.local_date) over whole_run as first_date,
        string_agg(given.given_name, ' and ' order by runs.local_date) over whole_run as given_name,
        false as is_declared
    from runs
    left join given on runs.local_date = given.first_date
    window whole_run as (partition by runs.run)
    union all by name
    select
        *,
        true as is_declared
    from declared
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
