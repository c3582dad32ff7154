-- One row for each area and year. There is no row for the whole utility, unless it is the only area.
with areas as (
    select area from {{ ref('gridres_bi__interruptions') }}
    union distinct
    select area from {{ ref('int_gridres__places') }}
),

years as (
    select distinct year from {{ ref('gridres_bi__calendar') }}
)

select
    {{ yearly_key('areas.area', 'years.year') }} as area_year,
    areas.area,
    coalesce(places.area_name, areas.area) as area_name,
    years.year,
    case when areas.area = 'all' or not served.is_utility_wide then served.customers_served end as customers_served
from areas
cross join years
left join {{ ref('int_gridres__places') }} as places on areas.area = places.area
left join {{ ref('int_gridres__customers_served') }} as served on areas.area = served.area and years.year = served.year
order by areas.area, years.year
