-- One row for each dropout, bridged gap, stuck or frozen value and gap that is not covered.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    area,
    fault,
    started_at,
    ended_at,
    {{ seconds_between('started_at', 'ended_at') }} / 3600 as duration_hours,
    counts,
    raw_customers_out,
    customers_out,
    customer_hours_added
from {{ ref('int_gridres__snapshot_faults') }}
order by area, started_at, fault
