-- One row for each count of customers out that was read, in UTC. A blank count is NULL. Parts of a place are added up.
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
    select count_text from landed
    where count_text is not null
    union distinct
    select served_text as count_text from landed
    where served_text is not null
),

written_counts as (
    select
        count_text,
        {{ unless_blank('count_text') }} is null or upper(count_text) = 'NA' as is_blank,
        {{ written_number('count_text', "if(contains(count_text, '.'), ',', '.')") }} as customers
    from count_texts
),

counts as not materialized (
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
        landed.source_file,
        case when served.customers between 1 and 1e12 then round(served.customers)::bigint end as customers_served,
        landed.part_name
    from landed
    inner join instants
        on
            landed.file_number = instants.file_number
            and landed.clock_at is not distinct from instants.clock_at
            and landed.time_text is not distinct from instants.time_text
    left join written_counts on landed.count_text = written_counts.count_text
    left join written_counts as served on landed.served_text = served.count_text
),

-- Each part keeps its own clock, which is read to the minute.
parts as (
    select
        *,
        60 * (epoch(observed_at)::bigint // 60) as from_second,
        lead(from_second) over by_time - from_second as wait,
        lead(customers_out) over by_time as next_out
    from counts
    where part_name is not null and customers_out is not null
    window by_time as (partition by area, part_name order by from_second, file_number, observed_at, customers_out)
),

part_intervals as (
    select
        area,
        part_name,
        first(wait order by times desc, wait asc) as own_seconds
    from (
        select
            area,
            part_name,
            wait,
            count(*) as times
        from parts
        where wait between 1 and 86400
        group by area, part_name, wait
    ) as waits
    group by area, part_name
    -- The few rows of a part that is seldom out say nothing of how often it is polled.
    qualify max(times) >= 3 or own_seconds = min(own_seconds) over (partition by area)
),

-- A part's count holds as a place's does, and all are read off at the pace of the place's fastest part.
held_parts as (
    select
        parts.*,
        coalesce(min(part_intervals.own_seconds) over (partition by parts.area), 900) as pace,
        coalesce(part_intervals.own_seconds, pace) as seconds,
        parts.from_second + case
            when parts.wait < 1.5 * seconds then parts.wait
            when parts.wait <= seconds + 3600 and least(parts.customers_out, parts.next_out) > 30 then parts.wait
            else seconds
        end as to_second
    from parts
    left join part_intervals on parts.area = part_intervals.area and parts.part_name = part_intervals.part_name
),

polled_parts as (
    select
        *,
        unnest(range(pace * ceil(from_second / pace)::bigint, to_second, pace)) as poll_second
    from held_parts
),

-- A part with nobody out may have no row, and still has its customers.
parts_served as (
    select
        area,
        year,
        case when count(*) = count(part_served) then sum(part_served)::bigint end as customers_served
    from (
        select
            area,
            year(observed_at) as year,
            max(customers_served) as part_served
        from parts
        group by area, part_name, year(observed_at)
    ) as yearly
    group by area, year
)

select * exclude (part_name) from counts
where part_name is null or customers_out is null
union all
select
    polled_parts.area,
    make_timestamp(1000000 * polled_parts.poll_second) as observed_at,
    sum(polled_parts.customers_out)::bigint as customers_out,
    {%- for name in (
        'area_name', 'county', 'state_name', 'state_letters', 'given_station', 'latitude', 'longitude', 'is_eaglei',
        'file_number', 'source_file'
    ) %}
        max(polled_parts.{{ name }}) as {{ name }},
    {%- endfor %}
    max(parts_served.customers_served) as customers_served
from polled_parts
inner join parts_served on polled_parts.area = parts_served.area and year(polled_parts.observed_at) = parts_served.year
group by polled_parts.area, polled_parts.poll_second
