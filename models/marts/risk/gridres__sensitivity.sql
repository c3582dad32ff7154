-- One row for each headline figure and variation.
{% set variations = ['tighter_links', 'looser_links', 'without_long_records', 'without_worst_major_event'] %}
{% set benefits = ['customer_hours', 'saidi_minutes', 'customer_cost'] %}

with risk as (
    select * from {{ ref('gridres__risk') }}
    where area != 'all'
    union all
    select * from {{ ref('gridres__utility_risk') }}
),

reruns as (
    select * from {{ ref('int_gridres__rerun_areas') }}
),

-- Counts of customers out have no records to link or leave out, and so no variations.
variations as (
    select distinct
        variation,
        description
    from {{ ref('int_gridres__variations') }}
    union all
    select
        'other_wind_fit' as variation,
        'The other method of fitting the outage rate to the wind' as description
    where exists (select 1 from {{ ref('int_gridres__variations') }})
),

figures as (
    select
        area,
        year,
        if(includes_major_event_days, 'saidi_minutes', 'saidi_minutes_without_major_event_days') as figure,
        saidi_minutes as base_value
    from {{ ref('gridres__reliability') }}
    {% for index in ['f_large', 'saledi', 'lenori', 'alpha', 'alec', 'alcri'] %}
        {% set interval = index ~ '_resampled' if index in ['alpha', 'alec'] else index %}
        union all by name
        select
            area,
            '{{ index }}' as figure,
            {{ index }} as base_value,
            {{ interval }}_low as base_low,
            {{ interval }}_high as base_high
        from risk
    {% endfor %}
    {% for benefit in benefits %}
        union all by name
        select
            scenario,
            area,
            '{{ benefit }}_avoided_per_year' as figure,
            {{ benefit }} as base_value,
            {{ benefit }}_low as base_low,
            {{ benefit }}_high as base_high,
            rests_on_open_records
        from reruns
    {% endfor %}
),

-- A figure has no row here for a variation that cannot move it.
moved as (
    select * exclude (description) from {{ ref('int_gridres__variations') }}
    union all by name
    select
        area,
        year,
        variation,
        if(includes_major_event_days, 'saidi_minutes', 'saidi_minutes_without_major_event_days') as figure,
        saidi_minutes as value  -- noqa: RF04
    from {{ ref('int_gridres__varied_saidi') }}
    {% for benefit in benefits %}
        union all by name
        select
            scenario,
            area,
            '{{ benefit }}_avoided_per_year' as figure,
            unnest({{ variations + ['other_wind_fit'] }}) as variation,
            unnest([
                {% for variation in variations %}
                    {{ benefit }}_{{ variation }},
                {% endfor %}
                if(uses_wind_fit, {{ benefit }}_other, {{ benefit }})
            ]) as value  -- noqa: RF04
        from reruns
    {% endfor %}
),

varied as (
    select
        figures.*,
        variations.*,
        if(moved.variation is null, figures.base_value, moved.value) as varied_value
    from figures
    cross join variations
    left join moved
        on
            figures.figure = moved.figure
            and figures.area = moved.area
            and figures.scenario is not distinct from moved.scenario
            and figures.year is not distinct from moved.year
            and variations.variation = moved.variation
    where figures.base_value is not null
)

select
    figure,
    scenario,
    area,
    year,
    variation,
    description,
    base_value,
    varied_value as value,  -- noqa: RF04
    100 * {{ divide('varied_value - base_value', 'abs(base_value)') }} as change_percent,
    base_low,
    base_high,
    least(base_value, min(varied_value) over of_figure) as lowest_value,
    greatest(base_value, max(varied_value) over of_figure) as highest_value,
    case
        when rests_on_open_records then true
        when year is null then highest_value - lowest_value > base_high - base_low
        else {{ moves_saidi('lowest_value', 'base_value') }} or {{ moves_saidi('highest_value', 'base_value') }}
    end as is_sensitive,
    case
        when varied_value is not null then null
        when variation = 'other_wind_fit' then 'The other method gives no fit that this scenario can use.'
        else 'Under this variation events are chained, or too few are left for this figure.'
    end as note
from varied
window of_figure as (partition by figure, scenario, area, year)
order by area, scenario nulls first, figure, year, variation
