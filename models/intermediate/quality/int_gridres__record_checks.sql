{{ config(materialized='ephemeral') }}

-- One row for each check on what became of the extract's records.
with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

fates as (
    select
        reason,
        count(*) as records
    from {{ ref('inp_gridres__outage_rows') }}
    group by reason
),

totals as (
    select
        coalesce(sum(records), 0) as rows_read,
        coalesce(sum(records) filter (reason is null), 0) as rows_kept,
        string_agg(format('{:,} {}', records, reason), ', ' order by records desc, reason asc) as reasons
    from fates
),

stale as (
    select
        count(*) as records,
        {{ examples(
            line_with(counted(seconds_between('started_at', 'restored_at') ~ ' / 86400', 'day')),
            'started_at - restored_at, source_file, source_line'
        ) }} as examples
    from {{ ref('inp_gridres__outage_rows') }}
    where reason = 'stale'
),

faults as (
    select
        location_fault,
        count(*) as records,
        {{ examples("source_file || ', line ' || source_line", 'source_file, source_line') }} as examples,
        case location_fault
            when 'zero' then 'at (0, 0), which counts as no location'
            when 'swapped' then 'with latitude and longitude swapped'
            when 'unsigned' then 'with a longitude that lacks its minus sign, taken as west'
            when 'projected' then 'with coordinates that are not degrees, which count as no location'
            else 'with unreadable coordinates, which count as no location'
        end as meaning
    from {{ ref('inp_gridres__outage_rows') }}
    where reason is null and location_fault is not null
    group by location_fault
)

select
    'outages_kept' as check_name,
    (rows_kept = 0)::int as rows_affected,
    1 as rows_checked,
    format('{:,} of {} kept.', rows_kept::bigint, {{ counted('rows_read', 'row') }}) as all_clear,
    'No outage was kept: ' || coalesce('the rows were set aside as ' || reasons, 'the extract has no rows') || '.'
        as problem,
    'Check the extract, and the settings columns, exclude, period_start and period_end.' as remedy
from totals

union all

select
    'stale_records' as check_name,
    stale.records as rows_affected,
    stale.records + totals.rows_kept as rows_checked,
    format('No record stayed open over {:g} days.', settings.max_outage_days) as all_clear,
    format(
        '{} set aside as stale, open over {:g} days: {}.',
        {{ counted('stale.records', 'record') }}, settings.max_outage_days, stale.examples
    ) as problem,
    'Correct the restore times, or raise max_outage_days if they are true.' as remedy
from stale
cross join totals
cross join settings

union all

select
    'location_faults' as check_name,
    coalesce(sum(records), 0) as rows_affected,
    (select totals.rows_kept from totals) as rows_checked,
    'No location is (0, 0), swapped, projected or unreadable.' as all_clear,
    string_agg(format('{} {}: {}.', {{ counted('records', 'row') }}, meaning, examples), ' ' order by location_fault)
        as problem,
    'An outage with no location still counts in results that need no weather. '
    || 'Give latitude and longitude in degrees, or name the right headers under columns.' as remedy
from faults
