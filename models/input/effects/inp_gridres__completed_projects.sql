-- One row for each completed project. Its date is read in the order of day and month that fits all of the sheet's
-- dates. If several orders do, date_order decides.
with written as (
    select
        landed.*,
        settings.date_order,
        {{ written_time('landed.in_service') }} as written_at
    from {{ ref('lnd_gridres__completed_projects') }} as landed
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- The year comes first only where date_order says so.
readings as (
    select
        *,
        if(year(written_at.mdy) >= 1900, cast(written_at.mdy as date), null) as mdy,
        if(year(written_at.dmy) >= 1900, cast(written_at.dmy as date), null) as dmy,
        if(year(written_at.ymd) >= 1900 and date_order = 'ymd', cast(written_at.ymd as date), null) as ymd
    from written
),

fitted as (
    select
        *,
        bool_and(mdy is not null) over so_far
        or bool_and(dmy is not null) over so_far
        or bool_and(ymd is not null) over so_far as fits_dates_above,
        if(bool_and(mdy is not null) over (), mdy, null) as sheet_mdy,
        if(bool_and(dmy is not null) over (), dmy, null) as sheet_dmy,
        if(bool_and(ymd is not null) over (), ymd, null) as sheet_ymd
    from readings
    window so_far as (order by row_index)
),

dated as (
    select
        *,
        case date_order when 'mdy' then sheet_mdy when 'dmy' then sheet_dmy else sheet_ymd end as day_as_set,
        case
            when not fits_dates_above and coalesce(mdy, dmy) is null then 'is not a date'
            when not fits_dates_above then 'has day and month in another order than the dates above'
            when day_as_set is null and sheet_mdy != sheet_dmy
                then format(
                    'could be {} or {}, and neither the sheet nor date_order settles it',
                    least(sheet_mdy, sheet_dmy), greatest(sheet_mdy, sheet_dmy)
                )
        end as fault
    from fitted
),

first_fault as (
    select
        arg_min(format(
            '{}, line {}: in_service of "{}" is "{}", which {}. '
            || 'Write the day in the form 2023-06-30, or delete the row if the project is not in service.',
            source_file, source_line, project, in_service, fault
        ), row_index) as message
    from dated
    where fault is not null
)

select
    project,
    programme,
    coalesce(day_as_set, sheet_mdy, sheet_dmy) as in_service,
    filters,
    source_file,
    source_line
from dated
cross join first_fault
where if(message is null, true, {{ input_error('message') }})
order by row_index
