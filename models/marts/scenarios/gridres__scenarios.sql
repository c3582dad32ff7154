-- One row for each scenario and area.
select
    scenario,
    area,
    scenario_number,
    description,
    sweep,
    sweep_setting,
    sweep_value,
    where_filter,
    wind_only,
    harden_percent,
    {{ fit_range('harden_percent', 'harden_percent', 'harden_percent_other') }},
    harden_mph,
    {{ fit_range('harden_mph', 'harden_mph', 'harden_mph_other') }},
    wind_increase_mph,
    outage_multiplier,
    {{ fit_range('outage_multiplier', 'outage_multiplier', 'outage_multiplier_other') }},
    storm_frequency_factor,
    outages_in_scope,
    achieved_percent,
    earlier_hours,
    faster_factor,
    reachable_percent,
    large_cost_events_cut_percent,
    rounding,
    repeats,
    is_rerun,
    note,
    fewer_customers_percent,
    shorter_percent
from {{ ref('int_gridres__rerun_areas') }}
where not is_total
order by scenario_number, area
