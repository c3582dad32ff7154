{{ config(materialized='ephemeral') }}

-- One row for each filing, step and figure. Step 0 is the filing, and each next one takes one more thing from today:
-- 1 the records, 2 the major event days, 3 the customers served, and 4 the settings.
with filings as (
    select * from {{ ref('inp_gridres__filings') }}
    where problem is null
),

filed_days as (
    select
        filing,
        unnest(days, recursive := true) -- noqa: AL03
    from filings
),

filed_customers as (
    select
        filing,
        unnest(customers, recursive := true) -- noqa: AL03
    from filings
),

versions as (
    select
        filings.filing,
        steps.step,
        steps.step || filings.filing as version,  -- noqa: RF04
        if(steps.step = 4, settings.count_planned, filings.count_planned) as count_planned,
        if(steps.step = 4, settings.t_med_minutes, filings.t_med_minutes) as t_med_minutes,
        if(steps.step = 4, settings.major_events, filings.major_events) as major_events
    from filings
    cross join range(5) as steps (step)
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- A change takes the filed record away, and adds today's.
entries as (
    select
        *,
        0 as first_step,
        1 as sign
    from {{ ref('int_gridres__compared_records') }}
    where filing is not null and set_aside_as is null
    union all by name
    select
        *,
        if(reason = 'records', 1, 4) as first_step,
        if(is_today, 1, -1) as sign
    from {{ ref('int_gridres__record_changes') }}
),

sums as (
    select
        versions.version,
        entries.area,
        entries.local_date,
        {{ is_of_counted_kind('entries', 'versions') }}::integer as weight,
        sum(entries.sign * weight * entries.sustained_interruptions) as interruptions,
        sum(entries.sign * weight * entries.sustained_customers) as customers,
        sum(entries.sign * weight * entries.sustained_seconds) as customer_seconds,
        sum(entries.sign) filter (where not entries.is_planned and entries.started_at is not null) as storm_outages,
        sum(entries.sign * entries.customers) filter (where entries.is_in_events) as storm_customers,
        sum(entries.sign * entries.customer_seconds) filter (where not entries.is_planned) as storm_seconds
    from entries
    inner join versions on entries.filing = versions.filing and entries.first_step <= versions.step
    group by versions.version, entries.area, entries.local_date, weight
),

whole_sums as (
    select
        version,
        local_date,
        sum(columns(* exclude (version, area, local_date, weight)))  -- noqa: AL03
    from sums
    group by version, local_date
),

served as (
    select
        versions.version,
        filed.area,
        filed.year,
        versions.step >= 3 and today.area is not null as is_todays,
        if(is_todays, today.is_utility_wide, filed.is_utility_wide) as is_utility_wide,
        if(is_todays, today.customers_served, filed.customers_served) as customers_served,
        filed.listed_customers as filed_listed,
        today.listed_customers as todays_listed
    from filed_customers as filed
    inner join versions on filed.filing = versions.filing
    left join {{ ref('int_gridres__customers_served') }} as today on filed.area = today.area and filed.year = today.year
),

-- An area that today's record lacks on a day leaves the divisor with the records, at its share of the customers.
days as (
    select
        versions.version,
        versions.filing,
        versions.step,
        filed.local_date,
        served.year,
        if(versions.step = 0, filed.is_covered, today.is_covered is true) as is_covered,
        case
            when versions.step = 0 then filed.customers_served
            when served.is_todays then coalesce(today.customers_served, served.todays_listed)
            else coalesce(today.customers_served * served.filed_listed / served.todays_listed, filed.customers_served)
        end as customers_served,
        case
            when versions.step = 0 or today.is_gap is not true then coalesce(whole_sums.customer_seconds, 0) / 60
        end as customer_minutes,
        nullif(whole_sums.storm_outages, 0) as outages,
        whole_sums.storm_customers,
        whole_sums.storm_seconds / 3600 as customer_hours,
        filed.t_med_minutes as filed_t_med_minutes,
        filed.is_major_event_day as was_major_event_day,
        filed.major_event_first_date as filed_first_date
    from filed_days as filed
    inner join versions on filed.filing = versions.filing
    inner join served
        on versions.version = served.version and served.area = 'all' and year(filed.local_date) = served.year
    left join {{ ref('int_gridres__calendar') }} as today on filed.local_date = today.local_date
    left join whole_sums on versions.version = whole_sums.version and filed.local_date = whole_sums.local_date
),

classed as (
    {{ classed_days('days', 'versions') }}
),

-- Each day stands twice: in its year, which has no month, and in its month.
calendar as (
    select
        days.version,
        days.local_date,
        days.year,
        days.is_covered,
        days.customers_served,
        if(days.step < 2, days.was_major_event_day, classed.is_major_event_day) as is_major_event_day,
        if(days.step < 2, days.filed_t_med_minutes, classed.t_med_minutes) as t_med_minutes,
        unnest([null, date_trunc('month', days.local_date)::date]) as month
    from days
    inner join classed on days.version = classed.version and days.local_date = classed.local_date
),

spans as (
    select
        version,
        year,
        month,
        bool_or(is_covered) as is_covered,
        max(t_med_minutes) as t_med_minutes,
        sum(is_major_event_day::integer)::double as major_event_days
    from calendar
    group by version, year, month
),

kinds as (
    select unnest([true, false]) as includes_major_event_days
),

area_sums as (
    select * from sums
    where area != 'all'
    union all by name
    select
        *,
        'all' as area
    from whole_sums
),

totals as (
    select
        calendar.version,
        served.area,
        calendar.year,
        calendar.month,
        kinds.includes_major_event_days,
        {%- set divisor = 'if(served.is_utility_wide, calendar.customers_served, served.customers_served)' %}
        fsum(area_sums.customer_seconds / 60 / {{ divisor }}) as saidi_minutes,
        fsum(area_sums.customers / {{ divisor }}) as saifi,
        sum(area_sums.interruptions) as interruptions,
        sum(area_sums.customers) as customers_interrupted,
        sum(area_sums.customer_seconds) / 60 as customer_minutes
    from area_sums
    inner join calendar on area_sums.version = calendar.version and area_sums.local_date = calendar.local_date
    inner join served
        on area_sums.version = served.version and area_sums.area = served.area and calendar.year = served.year
    inner join kinds on kinds.includes_major_event_days or calendar.is_major_event_day is not true
    group by all
),

indices as (
    select
        spans.version,
        served.area,
        spans.year,
        spans.month,
        kinds.includes_major_event_days,
        ['saidi_minutes', 'saifi', 'interruptions', 'customers_interrupted', 'customer_minutes', 'caidi_minutes']
            as figure_names,
        case
            when spans.is_covered and (kinds.includes_major_event_days or spans.major_event_days is not null)
                then [
                    coalesce(totals.saidi_minutes, 0), coalesce(totals.saifi, 0), coalesce(totals.interruptions, 0),
                    coalesce(totals.customers_interrupted, 0), coalesce(totals.customer_minutes, 0),
                    {{ divide('totals.customer_minutes', 'totals.customers_interrupted') }}
                ]
        end as figures
    from spans
    inner join served on spans.version = served.version and spans.year = served.year
    cross join kinds
    left join totals
        on
            spans.version = totals.version and served.area = totals.area and spans.year = totals.year
            and spans.month is not distinct from totals.month
            and kinds.includes_major_event_days = totals.includes_major_event_days
),

-- A day stands out by the filing's own thresholds, which new time would move.
limits as (
    select distinct
        filing,
        {{ standing_out_above('outages', '(partition by filing)') }} as most_log_outages,
        {{ standing_out_above('customer_hours', '(partition by filing)') }} as most_log_hours
    from days
    where step = 0 and not (select settings.has_snapshots from {{ ref('inp_gridres__settings') }} as settings)
),

judged as (
    select
        days.*,
        limits.* exclude (filing)
    from days
    inner join limits on days.filing = limits.filing
),

storms as (
    {{ storm_days('judged', 'versions') }}
),

events as (
    select
        judged.version,
        if(judged.step < 2, judged.filed_first_date, storms.first_date) as major_event_first_date,
        count(*) as days,
        sum(judged.outages) as outages,
        sum(judged.storm_customers) as customers_interrupted,
        fsum(judged.customer_hours) as customer_hours
    from judged
    left join storms on judged.version = storms.version and judged.local_date = storms.local_date
    where major_event_first_date is not null
    group by all
),

mapped as (
    select * from indices
    union all by name
    select
        version,
        'all' as area,
        year,
        month,
        ['t_med_minutes', 'major_event_days'] as figure_names,
        [if(month is null, t_med_minutes, null), major_event_days] as figures
    from spans
    where is_covered
    union all by name
    select
        events.version,
        'all' as area,
        year(events.major_event_first_date) as year,
        events.major_event_first_date,
        ['days', 'outages', 'customers_interrupted', 'customer_hours', 'saidi_minutes'] as figure_names,
        [
            events.days, events.outages, events.customers_interrupted, events.customer_hours,
            60 * events.customer_hours / served.customers_served
        ] as figures
    from events
    left join served
        on events.version = served.version and served.area = 'all' and year(events.major_event_first_date) = served.year
)

select
    versions.filing,
    versions.step,
    mapped.* exclude (version, figure_names, figures),
    unnest(mapped.figure_names) as figure,
    unnest(mapped.figures) as value  -- noqa: RF04
from mapped
inner join versions on mapped.version = versions.version
