-- One row for each NOAA storm record, in UTC. A record that several files hold comes from the last that gives its end.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
with dates as (
    select
        date_text,
        {{ written_time('date_text') }} as written
    from (select distinct unnest([begin_date, end_date]) as date_text from {{ ref('lnd_gridres__storms') }})
),

-- NOAA puts the month first, but a spreadsheet may have turned a whole file round.
date_orders as (
    select
        landed.sheet_number,
        count(dates.written.dmy) > count(dates.written.mdy) as is_day_first
    from {{ ref('lnd_gridres__storms') }} as landed
    inner join dates on landed.begin_date = dates.date_text
    group by landed.sheet_number
),

typed as (
    select
        landed.* exclude (latitude, longitude),
        {%- for side in ('begin', 'end') %}
            if(date_orders.is_day_first, {{ side }}_dates.written.dmy, {{ side }}_dates.written.mdy) + (
                try_strptime(lpad(regexp_replace(landed.{{ side }}_time, ':(\d\d)(:00)?$', '\1'), 4, '0'), '%H%M')
                - timestamp '1900-01-01'
            ) as {{ side }}_clock_at,
        {%- endfor %}
        -- Newer records give the offset, as in EST-5; older ones only the letters.
        coalesce(
            try_cast(regexp_extract(landed.timezone, '^[A-Za-z]+(-?(1[0-2]|\d))$', 1) as integer),
            if(upper(landed.timezone) = 'AST' and upper(landed.state) in ('AK', 'ALASKA'), -9, null),
            map {
                'GMT': 0, 'UTC': 0, 'AST': -4, 'EST': -5, 'EDT': -4, 'CST': -6, 'CDT': -5, 'MST': -7, 'MDT': -6,
                'PST': -8, 'PDT': -7, 'AKST': -9, 'HST': -10, 'SST': -11, 'GST': 10
            }[upper(landed.timezone)]
        ) as utc_offset_hours,
        {{ written_degrees('landed.latitude') }} as degrees_north,
        {{ written_degrees('landed.longitude') }} as degrees_east
    from {{ ref('lnd_gridres__storms') }} as landed
    left join date_orders on landed.sheet_number = date_orders.sheet_number
    left join dates as begin_dates on landed.begin_date = begin_dates.date_text
    left join dates as end_dates on landed.end_date = end_dates.date_text
)

select
    storm_id,
    event_type,
    state,
    place_name,
    begin_clock_at - to_hours(utc_offset_hours) as started_at,
    greatest(begin_clock_at, end_clock_at) - to_hours(utc_offset_hours) as ended_at,
    if({{ is_on_earth('degrees_north', 'degrees_east') }}, degrees_north, null) as latitude,
    if({{ is_on_earth('degrees_north', 'degrees_east') }}, degrees_east, null) as longitude,
    {{ written_number('typed.magnitude') }} as magnitude,
    source_file,
    source_line
from typed
where regexp_full_match(storm_id, '\d+') and event_type is not null and started_at is not null
qualify row_number() over (partition by storm_id order by end_clock_at is null, sheet_number desc, source_line desc) = 1
order by started_at, storm_id
