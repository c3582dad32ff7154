-- One row for each interruption that the indices count, or for each stage of one that was restored in stages.
with staged as (
    select
        area,
        started_at,
        unnest(coalesce(stages, [{
            'customer_class': customer_class,
            'seconds': {{ seconds_between('started_at', 'restored_at') }},
            'customers': customers,
            'customer_seconds': customer_seconds
        }])) as stage
    from {{ ref('int_gridres__located_outages') }}
    where not is_planned or (select settings.count_planned from {{ ref('inp_gridres__settings') }} as settings)
),

-- No outages to the rest of the analysis, but MAIFI counts them.
too_short as (
    select
        started_at,
        sheet_number,
        source_line,
        area_value,
        latitude,
        longitude,
        customers,
        {{ seconds_between('started_at', 'restored_at') }} as seconds
    from {{ ref('inp_gridres__outage_rows') }}
    where reason = 'too_short' and seconds <= {{ momentary_minutes() }} * 60
),

too_short_in_areas as (
    {{ in_areas('too_short') }}
),

lengths as (
    select
        area,
        started_at,
        stage['seconds'] as seconds,
        stage['customers'] as customers,
        stage['customer_seconds'] as customer_seconds
    from staged
    union all by name
    select
        area,
        started_at,
        seconds,
        customers
    from too_short_in_areas
)

select
    lengths.area,
    {{ to_local('lengths.started_at', 'settings.local_timezone') }}::date as local_date,
    lengths.seconds,
    lengths.seconds > {{ momentary_minutes() }} * 60 as is_sustained,
    lengths.customers,
    lengths.customer_seconds
from lengths
cross join {{ ref('inp_gridres__settings') }} as settings
where not {{ is_in_gap('lengths.area', to_local('lengths.started_at', 'settings.local_timezone') ~ '::date') }}
