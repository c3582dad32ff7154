-- One row for each area and set of days: how the forecasts from the other seasons did on them.
with days as (
    select
        area,
        season,
        outages,
        outages between held_out_outages_low and held_out_outages_high as is_held,
        {%- for forecast in ('held_out', 'naive') %}
            2 * (
                if(outages = 0, 0, outages * ln(greatest(outages, 1) / {{ forecast }}_outages))
                - outages + {{ forecast }}_outages
            ) as {{ forecast }}_deviance,
        {%- endfor %}
        unnest([
            'all',
            'season ' || season,
            if(
                row_number() over (partition by area order by outages desc, local_date asc) > 5,
                'without 5 largest', null
            ),
            if(peak_wind_mph >= quantile_disc(peak_wind_mph, 0.95) over (partition by area), 'windiest twentieth', null)
        ]) as day_set
    from {{ ref('gridres__daily_outage_model') }}
    where held_out_outages is not null
),

scores as (
    select
        area,
        day_set,
        count(*) as days,
        sum(outages)::bigint as outages,
        100 * (1 - {{ divide(
            'sum(held_out_deviance::decimal(28, 9))::double', 'sum(naive_deviance::decimal(28, 9))::double'
        ) }}) as skill_percent,
        100 * count_if(is_held)::double / count(*) as interval_held_percent
    from days
    where day_set is not null
    group by area, day_set
)

select
    fits.area,
    coalesce(scores.day_set, 'all') as day_set,
    scores.days,
    scores.outages,
    scores.skill_percent,
    scores.interval_held_percent,
    case
        when scores.area is null then coalesce(fits.note, 'Not tested: that needs a second season with enough outages.')
        when scores.skill_percent < 0 then 'The naive forecast did better.'
    end as note
from {{ ref('gridres__daily_outage_fits') }} as fits
left join scores on fits.area = scores.area
where fits.term = 'level'
order by fits.area, day_set
