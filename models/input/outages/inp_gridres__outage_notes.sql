-- One row for each thing to say of how a sheet was read.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
{% set hours = "format('{:,.0f} customer hours', (%s) / 3600)" %}

with outage_rows as not materialized (
    select
        *,
        customers * {{ seconds_between('started_at', 'restored_at') }} as plain_seconds
    from {{ ref('stg_gridres__outage_rows') }}
),

totals as (
    select
        sheet_number,
        count(*) filter (where reason is null) as kept,
        sum(customer_seconds) filter (where reason is null) as kept_seconds,
        sum(plain_seconds) filter (where reason is null) as kept_plain_seconds,
        count(*) filter (where reason is null and filed_seconds is null and customers > 0) as not_filed,
        count(*) filter (where reason is null and customer_seconds > 1.05 * plain_seconds + 3600 + 60 * customers)
            as overfiled,
        count(*) filter (where reason = 'superseded') as replaced,
        sum(greatest(customer_seconds, 0)) filter (where reason = 'superseded') as replaced_seconds,
        count(*) filter (where reason = 'cancelled') as cancelled,
        sum(greatest(customer_seconds, 0)) filter (where reason = 'cancelled') as cancelled_seconds,
        min(source_line) filter (where reason = 'cut_off') as cut_line,
        count(*) filter (where reason is null and duration_disagrees) as disagreeing,
        min(source_line) filter (where reason is null and duration_disagrees) as disagreeing_line,
        count(*) filter (where reason is null and status_kind = 'open') as still_open,
        sum(customer_seconds) filter (where reason is null and status_kind = 'other') as other_status_seconds,
        bool_or(status_kind = 'closed') as has_closed,
        arg_max(status, (customer_seconds, status)) filter (where reason is null and status_kind = 'other')
            as other_status,
        min(planned_text) filter (where is_valid or reason = 'unreadable_planned') as planned_example,
        bool_or(planned_is_known) as planned_is_known
    from outage_rows
    group by sheet_number
),

-- A row that comes again unchanged takes nothing away.
changed as (
    select distinct replaced.sheet_number
    from outage_rows as replaced
    anti join outage_rows as standing
        on
            standing.reason is distinct from 'superseded' and replaced.started_at = standing.started_at
            and replaced.restored_at = standing.restored_at and replaced.customers = standing.customers
    where replaced.reason = 'superseded' and replaced.customer_seconds > 0
),

-- Filed customer time under a header that is not known: never above count times duration, and often just that.
spare_numbers as (
    select
        sheet_number,
        source_line,
        try_cast(regexp_replace(unnest(cells), '[,.](\d{3})\b', '\1', 'g') as double) as figure,
        generate_subscripts(cells, 1) as place
    from {{ ref('lnd_gridres__outage_rows') }}
    where source_line <= 300
),

unread_minutes as (
    select
        spare_numbers.sheet_number,
        spare_numbers.place
    from spare_numbers
    inner join outage_rows
        on spare_numbers.sheet_number = outage_rows.sheet_number and spare_numbers.source_line = outage_rows.source_line
    cross join unnest([60, 3600]) as units (seconds)
    where
        outage_rows.source_line <= 300 and outage_rows.reason is null and outage_rows.customers > 1
        and outage_rows.plain_seconds > outage_rows.customers * units.seconds
    group by spare_numbers.sheet_number, spare_numbers.place, units.seconds
    having
        count(*) filter (where abs(spare_numbers.figure * units.seconds / outage_rows.plain_seconds - 1) < 0.005)
        >= 0.25 * count(*)
        and sum(spare_numbers.figure * units.seconds) / sum(outage_rows.plain_seconds) between 0.1 and 0.99
),

sheets as (
    select
        files.sheet_number,
        files.source_file,
        files.header_line,
        files.headers,
        files.notes,
        files.unused_headers,
        files.stated_duration_position,
        files.planned_position,
        files.customer_minutes_position,
        (
            select min(unread_minutes.place) from unread_minutes
            where unread_minutes.sheet_number = files.sheet_number and unread_minutes.place not in (
                coalesce(files.customers_position, 0), coalesce(files.id_position, 0)
            )
        ) as unread_minutes_position,
        grain.* exclude (sheet_number),
        totals.* exclude (sheet_number),
        files.sheet_number in (select changed.sheet_number from changed) as has_changed_rows
    from {{ ref('lnd_gridres__outage_files') }} as files
    left join {{ ref('stg_gridres__outage_grain') }} as grain on files.sheet_number = grain.sheet_number
    left join totals on files.sheet_number = totals.sheet_number
),

remarks as (
    select
        sheet_number,
        source_file,
        [
            (if(header_line is null, 'skipped', 'assumed'), notes),
            (if(is_given or (rows_are = 'stages' and other_reading is null), 'found', 'assumed'), case
                when outages_of_several_rows > 0 or rows_are = 'parts' then concat(
                    'The rows of an outage', ' such as that on line ' || example_line, ' are read as ', case rows_are
                        when 'stages' then 'stages, each with its own customers'
                        when 'revisions' then 'revisions, of which the last counts'
                        when 'remaining' then 'steps that give the customers still out'
                        when 'parts' then 'parts, each with its own customers, even where they are equal'
                        when 'repeats' then 'repeats of its whole count, which counts once'
                    end, ' (rows_are: ', rows_are, ').', case other_reading
                        when 'repeats' then ' Their counts are equal: if each is the whole outage''s'
                        when 'revisions' then ' If each replaces the one before'
                        when 'remaining' then ' Their counts fall: if each is of those still out'
                    end || ', set rows_are: ' || other_reading || '.'
                )
            end),
            ('assumed', case
                when looks_like_snapshots
                    then
                        'The rows last equally long and follow each other. If they count the customers out over '
                        || 'time, name the file in snapshots; if each is an outage, set rows_are: stages.'
            end),
            (if(has_changed_rows, 'assumed', 'found'), case
                when replaced > 0 then format(
                    'Later versions replaced {} with {}.', {{ counted('replaced', 'row') }},
                    {{ hours % 'coalesce(replaced_seconds, 0)' }}
                )
            end),
            (if(not_filed + overfiled > 0 or repeats_filed_minutes, 'assumed', 'found'), case
                when customer_minutes_position is null or coalesce(kept_seconds, 0) = 0 then null
                when not has_filed_minutes
                    then format('"{}" holds no figure, and is not used.', headers ->> (customer_minutes_position - 1))
                else concat(
                    format(
                        '"{}" gives {}, where count times duration would give {}.',
                        headers ->> (customer_minutes_position - 1), {{ hours % 'kept_seconds' }},
                        {{ hours % 'kept_plain_seconds' }}
                    ),
                    if(repeats_filed_minutes, ' A figure on every row of an outage counts once.', ''),
                    ' Count times duration stands in for ' || {{ counted('nullif(not_filed, 0)', 'row') }} || '.',
                    ' The filed figure is the higher in ' || {{ counted('nullif(overfiled, 0)', 'row') }} || '.'
                )
            end),
            ('assumed', case
                when customer_minutes_position is null then format(
                    '"{}" looks like filed customer time, and is below count times duration. If it is that, name it '
                    || 'in columns as customer_minutes.', headers ->> (unread_minutes_position - 1)
                )
            end),
            ('assumed', case
                when disagreeing > 0 then format(
                    '"{}" disagrees with the start and restore in {}, first on line {}. The times are used; to use '
                    || 'the duration, name it in columns.',
                    headers ->> (stated_duration_position - 1), {{ counted('disagreeing', 'row') }}, disagreeing_line
                )
            end),
            ('assumed', case
                when cancelled > 0 then format(
                    'The status sets aside {} with {} as cancelled. To keep them, set columns: {{ "{{status: []}}" }}.',
                    {{ counted('cancelled', 'row') }}, {{ hours % 'coalesce(cancelled_seconds, 0)' }}
                )
            end),
            ('assumed', case
                when has_closed and still_open > 0 then format(
                    'The status is still open in {}, whose restore may be an estimate. exclude can set them aside.',
                    {{ counted('still_open', 'row') }}
                )
            end),
            ('assumed', case
                when 100 * other_status_seconds > kept_seconds then format(
                    'Rows with a status that is not known, such as "{}", are kept, with {}. '
                    || 'If they are no outages, name them in exclude.',
                    left(other_status, 60), {{ hours % 'other_status_seconds' }}
                )
            end),
            ('assumed', case
                when not planned_is_known and planned_example is not null then format(
                    '"{}" holds no known word for planned or unplanned work, only such as "{}". Add yours to '
                    || 'planned_words.',
                    headers ->> (planned_position - 1), left(planned_example, 60)
                )
            end),
            ('assumed', 'The file ends in the middle of line ' || cut_line || ', which is set aside. Export it again.'),
            ('unused', 'Columns not used: ' || unused_headers || '.')
        ] as remarks
    from sheets
),

listed as (
    select
        sheet_number,
        source_file,
        unnest(remarks) as remark,
        generate_subscripts(remarks, 1) as note_number
    from remarks
)

select
    sheet_number,
    note_number,
    source_file,
    remark[1] as kind,
    remark[2] as note
from listed
where remark[2] is not null
