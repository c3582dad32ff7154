{% set metrics = [
    'event_size', 'outage_hours', 'event_duration_hours', 'time_to_first_restore_hours', 'restore_duration_hours',
    'restore_rate_per_hour', 'outage_rate_per_hour', 'customers_out', 'customer_hours',
] %}

-- One row for each scenario and event, in the areas where the scenario could be rerun.
select
    reruns.scenario,
    reruns.event_id,
    reruns.area,
    events.started_at,
    events.size_class,
    {%- for metric in metrics %}
        reruns.{{ metric }},
    {%- endfor %}
    events.cost_per_customer * reruns.cost_share as cost_per_customer,
    {%- for metric in metrics %}
        events.{{ metric }} as base_{{ metric }},
    {%- endfor %}
    events.cost_per_customer as base_cost_per_customer,
    events.customer_hours - reruns.customer_hours as customer_hours_avoided,
    {{ fit_range(
        'customer_hours_avoided', 'customer_hours_avoided', 'events.customer_hours - reruns.customer_hours_other'
    ) }},
    case
        when reruns.cost_is_given
            then coalesce(reruns.cost_avoided_by_table, events.total_cost * (1 - reruns.cost_share))
    end as customer_cost_avoided,
    100 * reruns.vanished_share as vanished_percent
from {{ ref('int_gridres__rerun_events') }} as reruns
inner join {{ ref('gridres__events') }} as events on reruns.event_id = events.event_id
