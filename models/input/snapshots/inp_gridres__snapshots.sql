-- One row for each count of customers out that was read, in UTC. A blank count is NULL.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
with landed as not materialized (
    select * from {{ ref('lnd_gridres__snapshots') }}
),

settings as (
    select
        date_order,
        coalesce(outage_timezone, timezone) as clock_zone
    from {{ ref('inp_gridres__settings') }}
),

-- All places share their instants, so each is read once for each file.
distinct_times as (
    select
        file_number,
        source_file,
        is_utc,
        clock_at,
        time_text,
        min(line) as first_line
    from landed
    group by file_number, source_file, is_utc, clock_at, time_text
),

times as (
    select
        *,
        {{ written_time('time_text') }} as written
    from distinct_times
),

date_orders as (
    select
        file_number,
        count(written.mdy) as month_first,
        count(written.dmy) as day_first,
        month_first = day_first and bool_or(written.mdy != written.dmy) as is_open
    from times
    group by file_number
),

instants as (
    select
        times.file_number,
        times.clock_at,
        times.time_text,
        concat(times.source_file, ', line ' || times.first_line, ': ') as place,
        coalesce(times.clock_at, case
            when settings.date_order = 'ymd' then times.written.ymd
            when settings.date_order = 'dmy' then times.written.dmy
            when settings.date_order = 'mdy' or date_orders.month_first >= date_orders.day_first then times.written.mdy
            else times.written.dmy
        end) as read_at,
        case
            when read_at is null or year(read_at) not between 1900 and 2200
                then {{ input_error(
                    "place || '\"' || times.time_text || '\" is not a date and time. Write it like 2024-12-31 14:15.'"
                ) }}
            when date_orders.is_open and settings.date_order is null and times.written.mdy != times.written.dmy
                then {{ input_error(
                    "place || '\"' || times.time_text || '\" could have the month or the day first, and no date in '
                    || 'the file settles it. Set date_order: mdy or date_order: dmy.'"
                ) }}
            when times.written.offset_minutes is not null then read_at - to_minutes(times.written.offset_minutes)
            when times.is_utc then read_at
            when settings.clock_zone is null
                then {{ input_error(
                    "place || 'the times carry no offset from UTC. Set timezone, and outage_timezone if they are on '
                    || 'another clock.'"
                ) }}
            else {{ to_utc('read_at', 'settings.clock_zone') }}
        end as observed_at
    from times
    inner join date_orders on times.file_number = date_orders.file_number
    cross join settings
),

-- Customers are whole, so 1.234 and 1,234 are both thousands.
count_texts as (
    select distinct count_text from landed
    where count_text is not null
),

written_counts as (
    select
        count_text,
        {{ unless_blank('count_text') }} is null or upper(count_text) = 'NA' as is_blank,
        {{ written_number('count_text', "if(contains(count_text, '.'), ',', '.')") }} as customers
    from count_texts
)

select
    landed.area,
    instants.observed_at,
    case
        when landed.count_text is null then landed.customers
        when written_counts.is_blank then null
        when written_counts.customers between 0 and 1e12 then round(written_counts.customers)::bigint
        else {{ input_error(
            "concat(landed.source_file, ', line ' || landed.line, ': \"', landed.count_text,
            '\" is not a count of customers. Write a number, 0 or more, or leave the cell blank.')"
        ) }}
    end as customers_out,
    landed.area_name,
    landed.county,
    landed.state_name,
    landed.state_letters,
    landed.given_station,
    landed.latitude,
    landed.longitude,
    landed.is_eaglei,
    landed.file_number,
    landed.source_file
from landed
inner join instants
    on
        landed.file_number = instants.file_number
        and landed.clock_at is not distinct from instants.clock_at
        and landed.time_text is not distinct from instants.time_text
left join written_counts on landed.count_text = written_counts.count_text
