-- One row: what the choices need to know of the wind stations. It counts nothing if no choice is left.
with choosing as (
    select len(to_choose) > 0 as is_choosing from {{ ref('inp_gridres__settings') }}
),

outages as (
    select
        latitude,
        longitude
    from {{ ref('inp_gridres__outages') }}
    where not is_planned and (select choosing.is_choosing from choosing)
),

in_reach as (
    {{ with_nearest_station('outages') }}
)

select histogram(nearest_station) as outages_by_station from in_reach
