-- One row for each area, lever, size class and metric.
with results as (
    select
        area,
        scenario as lever,
        unnest(of_lever)  -- noqa: AL03
    from {{ ref('int_gridres__reruns') }}
    where of_lever is not null
)

select
    area,
    lever,
    size_class,
    metric,
    events::bigint as events,
    base_mean,
    100 * {{ divide('change', 'base_mean') }} as change_percent,
    100 * {{ divide('margin', 'base_mean') }} as margin_percent,
    cut_size_class,
    earlier_hours,
    faster_factor,
    note
from results
order by area asc, lever asc, size_class desc, metric asc
