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
)

select
    year,
    first_date > make_date(year, 1, 1) or last_date < make_date(year, 12, 31) as is_part_year,
    {{ seconds_between('from_at', 'to_at') }} / 3600 / {{ hours_per_year() }} as years_covered,
    coalesce(first_test_year, default_test_year) as first_test_year
from covered
