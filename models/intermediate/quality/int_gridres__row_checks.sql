{{ config(materialized='ephemeral') }}

-- One row for each built-in check on single rows. Great Expectations repeats them; a test holds the two together.
with checks as (
    select known.*
    from (
        values
        ('start_times', ['missing_start', 'unreadable_start']),
        ('restore_times', ['missing_restore', 'unreadable_restore']),
        ('restore_after_start', ['restore_before_start']),
        ('customer_counts', ['negative_customers', 'unreadable_customers']),
        ('readable_rows', ['wrong_cell_count', 'cut_off', 'unreadable_planned']),
        ('duplicate_rows', ['duplicate']),
        ('short_outages', ['too_short']),
        ('future_times', ['future_restore']),
        ('blank_customers', ['blank_customers'])
    ) as known (check_name, faults)
),

files as (
    select bool_or(has_customers) as have_customers from {{ ref('inp_gridres__outage_files') }}
),

-- Rows that are left out on purpose are neither good nor bad.
kinds as (
    select
        reason,
        if(reason is null and epoch(restored_at) - epoch(now()) > 86400, 'future_restore', null) as time_fault,
        if(reason is null and customers_is_blank and files.have_customers, 'blank_customers', null) as count_fault,
        count(*) as records,
        min((source_file, source_line)) as first_row
    from {{ ref('inp_gridres__outage_rows') }}
    cross join files
    where
        coalesce(reason, 'kept') not in (
            'planned', 'excluded', 'cancelled', 'outside_period', 'superseded', 'restated',
            'total_row', 'repeated_header', 'not_a_record'
        )
    group by all
),

counts as (
    select
        checks.check_name,
        checks.faults,
        list_has_any(checks.faults, [kinds.reason, kinds.time_fault, kinds.count_fault]) as is_affected,
        case checks.check_name
            when 'future_times' then kinds.reason is null
            when 'blank_customers' then kinds.reason is null and files.have_customers
            else true
        end as is_checked,
        kinds.records,
        kinds.first_row
    from checks
    cross join files
    left join kinds on true
)

select
    check_name,
    coalesce(sum(records) filter (where is_affected), 0)::bigint as rows_affected,
    coalesce(sum(records) filter (where is_checked), 0)::bigint as rows_checked,
    'No row has this fault.' as all_clear,
    format(
        '{:,} of {} with the fault {}, first at {}, line {}.',
        rows_affected, {{ counted('rows_checked', 'row') }}, array_to_string(faults, ' or '),
        (min(first_row) filter (where is_affected))[1], (min(first_row) filter (where is_affected))[2]
    ) as problem,
    if(
        check_name = 'duplicate_rows',
        'Each counts once. If equal rows each have their own customers, set rows_are: parts.',
        'Correct them, or name the right header under columns.'
    ) || ' rejected_rows has each row that was set aside.' as remedy,
    true as is_row_check
from counts
group by check_name, faults
