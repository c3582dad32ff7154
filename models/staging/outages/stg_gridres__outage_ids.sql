-- One row for each valid row whose id repeats or is named in `exclude`. Most are neither, and are spared all sorting.
-- Ids are numbered by what the rows hold, and before any is excluded, so neither changes another outage's id.
with valid_rows as not materialized (
    select
        *,
        {{ base_outage_id() }} as base_id
    from {{ ref('stg_gridres__outage_rows') }}
    where is_valid
),

unwanted as (
    select lower(trim(unnest(settings.exclude ->> '$.outage_id[*]'))) as id_key
    from {{ ref('inp_gridres__settings') }} as settings
),

-- An id that looks numbered already is numbered again, to stay unique.
wanted_ids as (
    select base_id from valid_rows
    group by base_id
    having
        count(*) > 1
        or (contains(base_id, '~') and regexp_matches(base_id, '~\d+$'))
        or lower(base_id) in (select unwanted.id_key from unwanted)
),

-- Any column may be filtered on, so rows that differ only in their other cells are ordered by those.
landed as not materialized (
    select
        sheet_number,
        source_line,
        hash(list_sort(cells)) as cells_hash
    from {{ ref('lnd_gridres__outage_rows') }}
    where exists (select 1 from wanted_ids)
),

ordered as (
    select
        valid_rows.*,
        row_number() over (
            partition by base_id
            order by
                started_at, restored_at, stage, customers, is_planned, latitude, longitude, cause, circuit,
                customer_class, area_value, cells_hash, landed.sheet_number, landed.source_line
        ) as row_order
    from valid_rows
    inner join landed on valid_rows.sheet_number = landed.sheet_number and valid_rows.source_line = landed.source_line
    where base_id in (select wanted_ids.base_id from wanted_ids)
),

numbered as (
    {{ numbered_incidents('ordered', 'base_id') }}
),

-- The rows of one outage share their first_order. Parts with the same times are always one outage.
grouped as (
    select
        numbered.sheet_number,
        numbered.source_line,
        numbered.base_id,
        numbered.row_order,
        min(numbered.row_order) over (
            partition by
                numbered.base_id, numbered.incident_number, numbered.is_planned,
                case
                    when settings.outage_unit = 'incident' and numbered.incident_id is not null then 0
                    when numbered.is_part
                        then hash(
                            numbered.started_at, numbered.restored_at, numbered.cause, numbered.circuit,
                            numbered.area_value
                        )
                    else numbered.row_order
                end
        ) as first_order
    from numbered
    cross join {{ ref('inp_gridres__settings') }} as settings
),

named as (
    select
        *,
        if(
            max(first_order) over (partition by base_id) = 1 and not regexp_matches(base_id, '~\d+$'),
            base_id,
            base_id || '~' || dense_rank() over (partition by base_id order by first_order)
        ) as outage_id
    from grouped
)

select
    sheet_number,
    source_line,
    outage_id,
    row_order,
    lower(outage_id) in (select unwanted.id_key from unwanted)
    or (not contains(base_id, '~') and lower(base_id) in (select unwanted.id_key from unwanted)) as is_excluded
from named
