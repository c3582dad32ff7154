-- One row for each local year and each of the three sets of reliability figures that Form EIA-861 asks for.
with named as (
    select unnest(settings.loss_of_supply_causes ->> '$[*]') as cause
    from {{ ref('inp_gridres__settings') }} as settings
),

interruptions as (
    select
        interruptions.* exclude (customers_served),
        days.year,
        days.customers_served,
        days.is_major_event_day,
        days.is_major_event_day_with_planned,
        lower(trim(interruptions.cause)) as cause_key,
        coalesce(cause_key in (select lower(trim(named.cause)) from named), false) as is_supply
    from {{ ref('int_gridres__interruptions') }} as interruptions
    inner join {{ ref('int_gridres__calendar') }} as days on interruptions.local_date = days.local_date
    where interruptions.interruptions > 0
),

found as (
    select distinct cause_key from interruptions
    where is_supply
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

sets as (
    select listed.* from (
        values
        (1, 'with_major_event_days', true, false),
        (2, 'without_major_event_days', false, false),
        (3, 'with_major_event_days_less_loss_of_supply', true, true)
    ) as listed (place, figures, includes_major_event_days, less_supply)
),

-- With planned work, the major event days are found anew, as count_planned finds them.
by_divisor as (
    select
        sets.place,
        interruptions.year,
        {%- for amount in ['customers', 'customer_seconds'] %}
            sum(interruptions.{{ amount }}) filter (
                where interruptions.is_counted
                and (sets.includes_major_event_days or not interruptions.is_major_event_day)
            ) as net_{{ amount }},
            sum(interruptions.{{ amount }}) filter (
                where sets.includes_major_event_days or not interruptions.is_major_event_day_with_planned
            ) as gross_{{ amount }},
        {%- endfor %}
        interruptions.customers_served
    from interruptions
    inner join sets on not (sets.less_supply and interruptions.is_supply)
    group by sets.place, interruptions.year, interruptions.customers_served
),

totals as (
    select
        place,
        year,
        {{ divide('sum(net_customer_seconds) / 60', 'sum(net_customers)') }} as caidi_minutes,
        {{ per_customer('net_customer_seconds / 60') }} as saidi_minutes,
        {{ per_customer('net_customers') }} as saifi,
        {{ per_customer('gross_customer_seconds / 60') }} as saidi_with_planned_minutes,
        {{ per_customer('gross_customers') }} as saifi_with_planned
    from by_divisor
    group by place, year
),

netted as (
    select
        sets.*,
        yearly.* exclude (includes_major_event_days),
        -- Counts of customers out have customer minutes, but not by IEEE 1366.
        yearly.customers_interrupted is not null and (matches.causes_found > 0 or not sets.less_supply) as is_known,
        is_known and yearly.customers_served is not null as has_indices
    from {{ ref('gridres__reliability') }} as yearly
    inner join sets on yearly.includes_major_event_days = sets.includes_major_event_days
    cross join matches
    where yearly.area = 'all'
)

select
    netted.year,
    netted.figures,
    case when netted.has_indices then coalesce(totals.saidi_minutes, 0) end as saidi_minutes,
    case when netted.has_indices then coalesce(totals.saifi, 0) end as saifi,
    case when netted.is_known then totals.caidi_minutes end as caidi_minutes,
    case when netted.has_indices then coalesce(totals.saidi_with_planned_minutes, 0) end as saidi_with_planned_minutes,
    case when netted.has_indices then coalesce(totals.saifi_with_planned, 0) end as saifi_with_planned,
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
left join totals on netted.place = totals.place and netted.year = totals.year
cross join matches
cross join {{ ref('inp_gridres__settings') }} as settings
order by netted.year, netted.place
