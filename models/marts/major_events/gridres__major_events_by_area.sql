-- One row for each major event and area with an outage in it.
select
    major_event_id,
    part as area,
    outages,
    customers_interrupted,
    customer_hours,
    share_percent,
    peak_customers_out,
    peak_at,
    ended_at
from {{ ref('int_gridres__major_event_parts') }}
where split_by = 'area'
order by major_event_id asc, customer_hours desc, outages desc, part asc
