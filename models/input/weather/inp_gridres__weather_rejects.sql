-- One row for each weather row of which some value was dropped. A row that never held a value is counted
-- only if its station has no reading at all.
-- Storm records that cannot be read are here too, with no station.
with live_stations as (
    select distinct station from {{ ref('stg_gridres__weather_rows') }}
    where reason is null
)

select
    source_file,
    source_line,
    station,
    coalesce(reason, value_fault) as reason,
    reason is not null as is_whole_row
from {{ ref('stg_gridres__weather_rows') }}
where coalesce(reason, value_fault) != 'empty'
union all
select
    blank.source_file,
    blank.source_line,
    blank.station,
    blank.reason,
    true as is_whole_row
from {{ ref('stg_gridres__weather_rows') }} as blank
anti join live_stations on blank.station = live_stations.station
where
    blank.reason = 'empty'
    and blank.wind_direction_degrees is null
    and coalesce(blank.temperature_f, blank.min_temperature_f, blank.max_temperature_f) is null
union all
select
    landed.source_file,
    landed.source_line,
    null as station,
    'unreadable' as reason,
    true as is_whole_row
from {{ ref('lnd_gridres__storms') }} as landed
anti join {{ ref('inp_gridres__storms') }} as storms on landed.storm_id = storms.storm_id
