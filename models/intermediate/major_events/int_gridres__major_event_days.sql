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
    select
        local_date,
        customer_hours,
        log_hours > avg(log_hours) over () + 2.5 * stddev_samp(log_hours) over () + 1e-9 as hours_stand_out
    from logarithms
    qualify hours_stand_out or log_outages > avg(log_outages) over () + 2.5 * stddev_samp(log_outages) over () + 1e-9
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
        *,
        local_date - (row_number() over (order by local_date))::integer as run
    from standing_out
    where local_date not in (select declared.local_date from declared)
),

-- Repairs can keep days standing out until the next storm, which shows as a tenfold rise after a tenfold fall.
rises as (
    select
        local_date,
        run,
        lag(customer_hours) over so_far as hours_before,
        max(customer_hours) over (so_far rows between unbounded preceding and 1 preceding) as worst_before,
        row_number() over so_far = 1
        or (hours_stand_out and customer_hours > 10 * hours_before and 10 * hours_before < worst_before) is true
            as is_rise
    from runs
    window so_far as (partition by run order by local_date)
),

-- A storm that builds over two days begins once.
beginnings as (
    select
        local_date,
        is_rise and not lag(is_rise, 1, false) over (partition by run order by local_date) as is_first
    from rises
),

storms as (
    select
        local_date,
        max(local_date) filter (where is_first) over (order by local_date) as first_date
    from beginnings
),

days as (
    select
        storms.local_date,
        storms.first_date,
        string_agg(given.given_name, ' and ' order by storms.local_date) over whole_storm as given_name,
        false as is_declared
    from storms
    left join given on storms.local_date = given.first_date
    window whole_storm as (partition by storms.first_date)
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
