-- One row for each thing to say of how a sheet was read.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
{% set hours = "format('{:,.0f} customer hours', (%s) / 3600)" %}

with outage_rows as not materialized (
    select
        *,
        customers * {{ seconds_between('started_at', 'restored_at') }} as plain_seconds
    from ({{ rows_not_excluded() }})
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
        count(*) filter (where reason is null and is_off_by_clock_change) as off_by_clock,
        min(source_line) filter (where reason is null and is_off_by_clock_change) as off_by_clock_line,
        count(*) filter (where reason is null and status_kind = 'open') as still_open,
        sum(customer_seconds) filter (where reason is null and status_kind = 'other') as other_status_seconds,
        bool_or(status_kind = 'closed') as has_closed,
        arg_max(status, (customer_seconds, status)) filter (where reason is null and status_kind = 'other')
            as other_status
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

sheets as (
    select
        files.sheet_number,
        files.source_file,
        files.header_line,
        files.headers,
        files.notes,
        files.stated_duration_position,
        files.customer_minutes_position,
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
            (if(is_given or rows_are = 'stages', 'found', 'assumed'), case
                when outages_of_several_rows > 0 or rows_are = 'parts' then concat(
                    'The rows of an outage', ' such as that on line ' || example_line, ' are read as ', case rows_are
                        when 'stages' then 'stages, each with its own customers'
                        when 'revisions' then 'revisions, of which the last counts'
                        when 'remaining' then 'steps that give the customers still out'
                        when 'parts' then 'parts, each with its own customers, even where they are equal'
                        when 'repeats' then 'repeats of its whole count, which counts once'
                    end, ' (rows_are: ', rows_are, ').'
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
            ('found', case
                when off_by_clock > 0 then format(
                    '"{}" differs from the times by just a clock change in {}. The time that passed is used.',
                    headers ->> (stated_duration_position - 1), {{ rows_from('off_by_clock', 'off_by_clock_line') }}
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
            ('assumed', 'The file ends in the middle of line ' || cut_line || ', which is set aside. Export it again.')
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
),

doubts as (
    select * from {{ ref('stg_gridres__column_doubts') }}
    union all by name
    select * from {{ ref('stg_gridres__row_doubts') }}
),

empty_relations as (
    select given.key as setting
    from {{ ref('inp_gridres__settings') }} as settings
    cross join json_each(settings.settings_json) as given
    where
        ends_with(given.key, '_relation') and given.key != 'outages_relation' and given.type = 'VARCHAR'
        and given.key not in (select landed.setting from {{ ref('lnd_gridres__relation') }} as landed)
),

unwanted as (
    select trim(unnest(settings.exclude ->> '$.outage_id[*]')) as outage_id
    from {{ ref('inp_gridres__settings') }} as settings
),

-- A typing slip, or an id that a new extract numbers otherwise, would leave the record in unseen.
unmatched_ids as (
    select unwanted.outage_id
    from unwanted
    anti join {{ ref('stg_gridres__outage_ids') }} as ids
        on
            ids.is_excluded
            and lower(unwanted.outage_id) in (lower(ids.outage_id), lower(regexp_replace(ids.outage_id, '~\d+$', '')))
),

notes as (
    select
        sheet_number,
        note_number,
        source_file,
        remark[1] as kind,
        remark[2] as note
    from listed
    where remark[2] is not null
    union all by name
    select
        doubts.*,
        100 + row_number() over (partition by doubts.sheet_number order by doubts.note) as note_number,
        sheets.source_file,
        'doubt' as kind
    from doubts
    inner join sheets on doubts.sheet_number = sheets.sheet_number
    union all by name
    select
        0 as sheet_number,
        row_number() over (order by setting) as note_number,
        setting as source_file,
        'doubt' as kind,
        'The relation has no rows.' as note,
        'empty_relations' as check_name,
        1 as rows_affected,
        'there is none of this input' as reading_taken,
        'remove ' || setting as to_keep,
        'fill the relation, or name another' as to_change
    from empty_relations
    union all by name
    select
        0 as sheet_number,
        0 as note_number,
        'exclude' as source_file,
        'assumed' as kind,
        format(
            'Nothing is set aside for the outage_id {}, which no valid row has. Copy it from the table outages.',
            string_agg(to_json(outage_id)::varchar, ', ' order by outage_id)
        ) as note
    from unmatched_ids
    having count(*) > 0
)

select
    sheet_number,
    note_number,
    source_file,
    kind,
    note,
    check_name,
    rows_affected::bigint as rows_affected,
    reading_taken,
    other_reading,
    outages_moved::double as outages_moved,
    customers_moved::double as customers_moved,
    seconds_moved::double as seconds_moved,
    to_keep,
    to_change,
    only_warns
from notes
