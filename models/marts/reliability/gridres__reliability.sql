-- One row for each area (and `all`) and local year, with major event days and again without them.
select
    area,
    year,
    includes_major_event_days,
    saidi_minutes,
    saifi,
    caidi_minutes,
    t_med_minutes,
    major_event_days,
    interruptions,
    customers_interrupted,
    customer_minutes,
    customers_served,
    customers_are_utility_wide,
    planned_saidi_minutes,
    planned_saifi,
    planned_interruptions,
    planned_customers_interrupted,
    planned_customer_minutes,
    is_part_year,
    days_covered,
    t_med_source,
    note,
    asai,
    asai_note,
    maifi,
    momentary_customers_interrupted,
    maifi_note,
    is_thin_year
from {{ ref('int_gridres__reliability_indices') }}
where span = 'year'
order by area asc, first_day asc, includes_major_event_days desc
