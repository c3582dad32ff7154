-- One row for each covered local day, outside thin years, of each area that may get a daily outage model: its outages,
-- and its station's weather.
with areas as (
    select
        areas.area,
        areas.station,
        coalesce(stations.latitude < 0, false) as is_southern
    from {{ ref('gridres__areas') }} as areas
    inner join {{ ref('inp_gridres__stations') }} as stations on areas.station = stations.station
    -- MIN_OUTAGES of stats/daily_model.py. Thousands of small areas would otherwise make millions of rows.
    where areas.outages >= 200
),

calendar as (
    select unnest(generate_series(first_date, last_date, interval 1 day))::date as local_date
    from {{ ref('int_gridres__period') }}
),

outages as (
    select
        outages.area,
        {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date,
        count(*) as outages
    from {{ ref('int_gridres__outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
    group by outages.area, local_date
),

sustained as (
    select
        area,
        local_date,
        sum(customers) as customers,
        sum(customer_seconds) as customer_seconds
    from {{ ref('int_gridres__interruptions') }}
    where not is_planned
    group by area, local_date
)

select
    areas.area,
    calendar.local_date,
    areas.station,
    year(calendar.local_date) - (not areas.is_southern and month(calendar.local_date) < 7)::integer as season,
    coalesce(outages.outages, 0) as outages,
    coalesce(sustained.customers, 0)::bigint as customers_interrupted,
    coalesce(sustained.customer_seconds, 0) / 60 as customer_minutes,
    weather.* exclude (station, local_date)
from areas
cross join calendar
left join outages on areas.area = outages.area and calendar.local_date = outages.local_date
left join sustained on areas.area = sustained.area and calendar.local_date = sustained.local_date
left join {{ ref('int_gridres__weather_days') }} as weather
    on areas.station = weather.station and calendar.local_date = weather.local_date
where
    not exists (
        select 1 from {{ ref('int_gridres__coverage') }} as stretch
        where
            stretch.kind != 'covered' and stretch.area = areas.area
            and calendar.local_date between stretch.first_date and stretch.last_date
    )
order by areas.area, calendar.local_date
