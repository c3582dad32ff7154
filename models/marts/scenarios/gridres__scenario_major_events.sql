-- One row for each scenario and major event. The reruns give each change as an expectation, over all areas.
with summaries as (
    select * from {{ ref('int_gridres__rerun_areas') }}
    where area = 'all'
),

changes as (
    select
        scenario,
        unnest(of_major_event)  -- noqa: AL03
    from {{ ref('int_gridres__reruns') }}
    where of_major_event is not null
),

compared as (
    select
        summaries.scenario,
        summaries.scenario_number,
        events.major_event_id,
        events.name,
        events.first_date,
        events.worst_rank,
        events.outages as base_outages,
        changes.base_customers_out::bigint as base_customers_interrupted,
        events.customer_hours as base_customer_hours,
        events.customer_cost as base_customer_cost,
        changes.base_peak::bigint as base_peak_customers_out,
        case when summaries.is_rerun then 1 end as if_rerun,
        if_rerun * changes.outages as outages_change,
        if_rerun * changes.customers_out as customers_change,
        if_rerun * changes.peak_customers_out as peak_customers_out,
        if_rerun * case
            when not settings.has_snapshots then changes.customer_hours
            when summaries.where_filter is null
                then -events.customer_hours * coalesce(summaries.shorter_percent, 0) / 100
        end as hours_change,
        case
            when settings.has_snapshots
                then hours_change * {{ divide('events.customer_cost', 'events.customer_hours') }}
            when events.customer_cost is not null then if_rerun * changes.customer_cost
        end as cost_change,
        nullif(concat_ws(
            ' ',
            summaries.note,
            case
                when summaries.is_rerun and settings.has_snapshots
                    then 'From counts of customers out there are only the hours, and only of a scenario with no filter.'
                when summaries.wind_only and outages_change = 0
                    then 'None of its outages is removed: they lack a wind speed or a fit, or rounding keeps them.'
            end,
            case when events.rests_on_few_records then 'It rests on a few long records.' end
        ), '') as note
    from summaries
    cross join {{ ref('gridres__major_events') }} as events
    cross join {{ ref('inp_gridres__settings') }} as settings
    left join changes on summaries.scenario = changes.scenario and events.major_event_id = changes.major_event_id
)

-- abs() keeps rounding from leaving less than nothing.
select
    scenario,
    major_event_id,
    name,
    first_date,
    worst_rank,
    base_outages,
    abs(base_outages + outages_change) as outages,
    base_customers_interrupted,
    abs(base_customers_interrupted + customers_change) as customers_interrupted,
    base_customer_hours,
    abs(base_customer_hours + hours_change) as customer_hours,
    0 - hours_change as customer_hours_avoided,
    100 * {{ divide('customer_hours_avoided', 'base_customer_hours') }} as customer_hours_avoided_percent,
    base_peak_customers_out,
    peak_customers_out,
    base_customer_cost,
    abs(base_customer_cost + cost_change) as customer_cost,
    0 - cost_change as customer_cost_avoided,
    note
from compared
order by scenario_number, first_date
