-- One row for each sheet: what all its rows show of how it writes dates and numbers.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
{{ config(materialized='ephemeral') }}

with records as not materialized (
    select
        *,
        {{ proven_decimal_mark('customers_text') }} as customers_proof
    from {{ ref('stg_gridres__outage_cells') }}
    where shape_fault is null
),

times as not materialized (
    select
        sheet_number,
        source_line,
        'start' as role,
        start_text as written,
        start_time.*
    from records
    union all
    select
        sheet_number,
        source_line,
        'restore' as role,
        restore_text as written,
        restore_time.*
    from records
),

time_columns as (
    select
        sheet_number,
        role,
        count(*) filter (where coalesce(mdy, dmy, ymd) is not null) as readable,
        count(*) filter (where has_clock) as with_clock,
        -- Bit n stands for the hour n, so 8190 is every hour from 1 to 12 and no other.
        bit_or(cast(pow(2, hour(coalesce(mdy, dmy, ymd))) as integer)) filter (where has_clock) = 8190
            as has_twelve_hours,
        bool_and(offset_minutes is not null and {{ is_packed_date('written') }}) as has_packed_dates,
        {{ first_example('written') }} as example,
        min(source_line) filter (where offset_minutes is null and coalesce(mdy, dmy) is not null) as line_without_offset
    from times
    where written is not null
    group by sheet_number, role
),

column_faults as (
    select
        time_columns.sheet_number,
        min(case
            when
                time_columns.readable = 0
                and (time_columns.role = 'start' or regexp_matches(time_columns.example.text, '[1-9]'))
                then concat(
                    {{ quoting('time_columns.example') }}, 'is not a date and time, nor is any other ',
                    time_columns.role, '. Name the right column, or a date and a time column, in your settings: ',
                    'columns: {', time_columns.role, ': ["Date", "Time"]}.'
                )
            when time_columns.readable > 0 and time_columns.with_clock = 0
                then concat(
                    {{ quoting('time_columns.example') }}, 'has no time of day, nor has any other ',
                    time_columns.role, '. Export the times, or name both columns in your settings: ',
                    'columns: {', time_columns.role, ': ["Date", "Time"]}.'
                )
            when time_columns.readable >= 50 and time_columns.has_twelve_hours
                then concat(
                    {{ quoting('time_columns.example') }}, 'lies between 1:00 and 12:59, like every other ',
                    time_columns.role, '. Export the times with AM or PM in the same cell, or on a 24-hour clock.'
                )
            when time_columns.readable >= 10 and time_columns.has_packed_dates
                then concat(
                    {{ quoting('time_columns.example') }}, 'could be seconds since 1970 or the digits of a date, ',
                    'like every other ', time_columns.role, '. Export the times as 2023-04-05 14:10.'
                )
            when
                time_columns.line_without_offset is not null
                and coalesce(settings.outage_timezone, settings.timezone) is null
                and not if(time_columns.role = 'start', files.start_is_utc, files.restore_is_utc)
                then concat(
                    files.source_file, ', line ', time_columns.line_without_offset, ': the ', time_columns.role,
                    ' has no offset from UTC. Set timezone in your settings to the territory''s zone, ',
                    'such as America/Chicago.'
                )
        end) as column_fault
    from time_columns
    inner join {{ ref('lnd_gridres__outage_files') }} as files on time_columns.sheet_number = files.sheet_number
    cross join {{ ref('inp_gridres__settings') }} as settings
    group by time_columns.sheet_number
),

dates as (
    select
        sheet_number,
        count(*) filter (where mdy is not null and dmy is null) as month_first,
        count(*) filter (where dmy is not null and mdy is null) as day_first,
        {{ first_example('written') }} filter (where mdy is not null and dmy is null) as month_first_example,
        {{ first_example('written') }} filter (where dmy is not null and mdy is null) as day_first_example,
        {{ first_example('written') }} filter (where mdy != dmy) as open_example,
        {{ first_example('written') }} as any_example,
        -- Read day first, 23-01-05 to 23-01-28 would be one day in each of 24 years.
        count(ymd) = count(*) and date_diff('day', min(dmy), max(dmy))
        > greatest(4 * date_diff('day', min(ymd), max(ymd)), 1100) as looks_year_first,
        count(*) filter (where mdy = dmy and ymd = mdy) as settled,
        count(*) filter (where mdy = dmy and ymd = mdy and day(mdy) <= 12) as settled_to_the_12th
    from times
    where coalesce(mdy, dmy) is not null
    group by sheet_number
),

numbers as (
    select
        sheet_number,
        -- One slip such as 12.5 must not turn every 1.000 into 1.
        if(
            5 * count(customers_proof) > count(*) filter (where {{ could_be_thousands('customers_text') }}),
            max(customers_proof), null
        ) as customers_mark,
        bool_and(ends_with(customers_text, '.000')) as customers_have_three_decimals,
        max({{ proven_decimal_mark('duration_text') }}) as duration_mark,
        max({{ proven_decimal_mark('customer_minutes_text') }}) as filed_mark,
        bool_or(has_decimal_comma) as has_decimal_comma,
        bool_or(regexp_full_match(duration_text, '\d+')) as has_whole_durations,
        {{ first_example('duration_text') }}
        filter (where typed_duration is null and {{ could_be_thousands('duration_text') }}) as open_duration,
        {{ first_example('duration_text') }} filter (where regexp_full_match(duration_text, '[\d.,]*[1-9][\d.,]*'))
            as bare_duration,
        median(latitude) filter (where latitude != 0 and longitude != 0) as usual_latitude,
        median(longitude) filter (where latitude != 0 and longitude != 0) as usual_longitude
    from records
    group by sheet_number
)

select
    numbers.*,
    dates.* exclude (sheet_number),
    column_faults.column_fault
from numbers
left join dates on numbers.sheet_number = dates.sheet_number
left join column_faults on numbers.sheet_number = column_faults.sheet_number
