{{ config(materialized='ephemeral') }}

-- One row: the months of the period that have next to no outages, although the other months say that they should.
with period as (
    select
        period.period_start_at as start_at,
        period.period_end_at as end_at,
        settings.local_timezone as zone
    from {{ ref('int_gridres__period') }} as period
    cross join {{ ref('inp_gridres__settings') }} as settings
),

calendar as (
    select
        *,
        unnest(generate_series(
            date_trunc('month', {{ to_local('start_at', 'zone') }}), {{ to_local('end_at', 'zone') }}, interval 1 month
        )) as month
    from period
),

months as (
    select
        month,
        row_number() over (order by month) as position,
        greatest({{ to_utc('month', 'zone') }}, start_at) as from_at,
        least({{ to_utc('month + interval 1 month', 'zone') }}, end_at) as to_at
    from calendar
),

-- Every time zone's midnight falls on a quarter hour, so these few rows can stand for all the outages.
quarter_hours as (
    select
        time_bucket(interval 15 minute, started_at) as quarter_at,
        count(*) as outages
    from {{ ref('int_gridres__outages') }}
    group by quarter_at
),

outages_by_month as (
    select
        date_trunc('month', {{ to_local('quarter_hours.quarter_at', 'period.zone') }}) as month,
        sum(quarter_hours.outages) as outages
    from quarter_hours
    cross join period
    group by month
),

monthly as (
    select
        months.month,
        months.position,
        coalesce(outages_by_month.outages, 0) as outages,
        {{ seconds_between('months.from_at', 'months.to_at') }} / 86400 as days
    from months
    left join outages_by_month on months.month = outages_by_month.month
),

-- The median, so that neither storms nor the gaps themselves move it.
usual as (
    select
        median(outages / days) filter (outages > 0 and days >= 7) as outages_per_day,
        count(*) as months,
        sum(outages) as outages
    from monthly
),

judged as (
    select
        monthly.*,
        usual.outages_per_day * monthly.days as expected,
        usual.outages >= 100 and monthly.outages < 0.05 * expected as is_thin,
        count(*) over same_month as years,
        avg(is_thin::integer) over same_month as thin_share
    from monthly
    cross join usual
    window same_month as (partition by month(monthly.month))
),

-- A month that is quiet year after year is out of season, as for a programme that runs only in fire season.
thin_months as (
    select
        *,
        position - row_number() over (order by month) as gap
    from judged
    where is_thin and not (years > 1 and thin_share = 1)
),

-- A small utility can have an empty month by chance, so a run of such months is judged as a whole.
gaps as (
    select
        min(month) as first_month,
        count(*) as months,
        count(*) filter (where outages > 0) as months_with_outages,
        -- A year of nothing at either end comes from a stray date.
        if(
            count(*) >= 12 and (min(position) = 1 or max(position) = (select usual.months from usual)),
            0, count(*) filter (where thin_share > 0.5)
        ) as months_often_quiet,
        format(
            '{}{} ({}, where about {:,} would be usual)',
            strftime(min(month), '%Y-%m'),
            case when count(*) > 1 then strftime(max(month), ' to %Y-%m') else '' end,
            {{ counted('sum(outages)', 'outage') }},
            sum(expected)::bigint
        ) as description
    from thin_months
    group by gap
    having sum(expected) >= 20
)

select
    'missing_months' as check_name,
    coalesce(sum(months), 0) as rows_affected,
    (select usual.months from usual) as rows_checked,
    'No month is missing from the extract.' as all_clear,
    format(
        '{} missing from the extract: {}. Rates and yearly figures count that time as free of outages.',
        {{ counted('sum(months)', 'month') }}, {{ examples('description', 'first_month') }}
    ) as problem,
    'Add the missing records, or set period_start and period_end to a span that is complete. '
    || 'For a programme with seasons, quiet months are no fault.' as remedy,
    -- A lost export leaves months empty that are busy in other years. A season leaves a trickle, or comes again.
    (select usual.outages < 1000 from usual)
    or 2 * sum(months_with_outages) >= sum(months)
    or ((select usual.months > 12 from usual) and 2 * sum(months_often_quiet) > sum(months)) as only_warns
from gaps
