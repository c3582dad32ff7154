-- One row for each area, local day, cause, circuit and kind of work: the sustained interruptions that start then.
-- The stages of an incident are judged one by one: customers who were back within minutes are not counted.
with judged as (
    select
        *,
        list_filter(stages, lambda stage: stage['seconds'] > {{ momentary_minutes() }} * 60) as sustained,
        coalesce(
            len(sustained) > 0, {{ seconds_between('started_at', 'restored_at') }} > {{ momentary_minutes() }} * 60
        ) as is_sustained,
        coalesce(list_sum(list_transform(sustained, lambda stage: stage['customers'])), customers)
            as sustained_customers,
        coalesce(list_sum(list_transform(sustained, lambda stage: stage['customer_seconds'])), customer_seconds)
            as sustained_customer_seconds
    from {{ ref('int_gridres__located_outages') }}
)

select
    outages.area,
    {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date,
    outages.cause,
    outages.circuit,
    outages.is_planned,
    count(*) as interruptions,
    sum(outages.sustained_customers)::bigint as customers,
    sum(outages.sustained_customer_seconds)::bigint as customer_seconds
from judged as outages
cross join {{ ref('inp_gridres__settings') }} as settings
where outages.is_sustained
group by all
