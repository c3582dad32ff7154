-- One row for each scenario, area and index of risk. c_large keeps the value that history gave it.
with summaries as (
    select * from {{ ref('int_gridres__rerun_areas') }}
),

changes as (
    select * from {{ ref('int_gridres__rerun_metrics') }}
    where size_class is null
),

indices as (
    select
        area,
        note,
        events_per_year,
        large_cost_events::double as large_cost_events,
        p_large,
        f_large,
        alpha,
        alec,
        alcri,
        saledi
    from {{ ref('gridres__risk') }}
),

base as (
    select * from indices
    unpivot include nulls (
        base_value for metric in (events_per_year, large_cost_events, p_large, f_large, alpha, alec, alcri, saledi)
    )
),

compared as (
    select
        changes.scenario,
        changes.area,
        changes.metric,
        summaries.scenario_number,
        base.base_value,
        case
            when changes.metric in ('p_large', 'alpha', 'alec') then 1
            else coalesce(summaries.storm_frequency_factor, 1)
        end as frequency,
        frequency * (base.base_value + changes.change) as scenario_value,
        frequency * (base.base_value + changes.change_other) as other_value,
        frequency * changes.margin as margin,
        -- ALEC is a logarithm, whose zero depends on the currency and the customers served.
        changes.metric in ('alec', 'alcri') and indices.alec <= 0 as has_no_scale,
        case when not coalesce(has_no_scale, false) then {{ divide('100', 'base.base_value') }} end as to_percent,
        case
            when not summaries.is_rerun then summaries.note
            when base.base_value is null then base.note
            when changes.change is null then 'No event is left above c_large.'
            when has_no_scale then 'ALEC is not above 0, so a change in percent would mislead. Use saledi.'
            when base.base_value = 0 then 'The index was 0, so it has no change in percent.'
            else summaries.note
        end as note
    from changes
    inner join summaries on changes.scenario = summaries.scenario and changes.area = summaries.area
    inner join base on changes.area = base.area and changes.metric = base.metric
    inner join indices on changes.area = indices.area
)

select
    scenario,
    area,
    metric,
    base_value,
    scenario_value,
    to_percent * (scenario_value - base_value) as change_percent,
    to_percent * margin as margin_percent,
    {{ fit_range('change_percent', 'change_percent', 'to_percent * (other_value - base_value)') }},
    note
from compared
order by scenario_number, area, metric
