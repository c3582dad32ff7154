-- One row for each place with a count of customers out in the period: how often it is counted, and its wind station.
with settings as (
    select
        snapshot_minutes,
        max_station_km,
        {{ to_utc('period_start::timestamp', 'local_timezone') }} as from_at,
        {{ to_utc('(period_end + 1)::timestamp', 'local_timezone') }} as to_at
    from {{ ref('inp_gridres__settings') }}
),

declared as (
    {{ declared_spans(ref('inp_gridres__snapshots')) }}
),

counts as not materialized (
    select snapshots.*
    from {{ ref('inp_gridres__snapshots') }} as snapshots
    cross join settings
    where
        snapshots.customers_out is not null
        and coalesce(snapshots.observed_at >= settings.from_at, true)
        and coalesce(snapshots.observed_at < settings.to_at, true)
        and not {{ is_taken_in('snapshots', 'declared') }}
),

-- By the year of UTC, which is that of EAGLE-I's files.
years as (
    select
        area,
        year(observed_at) as year,
        max(customers_out) as peak_customers_out,
        round(avg(customers_served))::bigint as customers_served
    from counts
    group by area, year(observed_at)
),

places as (
    select
        area,
        max(area_name) as area_name,
        max(county) as county,
        max(state_name) as state_name,
        max(state_letters) as state_letters,
        max(given_station) as given_station,
        max(latitude) as latitude,
        max(longitude) as longitude,
        bool_and(is_eaglei) as is_eaglei,
        count(*) as counts,
        count(*) filter (where customers_out = 0 and not is_eaglei) as zeros,
        min(observed_at) as first_at,
        max(observed_at) as last_at
    from counts
    group by area
),

-- EAGLE-I counts all its counties together, so the fullest few tell the interval of all.
sampled as (
    select area from places
    qualify not is_eaglei or row_number() over (order by counts desc, area asc) <= 10
),

waits as (
    select
        area,
        is_eaglei,
        lag(customers_out) over (partition by area order by observed_at) as count_before,
        {{ seconds_between('lag(observed_at) over (partition by area order by observed_at)', 'observed_at') }} as exact,
        if(exact < 60, exact, 60 * round(exact / 60))::bigint as seconds
    from counts
    semi join sampled on counts.area = sampled.area
),

common_waits as (
    select
        area,
        seconds,
        count(*) as times
    from waits
    where seconds > 0
    group by area, seconds
    -- A few rows within seconds of each other are one poll.
    qualify
        seconds >= 60
        or sum(if(seconds < 60, times, 0)) over (partition by area)
        > 30 * sum(if(seconds < 60, 0, times)) over (partition by area)
),

usual as (
    select first(seconds order by times desc, seconds asc) as seconds
    from (
        select
            seconds,
            sum(times) as times
        from common_waits
        group by seconds
    ) as of_all_places
),

-- A place that is plainly counted at a pace of its own keeps it.
own as (
    select
        area,
        arg_max(seconds, times) as seconds
    from common_waits
    group by area
    having max(times) >= greatest(20, 0.9 * sum(times))
),

-- A feed that leaves its zeros out breaks off after a count above 0 far more often than it writes one.
feed as (
    select (select coalesce(sum(places.zeros), 0) from places) >= greatest(1, count(*)) as writes_zeros
    from waits
    left join own on waits.area = own.area
    cross join usual
    where not waits.is_eaglei and waits.count_before > 0 and waits.seconds >= 1.5 * coalesce(own.seconds, usual.seconds)
),

stations as (
    select
        station,
        latitude,
        longitude
    from {{ ref('inp_gridres__stations') }}
    where has_wind or has_daily_wind
    qualify has_wind = bool_or(has_wind) over ()
),

network as (
    select
        coalesce(list(station order by station), []) as names,
        case when count(*) = 1 then min(station) end as lone_station
    from stations
),

unknown as (
    select min(area) as area
    from (
        select unnest(areas) as area from ({{ declared_gaps() }}) as lacking
        union all
        select unnest(areas) as area from ({{ declared_gaps('covered') }}) as quiet
    ) as named
    where area != 'all' and area not in (select counted.area from {{ ref('inp_gridres__snapshots') }} as counted)
),

measured as (
    select * from {{ nearest_station('places', 'stations') }}
)

select
    measured.* exclude (nearest, given_station, is_eaglei, zeros),
    feed.writes_zeros and not measured.is_eaglei as writes_zeros,
    measured.is_eaglei or settings.snapshot_minutes is not null as has_one_interval,
    (
        select list(struct_pack(years.year, years.peak_customers_out, years.customers_served) order by years.year)
        from years
        where years.area = measured.area
    ) as years,
    coalesce(
        round(60 * settings.snapshot_minutes),
        case when measured.is_eaglei and coalesce(usual.seconds > 3600, true) then 900 end,
        own.seconds,
        usual.seconds,
        900
    )::bigint as interval_seconds,
    case
        when list_contains(network.names, measured.given_station) then measured.given_station
        when measured.given_station is not null
            then {{ settings_error(
                "format('snapshot_stations: the weather has no wind from \"{}\". Its stations are: {}.',
                measured.given_station, coalesce(nullif(array_to_string(network.names[:20], ', '), ''), 'none'))"
            ) }}
        when network.lone_station is not null then network.lone_station
        when measured.nearest.km <= settings.max_station_km then measured.nearest.station
    end as station
from measured
left join own on measured.area = own.area
cross join usual
cross join feed
cross join network
cross join settings
cross join unknown
where if(
    unknown.area is null, true,
    {{ settings_error(
        "format('covered or not_covered names the area \"{}\", which has no count. Write it like \"{}\".',
        unknown.area, measured.area)"
    ) }}
)
