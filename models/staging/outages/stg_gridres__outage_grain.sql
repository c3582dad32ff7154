-- One row for each sheet: what its rows are, and why. What the rows leave open, and matters, is an error.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
{% set span = seconds_between('started_at', 'restored_at') %}

with records as not materialized (
    select
        *,
        {{ span }} as seconds
    from {{ ref('stg_gridres__outage_values') }}
    where shape_fault is null
),

sheets as (
    select
        sheet_number,
        count(*) as records,
        sum(customers * seconds) filter (where seconds > 0) as customer_seconds,
        max(customers) as most_customers,
        quantile_disc(seconds // 60, [0.25, 0.75]) as quartiles,
        if(quartiles[1] = quartiles[2], quartiles[1], null) as usual_minutes,
        bool_or(filed_seconds > 0) as has_filed_minutes,
        min(restored_at) as first_restored_at,
        max(restored_at) as last_restored_at
    from records
    group by sheet_number
),

-- Only a sheet of single customers can list meters, and only one of round, equal spans can list counts over time.
suspects as (
    select
        records.sheet_number,
        records.started_at,
        any_value(sheets.usual_minutes) as minutes,
        count(*) as records,
        count(*) filter (where records.seconds // 60 = sheets.usual_minutes) as usual_records,
        min(records.source_line) as source_line,
        date_diff(
            'minute', records.started_at,
            lead(records.started_at) over (partition by records.sheet_number order by records.started_at)
        ) as minutes_to_next
    from records
    inner join sheets on records.sheet_number = sheets.sheet_number
    where sheets.most_customers = 1 or sheets.usual_minutes % 5 in (0, 4)
    group by records.sheet_number, records.started_at
),

rhythms as (
    select
        sheet_number,
        count(*) as starts,
        max(records) as most_at_one_start,
        count(*) filter (where minutes_to_next - minutes in (0, 1)) as chained_starts,
        sum(usual_records) >= 0.9 * sum(records) and chained_starts >= greatest(3, starts / 2) as is_periodic,
        min(source_line) as first_line
    from suspects
    group by sheet_number
),

siblings as (
    select
        *,
        {{ span }} as seconds,
        lag(customers) over in_time as customers_before,
        lag(restored_at) over in_time as restore_before,
        lag(revision) over by_revision < revision as is_later_revision,
        -- Each stage of a restoration ends after the one before, and has its own customers.
        is_later_revision and (
            not lag(is_final) over by_revision
            or restored_at < lag(restored_at) over by_revision
            or (customers = lag(customers) over by_revision) != (restored_at = lag(restored_at) over by_revision)
        ) as corrects_earlier
    from {{ ref('stg_gridres__outage_siblings') }}
    where not is_copy and shared_id != ''
    window
        in_time as (partition by sheet_number, first_line order by restored_at, source_line),
        by_revision as (partition by sheet_number, first_line, stage order by revision, restored_at)
),

-- One row for each outage that has several rows in its sheet.
grouped as (
    select
        sheet_number,
        first_line,
        bool_or(is_later_revision) as is_revised,
        bool_or(corrects_earlier) as is_corrected,
        count(distinct stage) = count(*) as is_numbered,
        min(started_at) = max(started_at) as has_one_start,
        has_one_start and min(restored_at) = max(restored_at) as has_one_span,
        min(customers) = max(customers) and max(customers) > 1 as has_one_count,
        bool_and(started_at = restore_before) as is_chained,
        has_one_start and bool_and(customers < customers_before and restored_at > restore_before) as is_falling,
        count(filed_seconds) = count(*) and min(filed_seconds) = max(filed_seconds)
        and min(filed_seconds) > 1.02 * min(customers * seconds) + 3600 as has_one_filed_total,
        sum(customers * seconds) - max(customers * seconds) as seconds_if_repeated,
        sum(customers * {{ seconds_between('started_at', 'restore_before') }}) as seconds_if_remaining
    from siblings
    group by sheet_number, first_line
    having count(*) > 1
),

patterns as (
    select
        sheet_number,
        count(*) as outages,
        min(first_line) as example_line,
        count(*) filter (where is_revised) as revised,
        count(*) filter (where is_corrected) as corrected,
        count(*) filter (where is_numbered) >= 0.9 * outages as are_numbered,
        count(*) filter (where has_one_count) >= 0.9 * count(*) filter (where has_one_count or seconds_if_repeated > 0)
        and bool_or(has_one_count) as have_one_count,
        count(*) filter (where has_one_span) >= 0.9 * outages as have_one_span,
        count(*) filter (where is_chained) >= 0.9 * outages as are_chained,
        count(*) filter (where is_falling) >= 0.9 * outages as are_falling,
        count(*) filter (where has_one_filed_total) > outages / 2 as have_one_filed_total,
        sum(seconds_if_repeated) filter (where has_one_count) as seconds_if_repeated,
        sum(seconds_if_repeated) filter (where is_revised or not is_numbered) as seconds_if_revised,
        sum(seconds_if_remaining) filter (where is_falling) as seconds_if_remaining
    from grouped
    group by sheet_number
),

decided as (
    select
        files.source_file,
        files.id_position,
        files.restore_position,
        files.counts_are,
        sheets.*,
        rhythms.* exclude (sheet_number),
        patterns.* exclude (sheet_number),
        settings.rows_are as given,
        coalesce(case
            when given = 'revisions' then true
            when given is not null then files.revision_kind = 'version' and files.stage_position is not null
            when files.revision_kind = 'version' or files.stage_position is not null then patterns.revised > 0
            else
                patterns.corrected >= patterns.revised / 4 and patterns.corrected > 0
                and (files.counts_are is null or files.counts_are = 'total')
        end, false) as has_revisions,
        case
            when given is not null then given
            when patterns.outages > 0 and files.counts_are = 'remaining' then 'remaining'
            when patterns.outages > 0 and files.counts_are = 'merged' then 'repeats'
            when files.counts_are = 'meters' then 'parts'
            when has_revisions then 'revisions'
            when sheets.most_customers = 1 and rhythms.most_at_one_start > 2 and sheets.records > 2 * rhythms.starts
                then 'parts'
            when files.counts_are = 'restored' then 'stages'
            when patterns.are_chained then 'remaining'
            when patterns.have_one_count and files.counts_are = 'total' then 'repeats'
            -- So many equal counts are no chance.
            when
                patterns.have_one_count and patterns.have_one_span and not patterns.are_numbered
                and patterns.outages >= 10
                then 'repeats'
            else 'stages'
        end as reading
    from sheets
    inner join {{ ref('lnd_gridres__outage_files') }} as files on sheets.sheet_number = files.sheet_number
    cross join {{ ref('inp_gridres__settings') }} as settings
    left join rhythms on sheets.sheet_number = rhythms.sheet_number
    left join patterns on sheets.sheet_number = patterns.sheet_number
),

-- The other reading that the rows allow, where it would change the customer hours by over 1%.
doubted as (
    select
        *,
        case
            when given is not null or reading != 'stages' or counts_are = 'restored' then null
            when have_one_count and 100 * seconds_if_repeated > customer_seconds then 'repeats'
            when revised = 0 and are_falling and 100 * seconds_if_remaining > customer_seconds then 'remaining'
            when 100 * seconds_if_revised > customer_seconds then 'revisions'
        end as other_reading,
        given is null and reading = 'stages' and is_periodic as looks_like_snapshots,
        case
            when looks_like_snapshots and usual_minutes <= 60 and (id_position is null or restore_position is null)
                then format(
                    '{}, line {}: the rows last equally long and each begins as the one before ends, so they count '
                    || 'the customers out over time and are not outages. Name the file in snapshots, not outages; '
                    || 'or, if each row is an outage, set rows_are: stages in your settings.',
                    source_file, first_line
                )
            when other_reading = 'repeats' and have_one_span and not are_numbered
                then format(
                    '{}, line {}: the rows of this id have the same times and count of customers, and differ in other '
                    || 'cells. Set rows_are: repeats in your settings if each gives the whole outage''s customers, or '
                    || 'rows_are: parts if each gives its own.',
                    source_file, example_line
                )
        end as fault
    from decided
)

select
    sheet_number,
    reading as rows_are,
    given is not null as is_given,
    has_revisions,
    other_reading,
    case other_reading
        when 'repeats' then seconds_if_repeated
        when 'remaining' then seconds_if_remaining
        when 'revisions' then seconds_if_revised
    end as seconds_in_doubt,
    coalesce(looks_like_snapshots, false) as looks_like_snapshots,
    coalesce(outages, 0) as outages_of_several_rows,
    example_line,
    coalesce(has_filed_minutes, false) as has_filed_minutes,
    coalesce(have_one_filed_total, false) as repeats_filed_minutes,
    first_restored_at,
    last_restored_at
from doubted
where if(fault is null, true, {{ input_error('fault') }})
