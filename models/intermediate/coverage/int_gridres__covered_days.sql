{{ config(materialized='ephemeral') }}

-- One row for each day of the years that the period touches: how much of the utility the record covers then.
with stretches as (
    select * from {{ ref('int_gridres__coverage') }}
),

divisors as (
    {{ customers_by_day(ref('int_gridres__customers_served'), 'stretches') }}
),

-- An area weighs as its outages do, which are known even where its customers are not.
lacking as (
    select
        divisors.local_date,
        fsum(own.outages_a_day) filter (where not own.is_covered) / fsum(own.outages_a_day) as lacking_share,
        list(own.area order by own.area) filter (where not own.is_covered) as lacking_areas
    from divisors
    inner join stretches as own on divisors.local_date between own.first_date and own.last_date
    where
        own.area != 'all' and own.kind != 'absent' and own.outages_a_day > 0 and not divisors.is_gap
        and exists (
            select 1 from stretches
            where stretches.area != 'all' and not stretches.is_covered
        )
    group by divisors.local_date
)

select
    divisors.*,
    divisors.local_date between period.first_date and period.last_date and not divisors.is_gap as is_covered,
    coalesce(lacking.lacking_share, 0) as lacking_share,
    lacking.lacking_areas
from divisors
cross join {{ ref('int_gridres__period') }} as period
left join lacking on divisors.local_date = lacking.local_date
