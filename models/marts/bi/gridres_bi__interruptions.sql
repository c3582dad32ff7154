-- One row for each outage, or from counts of customers out each place and day. Any sum of a measure is right.
-- depends_on: {{ ref('int_gridres__gate') }}
{% set measures = ['customers_interrupted', 'customer_minutes', 'saidi_minutes', 'saifi'] %}

with records as (
    select
        * replace (coalesce(circuit, '(not recorded)') as circuit, coalesce(cause, '(not recorded)') as cause),
        year(local_date) as year
    from {{ ref('int_gridres__interruptions') }}
),

-- Where the record cannot give a measure, the zeros of the rows not counted must not add up to an answer.
zeros as (
    select
        {%- for measure in measures %}
            0 * max({{ measure }}) as {{ measure }},
        {%- endfor %}
        0 * max(interruptions) as interruptions
    from records
    where is_counted
)

select
    records.outage_id,
    records.local_date,
    records.year,
    date_trunc('month', records.local_date)::date as month,
    records.area,
    records.circuit,
    records.cause,
    storm_days.major_event_id as storm_id,
    calendar.is_major_event_day,
    records.is_sustained,
    records.is_planned,
    records.is_counted,
    if(records.is_counted, records.interruptions, zeros.interruptions) as interruptions,
    {%- for measure in measures %}
        if(records.is_counted, records.{{ measure }}, zeros.{{ measure }}) as {{ measure }},
    {%- endfor %}
    {{ yearly_key('records.area', 'records.year') }} as area_year,
    {{ yearly_key('records.circuit', 'records.year') }} as circuit_year
from records
cross join zeros
left join {{ ref('int_gridres__calendar') }} as calendar on records.local_date = calendar.local_date
left join {{ ref('int_gridres__major_event_days') }} as storm_days
    on records.local_date = storm_days.local_date and not records.is_planned
order by records.local_date, records.outage_id
