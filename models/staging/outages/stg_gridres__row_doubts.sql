{{ config(materialized='ephemeral') }}

-- One row for each sheet and each doubt that the cells which are read raise.
with files as (
    select
        files.*,
        json_keys(settings.columns) as named_roles
    from {{ ref('lnd_gridres__outage_files') }} as files
    cross join {{ ref('inp_gridres__settings') }} as settings
),

records as not materialized (
    {{ rows_not_excluded() }}
),

-- Where the customer time is filed, the duration does not move it. With no unit, all of it is in question.
disagreements as (
    select
        sheet_number,
        count(*) as records,
        min(source_line) as first_line,
        sum(case
            when filed_seconds is not null then 0
            else coalesce(customers * stated_seconds, 0) - customer_seconds
        end) as seconds_moved,
        count(stated_seconds) = count(*) as has_unit
    from records
    where reason is null and duration_disagrees and not is_off_by_clock_change
    group by sheet_number
),

-- Restoring in steps can halve the customer time. Only another unit makes it a twentieth, or twenty times as much.
filed as (
    select
        sheet_number,
        count(*) as records,
        sum(customer_seconds) as as_filed,
        sum(customers * {{ seconds_between('started_at', 'restored_at') }}) as plain
    from records
    where reason is null and filed_seconds is not null and customers > 0
    group by sheet_number
    having as_filed not between plain / 20 and plain * 20
),

labels as (
    select
        sheet_number,
        planned_text,
        planned_is_known,
        is_planned,
        cause,
        status,
        count(*) filter (where reason is null) as records,
        min(source_line) filter (where reason is null) as first_line,
        sum(customers) filter (where reason is null) as customers,
        sum(customer_seconds) filter (where reason is null) as customer_seconds
    from records
    group by sheet_number, planned_text, planned_is_known, is_planned, cause, status
),

-- Under a header such as "Outage Type", a word that we do not know is a kind of fault. A short code could be anything.
codes as (
    select
        labels.sheet_number,
        labels.planned_text as label,
        sum(labels.records) as records,
        min(labels.first_line) as first_line,
        sum(labels.customers) as customers,
        sum(labels.customer_seconds) as customer_seconds,
        regexp_matches(labels.planned_text, '(?i)^(p|sc|s$)') as is_likely
    from labels
    inner join files on labels.sheet_number = files.sheet_number
    where labels.planned_text is not null
    group by labels.sheet_number, labels.planned_text, labels.planned_is_known, files.planned_kind
    qualify
        not bool_or(labels.planned_is_known and bool_or(labels.is_planned)) over ()
        and not labels.planned_is_known
        and (files.planned_kind != 'text' or length(labels.planned_text) <= 3)
        and if(
            bool_or(is_likely) over (), is_likely,
            row_number() over (
                partition by labels.sheet_number order by sum(labels.records) desc, labels.planned_text asc
            ) > 1
        )
),

-- A word that planned_words settles, either way, is in no doubt.
worded as (
    select
        'planned_codes' as check_name,
        'planned' as role,
        * exclude (is_likely)
    from codes
    union all by name
    select
        labels.* exclude (planned_text, planned_is_known, is_planned, cause, status),
        said.role,
        said.label,
        case
            when regexp_full_match(said.label, '(?i)(planned|scheduled)\b.{0,20}') and said.role = 'status'
                then 'unread_flags'
            when regexp_full_match(said.label, '(?i)cancell?ed|void(ed)?') and said.role = 'cause' then 'unread_flags'
            when regexp_matches(said.label, '(?i)^(intentional|deliberate|(routine )?maintenance|construction)\b')
                then if(said.role = 'cause' and length(said.label) <= 40, 'maybe_planned', null)
        end as check_name
    from labels
    cross join lateral (values ('cause', labels.cause), ('status', labels.status)) as said (role, label)
    cross join {{ ref('inp_gridres__settings') }} as settings
    where
        not labels.planned_is_known and len(list_filter(
            json_keys(settings.planned_words), lambda word: contains(lower(said.label), lower(word))
        )) = 0
)

select
    disagreements.sheet_number,
    'durations_disagree' as check_name,
    disagreements.records as rows_affected,
    format(
        '{} disagrees with the start and {} in {}.',
        to_json(files.headers ->> (files.stated_duration_position - 1)), to_json(files.columns ->> 'restore'),
        {{ rows_from('disagreements.records', 'disagreements.first_line') }}
    ) as note,
    'the times are right' as reading_taken,
    'the durations are right' as other_reading,
    disagreements.seconds_moved,
    'set columns: {duration: []}' as to_keep,
    concat(
        'set columns: {duration: ', to_json(files.headers ->> (files.stated_duration_position - 1)), ', restore: []}',
        if(disagreements.has_unit, '', ', and duration_unit')
    ) as to_change,
    list_contains(files.named_roles, 'restore') as only_warns
from disagreements
inner join files on disagreements.sheet_number = files.sheet_number

union all by name

select
    filed.sheet_number,
    'durations_disagree' as check_name,
    filed.records as rows_affected,
    format(
        '{} sums to {:.3g} times count times duration, so it may be in another unit.',
        to_json(files.columns ->> 'customer_minutes'), filed.as_filed / filed.plain
    ) as note,
    'it holds customer ' || files.customer_minutes_unit as reading_taken,
    'count times duration is right' as other_reading,
    filed.plain - filed.as_filed as seconds_moved,
    'set columns: {customer_minutes: []}' as to_change
from filed
inner join files on filed.sheet_number = files.sheet_number

union all by name

select
    worded.sheet_number,
    worded.check_name,
    sum(worded.records) as rows_affected,
    format(
        case worded.check_name
            when 'planned_codes' then '{} holds no known word for planned work, and has {} in {}.'
            else '{} has {} in {}.'
        end,
        to_json(any_value(files.columns) ->> worded.role),
        array_to_string(list_sort(list(distinct to_json(left(worded.label, 40))::varchar))[:10], ', '),
        {{ rows_from('sum(worded.records)', 'min(worded.first_line)') }}
    ) as note,
    'those are unplanned outages' as reading_taken,
    if(worded.check_name = 'unread_flags', 'they do not count', 'they are planned work') as other_reading,
    -sum(worded.records) as outages_moved,
    -sum(worded.customers) as customers_moved,
    -sum(worded.customer_seconds) as seconds_moved,
    list_sort(list(distinct to_json(left(worded.label, 40))::varchar))[:10] as said,
    'set planned_words: {' || array_to_string(said, ': false, ') || ': false}' as to_keep,
    if(
        worded.check_name = 'unread_flags',
        'set exclude: {' || worded.role || ': [' || array_to_string(said, ', ') || ']}',
        'set planned_words: {' || array_to_string(said, ': true, ') || ': true}'
    ) as to_change
from worded
inner join files on worded.sheet_number = files.sheet_number
where worded.check_name is not null and worded.records > 0
group by worded.sheet_number, worded.check_name, worded.role

union all by name

select
    sheet_number,
    'several_rows' as check_name,
    outages_of_several_rows as rows_affected,
    format(
        '{} several rows, such as that on line {}{}.',
        {{ counted('outages_of_several_rows', 'outage') }} || if(outages_of_several_rows = 1, ' has', ' have'),
        example_line,
        case other_reading
            when 'repeats' then ', with equal counts'
            when 'remaining' then ', with falling counts'
            else ''
        end
    ) as note,
    'each row is a stage, with its own customers' as reading_taken,
    case grain.other_reading
        when 'repeats' then 'each gives the whole outage''s count'
        when 'revisions' then 'each replaces the one before'
        when 'remaining' then 'each counts those still out'
    end as other_reading,
    -seconds_in_doubt as seconds_moved,
    'set rows_are: stages' as to_keep,
    'set rows_are: ' || grain.other_reading as to_change
from {{ ref('stg_gridres__outage_grain') }} as grain
where grain.other_reading is not null
