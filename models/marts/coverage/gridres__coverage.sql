-- One row for each area (and `all`) and stretch of days.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    area,
    first_date,
    last_date,
    last_date - first_date + 1 as days,
    is_covered,
    case kind
        when 'thin' then 'Thin: the median week has under half the outages of other years. Are small ones left out?'
        when 'gap' then 'Far fewer outages than even the quietest season would give. Is a file missing?'
        when 'absent' then 'The area has not joined the record yet, or has left it.'
        when 'declared' then 'The setting not_covered names these days.'
        when 'no_counts' then 'There are no counts of customers out.'
    end as reason
from {{ ref('int_gridres__coverage') }}
order by area, first_date
