{{ config(materialized='gridres_view') }}

{% set metrics = [
    'event_size', 'outage_hours', 'event_duration_hours', 'time_to_first_restore_hours', 'restore_duration_hours',
    'restore_rate_per_hour', 'outage_rate_per_hour', 'customers_out', 'customer_hours',
] %}

-- A view is bound by its reader's DuckDB, and 1.4 cannot find if() in one.
-- One row for each scenario and event, in the areas where the scenario could be rerun. Only changed events are stored.
with changed as (
    select
        scenario,
        unnest(of_event)  -- noqa: AL03
    from {{ without_database(ref('int_gridres__reruns')) }}
    where of_event is not null
)

select
    summaries.scenario,
    events.event_id,
    events.area,
    events.started_at,
    events.size_class,
    {%- for metric in metrics %}
        case when changed.event_id is null then events.{{ metric }} else changed.{{ metric }} end as {{ metric }},
    {%- endfor %}
    events.cost_per_customer * coalesce(changed.cost_share, 1) as cost_per_customer,
    {%- for metric in metrics %}
        events.{{ metric }} as base_{{ metric }},
    {%- endfor %}
    events.cost_per_customer as base_cost_per_customer,
    events.customer_hours - coalesce(changed.customer_hours, events.customer_hours) as customer_hours_avoided,
    {{ fit_range(
        'customer_hours_avoided',
        'customer_hours_avoided',
        'events.customer_hours
            - coalesce(changed.customer_hours_other, case when summaries.has_other_fit then events.customer_hours end)'
    ) }},
    case
        when coalesce(changed.cost_is_given, summaries.has_prices)
            then coalesce(changed.cost_avoided_by_table, events.total_cost * (1 - coalesce(changed.cost_share, 1)))
    end as customer_cost_avoided,
    100 * coalesce(changed.vanished_share, 0) as vanished_percent
from {{ without_database(ref('int_gridres__rerun_areas')) }} as summaries
inner join {{ without_database(ref('gridres__events')) }} as events on summaries.area = events.area
left join changed on summaries.scenario = changed.scenario and events.event_id = changed.event_id
where summaries.is_rerun and not summaries.is_total
