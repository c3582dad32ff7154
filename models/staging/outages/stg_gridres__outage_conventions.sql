-- One row for each sheet: how it writes dates and numbers. What its rows and the settings leave open is an error.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
with decided as (
    select
        files.*,
        evidence.* exclude (sheet_number),
        coalesce(settings.outage_timezone, settings.local_timezone) as zone,
        split_part(settings.local_timezone, '/', 1) as continent,
        settings.date_order as given_order,
        coalesce(settings.date_order, if(evidence.day_first > evidence.month_first, 'dmy', 'mdy')) as date_order,
        case settings.decimal_mark when 'point' then '.' when 'comma' then ',' end as given_mark,
        -- Customers are whole, so a mark before three digits groups thousands unless the column shows otherwise.
        coalesce(given_mark, evidence.customers_mark, if(evidence.customers_have_three_decimals, '.', 'none'))
            as customers_decimal_mark,
        coalesce(evidence.duration_mark, given_mark, case
            when evidence.has_decimal_comma then ','
            when evidence.open_duration is null then '.'
            -- Among whole minutes, 1,440 is a day and 1.440 could be either. Elsewhere 1.440 has decimals.
            when files.duration_unit in ('seconds', 'minutes') and evidence.has_whole_durations
                then if(contains(evidence.open_duration.text, ','), 'none', null)
            when contains(evidence.open_duration.text, '.') then '.'
        end) as duration_decimal_mark
    from {{ ref('lnd_gridres__outage_files') }} as files
    cross join {{ ref('inp_gridres__settings') }} as settings
    left join {{ ref('stg_gridres__outage_evidence') }} as evidence on files.sheet_number = evidence.sheet_number
),

judged as (
    select
        *,
        case
            when column_fault is not null then column_fault
            when given_order is null and looks_year_first
                then concat(
                    {{ quoting('any_example') }},
                    'could begin with the year or the day. Set date_order: ymd or date_order: dmy in your settings.'
                )
            when given_order is null and month_first + day_first = 0 and open_example is not null
                then concat(
                    {{ quoting('open_example') }},
                    'could have the month or the day first, and no date in the file settles it. ',
                    'Set date_order: mdy or date_order: dmy in your settings.'
                )
            -- Up to one date in twenty may be a slip, and is set aside.
            when given_order is null and 20 * least(month_first, day_first) > month_first + day_first
                then concat(
                    {{ quoting('day_first_example') }},
                    'has the day first, but "', month_first_example.text, '" on line ', month_first_example.line,
                    ' has the month first. Export the dates in one form, or set date_order to set aside those in ',
                    'the other.'
                )
            when given_order = 'mdy' and day_first > 0 and month_first = 0
                then concat(
                    {{ quoting('day_first_example') }},
                    'has the day first, but date_order is mdy. Correct the date, or set date_order: dmy.'
                )
            when given_order = 'dmy' and month_first > 0 and day_first = 0
                then concat(
                    {{ quoting('month_first_example') }},
                    'has the month first, but date_order is dmy. Correct the date, or set date_order: mdy.'
                )
            when
                open_example is null
                and least(month_first + day_first, settled) >= 10
                and settled = settled_to_the_12th
                then concat(
                    {{ quoting('coalesce(day_first_example, month_first_example)') }},
                    'is text, like every date after the 12th, while the others are dates. A spreadsheet has probably ',
                    'swapped their day and month. Export the file again, and do not save it from a spreadsheet.'
                )
            when bare_duration is not null and duration_unit is null
                then concat(
                    {{ quoting('bare_duration') }},
                    'is a duration with no unit. Set duration_unit: minutes or duration_unit: hours in your settings.'
                )
            when duration_decimal_mark is null
                then concat(
                    {{ quoting('open_duration') }},
                    'could hold decimals or thousands. Set decimal_mark: comma or decimal_mark: point in your settings.'
                )
        end as fault
    from decided
)

select
    sheet_number,
    source_file,
    zone,
    continent,
    date_order,
    customers_decimal_mark,
    duration_decimal_mark,
    case duration_unit when 'seconds' then 1 when 'hours' then 3600 when 'days' then 86400 else 60 end as unit_seconds,
    duration_unit is not null as has_duration_unit,
    case customer_minutes_unit when 'seconds' then 1 when 'hours' then 3600 when 'days' then 86400 else 60 end
        as filed_unit_seconds,
    coalesce(restore_position, duration_position) is null as has_mean_duration,
    coalesce(filed_mark, given_mark) as filed_mark,
    usual_latitude,
    usual_longitude,
    start_is_utc,
    restore_is_utc,
    planned_kind,
    coalesce(restore_position = start_position, false) as shares_date
from judged
where if(fault is null, true, {{ input_error('fault') }})
