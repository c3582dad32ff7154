-- One row for each local date. BI tools need whole years with no day missing.
with known as (
    select local_date from {{ ref('int_gridres__calendar') }}
    union all
    select local_date from {{ ref('gridres_bi__interruptions') }}
),

dates as (
    select
        unnest(generate_series(
            make_date(year(min(local_date)), 1, 1), make_date(year(max(local_date)), 12, 31), interval 1 day
        ))::date as local_date
    from known
)

select
    dates.local_date,
    year(dates.local_date) as year,
    date_trunc('month', dates.local_date)::date as month,
    coalesce(days.is_covered, false) as is_covered,
    days.is_major_event_day,
    days.t_med_minutes,
    days.customers_served
from dates
left join {{ ref('int_gridres__calendar') }} as days on dates.local_date = days.local_date
order by dates.local_date
