-- One row for each fault in a station's wind. It concerns a stretch of readings or, with no from_at, the whole station.
with stations as (
    select
        station,
        'clock_shift' as check_name,
        'its clock looks wrong, since ' || seen as seen,
        'Check timezone and weather_timezone: are the outage and weather files in UTC or in local time?' as remedy
    from {{ ref('int_gridres__wind_clocks') }}
    union all
    select
        station,
        'mixed_wind' as check_name,
        string_agg(seen, ', and ' order by seen) as seen,
        'Give its mean speeds alone, once for each time, in the unit that the header names.' as remedy
    from {{ ref('int_gridres__mixed_wind') }}
    group by station
    union all
    select
        station,
        'station_moved' as check_name,
        place_doubt as seen,
        'Give each place its own id, or name the right place in the stations file.' as remedy
    from {{ ref('inp_gridres__stations') }}
    where percent_elsewhere > 5
),

faults as (
    select * from {{ ref('int_gridres__false_wind') }}
    union all by name
    select * from stations
)

select
    faults.*,
    not list_contains(settings.allow_failed_checks ->> '$[*]', faults.check_name) as is_left_out,
    case
        when is_left_out and faults.from_at is null
            then format('The wind of station {} is not used: {}. {}', faults.station, faults.seen, faults.remedy)
    end as note
from faults
cross join {{ ref('inp_gridres__settings') }} as settings
