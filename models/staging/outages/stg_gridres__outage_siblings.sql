-- One row for each row that shares its id with another, in any sheet. Most rows do not, and are spared all sorting.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
{% set earlier = 'original|prelim|provisional|draft|superseded|replaced|obsolete' %}
{% set later = 'updated|revised|corrected|amended|current|latest' %}

with files as (
    select
        files.*,
        files.counts_are in ('remaining', 'merged') or settings.rows_are is not null as has_rows_to_join
    from {{ ref('lnd_gridres__outage_files') }} as files
    cross join {{ ref('inp_gridres__settings') }} as settings
),

-- Where rows are known to belong together and there are no ids, the start and the circuit stand for one.
records as not materialized (
    select
        outage_values.*,
        case
            when outage_values.incident_id is not null then {{ plain_id('outage_values.incident_id') }}
            when files.has_rows_to_join and outage_values.started_at is not null
                then concat_ws(
                    '/', outage_values.sheet_number, outage_values.started_at, outage_values.circuit,
                    outage_values.area_value
                )
        end as shared_id
    from {{ ref('stg_gridres__outage_values') }} as outage_values
    inner join files on outage_values.sheet_number = files.sheet_number
    where outage_values.shape_fault is null
),

shared_ids as (
    select shared_id from records
    group by shared_id
    having count(*) > 1
),

siblings as (
    select
        records.*,
        hash(rtrim(array_to_string(landed.cells, chr(31)), chr(31))) as cells_hash,
        nullif(lower(landed.cells[files.district_position]), '') as district,
        case
            when files.revision_position is not null then nullif(lower(landed.cells[files.revision_position]), '')
            when regexp_matches(lower(records.status), '^({{ earlier }}|{{ later }}|final)') then lower(records.status)
        end as revision_text
    from records
    inner join {{ ref('lnd_gridres__outage_rows') }} as landed
        on records.sheet_number = landed.sheet_number and records.source_line = landed.source_line
    inner join files on records.sheet_number = files.sheet_number
    where records.shared_id in (select shared_ids.shared_id from shared_ids)
),

revision_texts as materialized (
    select
        revision_text,
        {{ written_time('upper(revision_text)') }} as written
    from (select distinct siblings.revision_text from siblings) as texts
),

revised as (
    select
        siblings.*,
        {{ in_date_order('revision_texts.written', 'siblings.date_order') }} as revised_at,
        coalesce(
            epoch(revised_at) - 60 * coalesce(revision_texts.written.offset_minutes, 0),
            try_cast(regexp_extract(siblings.revision_text, '^\D*(\d+(\.\d+)?)$', 1) as double),
            case
                when regexp_full_match(siblings.revision_text, '(rev\w*\W*)?[a-z]')
                    then ascii(right(siblings.revision_text, 1))
                when regexp_matches(siblings.revision_text, '^({{ earlier }}|initial|no$|false$)') then 0
                when regexp_matches(siblings.revision_text, '^({{ later }}|yes$|true$)') then 1
                when starts_with(siblings.revision_text, 'final') then 1e6
            end
        ) as revision
    from siblings
    left join revision_texts on siblings.revision_text = revision_texts.revision_text
),

numbered as (
    {{ numbered_incidents('revised', 'shared_id, sheet_number, district') }}
)

select
    sheet_number,
    source_file,
    source_line,
    shared_id,
    min(source_line) over (partition by shared_id, sheet_number, district, incident_number) as first_line,
    source_line != min(source_line) over (partition by sheet_number, cells_hash) as is_copy,
    revision,
    stage,
    started_at,
    restored_at,
    customers,
    filed_seconds,
    district,
    lower(circuit) as circuit,
    latitude,
    longitude,
    coalesce(status_kind = 'cancelled' or (value_fault is null and status_kind is distinct from 'open'), false)
        as is_final
from numbered
