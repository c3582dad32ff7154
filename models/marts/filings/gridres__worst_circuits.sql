-- One row for each local year, choice of major event days and circuit that is among the utility's worst in it.
with circuits as (
    select * from {{ ref('gridres__reliability_by_circuit') }}
    where area = 'all' and worst_rank is not null
),

-- A circuit with no outage is known only if customers_served lists it.
known as (
    select lower(circuit) as circuit_key from circuits
    union distinct
    select lower(circuit) as circuit_key from {{ ref('inp_gridres__customers_served') }}
    where circuit is not null and (select count(circuits.own_saidi_minutes) from circuits) > 0
),

basis as (
    select
        case
            when count(own_saidi_minutes) > 0 then 'own_saidi'
            when count(customer_minutes) > 0 then 'customer_minutes'
            else 'interruptions'
        end as ranked_by,
        (select count(*) from known) as circuits_known
    from circuits
),

ranked as (
    select
        circuits.*,
        basis.*,
        case basis.ranked_by
            when 'own_saidi' then circuits.own_saidi_minutes
            when 'customer_minutes' then circuits.customer_minutes
            else circuits.interruptions
        end as score,
        rank() over (one_list order by score desc nulls last) as place,
        count(*) filter (where score is null) over one_list as circuits_unranked
    from circuits
    cross join basis
    window one_list as (partition by circuits.year, circuits.includes_major_event_days)
),

-- Consecutive years share their year less their count.
worst as (
    select
        ranked.*,
        row_number() over (partition by ranked.circuit, ranked.includes_major_event_days order by ranked.year)
            as years_among_worst
    from ranked
    cross join {{ ref('inp_gridres__settings') }} as settings
    where
        ranked.score > 0
        and ranked.place <= ceil(round(ranked.circuits_known * settings.worst_circuits_percent / 100, 9))
)

select
    year,
    includes_major_event_days,
    circuit,
    place as worst_rank,
    years_among_worst,
    row_number() over (partition by circuit, includes_major_event_days, year - years_among_worst order by year)
        as years_in_a_row,
    ranked_by,
    own_saidi_minutes,
    own_saifi,
    circuit_customers_served,
    interruptions,
    customer_minutes,
    circuits_known,
    is_part_year,
    case
        when ranked_by != 'own_saidi'
            then 'Large circuits rank higher. To rank by each one''s own SAIDI, list the circuits in customers_served.'
        when circuits_unranked > 0
            then
                'Not ranked, for want of a figure in customers_served: '
                || {{ counted('circuits_unranked', 'circuit') }} || ' with interruptions.'
    end as note
from worst
order by year asc, includes_major_event_days desc, place asc, circuit asc
