-- One row for each outage kept, with the wind at its start and the time until which it links with later ones.
select
    outages.*,
    case
        when
            least(
                {{ seconds_between('wind.from_at', 'outages.started_at') }},
                {{ seconds_between('outages.started_at', 'wind.to_at') }}
            ) between 0 and settings.max_wind_gap_minutes * 60
            then {{ whole_mph(wind_at('wind', 'outages.started_at')) }}
    end as wind_mph,
    {{ seconds_between('outages.started_at', 'outages.restored_at') }} as duration_seconds,
    -- least() skips the NULL of no limit.
    least(outages.restored_at, outages.started_at + to_seconds(round({{ link_limit('event_link_hours') }} * 3600)))
        as link_until_at
from {{ ref('int_gridres__priced_outages') }} as outages
asof left join {{ ref('int_gridres__wind_segments') }} as wind
    on outages.station = wind.station and outages.started_at >= wind.from_at
cross join {{ ref('inp_gridres__settings') }} as settings
