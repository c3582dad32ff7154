-- One row for each year of the plan.
with years as (
    select unnest(years, recursive := true)
    from {{ ref('int_gridres__project_appraisals') }}
),

latest as (
    select arg_max(customers_served, year) as customers_served
    from {{ ref('int_gridres__customers_served') }}
    where area = 'all'
)

select
    years.*,
    years.levelised_cost / latest.customers_served as cost_per_customer,
    60 * years.expected_customer_hours_avoided_per_year / latest.customers_served
        as expected_saidi_minutes_avoided_per_year
from years
cross join latest
order by years.year
