-- One row for each row that another stands for, or whose customers are read together with its outage's other rows.
-- The linter cannot count the columns of `select *`.
-- noqa: disable=AM07
{{ config(materialized='ephemeral') }}

with records as not materialized (
    select * replace ({{ plain_id('incident_id') }} as incident_id)
    from {{ ref('stg_gridres__outage_values') }}
    where shape_fault is null
),

grain as (
    select * from {{ ref('stg_gridres__outage_grain') }}
),

superseded as (
    select * from {{ ref('stg_gridres__outage_versions') }}
),

-- Only rows that share their times and count can be duplicates.
twin_keys as (
    select hash(started_at, restored_at, customers) as twin_key from records
    group by twin_key
    having count(*) > 1
),

twins as (
    select
        records.*,
        -- Equal parts are no duplicates within their sheet, and rows that differ only in their revision are.
        rtrim(array_to_string(if(
            files.revision_position is null or records.incident_id is not null, landed.cells,
            landed.cells[:files.revision_position - 1] || landed.cells[files.revision_position + 1:]
        ), chr(31)), chr(31)) || if(
            grain.rows_are = 'parts' and files.counts_are is distinct from 'meters', chr(31) || records.source_line, ''
        ) as all_cells,
        list_transform(files.shared_positions, lambda place: landed.cells[place]) as shared_cells,
        records.source_file || ', line ' || records.source_line as place
    from records
    anti join superseded
        on records.sheet_number = superseded.sheet_number and records.source_line = superseded.source_line
    inner join {{ ref('lnd_gridres__outage_rows') }} as landed
        on records.sheet_number = landed.sheet_number and records.source_line = landed.source_line
    inner join {{ ref('lnd_gridres__outage_files') }} as files on records.sheet_number = files.sheet_number
    inner join grain on records.sheet_number = grain.sheet_number
    where hash(records.started_at, records.restored_at, records.customers) in (select twin_keys.twin_key from twin_keys)
),

-- An id that stands for two outages, in two sheets, shows that the ids start again.
restarted_ids as (
    select siblings.shared_id
    from {{ ref('stg_gridres__outage_siblings') }} as siblings
    left join superseded
        on siblings.sheet_number = superseded.sheet_number and siblings.source_line = superseded.source_line
    where siblings.shared_id != ''
    group by siblings.shared_id
    having
        min(siblings.sheet_number) < max(siblings.sheet_number) and count(superseded.detail) = 0
        and min(siblings.started_at) < max(siblings.started_at)
),

-- Between sheets, an id tells rows apart only if every sheet has ids and none starts them again.
numbering as (
    select count(id_position) = count(header_line) and not exists (select 1 from restarted_ids) as ids_last
    from {{ ref('lnd_gridres__outage_files') }}
),

within_sheet as (
    select
        *,
        first(place) over (partition by sheet_number, all_cells order by source_line) as first_place,
        (
            if(ids_last, incident_id, null), stage, started_at, restored_at, customers, cause, circuit, customer_class,
            round(latitude, 6), round(longitude, 6), shared_cells
        ) as content
    from twins
    cross join numbering
),

-- Rows that differ in their sheet stay apart: the nth of a kind in one sheet repeats the nth in another.
occurrences as (
    select
        *,
        row_number() over (partition by sheet_number, content order by all_cells) as occurrence
    from within_sheet
    where place = first_place and started_at is not null
),

duplicates as (
    select
        sheet_number,
        source_line,
        first_place as other_place
    from within_sheet
    where place != first_place
    union all
    select
        sheet_number,
        source_line,
        arg_max(place, sheet_number) over (partition by content, occurrence) as other_place
    from occurrences
    qualify place != other_place
),

set_aside as (
    select
        sheet_number,
        source_line,
        'superseded' as reason,
        detail
    from superseded
    union all
    select
        sheet_number,
        source_line,
        'duplicate' as reason,
        'The same as ' || other_place || '.' as detail
    from duplicates
),

-- Of those still out, a step restores as many as the next one lacks. Of equal totals, the longest row stands.
steps as (
    select
        siblings.*,
        grain.rows_are,
        grain.repeats_filed_minutes,
        case grain.rows_are
            when 'remaining' then greatest(siblings.customers - lead(siblings.customers, 1, 0) over in_time, 0)
            when 'repeats' then if(row_number() over longest_first = 1, siblings.customers, 0)
            else siblings.customers
        end as own_customers,
        if(grain.rows_are = 'remaining', min(siblings.started_at) over outage, siblings.started_at) as own_start,
        own_customers * {{ seconds_between('own_start', 'siblings.restored_at') }} as own_seconds,
        siblings.customers * {{ seconds_between(
            'greatest(siblings.started_at, lag(siblings.restored_at) over in_time)', 'siblings.restored_at'
        ) }} as step_seconds
    from {{ ref('stg_gridres__outage_siblings') }} as siblings
    inner join grain on siblings.sheet_number = grain.sheet_number
    anti join set_aside
        on siblings.sheet_number = set_aside.sheet_number and siblings.source_line = set_aside.source_line
    where
        (grain.rows_are in ('remaining', 'repeats') or grain.repeats_filed_minutes)
        and siblings.restored_at > siblings.started_at and siblings.customers is not null and siblings.shared_id != ''
    window
        outage as (partition by siblings.sheet_number, siblings.first_line),
        in_time as (outage order by siblings.restored_at asc, siblings.customers desc, siblings.source_line asc),
        longest_first as (
            partition by siblings.sheet_number, siblings.first_line, siblings.customers
            order by siblings.restored_at - siblings.started_at desc, siblings.source_line asc
        )
),

-- The outage's customer time is shared among its rows.
shares as (
    select
        *,
        case
            when count(filed_seconds) over outage < count(*) over outage
                then if(rows_are = 'remaining', sum(step_seconds) over outage, null)
            when
                min(filed_seconds) over outage = max(filed_seconds) over outage
                and (
                    repeats_filed_minutes or rows_are = 'repeats' and filed_seconds > 0.5 * max(own_seconds) over outage
                )
                then filed_seconds
            else sum(filed_seconds) over outage
        end * {{ divide('own_seconds', 'sum(own_seconds) over outage') }} as customer_seconds,
        own_customers = 0 and max(own_customers) over outage > 0 and rows_are in ('remaining', 'repeats') as is_restated
    from steps
    window outage as (partition by sheet_number, first_line)
    qualify count(*) over outage > 1
),

-- An export may cut an outage at its edge. The next file's piece then begins as this one ends.
pieces as (
    select
        siblings.*,
        set_aside.reason,
        coalesce(
            siblings.sheet_number != lag(siblings.sheet_number) over in_time
            and lag(set_aside.reason) over in_time = 'superseded'
            and lag(siblings.started_at) over in_time < siblings.started_at
            and epoch(siblings.started_at - lag(siblings.restored_at) over in_time) between 0 and 60, false
        ) as continues
    from {{ ref('stg_gridres__outage_siblings') }} as siblings
    left join set_aside
        on siblings.sheet_number = set_aside.sheet_number and siblings.source_line = set_aside.source_line
    where (select count(*) from grain) > 1
    window in_time as (
        partition by siblings.shared_id, siblings.stage order by siblings.started_at, siblings.sheet_number
    )
),

chains as (
    select
        *,
        count(*) filter (where not continues) over (partition by shared_id, stage order by started_at, sheet_number)
            as chain_number
    from pieces
),

joined_pieces as (
    select
        arg_max(sheet_number, started_at) as sheet_number,
        arg_max(source_line, started_at) as source_line,
        min(started_at) as started_at,
        max(customers) as customers,
        sum(coalesce(filed_seconds, customers * {{ seconds_between('started_at', 'restored_at') }}))::bigint
            as customer_seconds
    from chains
    group by shared_id, stage, chain_number
    having bool_or(continues and reason is null)
)

select * from set_aside
union all by name
select joined_pieces.* from joined_pieces
anti join shares on joined_pieces.sheet_number = shares.sheet_number and joined_pieces.source_line = shares.source_line
union all by name
select
    sheet_number,
    source_line,
    if(is_restated, 'restated', null) as reason,
    if(is_restated, 'Its customers count in another row of the outage on line ' || first_line || '.', null) as detail,
    if(is_restated, null, own_start) as started_at,
    if(is_restated, null, own_customers) as customers,
    if(is_restated, null, cast(customer_seconds as bigint)) as customer_seconds
from shares
