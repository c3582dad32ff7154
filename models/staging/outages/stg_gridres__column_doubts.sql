{{ config(materialized='ephemeral') }}

-- One row for each column that is not read, but holds something that would change the record.
-- A column is judged by its first rows, and only one that raises a doubt is then read through.
{% set yes = "('y', 'yes', 't', 'true', '1', 'x')" %}
{% set no = "('n', 'no', 'f', 'false', '0')" %}
{% set midnight = '[ T](0?0:00(:00(\\.0+)?)?|12:00(:00)? ?AM)(Z|[-+].*)?$' %}
{% set planned = '(planned|scheduled|programad[ao]|programmée?|geplante?)\\b.{0,20}' %}
{% set cancelled = 'cancell?ed|void(ed)?|cancelad[ao]|anulad[ao]|annulée?|storniert' %}
{% set figure %}try_cast(regexp_replace(cell, '[,.](\d{3})\b', '\1', 'g') as double){% endset %}

with files as (
    select
        files.*,
        json_keys(settings.columns) as named_roles,
        coalesce(settings.outage_timezone, settings.local_timezone) as zone
    from {{ ref('lnd_gridres__outage_files') }} as files
    cross join {{ ref('inp_gridres__settings') }} as settings
),

kept as not materialized (
    select
        staged.*,
        landed.cells,
        staged.customers * {{ seconds_between('staged.started_at', 'staged.restored_at') }} as plain_seconds
    from ({{ rows_not_excluded() }}) as staged
    inner join {{ ref('lnd_gridres__outage_rows') }} as landed
        on staged.sheet_number = landed.sheet_number and staged.source_line = landed.source_line
    where staged.reason is null
),

unread as (
    select
        sheet_number,
        unnest(unread_columns, recursive := true) -- noqa: AL03
    from files
),

sampled as (
    select
        unread.*,
        kept.customers,
        kept.plain_seconds,
        nullif(lower(kept.cells[unread.position][:60]), '') as cell,
        {{ figure }} as figure,
        {% for role in ['start', 'restore'] %}
            files.{{ role }}_clock_position is null
            and regexp_matches(kept.cells[files.{{ role }}_position], '{{ midnight }}') as {{ role }}_is_midnight,
        {% endfor %}
        kept.plain_seconds / nullif(kept.customers, 0) as seconds
    from kept
    inner join unread on kept.sheet_number = unread.sheet_number
    inner join files on kept.sheet_number = files.sheet_number
    where kept.source_line <= 300
),

profiles as (
    select
        sheet_number,
        name,
        position,
        words,
        avg(start_is_midnight::int) >= 0.9 as starts_are_midnight,
        avg(restore_is_midnight::int) >= 0.9 as restores_are_midnight,
        avg(regexp_full_match(cell, '(1899\S+ )?\d\d?:\d\d(:\d\d)?( ?[ap]m)?|([01]\d|2[0-3])[0-5]\d')::int) >= 0.9
            as has_clocks,
        avg(regexp_full_match(cell, '(\d+[-/. ]\w+[-/. ]\d+|(19|20)\d{6})([ t]00:00(:00)?)?')::int) >= 0.9 as has_dates,
        count(distinct cell) = count(*) and not bool_or(regexp_matches(cell, '\d:\d\d|\d\.\d')) as has_ids,
        bool_and(coalesce(cell, 'n') in {{ yes }} or coalesce(cell, 'n') in {{ no }}) as has_answers,
        coalesce(bool_or(cell in {{ yes }}) and not bool_or(cell in {{ no }}), false) as blank_is_no,
        case
            when min(customers) > 0 or max(customers) = 0 then null
            when bool_and((customers = 0) = coalesce(cell in {{ yes }}, false)) then 'yes'
            when bool_and((customers > 0) = coalesce(cell in {{ yes }}, false)) then 'no'
        end as answer_of_zeros,
        bool_or(regexp_full_match(cell, '{{ planned }}'))
        or (has_answers and regexp_matches(words, '^(is )?(sched|planned)')) as says_planned,
        bool_or(regexp_full_match(cell, '{{ cancelled }}')) as says_cancelled,
        -- Filed customer time often equals count times duration, and sums to less.
        case
            {% for unit in [60, 3600] %}
                when
                    avg(coalesce(abs(figure * {{ unit }} / plain_seconds - 1) < 0.005, false)::int)
                    filter (where customers > 1 and seconds > {{ unit }}) >= 0.25
                    and sum(figure * {{ unit }}) / sum(plain_seconds) between 0.1 and 0.99
                    then {{ unit }}
            {% endfor %}
        end as filed_unit
    from sampled
    group by sheet_number, name, position, words
),

judged as (
    select
        profiles.*,
        count(*) filter (where profiles.has_clocks) over (
            partition by profiles.sheet_number order by profiles.position
        ) as clock_number,
        case
            when not profiles.has_answers then null
            when regexp_matches(profiles.words, '\b(exclu|ignor|omit|(non?t? ?|un)(report|count\b|counted))') then 'yes'
            when regexp_matches(profiles.words, '^(is )?(test|duplicate|dup)( (record|ticket|flag))?$') then 'yes'
            when regexp_matches(profiles.words, '\b(customers?|calls?|ami|scada)\b') then null
            when regexp_matches(profiles.words, '\b(report|count(s|ed|able)?\b|inclu)') then 'no'
        end as answer_by_header,
        coalesce(answer_by_header, if(profiles.has_answers, profiles.answer_of_zeros, null), 'yes') as marking_answer,
        case
            when profiles.has_clocks and profiles.starts_are_midnight and clock_number = 1 then 'start'
            when
                profiles.has_clocks and profiles.restores_are_midnight
                and clock_number = 1 + profiles.starts_are_midnight::int
                then 'restore'
            when profiles.has_dates and files.restore_position = files.start_position then 'restore_date'
            when answer_by_header is not null then 'flag'
            when profiles.has_answers and profiles.answer_of_zeros is not null then 'flag_of_zeros'
            when profiles.has_answers and regexp_matches(profiles.words, '\bre ?interrupt') then 'reinterruption'
            when profiles.says_cancelled and not list_contains(files.named_roles, 'status') then 'cancelled'
            when profiles.says_planned and files.planned_position is null
                then if(list_contains(files.named_roles, 'planned'), null, 'planned')
            when profiles.filed_unit is not null and files.customer_minutes_position is null
                then if(list_contains(files.named_roles, 'customer_minutes'), null, 'minutes')
        end as holds
    from profiles
    inner join files on profiles.sheet_number = files.sheet_number
),

suspects as (
    select * from judged
    where holds is not null
    qualify holds in ('flag', 'restore_date') or position = min(position) over (partition by sheet_number, holds)
    union all by name
    select
        sheet_number,
        headers ->> (revision_position - 1) as name,
        revision_position as position,
        'update' as holds
    from files
    where revision_position is not null and duration_position is not null and not list_contains(named_roles, 'duration')
),

suspect_cells as (
    select
        suspects.*,
        kept.* exclude (sheet_number, cells),
        lower(kept.cells[suspects.position][:60]) as cell,
        case when suspects.holds in ('restore_date', 'update') then upper(cell) end as time_text,
        files.zone
    from kept
    inner join suspects on kept.sheet_number = suspects.sheet_number
    inner join files on kept.sheet_number = files.sheet_number
),

parsed as (
    select
        *,
        {{ written_time('time_text') }} as written
    from suspect_cells
),

weighed as (
    select
        *,
        {{ in_date_order('written', 'date_order') }} as written_at,
        case when written_at is not null then {{ to_local('restored_at', 'zone') }} end as local_restore,
        date_diff('day', local_restore::date, written_at::date) as days_later,
        case holds
            when 'start' then -customers * epoch(coalesce(try_cast(cell as time), time '12:00'))
            when 'restore' then customers * epoch(coalesce(try_cast(cell as time), time '12:00'))
            when 'restore_date' then customers * 86400 * if(days_later between 0 and 60, days_later, 0)
            when 'minutes' then filed_unit * {{ figure }} - customer_seconds
            when 'reinterruption' then 0
            else -customer_seconds
        end as seconds_moved,
        case
            when holds in ('start', 'restore', 'restore_date', 'minutes') then seconds_moved != 0
            when holds = 'planned' then regexp_full_match(cell, '{{ planned }}') or (has_answers and cell in {{ yes }})
            when holds = 'cancelled' then regexp_full_match(cell, '{{ cancelled }}')
            when holds = 'update'
                then abs(epoch(coalesce(
                    written_at - to_minutes(written['offset_minutes']) - restored_at, written_at - local_restore
                ))) <= 60
            when marking_answer = 'yes' then cell in {{ yes }}
            else cell in {{ no }} or (cell = '' and blank_is_no)
        end as is_in_question
    from parsed
),

totals as (
    select
        sheet_number,
        name,
        holds,
        any_value(filed_unit) as filed_unit,
        to_json(name)::varchar as header,
        count(*) filter (where is_in_question) as records,
        min(source_line) filter (where is_in_question) as first_line,
        sum(customers) filter (where is_in_question) as customers,
        sum(seconds_moved) filter (where is_in_question) as seconds_moved,
        to_json(list_sort(list(distinct cell) filter (
            where is_in_question and holds in ('flag', 'flag_of_zeros', 'cancelled')
        )))::varchar as marks
    from weighed
    group by sheet_number, name, holds
    having
        records > 0
        and (holds != 'restore_date' or avg((days_later = 0)::int) >= 0.5)
        and (holds != 'update' or records >= 0.5 * count(*))
),

column_doubts as (
    select
        totals.sheet_number,
        totals.records as rows_affected,
        case
            when totals.holds in ('start', 'restore', 'restore_date') then 'unread_times'
            when totals.holds = 'minutes' then 'unread_minutes'
            when totals.holds = 'update' then 'elapsed_durations'
            else 'unread_flags'
        end as check_name,
        totals.header || case
            when totals.holds in ('start', 'restore')
                then ' holds times of day, while every ' || totals.holds || ' is at midnight:'
            when totals.holds = 'restore_date' then ' holds dates, while the restore has none. It gives a later day in'
            when totals.holds = 'minutes'
                then ' looks like filed customer time, and differs from count times duration in'
            when totals.holds = 'update' then ' is the very time at which the duration ends, in'
            when totals.holds = 'planned' then ' seems to mark planned work in'
            when totals.holds = 'cancelled' then ' seems to mark cancelled records in'
            when totals.holds = 'reinterruption' then ' seems to mark customers who went off again, in'
            else ' seems to mark records that do not count, in'
        end || ' ' || {{ rows_from('totals.records', 'totals.first_line') }} || '.' as note,
        case totals.holds
            when 'update' then 'the outages ended then'
            when 'restore_date' then 'every outage ends within 24 hours'
            when 'reinterruption' then 'they are counted again, as IEEE 1366 does'
            else 'the column says nothing of the outages'
        end as reading_taken,
        case
            when totals.holds in ('start', 'restore') then 'it is the time of the ' || totals.holds
            when totals.holds = 'restore_date' then 'it is the date of the restore'
            when totals.holds = 'minutes' then 'it is the customer time'
            when totals.holds = 'update' then 'they were still open, so there is no restore, only the time so far'
            when totals.holds = 'reinterruption' then 'they count once, as in Britain'
            else 'those rows are left out'
        end as other_reading,
        totals.holds in ('flag', 'flag_of_zeros', 'planned', 'cancelled', 'update') as drops_rows,
        if(drops_rows, -totals.records, 0) as outages_moved,
        if(drops_rows or totals.holds = 'reinterruption', -totals.customers, 0) as customers_moved,
        totals.seconds_moved,
        if(
            totals.holds = 'update',
            'set columns: {duration: ' || to_json(files.headers ->> (files.duration_position - 1)) || '}',
            'set keep_columns: [' || totals.header || ']'
        ) as to_keep,
        case
            when totals.holds in ('start', 'restore')
                then concat(
                    'set columns: {', totals.holds, ': [', to_json(files.columns ->> totals.holds), ', ',
                    totals.header, ']}'
                )
            when totals.holds = 'restore_date'
                then concat(
                    'set columns: {restore: [', totals.header, ', ',
                    to_json(files.headers ->> (files.restore_clock_position - 1)), ']}'
                )
            when totals.holds = 'minutes' and totals.filed_unit = 3600 then 'head the column "Customer Hours"'
            when totals.holds = 'minutes' then 'set columns: {customer_minutes: ' || totals.header || '}'
            when totals.holds = 'update' then 'export the outages once they are restored, with their restore times'
            when totals.holds = 'planned' then 'set columns: {planned: ' || totals.header || '}'
            when totals.holds != 'reinterruption' then 'set exclude: {' || totals.header || ': ' || totals.marks || '}'
        end as to_change,
        totals.holds = 'reinterruption' as only_warns
    from totals
    inner join files on totals.sheet_number = files.sheet_number
),

-- Files may overlap with no id to show it. Only rows that share their start with a row of another file can.
shared_starts as (
    select started_at from {{ ref('stg_gridres__outage_rows') }}
    where reason is null and (select count(header_line) > 1 from files)
    group by started_at
    having min(sheet_number) < max(sheet_number)
),

-- What could tell that two rows are one outage: a column of unique values, or else all that is known of them.
keys as (
    select
        sheet_number,
        name,
        position
    from profiles
    where
        has_ids and sheet_number in (
            select files.sheet_number from files
            where files.id_position is null
        )
    union all
    select
        sheet_number,
        null as name,
        null as position
    from files
),

seen_again as (
    select
        keys.*,
        kept.source_line,
        kept.customers,
        kept.customer_seconds
    from kept
    inner join keys on kept.sheet_number = keys.sheet_number
    where kept.started_at in (select shared_starts.started_at from shared_starts)
    qualify kept.sheet_number < max(kept.sheet_number) over (
        partition by
            keys.name, kept.started_at, kept.area_value, if(
                keys.name is null,
                hash(kept.restored_at, kept.customers, kept.circuit, kept.latitude, kept.longitude),
                hash(kept.cells[keys.position])
            )
    )
),

overlaps_found as (
    select
        sheet_number,
        count(*) as rows_affected,
        'overlapping_files' as check_name,
        format(
            'Another file has the same {} as {}.',
            coalesce('start and ' || to_json(name), 'times, place and count'),
            {{ rows_from('count(*)', 'min(source_line)') }}
        ) as note,
        'each row is an outage of its own' as reading_taken,
        'the files overlap' as other_reading,
        -count(*) as outages_moved,
        -sum(customers) as customers_moved,
        -sum(customer_seconds) as seconds_moved,
        coalesce('set columns: {id: ' || to_json(name) || '}', 'delete those rows from this file') as to_change
    from seen_again
    group by sheet_number, name
    qualify row_number() over (partition by sheet_number order by count(*) desc, min(position) asc nulls last) = 1
)

select * exclude (drops_rows) from column_doubts
union all by name
select * from overlaps_found
