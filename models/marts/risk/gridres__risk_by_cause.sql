-- One row for each cause. All causes share the whole utility's events and thresholds, so their parts add up.
with risk as (
    select * from {{ ref('gridres__utility_risk') }}
),

-- Without the customers served, totals stand in for values per customer, as they do in `risk`.
measured as (
    select
        events.first_outage_id,
        events.customer_hours,
        if(risk.c_large is null, events.total_cost >= risk.c_large_total, events.cost_per_customer >= risk.c_large)
            as is_large,
        if(
            risk.c_large is null,
            {{ divide('events.customer_hours', 'quantile_disc(events.customer_hours, 0.9) over ()') }},
            events.saidi_minutes / risk.m_large_minutes
        ) as over_m_large
    from {{ ref('int_gridres__utility_events') }} as events
    cross join risk
),

shares as (
    select
        coalesce(outages.cause, '(not recorded)') as cause,
        measured.first_outage_id,
        measured.is_large,
        ln(greatest(measured.over_m_large, 1)) as log_excess,
        {{ divide('sum(outages.customer_seconds) / 3600', 'any_value(measured.customer_hours)') }} as share
    from {{ ref('int_gridres__outages') }} as outages
    inner join {{ ref('int_gridres__relinked_outages') }} as relinked on outages.outage_id = relinked.outage_id
    inner join measured on relinked.utility_first_outage_id = measured.first_outage_id
    group by all
),

-- As decimals, whose sums are the same in any row order.
of_events as (
    select
        cause,
        coalesce(sum(share::decimal(28, 15)) filter (where is_large), 0)::double as large_events,
        coalesce(sum((share * log_excess)::decimal(28, 15)), 0)::double as log_excess
    from shares
    group by cause
),

of_storms as (
    select
        cause,
        sum((customer_hours * 3600)::bigint) / 3600 as customer_hours
    from {{ ref('gridres__major_events_by_cause') }}
    group by cause
),

all_storms as (
    select sum((customer_hours * 3600)::bigint) / 3600 as customer_hours
    from {{ ref('gridres__major_events_by_cause') }}
)

select
    of_events.cause,
    case when risk.f_large is not null then of_events.large_events / utility.period_years end as f_large,
    100 * {{ divide('of_events.large_events / utility.period_years', 'risk.f_large') }} as f_large_percent,
    case when risk.saledi is not null then of_events.log_excess / utility.period_years end as saledi,
    100 * {{ divide('of_events.log_excess / utility.period_years', 'risk.saledi') }} as saledi_percent,
    case when all_storms.customer_hours is not null then coalesce(of_storms.customer_hours, 0) end
        as storm_customer_hours,
    100 * {{ divide('storm_customer_hours', 'all_storms.customer_hours') }} as storm_customer_hours_percent,
    nullif(concat_ws(
        ' ',
        if(risk.f_large is null, risk.note, risk.few_events_note),
        case when all_storms.customer_hours is null then 'The record has no storm with a count of customers.' end
    ), '') as note
from of_events
cross join risk
cross join all_storms
cross join {{ ref('int_gridres__utility') }} as utility
left join of_storms on of_events.cause = of_storms.cause
order by of_events.log_excess desc, of_events.cause asc
