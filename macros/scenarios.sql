{# The columns `name`_fit_low and `name`_fit_high: a result by the two fits. NULL unless both give one. #}
{% macro fit_range(name, by_chosen_fit, by_other_fit) -%}
    {%- for end, extreme in [('low', 'least'), ('high', 'greatest')] %}
        case
            when ({{ by_chosen_fit }}) + ({{ by_other_fit }}) is not null
                then {{ extreme }}({{ by_chosen_fit }}, {{ by_other_fit }})
        end as {{ name }}_fit_{{ end }}{{ '' if loop.last else ',' }}
    {%- endfor -%}
{%- endmacro %}

{# Each index of `risk`, a table like the mart of that name, before and after each scenario. #}
{% macro scenario_risk(risk, summaries, metrics, period) -%}
    with summaries as (
        select * from {{ summaries }}
    ),

    changes as (
        select * from {{ metrics }}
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
        from {{ risk }}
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
                when changes.storm_multiplier is not null then changes.storm_multiplier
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
                when not changes.is_rerun then changes.note
                when base.base_value is null then base.note
                when changes.change is null then 'No event is left above c_large.'
                when has_no_scale then 'ALEC is not above 0, so a change in percent would mislead. Use saledi.'
                when base.base_value = 0 then 'The index was 0, so it has no change in percent.'
                when changes.metric in ('p_large', 'alpha', 'alec', 'large_cost_events') then changes.note
                else nullif(concat_ws(' ', changes.note, span.period_note), '')
            end as note
        from changes
        inner join summaries on changes.scenario = summaries.scenario and changes.area = summaries.area
        inner join base on changes.area = base.area and changes.metric = base.metric
        inner join indices on changes.area = indices.area
        cross join {{ period }} as span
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
{%- endmacro %}
