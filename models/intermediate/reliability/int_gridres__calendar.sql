-- One row for each local day of the period, and for any other day of its years with planned work.
with sums as (
    select
        local_date,
        sum(customer_seconds) filter (where is_counted) as counted_seconds,
        sum(customer_seconds) as all_seconds,
        bool_or(is_sustained) as has_interruption
    from {{ ref('int_gridres__interruptions') }}
    group by local_date
),

-- What a sum of no outages is: 0, but unknown when the extract has no customer counts.
nobody as (
    select
        case when count(all_seconds) > 0 or exists (select 1 from {{ ref('int_gridres__places') }}) then 0 end
            as seconds
    from sums
),

days as (
    select
        covered.*,
        case when not covered.is_gap then coalesce(sums.counted_seconds, nobody.seconds) / 60 end as customer_minutes,
        case when not covered.is_gap then coalesce(sums.all_seconds, nobody.seconds) / 60 end as minutes_with_planned
    from {{ ref('int_gridres__covered_days') }} as covered
    cross join nobody
    left join sums on covered.local_date = sums.local_date
    where covered.is_covered or covered.is_gap or sums.has_interruption
),

days_with_planned as (
    select * replace (minutes_with_planned as customer_minutes) from days
),

classed as (
    {{ classed_days('days') }}
),

with_planned as (
    {{ classed_days('days_with_planned') }}
)

select
    days.* exclude (minutes_with_planned),
    classed.is_major_event_day,
    classed.t_med_minutes,
    classed.t_med_source,
    classed.t_med_days,
    with_planned.is_major_event_day as is_major_event_day_with_planned
from days
inner join classed on days.local_date = classed.local_date
inner join with_planned on days.local_date = with_planned.local_date
order by days.local_date
