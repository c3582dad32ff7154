-- One row for each row read, with the one reason for which it is set aside, or none.
with outage_values as not materialized (
    select
        outage_values.* replace (
            coalesce(repeated.started_at, outage_values.started_at) as started_at,
            coalesce(repeated.customers, outage_values.customers) as customers
        ),
        repeated.reason as repeat_fault,
        repeated.detail as repeat_detail,
        grain.rows_are = 'parts' as is_part,
        coalesce(repeated.customer_seconds, if(grain.has_filed_minutes, outage_values.filed_seconds, null))
            as own_seconds
    from {{ ref('stg_gridres__outage_values') }} as outage_values
    left join {{ ref('stg_gridres__outage_grain') }} as grain on outage_values.sheet_number = grain.sheet_number
    left join {{ ref('stg_gridres__outage_repeats') }} as repeated
        on outage_values.sheet_number = repeated.sheet_number and outage_values.source_line = repeated.source_line
),

settings as (
    select
        "exclude" as exclusions, -- noqa: RF06
        min_outage_minutes,
        max_outage_days,
        {{ to_utc('cast(period_start as timestamp)', 'local_timezone') }} as period_start_at,
        {{ to_utc('period_end + interval 1 day', 'local_timezone') }} as period_end_at
    from {{ ref('inp_gridres__settings') }}
),

declared as (
    select
        {{ to_utc('gaps.first_date::timestamp', 'zones.local_timezone') }} as from_at,
        {{ to_utc('(gaps.last_date + 1)::timestamp', 'zones.local_timezone') }} as to_at
    from ({{ declared_gaps() }}) as gaps
    cross join {{ ref('inp_gridres__settings') }} as zones
    where gaps.is_everywhere
),

start_days as (
    select
        started_at::date as start_date,
        sum(count(*)) over (order by start_date) as rows_so_far,
        sum(count(*)) over () as all_rows,
        lead(start_date) over (order by start_date) - start_date as days_to_next
    from {{ ref('stg_gridres__outage_values') }}
    where started_at is not null and shape_fault is null
    group by start_date
),

-- A few starts that lie over two years, and twenty usual waits, from the rest have a mistyped year.
breaks as (
    select
        *,
        least(greatest(5, all_rows / 1000), all_rows / 5) as few
    from start_days
    qualify days_to_next > greatest(730, 20 * median(days_to_next) over ())
),

bounds as (
    select
        max(start_date) filter (where rows_so_far <= few) as strays_until,
        min(start_date) filter (where all_rows - rows_so_far <= few) as strays_after,
        (select list(declared) from declared) as declared_gaps
    from breaks
),

label_classes as (
    select * from {{ ref('stg_gridres__planned_labels') }}
),

-- Where a planned column spells out "Planned", its other values are other kinds of outage, and not unknown answers.
-- So they are where every row has a value and none is known, which gets a note.
worded_flags as (
    select
        count(*) filter (where is_spelled_out) > 0 or count(*) = 0 and not exists (
            select 1 from {{ ref('stg_gridres__outage_values') }} as flags
            where flags.planned_text is null and flags.value_fault is null and flags.shape_fault is null
        ) as flags_are_worded
    from label_classes
    where kind != 'text'
),

exclusions as (
    select
        combinations.exclude_values,
        min(printf('%s is "%s"', cell.key, coalesce(cell.value ->> '$', ''))) as matched
    from (select distinct exclude_values from {{ ref('stg_gridres__outage_values') }}) as combinations
    cross join json_each(combinations.exclude_values) as cell
    cross join settings
    cross join json_each(settings.exclusions) as given
    where
        cell.key = given.key and list_has_any(
            list_transform(given.value ->> '$[*]', lambda unwanted: lower(trim(unwanted))),
            [lower(coalesce(cell.value ->> '$', '')), regexp_replace(cell.value ->> '$', '^(\d+)[.,]0{1,2}$', '\1')]
        )
    group by combinations.exclude_values
),

judged as (
    select
        outage_values.*,
        by_flag.label is not null as planned_is_known,
        exclusions.matched,
        {{ seconds_between('outage_values.started_at', 'outage_values.restored_at') }} as seconds,
        coalesce(by_flag.is_planned, by_cause.is_planned, false) as is_planned,
        coalesce(outage_values.shape_fault, outage_values.repeat_fault, case
            when exclusions.matched is not null then 'excluded'
            when outage_values.status_kind = 'cancelled' then 'cancelled'
            when outage_values.started_at < settings.period_start_at then 'outside_period'
            when outage_values.started_at >= settings.period_end_at then 'outside_period'
            when list_bool_or(list_transform(
                bounds.declared_gaps,
                lambda gap: outage_values.started_at >= gap['from_at'] and outage_values.started_at < gap['to_at']
            )) then 'not_covered'
        end) as scope_fault,
        coalesce(outage_values.value_fault, case
            when seconds < 0 then 'restore_before_start'
            when seconds < settings.min_outage_minutes * 60 then 'too_short'
            when seconds > settings.max_outage_days * 86400 then 'stale'
            when settings.period_start_at is null and outage_values.started_at::date <= bounds.strays_until
                then 'stray_start'
            when settings.period_end_at is null and outage_values.started_at::date > bounds.strays_after
                then 'stray_start'
            when outage_values.planned_kind = 'text' or worded_flags.flags_are_worded then null
            when outage_values.planned_text is not null and by_flag.label is null then 'unreadable_planned'
        end) as record_fault
    from outage_values
    cross join settings
    cross join worded_flags
    cross join bounds
    left join exclusions on outage_values.exclude_values = exclusions.exclude_values
    left join label_classes as by_flag
        on outage_values.planned_text = by_flag.label and outage_values.planned_kind = by_flag.kind
    left join label_classes as by_cause on outage_values.cause = by_cause.label and by_cause.kind = 'text'
)

select
    sheet_number,
    source_file,
    source_line,
    coalesce(scope_fault, if(is_planned, 'planned', record_fault)) as reason,
    case reason
        when 'planned' then 'Planned work, which counts only in the planned columns of reliability.'
        when 'total_row' then 'A row of totals.'
        when 'repeated_header' then 'The header again.'
        when 'not_a_record' then 'A title or a remark.'
        when 'wrong_cell_count' then 'The cells do not line up with the header. Look for a stray quote or separator.'
        when 'cut_off' then 'The file ends in the middle of this row.'
        when repeat_fault then repeat_detail
        when 'cancelled' then 'Its status is "' || left(status, 60) || '".'
        when 'excluded' then matched || ', which the setting exclude names.'
        when 'outside_period' then 'It starts before period_start or after period_end.'
        when 'not_covered' then 'It starts on a day that the setting not_covered names.'
        when 'stray_start'
            then
                'It starts in ' || year(started_at) || ', years from the other rows. Correct the year or, if it is '
                || 'right, set period_start and period_end.'
        when 'missing_start' then coalesce('The start "' || faulty_text || '" is a placeholder.', 'There is no start.')
        when 'missing_restore'
            then 'There is no restore' || coalesce(', only "' || faulty_text || '"', '') || '. It may still be open.'
        when 'unreadable_start'
            then 'The start "' || left(faulty_text, 60) || '" is no date and time in the file''s date order.'
        when 'unreadable_restore'
            then 'The restore or duration "' || left(faulty_text, 60) || '" cannot be read as one.'
        when 'negative_customers' then 'The count of customers is ' || faulty_text || '.'
        when 'unreadable_customers' then '"' || left(faulty_text, 60) || '" is not a whole number of customers.'
        when 'unreadable_planned'
            then '"' || left(planned_text, 60) || '" is neither yes nor no. Add it to planned_words.'
        when 'restore_before_start' then printf('The restore is %.1f minutes before the start.', -seconds / 60)
        when 'too_short' then printf('It lasts %d seconds, less than min_outage_minutes.', seconds)
        when 'stale' then printf('It lasts %.1f days, more than max_outage_days.', seconds / 86400)
    end as detail,
    scope_fault is null and record_fault is null as is_valid,
    incident_id as outage_id,
    incident_id,
    stage,
    started_at,
    restored_at,
    customers,
    customers_is_blank,
    coalesce(own_seconds, customers * seconds) as customer_seconds,
    filed_seconds,
    duration_disagrees,
    stated_seconds,
    is_off_by_clock_change,
    date_order,
    status,
    status_kind,
    planned_text,
    planned_is_known,
    is_part,
    cause,
    circuit,
    customer_class,
    latitude,
    longitude,
    location_fault,
    is_planned,
    area_value
from judged
