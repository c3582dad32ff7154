{{ config(materialized='ephemeral') }}

-- One row for each outage kept, with the cost of its customers' time.
with outages as not materialized (
    select * from {{ ref('int_gridres__located_outages') }} as located
    where not located.is_planned and not {{ is_declared_missing('located') }}
),

settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

given_costs as (
    {{ given_customer_costs() }}
),

class_costs as (
    select
        lower(trim(customer_class)) as customer_class,
        first(cost order by is_setting desc, cost asc) as cost
    from given_costs
    group by lower(trim(customer_class))
),

stages as (
    select
        outage_id,
        unnest(stages) as stage
    from outages
    where stages is not null
),

-- An incident costs what its stages do, each at the price of its own class.
stage_costs as (
    select
        stages.outage_id,
        coalesce(class_costs.cost, settings.cost_per_customer_hour) as given_cost,
        coalesce(given_cost, settings.study_cost_per_customer_hour) as stage_cost,
        stages.stage['customer_seconds'] as customer_seconds
    from stages
    left join class_costs on lower(trim(stages.stage['customer_class'])) = class_costs.customer_class
    cross join settings
),

mixed_costs as (
    select
        outage_id,
        {{ divide('sum(stage_cost::decimal(24, 6) * customer_seconds)::double', 'sum(customer_seconds)') }} as cost,
        count(given_cost) = count(*) as is_given
    from stage_costs
    group by outage_id
),

priced as (
    select
        outages.*,
        coalesce(mixed_costs.cost, class_costs.cost, settings.cost_per_customer_hour) as own_cost,
        coalesce(mixed_costs.is_given, own_cost is not null) as cost_is_given
    from outages
    left join class_costs on lower(trim(outages.customer_class)) = class_costs.customer_class
    left join mixed_costs on outages.outage_id = mixed_costs.outage_id
    cross join settings
)

select
    priced.* exclude (own_cost, cost_is_given),
    coalesce(priced.own_cost, settings.study_cost_per_customer_hour) as cost_per_customer_hour,
    priced.cost_is_given
from priced
cross join settings
