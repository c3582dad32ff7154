-- One row for each filing and each figure in it that has changed.
{% set key = 'filing, figure, area, year, month, major_event_first_date, includes_major_event_days' %}
{% set indices = [
    'saidi_minutes', 'saifi', 'caidi_minutes', 'interruptions', 'customers_interrupted', 'customer_minutes',
] %}

with filed as (
    select
        filing,
        unnest(figures, recursive := true) -- noqa: AL03
    from {{ ref('inp_gridres__filings') }}
),

-- A major event can be new. Any other figure is compared only if it was filed.
stepped as (
    select
        {{ key }},
        {%- for step in range(5) %}
            max(value) filter (where step = {{ step }}) as step_{{ step }},
        {%- endfor %}
        max(value) filter (where step is null) as filed_value
    from (
        select * from filed
        union all by name
        select * from {{ ref('int_gridres__restatement_steps') }}
    )
    group by all
    having bool_or(step is null) or major_event_first_date is not null
),

-- What today's record cannot support has no value. A step that has none leaves the figure as it was.
compared as (
    select
        stepped.*,
        case
            when stepped.includes_major_event_days is null then stepped.step_4
            {%- for name in indices %}
                when stepped.figure = '{{ name }}' and today.{{ name }} is not null then stepped.step_4
            {%- endfor %}
        end as value,  -- noqa: RF04
        coalesce(stepped.step_0, stepped.filed_value) as at_first,
        coalesce(stepped.step_1, at_first) as after_records,
        coalesce(stepped.step_2, after_records) as after_days,
        coalesce(stepped.step_3, after_days) as after_customers,
        -- Less is the rounding of sums. It is NULL, and so are the parts, where either value is.
        1e-11 * (abs(stepped.filed_value) + abs(value)) as noise
    from stepped
    left join {{ ref('int_gridres__reliability_indices') }} as today
        on
            stepped.area = today.area and stepped.year = today.year
            and stepped.month is not distinct from if(today.span = 'month', today.first_day, null)
            and stepped.includes_major_event_days = today.includes_major_event_days
)

-- Where today's release works out another figure from the filed records, that counts with the settings.
select
    {{ key }},
    filed_value,
    value,
    {{ part_of_change('after_records - at_first') }} as from_records,
    {{ part_of_change('after_days - after_records') }} as from_major_event_days,
    {{ part_of_change('after_customers - after_days') }} as from_customers_served,
    {{ part_of_change('value - after_customers + at_first - filed_value') }} as from_settings
from compared
where abs(value - filed_value) > noise or (value is null) != (filed_value is null)
order by all
