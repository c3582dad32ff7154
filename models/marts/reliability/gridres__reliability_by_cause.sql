-- One row for each row of `reliability` and cause with an unplanned interruption in it.
select
    area,
    year,
    includes_major_event_days,
    coalesce(part, '(not recorded)') as cause,
    worst_rank,
    saidi_minutes,
    saifi,
    caidi_minutes,
    share_percent,
    interruptions,
    customers_interrupted,
    customer_minutes,
    customers_served,
    is_part_year,
    note
from {{ ref('int_gridres__reliability_parts') }}
where split_by = 'cause'
order by area asc, year asc, includes_major_event_days desc, worst_rank asc, part asc
