{{ config(materialized='ephemeral') }}

-- One row: the years' SAIDI, major event days and major events that rest on at most three records over a week long.
with long_records as (
    select
        outages.*,
        {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date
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

-- Each figure, with the customer minutes that its largest long records must exceed for it to rest on them.
figures as (
    select
        'year' as kind,
        make_date(year, 1, 1) as first_date,
        make_date(year, 12, 31) as last_date,
        sum(customer_minutes) as customer_minutes,
        sum(customer_minutes) / 10 as decisive_minutes
    from days
    group by year
    union all
    select
        'day' as kind,
        days.local_date as first_date,
        days.local_date as last_date,
        days.customer_minutes,
        days.customer_minutes - classed.t_med_customer_minutes as decisive_minutes
    from days
    inner join classed on days.local_date = classed.local_date and classed.is_major_event_day
    union all
    select
        'event' as kind,
        first_date,
        last_date,
        60 * customer_hours as customer_minutes,
        if(rests_on_few_records, 0, null) as decisive_minutes
    from {{ ref('int_gridres__major_events') }}
),

-- Records under a hundredth of a figure are not to blame for it.
largest as (
    select
        figures.kind,
        figures.first_date,
        figures.decisive_minutes,
        long_records.*
    from figures
    inner join long_records
        on
            long_records.local_date between figures.first_date and figures.last_date
            and long_records.customer_seconds / 60 > figures.customer_minutes / 100
    qualify row_number() over (
        partition by figures.kind, figures.first_date
        order by long_records.customer_seconds desc, long_records.outage_id asc
    ) <= 3
),

decisive as (
    select * from largest
    qualify sum(customer_seconds) over (partition by kind, first_date) / 60 > decisive_minutes
),

resting as (
    select
        count(distinct kind || first_date) as figures,
        list_sort(list(distinct year(first_date)) filter (where kind = 'year')) as years,
        nullif(count(distinct first_date) filter (where kind = 'day'), 0) as major_days,
        nullif(count(distinct first_date) filter (where kind = 'event'), 0) as major_events
    from decisive
),

culprits as (
    select * from long_records
    where outage_id in (select decisive.outage_id from decisive)
),

named as (
    select
        {{ counted('count(*)', 'record') }} as how_many,
        {{ largest_records() }} as records
    from culprits
),

named_culprits as (
    select * from culprits
    order by customer_seconds desc, outage_id asc
    limit 3
),

advice as (
    select {{ exclude_line() }} as line_of_settings from named_culprits
)

select
    'few_records' as check_name,
    resting.figures as rows_affected,
    (select count(*) from figures) as rows_checked,
    'No year''s SAIDI, major event day or storm rests on a few records over a week long.' as all_clear,
    format(
        'Much of {} is from {} open over a week: {}.',
        regexp_replace(concat_ws(
            ' and of ',
            'the SAIDI of ' || array_to_string(resting.years, ', '),
            {{ counted('resting.major_days', 'major event day') }},
            {{ counted('resting.major_events', 'storm') }}
        ), ' and (of .* and of )', ', \1'),
        named.how_many, named.records
    ) as problem,
    'They count in every result. If those named are false, correct them or set ' || advice.line_of_settings as remedy
from resting
cross join named
cross join advice
