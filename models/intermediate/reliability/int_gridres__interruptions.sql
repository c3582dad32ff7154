-- One row for each outage, planned ones too, or each place and day with customers out: what the indices count of it.
-- The stages of an incident are judged one by one: customers who were back within minutes are not counted.
with judged as (
    select
        outages.*,
        {{ to_local('outages.started_at', 'settings.local_timezone') }}::date as local_date,
        list_filter(outages.stages, lambda stage: stage['seconds'] > {{ momentary_minutes() }} * 60) as sustained
    from {{ ref('int_gridres__located_outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
),

records as (
    select
        outage_id,
        area,
        local_date,
        cause,
        circuit,
        is_planned,
        coalesce(
            len(sustained) > 0, {{ seconds_between('started_at', 'restored_at') }} > {{ momentary_minutes() }} * 60
        ) as is_sustained,
        1 as interruptions,
        coalesce(list_sum(list_transform(sustained, lambda stage: stage['customers'])), customers) as customers,
        coalesce(list_sum(list_transform(sustained, lambda stage: stage['customer_seconds'])), customer_seconds)
            as customer_seconds
    from judged
    union all by name
    -- Counts of customers out give only customer time, on the day on which it accrues.
    select
        area || '/' || local_date as outage_id,
        area,
        local_date,
        false as is_planned,
        true as is_sustained,
        customer_seconds
    from {{ ref('int_gridres__snapshot_days') }}
    where customer_seconds > 0
),

-- Planned work does not set the period, and can lie outside its years.
placed as (
    select
        records.*,
        days.customers_served,
        days.local_date is not null and not days.is_gap and gap.area is null as is_on_record,
        (records.is_sustained and is_on_record)::integer as weight,
        weight = 1 and {{ is_of_counted_kind('records', 'settings') }} as is_counted
    from records
    cross join {{ ref('inp_gridres__settings') }} as settings
    left join {{ ref('int_gridres__covered_days') }} as days on records.local_date = days.local_date
    left join {{ ref('int_gridres__coverage') }} as gap
        on
            records.area = gap.area and not gap.is_covered
            and records.local_date between gap.first_date and gap.last_date
)

select
    outage_id,
    area,
    local_date,
    cause,
    circuit,
    is_planned,
    is_sustained,
    is_on_record as is_covered,
    is_counted,
    (weight * interruptions)::bigint as interruptions,
    (weight * customers)::bigint as customers,
    (weight * customer_seconds)::bigint as customer_seconds,
    customers_served,
    if(is_counted, placed.customers, 0)::bigint as customers_interrupted,
    if(is_counted, placed.customer_seconds / 60, 0) as customer_minutes,
    if(is_counted, customer_minutes / customers_served, 0) as saidi_minutes,
    if(is_counted, customers_interrupted / customers_served, 0) as saifi
from placed
