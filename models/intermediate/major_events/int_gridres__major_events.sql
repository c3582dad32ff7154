-- One row for each major event, with its totals and how far they rest on its three largest records.
with days as (
    select * from {{ ref('int_gridres__major_event_days') }}
),

members as (
    select
        days.major_event_id,
        outages.*
    from {{ ref('inp_gridres__outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
    inner join days on {{ to_local('outages.started_at', 'settings.local_timezone') }}::date = days.local_date
    where not outages.is_planned
),

largest as (
    select * from members
    qualify row_number() over (partition by major_event_id order by customer_seconds desc, outage_id asc) <= 3
),

top_three as (
    select
        major_event_id,
        sum(customer_seconds) as customer_seconds,
        bool_or({{ lasts_over_a_week('largest') }}) as has_long_record,
        list({{ long_record() }} order by customer_seconds desc, outage_id asc)
        filter (where {{ lasts_over_a_week('largest') }}) as records
    from largest
    group by major_event_id
),

stepped as (
    select distinct major_event_id from members
    where {{ came_back_in_steps() }}
),

counts as (
    select
        major_event_id,
        sum(customers_out * {{ seconds_between('from_at', 'to_at') }}) as customer_seconds
    from {{ ref('int_gridres__major_event_counts') }}
    group by major_event_id
),

-- Hours go back to whole seconds, whose sum does not depend on the order of the rows.
totals as (
    select
        major_event_id,
        name,
        first_date,
        last_date,
        is_declared,
        sum(outages)::bigint as outages,
        sum((customer_hours * 3600)::bigint) as customer_seconds
    from days
    group by all
),

judged as (
    select
        totals.* exclude (customer_seconds),
        coalesce(counts.customer_seconds, totals.customer_seconds) / 3600 as customer_hours,
        100 * {{ divide('top_three.customer_seconds', 'totals.customer_seconds') }} as top_3_records_share_percent,
        case
            when top_three.customer_seconds is not null
                then 2 * top_three.customer_seconds > totals.customer_seconds and top_three.has_long_record
        end as rests_on_few_records,
        top_three.records as long_records,
        totals.major_event_id in (select stepped.major_event_id from stepped) as is_curve_estimated
    from totals
    left join counts on totals.major_event_id = counts.major_event_id
    left join top_three on totals.major_event_id = top_three.major_event_id
)

select
    *,
    case
        when rests_on_few_records is not true and coalesce(customer_hours, outages) is not null
            then row_number() over (
                partition by rests_on_few_records is true order by customer_hours desc, outages desc, first_date asc
            )
    end as worst_rank
from judged
