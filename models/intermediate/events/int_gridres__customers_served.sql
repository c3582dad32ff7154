-- One row for each area (and `all`) and local year: the divisor of every result per customer.
with places as (
    select
        area,
        area_name
    from {{ ref('int_gridres__places') }}
),

place_years as (
    select
        area,
        unnest(years, recursive := true) -- noqa: AL03
    from {{ ref('int_gridres__places') }}
),

of_feed as (
    select
        area,
        year,
        customers_served as customers
    from place_years
    where customers_served is not null
),

-- With counts of customers out, `all` is the places chosen, though the table may list a whole country.
of_setting as (
    select listed.* replace (coalesce(by_code.area, by_name.area, listed.area) as area)
    from {{ ref('inp_gridres__customers_served') }} as listed
    left join places as by_code on if(length(listed.area) = 4, '0', '') || listed.area = by_code.area
    left join places as by_name on lower(listed.area) = lower(by_name.area_name)
    where listed.circuit is null
    qualify
        coalesce(by_code.area, by_name.area) is not null or listed.area = 'all'
        or listed.area in (select places.area from places)
        or (count(coalesce(by_code.area, by_name.area)) over () = 0 and not exists (select 1 from of_feed))
),

-- The customers that a file of counts gives for a place beat a table's. A figure set for the whole stands.
given as (
    select * from of_setting
    where area = 'all' or area not in (select of_feed.area from of_feed)
    union all by name
    select * from of_feed
    where area != 'all' or area not in (select of_setting.area from of_setting)
),

areas as (
    select area from {{ ref('int_gridres__located_outages') }}
    union distinct
    select area from places
    union distinct
    select 'all' as area
),

years as (
    {{ record_years() }}
),

circuits as (
    {{ circuit_customers() }}
),

outage_circuits as (
    select distinct
        area,
        lower(circuit) in (select circuits.circuit_key from circuits) as is_listed
    from {{ ref('int_gridres__located_outages') }}
    where circuit is not null and customers > 0 and exists (select 1 from circuits)
),

listing as (
    select
        count(*) filter (where area is null) > 0 as has_circuits_without_area,
        count(area) > 0 as names_areas,
        (select bool_or(outage_circuits.is_listed) from outage_circuits) as matches_a_circuit
    from {{ ref('inp_gridres__customers_served') }}
),

-- A list of some circuits, such as the worst, must not pass for all the customers. A list by area that has none of the
-- extract's circuits is taken by its areas alone.
short_areas as (
    select outage_circuits.area
    from outage_circuits
    cross join listing
    where
        not outage_circuits.is_listed
        and outage_circuits.area not in (select given.area from given)
        and (listing.matches_a_circuit or listing.has_circuits_without_area)
),

-- Circuits add up to their area, or if no row names an area to the whole utility, unless it has a figure of its own.
added as (
    select
        coalesce(circuits.area, 'all') as area,
        circuits.year,
        sum(circuits.customers)::bigint as customers
    from circuits
    cross join listing
    where
        case
            when listing.has_circuits_without_area
                then not listing.names_areas and not exists (select 1 from short_areas)
            else
                circuits.area not in (select given.area from given)
                and circuits.area not in (select short_areas.area from short_areas)
        end
    group by all
    having sum(circuits.customers) > 0
),

-- A year that the file lacks takes the nearest year that it has.
figures as (
    select
        given.area,
        years.year,
        first(given.customers order by abs(given.year - years.year) asc nulls last, given.year asc) as customers
    from given
    cross join years
    group by given.area, years.year
    union all
    select * from added
),

-- A figure that a count of customers out exceeds is wrong in every year that takes it.
refuted as (
    select
        figures.area,
        figures.customers,
        format(
            'The {:,} customers served for {} cannot be right, since {:,} were out at once.',
            figures.customers, figures.area, max(place_years.peak_customers_out)
        ) as served_note
    from figures
    inner join place_years on figures.year = place_years.year and figures.area in (place_years.area, 'all')
    where place_years.peak_customers_out > figures.customers
    group by figures.area, figures.customers
),

counts as (
    select
        figures.area,
        figures.year,
        if(refuted.served_note is null, figures.customers, null) as customers,
        refuted.served_note
    from figures
    left join refuted on figures.area = refuted.area and figures.customers = refuted.customers
),

refuted_years as (
    select year from counts
    where served_note is not null
),

unlisted as (
    select
        count(*) as areas,
        string_agg(area, ', ' order by area) as names
    from areas
    where area not in ('all', 'unassigned') and area not in (select counts.area from counts)
),

-- The areas add up to the whole only when none is missing.
whole as (
    select
        counts.year,
        bool_and(counts.area = 'all') as is_only_figure,
        bool_and(counts.area != 'all') as is_summed,
        coalesce(
            max(counts.customers) filter (where counts.area = 'all'),
            sum(counts.customers) filter (
                where unlisted.areas = 0 and not (exists (select 1 from added) and exists (select 1 from short_areas))
                and counts.year not in (select refuted_years.year from refuted_years)
            )
        )::bigint as customers,
        min(counts.served_note) as served_note,
        case
            when
                not is_only_figure and not exists (select 1 from short_areas) and min(unlisted.areas) > 0
                and count(*) filter (where counts.area != 'all' and counts.area in (select areas.area from areas)) = 0
                then {{ input_error(
                    "min(coalesce(settings.customers_served, settings.customers_served_relation))
                    || ': none of its areas is in the data, which has '
                    || left(min(unlisted.names), 300) || '. Use those names, or set area_by to the column that has yours. '
                    || 'If they are circuits, head their column circuit.'"
                ) }}
            else true
        end as is_matched
    from counts
    cross join unlisted
    cross join {{ ref('inp_gridres__settings') }} as settings
    group by counts.year
),

listed as (
    select
        areas.area,
        years.year,
        coalesce(areas.area = 'all' or whole.is_only_figure, false) as is_utility_wide,
        whole.is_summed,
        case when is_utility_wide then whole.customers else counts.customers end as listed_customers,
        if(is_utility_wide and whole.customers is null, whole.served_note, counts.served_note) as served_note
    from areas
    cross join years
    left join counts on areas.area = counts.area and years.year = counts.year
    left join whole on years.year = whole.year and whole.is_matched
),

by_day as (
    {{ customers_by_day('listed', ref('int_gridres__outage_coverage')) }}
),

-- The whole utility's divisor goes by day. Results by event take its mean over the year's covered days.
by_year as (
    select
        by_day.year,
        round(avg(by_day.customers_served))::bigint as customers
    from by_day
    inner join {{ ref('int_gridres__period') }} as period
        on by_day.local_date between period.first_date and period.last_date
    where not by_day.is_gap
    group by by_day.year
)

select
    listed.*,
    coalesce(by_year.customers, listed.listed_customers) as customers_served
from listed
left join by_year on listed.year = by_year.year and listed.is_utility_wide
