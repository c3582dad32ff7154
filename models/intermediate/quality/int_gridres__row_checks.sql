{{ config(materialized='ephemeral') }}

-- One row for each built-in check on single rows. Each expects a column of the checked rows to hold none of its faults.
with checks (check_name, column_name, faults, all_clear, problem, remedy) as (
    values
    (
        'start_times', 'outcome', ['missing_start', 'unreadable_start', 'stray_start'],
        'Every row has a start that can be read.',
        'set aside with a start that is blank, not a time or years from the rest',
        'Correct them, or name the right header under columns.'
    ),
    (
        'restore_times', 'outcome', ['missing_restore', 'unreadable_restore'],
        'Every row has a restore that can be read.',
        'set aside with a restore that is blank or not a time',
        'Export again once these outages are closed, or name the right header under columns.'
    ),
    (
        'restore_after_start', 'outcome', ['restore_before_start'],
        'No restore comes before its start.',
        'set aside with the restore before the start',
        'Check date_order, and that start and restore are the right columns and on the same clock.'
    ),
    (
        'customer_counts', 'outcome', ['negative_customers', 'unreadable_customers'],
        'Every count of customers is a whole number, 0 or more.',
        'set aside with a count of customers that is negative or not a whole number',
        'Correct them, or name the right header under columns.'
    ),
    (
        'readable_rows', 'outcome', ['wrong_cell_count', 'cut_off', 'unreadable_planned'],
        'Every row lines up with its header, and every planned flag is understood.',
        'set aside as unreadable',
        'The table rejected_rows of a run has each row as it was read.'
    ),
    (
        'duplicate_rows', 'outcome', ['duplicate'],
        'No row repeats another.',
        'set aside as a repeat of another',
        'Each outage counts once. Check the query behind the extract; if equal rows each have their own customers, '
        || 'set rows_are: parts.'
    ),
    (
        'short_outages', 'outcome', ['too_short'],
        'No outage is shorter than min_outage_minutes.',
        'set aside as shorter than min_outage_minutes',
        'Check that the times have their hours and minutes, and the unit of a duration.'
    ),
    (
        'future_times', 'restore_entry', ['future'],
        'No outage lies in the future.',
        'with a restore in the future',
        'They are used as written. Check date_order and that the restore is not an estimate, or set period_end.'
    ),
    (
        'blank_customers', 'customers_entry', ['blank'],
        'No count of customers is blank.',
        'with a blank count of customers',
        'They count as 0, so customer hours and SAIDI are too low. Fill them in, or name another header under columns.'
    )
),

faults as (
    select
        check_name,
        column_name,
        unnest(faults) as entry
    from checks
),

entries as not materialized (
    select * from {{ ref('int_gridres__checked_rows') }}
    unpivot (entry for column_name in (outcome, restore_entry, customers_entry))
),

checked as (
    select
        column_name,
        count(*) as records
    from entries
    group by column_name
),

faulty_rows as (
    select
        faults.check_name,
        entries.entry,
        entries.sheet_number,
        entries.source_file,
        entries.source_line,
        case entries.entry
            when 'future' then entries.restored_at::varchar
            else left(rtrim(coalesce(entries.detail, entries.entry), '.'), 120)
        end as remark
    from entries
    inner join faults on entries.column_name = faults.column_name and entries.entry = faults.entry
),

affected as (
    select
        check_name,
        count(*) as records,
        min_by(entry, row(sheet_number, source_line), 20) as first_entries,
        {{ examples(line_with('remark'), 'sheet_number, source_line') }} as examples
    from faulty_rows
    group by check_name
)

select
    checks.check_name,
    coalesce(affected.records, 0) as rows_affected,
    coalesce(checked.records, 0) as rows_checked,
    checks.all_clear,
    format(
        '{:,} of {} {}: {}.', rows_affected, {{ counted('rows_checked', 'row') }}, checks.problem, affected.examples
    ) as problem,
    checks.remedy,
    -- The same check and counts in the form of a result of Great Expectations, for Data Docs.
    to_json({
        'expectation_config': {
            'type': 'expect_column_values_to_not_be_in_set',
            'kwargs': { 'column': checks.column_name, 'value_set': checks.faults }
        },
        'result': {
            'element_count': rows_checked,
            'unexpected_count': rows_affected,
            'unexpected_percent': {{ divide('100 * rows_affected', 'rows_checked') }},
            'partial_unexpected_list': coalesce(affected.first_entries, [])
        }
    })::varchar as expectation_result
from checks
left join checked on checks.column_name = checked.column_name
left join affected on checks.check_name = affected.check_name
