-- One row for each cell of a grid in which an outage lies.
-- depends_on: {{ ref('int_gridres__gate') }}
with outages as not materialized (
    select * from {{ ref('int_gridres__outages') }}
    where latitude is not null
),

-- Percentiles, so that a few stray points do not coarsen the grid.
extent as (
    select
        quantile_disc(latitude, [0.01, 0.5, 0.99]) as latitudes,
        quantile_disc(longitude, [0.01, 0.99]) as longitudes
    from outages
),

grid as (
    select
        {{ distance_km('0', '0', '1', '0') }} as km_per_degree,
        greatest(cos(radians(extent.latitudes[2])), 0.01) as narrowing,
        km_per_degree * greatest(
            extent.latitudes[3] - extent.latitudes[1], (extent.longitudes[2] - extent.longitudes[1]) * narrowing
        ) / 100 as hundredth_km,
        coalesce(
            settings.density_cell_km,
            list_min(list_filter([0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50], lambda km: km >= hundredth_km)),
            100
        )::double as cell_km,
        cell_km / km_per_degree as height,
        height / narrowing as width
    from extent
    cross join {{ ref('inp_gridres__settings') }} as settings
),

cells as (
    select
        floor(outages.latitude / grid.height) as row_index,
        floor(outages.longitude / grid.width) as column_index,
        count(*) as outages,
        -- An area goes on at its own rate in the time that it lost.
        count(*) + coalesce(fsum({{ divide('areas.lost_years', 'areas.period_years') }}), 0) as outages_with_lost,
        sum(outages.customer_seconds) / 3600 as customer_hours
    from outages
    inner join {{ ref('gridres__areas') }} as areas on outages.area = areas.area
    cross join grid
    group by row_index, column_index
)

select
    (cells.row_index + 0.5) * grid.height as latitude,
    (cells.column_index + 0.5) * grid.width as longitude,
    cells.row_index * grid.height as south,
    (cells.row_index + 1) * grid.height as north,
    cells.column_index * grid.width as west,
    (cells.column_index + 1) * grid.width as east,
    grid.cell_km,
    pow(grid.cell_km, 2) * abs(cos(radians(latitude))) / grid.narrowing as area_km2,
    cells.outages,
    cells.customer_hours,
    {{ divide('cells.outages_with_lost', 'area_km2 * span.period_years') }} as outages_per_km2_year
from cells
cross join grid
cross join {{ ref('int_gridres__period') }} as span
order by latitude, longitude
