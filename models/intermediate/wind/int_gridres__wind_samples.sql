{{ config(materialized='ephemeral') }}

-- One row for each station whose wind misses over 5% of the time, and covers no fair sample of its outages.
with wind as (
    select
        station,
        fsum(exposure_hours) / 24 as days_with
    from {{ ref('int_gridres__exposure') }}
    where area is null
    group by station
),

outages as (
    select
        station,
        count(*) as outages,
        count(wind_mph) as with_wind
    from {{ ref('int_gridres__outages') }}
    group by station
),

samples as (
    select
        outages.*,
        span.period_years * {{ hours_per_year() }} / 24 as days,
        wind.days_with / days as share,
        outages.with_wind / wind.days_with as rate_with,
        (outages.outages - outages.with_wind) / (days - wind.days_with) as rate_without
    from outages
    inner join wind on outages.station = wind.station
    cross join {{ ref('int_gridres__period') }} as span
)

select
    samples.station,
    samples.outages,
    format(
        'The wind of station {} covers {:.0f}% of the time, with {:.2f} outages a day against {:.2f} in the rest, '
        || 'so it is no fair sample of a year.',
        samples.station, 100 * samples.share, samples.rate_with, samples.rate_without
    ) as seen,
    not list_contains(settings.allow_failed_checks ->> '$[*]', 'wind_sample') as is_left_out
from samples
cross join {{ ref('inp_gridres__settings') }} as settings
where
    samples.share < 0.95
    and greatest(samples.rate_with, samples.rate_without) > 2 * least(samples.rate_with, samples.rate_without)
    -- A handful of outages differs that much by chance, so the count must also be three standard errors off.
    and pow(samples.with_wind - samples.outages * samples.share, 2)
    > 9 * samples.outages * samples.share * (1 - samples.share)
