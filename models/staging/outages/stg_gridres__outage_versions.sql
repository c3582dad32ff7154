-- One row for each row that a later version of its outage replaces, in its own sheet or in another.
{{ config(materialized='ephemeral') }}

with siblings as (
    select
        siblings.*,
        grain.has_revisions,
        grain.is_given,
        siblings.source_file || ', line ' || siblings.source_line as place
    from {{ ref('stg_gridres__outage_siblings') }} as siblings
    inner join {{ ref('stg_gridres__outage_grain') }} as grain on siblings.sheet_number = grain.sheet_number
),

-- With no revision to go by, the lower row is the later. Rows of one revision stay together.
ranked as (
    select
        *,
        coalesce(
            revision, if(is_given and count(revision) over same_row = 0 and not is_copy, source_line, null), -1
        ) as own_rank
    from siblings
    where has_revisions and shared_id != ''
    window same_row as (partition by sheet_number, first_line, stage)
),

revised as (
    select
        sheet_number,
        source_line,
        'A later revision has this id: ' || first(place) over latest_first || '.' as detail
    from ranked
    window latest_first as (partition by sheet_number, first_line, stage order by own_rank desc, source_line asc)
    qualify own_rank < first(own_rank) over latest_first
),

shared_rows as (
    select siblings.* from siblings
    anti join revised on siblings.sheet_number = revised.sheet_number and siblings.source_line = revised.source_line
    where (select count(header_line) from {{ ref('lnd_gridres__outage_files') }}) > 1
    qualify
        min(siblings.sheet_number) over (partition by siblings.shared_id)
        < max(siblings.sheet_number) over (partition by siblings.shared_id)
),

-- A sheet counts anew if it and another both begin at 0 or 1.
first_ids as (
    select
        sheet_number,
        arg_min({{ plain_id('incident_id') }}, (strlen(ltrim(incident_id, '0')), ltrim(incident_id, '0'))) as first_id,
        regexp_full_match(first_id, '(\D*0*[01])?') and count(*) over (partition by first_id) > 1 as counts_anew
    from {{ ref('stg_gridres__outage_values') }}
    where sheet_number in (select shared_rows.sheet_number from shared_rows)
    group by sheet_number
),

-- One row for each sheet's version of an outage.
versions as (
    select
        shared_rows.shared_id,
        shared_rows.sheet_number,
        shared_rows.first_line,
        arg_min(shared_rows.place, shared_rows.source_line) as place,
        min(shared_rows.started_at) as started_at,
        max(greatest(shared_rows.started_at, shared_rows.restored_at)) as ended_at,
        sum(shared_rows.customers) filter (where not shared_rows.is_copy) as customers,
        {% for name in ['district', 'circuit', 'latitude', 'longitude'] %}
            arg_min(shared_rows.{{ name }}, shared_rows.source_line) as {{ name }},
        {% endfor %}
        max(shared_rows.revision) as revision,
        bool_and(shared_rows.is_final) as is_final,
        arg_min(shared_rows.stage, (shared_rows.restored_at, shared_rows.source_line)) as first_stage,
        bool_or(first_ids.counts_anew) as counts_anew,
        count(*) over (partition by shared_rows.shared_id, shared_rows.sheet_number) > 1
        or not regexp_matches(shared_rows.shared_id, '[1-9]') as is_reused
    from shared_rows
    inner join first_ids on shared_rows.sheet_number = first_ids.sheet_number
    group by shared_rows.shared_id, shared_rows.sheet_number, shared_rows.first_line
),

-- Two versions agree if they overlap in time and not in other places. They may lie a day apart if something else is
-- the same, except where several sheets count from 1, as daily files with their own numbering do.
neighbours as (
    select
        *,
        lag(sheet_number) over in_time as other_sheet,
        {{ distance_km('latitude', 'longitude', 'lag(latitude) over in_time', 'lag(longitude) over in_time') }} as km,
        coalesce(district != lag(district) over in_time or circuit != lag(circuit) over in_time or km > 10, false)
            as is_elsewhere,
        started_at = lag(started_at) over in_time as has_same_start,
        customers = lag(customers) over in_time or ended_at = lag(ended_at) over in_time as has_same_value,
        coalesce(case
            when is_elsewhere then has_same_start and has_same_value
            when started_at <= lag(ended_at) over in_time then true
            when counts_anew or lag(counts_anew) over in_time then false
            else
                started_at <= lag(ended_at) over in_time + interval 1 day
                and (has_same_value or circuit = lag(circuit) over in_time or km < 1 or not lag(is_final) over in_time)
        end, started_at is null) as agrees,
        coalesce(
            has_same_start or has_same_value or circuit = lag(circuit) over in_time or km < 1
            or not (is_final and lag(is_final) over in_time), false
        ) as is_alike,
        is_reused or lag(is_reused) over in_time as either_is_reused
    from versions
    window in_time as (partition by shared_id order by started_at, sheet_number)
),

-- Two sheets share their numbering if at least half of their common ids agree, and not by overlapping alone, as any
-- two outages of one storm do. Otherwise the ids merely restart.
linked as (
    select
        *,
        avg(cast(agrees as integer)) over sheet_pair >= 0.5
        and (count(*) over sheet_pair = 1 or bool_or(agrees and is_alike) over sheet_pair) as shares_numbering,
        other_sheet != sheet_number and case
            when agrees and has_same_start then true
            when either_is_reused then agrees and (has_same_value or regexp_matches(shared_id, '[1-9]'))
            else shares_numbering and (agrees or not is_elsewhere)
        end as is_same_record
    from neighbours
    window sheet_pair as (partition by least(sheet_number, other_sheet), greatest(sheet_number, other_sheet))
),

grouped as (
    select
        *,
        count(*) filter (where is_same_record is not true)
            over (partition by shared_id order by started_at, sheet_number) as record_number
    from linked
),

-- Of two exports the later is the one whose records end on a later day. A file of corrections lies within the span of
-- one that is listed before it, and is as late as that.
sheet_ends as (
    select
        own.sheet_number,
        coalesce(
            cast(greatest(max(own.last_restored_at), max(wider.last_restored_at)) as date), '-infinity'
        ) as last_day
    from {{ ref('stg_gridres__outage_grain') }} as own
    left join {{ ref('stg_gridres__outage_grain') }} as wider
        on own.sheet_number > wider.sheet_number and own.first_restored_at > wider.first_restored_at
    group by own.sheet_number
),

-- The later version has the higher revision, or else is closed, or else is in the later export, or else the later file.
ordered as (
    select
        grouped.*,
        grain.first_restored_at,
        grain.last_restored_at,
        files.counts_are,
        (
            if(count(grouped.revision) over same_record = count(*) over same_record, grouped.revision, 0),
            grouped.is_final, sheet_ends.last_day, grouped.sheet_number
        ) as recency
    from grouped
    inner join {{ ref('stg_gridres__outage_grain') }} as grain on grouped.sheet_number = grain.sheet_number
    inner join sheet_ends on grouped.sheet_number = sheet_ends.sheet_number
    inner join {{ ref('lnd_gridres__outage_files') }} as files on grouped.sheet_number = files.sheet_number
    window same_record as (partition by grouped.shared_id, grouped.record_number)
),

-- Each stage, and each version that begins with the same stage, is replaced by the latest of its kind. Stages with
-- no numbers are known by counts of customers restored, in files that are cut by the time of the restore.
parts as (
    select
        shared_rows.sheet_number,
        shared_rows.source_line,
        ordered.shared_id,
        ordered.record_number,
        ordered.recency,
        ordered.place,
        ordered.first_stage,
        shared_rows.stage,
        bool_and(shared_rows.stage is not null) over same_record as is_numbered,
        bool_and(ordered.counts_are is not distinct from 'restored' and ordered.is_final) over same_record
        and min(ordered.last_restored_at) over same_record < max(ordered.first_restored_at) over same_record
        and min(ordered.customers) over same_record < max(ordered.customers) over same_record
        and bool_and(ordered.first_restored_at < ordered.last_restored_at) over same_record as is_cut_by_restore
    from shared_rows
    inner join ordered
        on shared_rows.sheet_number = ordered.sheet_number and shared_rows.first_line = ordered.first_line
    window same_record as (partition by ordered.shared_id, ordered.record_number)
),

replaced as (
    select
        *,
        greatest(max((recency, place)) over same_beginning, max((recency, place)) over same_stage) as latest
    from parts
    where is_numbered or not is_cut_by_restore
    window
        same_beginning as (partition by shared_id, record_number, if(is_numbered, first_stage, null)),
        same_stage as (partition by shared_id, record_number, if(is_numbered, stage, null))
)

select * from revised
union all
select
    sheet_number,
    source_line,
    'A later extract has this id: ' || latest[2] || '.' as detail
from replaced
where latest[1][4] != sheet_number
