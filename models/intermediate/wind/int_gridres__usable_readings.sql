{{ config(materialized='ephemeral') }}

-- One row for each station and instant, with no wind where it is in doubt. Every result takes its wind from here.
with faults as (
    select * from {{ ref('int_gridres__wind_faults') }}
    where is_left_out
),

stretches as (
    select * from faults
    where from_at is not null
),

doubted as (
    select distinct station from faults
    where from_at is null
)

select
    kept.* replace (
        if(doubted.station is null, kept.wind_mph, null) as wind_mph,
        if(doubted.station is null, kept.gust_mph, null) as gust_mph
    )
from {{ without_stretches('stretches') }} as kept
left join doubted on kept.station = doubted.station
