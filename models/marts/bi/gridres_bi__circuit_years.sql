-- One row for each circuit and year, also where it had no outage, so that a group of circuits has all its customers.
with interrupted as (
    select distinct circuit from {{ ref('gridres_bi__interruptions') }}
),

circuits as (
    select circuit from interrupted
    union all
    select min(circuit) as circuit
    from {{ ref('inp_gridres__customers_served') }}
    where circuit is not null and lower(circuit) not in (select lower(interrupted.circuit) from interrupted)
    group by lower(circuit)
),

years as (
    select distinct year from {{ ref('gridres_bi__calendar') }}
),

by_area as (
    {{ circuit_customers() }}
),

listed as (
    select
        circuit_key,
        year,
        sum(customers)::bigint as customers
    from by_area
    group by circuit_key, year
)

select
    {{ yearly_key('circuits.circuit', 'years.year') }} as circuit_year,
    circuits.circuit,
    years.year,
    coalesce(listed.customers, ranked.circuit_customers_served) as customers_served
from circuits
cross join years
left join listed on lower(circuits.circuit) = listed.circuit_key and years.year = listed.year
-- Where the areas are the circuits, this has each one's customers.
left join {{ ref('gridres__reliability_by_circuit') }} as ranked
    on
        circuits.circuit = ranked.circuit and years.year = ranked.year
        and ranked.area = 'all' and ranked.includes_major_event_days
order by circuits.circuit, years.year
