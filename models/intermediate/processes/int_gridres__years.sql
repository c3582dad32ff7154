-- One row for each local year that the record touches.
with span as (
    select
        instants.*,
        settings.local_timezone,
        settings.first_test_year
    from {{ ref('int_gridres__period') }} as instants
    cross join {{ ref('inp_gridres__settings') }} as settings
),

years as (
    select
        *,
        unnest(generate_series(year(first_date), year(last_date))) as year,
        -- The new year nearest to two thirds of the record, with a year left on either side.
        least(
            greatest(year(first_date + ((last_date - first_date) * 2 // 3 + 182)::integer), year(first_date) + 1),
            year(last_date)
        ) as default_test_year
    from span
),

covered as (
    select
        *,
        greatest(period_start_at, {{ to_utc('make_date(year, 1, 1)::timestamp', 'local_timezone') }}) as from_at,
        least(period_end_at, {{ to_utc('make_date(year + 1, 1, 1)::timestamp', 'local_timezone') }}) as to_at
    from years
),

-- The whole utility, and each area that has a gap in the year.
by_area as (
    select
        covered.year,
        gap.area,
        fsum({{ years_within('gap', 'covered.from_at', 'covered.to_at') }}) as gap_years,
        fsum({{ years_within('gap', 'covered.from_at', 'covered.to_at') }})
        filter (where gap.kind = 'absent') as absent_years
    from covered
    inner join {{ ref('int_gridres__coverage') }} as gap
        on covered.year between year(gap.first_date) and year(gap.last_date)
    where not gap.is_covered
    group by covered.year, gap.area
),

gaps as (
    select
        year,
        max(gap_years) filter (where area = 'all') as gap_years,
        map(list(area order by area), list(gap_years order by area)) as gap_years_by_area,
        map(list(area order by area), list(coalesce(absent_years, 0) order by area)) as absent_years_by_area
    from by_area
    group by year
)

select
    covered.year,
    {{ seconds_between('covered.from_at', 'covered.to_at') }} / 3600 / {{ hours_per_year() }} as years_in_period,
    years_in_period - coalesce(gaps.gap_years, 0) as years_covered,
    gaps.gap_years_by_area,
    gaps.absent_years_by_area,
    {{ whole_share() }} as whole_share,
    coalesce(covered.first_test_year, covered.default_test_year) as first_test_year
from covered
left join gaps on covered.year = gaps.year
