-- One row if there are projects: the selected ones together.
with plans as (
    select * from {{ ref('int_gridres__project_appraisals') }}
    where project is null
),

latest as (
    select arg_max(customers_served, year) as customers_served
    from {{ ref('int_gridres__customers_served') }}
    where area = 'all'
)

select
    plans.plan_for,
    plans.first_year,
    plans.last_year,
    plans.budget,
    len(plans.limits) as limits,
    plans.projects,
    plans.cost,
    plans.annual_cost,
    plans.levelised_cost_per_year,
    plans.levelised_cost_per_year / latest.customers_served as cost_per_customer_per_year,
    plans.upper_bound,
    plans.optimality_gap_percent,
    plans.histories,
    plans.size_exponent,
    plans.history_share,
    plans.cause_share,
    plans.price_year,
    plans.historic_share_percent,
    plans.expected_share_percent,
    60 * plans.expected_customer_hours_avoided_per_year / latest.customers_served
        as expected_saidi_minutes_avoided_per_year,
    {{ plan_benefits('plans') }}
from plans
cross join latest
