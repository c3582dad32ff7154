-- The areas' interruptions and customer minutes add up to those of `all`, in each year.
select
    year,
    includes_major_event_days,
    sum(if(area = 'all', interruptions, -interruptions)) as extra_interruptions,
    sum(if(area = 'all', customer_minutes, -customer_minutes)) as extra_minutes
from {{ ref('gridres__reliability') }}
group by year, includes_major_event_days
having count(*) > 1 and (extra_interruptions != 0 or abs(extra_minutes) > 1e-9 * max(customer_minutes))
