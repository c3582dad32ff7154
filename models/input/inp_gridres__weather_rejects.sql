-- One row for each weather row of which some value was dropped. A row that never held a value is not counted.
-- Storm records that cannot be read are here too, with no station.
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
    landed.source_file,
    landed.source_line,
    null as station,
    'unreadable' as reason,
    true as is_whole_row
from {{ ref('lnd_gridres__storms') }} as landed
anti join {{ ref('inp_gridres__storms') }} as storms on landed.storm_id = storms.storm_id
