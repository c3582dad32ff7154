-- One row: the time that the outage record covers.
with starts as (
    select
        min(started_at) as first_at,
        max(started_at) as last_at
    from {{ ref('inp_gridres__outages') }}
    where not is_planned
)

select
    coalesce({{ to_utc('settings.period_start::timestamp', 'settings.local_timezone') }}, starts.first_at)
        as period_start_at,
    coalesce({{ to_utc('(settings.period_end + 1)::timestamp', 'settings.local_timezone') }}, starts.last_at)
        as period_end_at,
    {{ to_local('period_start_at', 'settings.local_timezone') }}::date as first_date,
    coalesce(settings.period_end, {{ to_local('period_end_at', 'settings.local_timezone') }}::date) as last_date,
    nullif({{ seconds_between('period_start_at', 'period_end_at') }}, 0) / 3600 / {{ hours_per_year() }}
        as period_years
from starts
cross join {{ ref('inp_gridres__settings') }} as settings
