-- One row for each local year and each of the three sets of reliability figures that Form EIA-861 asks for.
with named as (
    select unnest(settings.loss_of_supply_causes ->> '$[*]') as cause
    from {{ ref('inp_gridres__settings') }} as settings
),

supply as (
    select
        year(local_date) as year,
        lower(trim(cause)) as cause_key,
        is_planned,
        sum(customers) as customers,
        sum(customer_seconds) / 60 as customer_minutes
    from {{ ref('int_gridres__interruptions') }}
    where cause_key in (select lower(trim(named.cause)) from named)
    group by all
),

found as (
    select distinct cause_key from supply
),

-- A misspelt cause would take nothing off, and pass for a utility with no loss of supply.
matches as (
    select
        count(*) as causes,
        count(found.cause_key) as causes_found,
        string_agg('"' || named.cause || '"', ', ' order by named.cause) filter (where found.cause_key is null)
            as not_found
    from named
    left join found on lower(trim(named.cause)) = found.cause_key
),

yearly_supply as (
    select
        year,
        sum(customers) filter (where not is_planned) as customers,
        sum(customer_minutes) filter (where not is_planned) as customer_minutes,
        sum(customers) filter (where is_planned) as planned_customers,
        sum(customer_minutes) filter (where is_planned) as planned_customer_minutes
    from supply
    group by year
),

sets as (
    select listed.* from (
        values
        (1, 'with_major_event_days', true, false),
        (2, 'without_major_event_days', false, false),
        (3, 'with_major_event_days_less_loss_of_supply', true, true)
    ) as listed (place, figures, includes_major_event_days, less_supply)
),

netted as (
    select
        sets.*,
        yearly.* exclude (includes_major_event_days),
        -- Counts of customers out have customer minutes, but not by IEEE 1366.
        case
            when yearly.customers_interrupted is not null and (matches.causes_found > 0 or not sets.less_supply) then 0
        end as known,
        known + yearly.customers_interrupted - coalesce(lost.customers, 0) as net_customers,
        known + yearly.customer_minutes - coalesce(lost.customer_minutes, 0) as net_minutes,
        net_customers + yearly.planned_customers_interrupted - coalesce(lost.planned_customers, 0) as gross_customers,
        net_minutes + yearly.planned_customer_minutes - coalesce(lost.planned_customer_minutes, 0) as gross_minutes
    from {{ ref('gridres__reliability') }} as yearly
    inner join sets on yearly.includes_major_event_days = sets.includes_major_event_days
    cross join matches
    left join yearly_supply as lost on yearly.year = lost.year and sets.less_supply
    where yearly.area = 'all'
)

select
    netted.year,
    netted.figures,
    netted.net_minutes / netted.customers_served as saidi_minutes,
    netted.net_customers / netted.customers_served as saifi,
    {{ divide('netted.net_minutes', 'netted.net_customers') }} as caidi_minutes,
    netted.gross_minutes / netted.customers_served as saidi_with_planned_minutes,
    netted.gross_customers / netted.customers_served as saifi_with_planned,
    netted.customers_served,
    netted.is_part_year,
    nullif(concat_ws(
        ' ',
        case
            when not netted.less_supply or netted.customers_interrupted is null then null
            when matches.causes = 0 then 'Name the causes that are loss of supply in loss_of_supply_causes.'
            when matches.not_found is not null
                then 'No sustained interruption has the cause ' || matches.not_found || '. Check loss_of_supply_causes.'
        end,
        -- The note of `reliability` may quote SAIDI under variations, which is not net of loss of supply.
        coalesce(
            {{ why_no_interruptions('netted') }},
            case when not netted.less_supply or netted.customers_served is null then netted.note end
        )
    ), '') as note
from netted
cross join matches
cross join {{ ref('inp_gridres__settings') }} as settings
order by netted.year, netted.place
