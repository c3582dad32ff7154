{{ config(materialized='ephemeral') }}

-- One row: the years' SAIDI, major event days and major events that rest on a few records over a week long.
with long_records as (
    select
        {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date,
        outages.outage_id,
        outages.customer_seconds,
        {{ long_record() }} as description
    from {{ ref('inp_gridres__outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
    where not outages.is_planned and outages.customer_seconds > 0 and {{ lasts_over_a_week('outages') }}
),

days as (
    select
        interruptions.local_date,
        served.year,
        served.customers_served,
        sum(interruptions.customer_seconds) / 60 as customer_minutes
    from {{ ref('int_gridres__interruptions') }} as interruptions
    inner join {{ ref('int_gridres__customers_served') }} as served
        on served.area = 'all' and served.year = year(interruptions.local_date)
    where not interruptions.is_planned
    group by all
),

classed as (
    {{ classed_days('days') }}
),

years as (
    select
        year,
        sum(customer_minutes) as customer_minutes
    from days
    group by year
),

-- Long records give over a tenth of the year's SAIDI.
few_in_years as (
    select
        years.year,
        sum(long_records.customer_seconds) / 60 / years.customer_minutes as share,
        format(
            '{:.0f}% of the SAIDI of {} is from {}, most from {}', 100 * share, years.year,
            {{ counted('count(*)', 'record') }}, first(description order by customer_seconds desc, outage_id asc)
        ) as finding
    from years
    inner join long_records on years.year = year(long_records.local_date)
    group by years.year, years.customer_minutes
    having share > 0.1
),

largest_of_days as (
    select * from long_records
    qualify row_number() over (partition by local_date order by customer_seconds desc, outage_id asc) <= 3
),

-- Without its three largest long records it would be an ordinary day. Those under a hundredth of it are not to blame.
few_in_days as (
    select
        days.local_date,
        string_agg(largest.description, ' and ' order by largest.customer_seconds desc, largest.outage_id asc)
            as records,
        sum(largest.customer_seconds) as customer_seconds
    from days
    inner join classed on days.local_date = classed.local_date and classed.is_major_event_day
    inner join largest_of_days as largest
        on days.local_date = largest.local_date and largest.customer_seconds / 60 > days.customer_minutes / 100
    group by days.local_date, days.customer_minutes, classed.t_med_customer_minutes
    having days.customer_minutes - sum(largest.customer_seconds) / 60 <= classed.t_med_customer_minutes
),

major_events as (
    select
        events.*,
        exists(
            select 1 from few_in_days
            where few_in_days.local_date between events.first_date and events.last_date
        ) as is_named_by_a_day
    from {{ ref('int_gridres__major_events') }} as events
),

findings as (
    select
        1 as kind,
        count(*) as figures,
        'the SAIDI of ' || {{ counted('count(*)', 'year') }} as subject,
        {{ examples('finding', '-share, year') }} as details
    from few_in_years
    union all
    select
        2 as kind,
        count(*) as figures,
        {{ counted('count(*)', 'major event day') }} as subject,
        {{ examples(
            "format('the day {} rests on {}', local_date, records)", '-customer_seconds, local_date'
        ) }} as details
    from few_in_days
    union all
    select
        3 as kind,
        count(*) as figures,
        {{ counted('count(*)', 'major event') }} as subject,
        (
            select {{ examples(
                "format('the major event of {} rests most on {}', first_date, top_3_records[1])",
                '-customer_hours, first_date'
            ) }}
            from major_events as unnamed
            where unnamed.rests_on_few_records and not unnamed.is_named_by_a_day
        ) as details
    from major_events
    where rests_on_few_records
)

select
    'few_records' as check_name,
    coalesce(sum(figures), 0) as rows_affected,
    (select count(*) from years) + (select count(*) from major_events)
    + (select count(*) filter (where classed.is_major_event_day) from classed) as rows_checked,
    'No year''s SAIDI, major event day or major event rests on a few records over a week long.' as all_clear,
    format(
        'A few records over a week long weigh on {}: {}.',
        regexp_replace(string_agg(subject, ', ' order by kind), ', ([^,]*)$', ' and \1'),
        string_agg(nullif(details, ''), '; ' order by kind)
    ) as problem,
    'They count in every result. Confirm their restores, and correct any that are false or lower max_outage_days.'
        as remedy
from findings
where figures > 0
