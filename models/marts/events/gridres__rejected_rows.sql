-- One row for each outage row set aside.
-- The areas are not known when rows are judged, so what not_covered names in some areas only is added here.
with uncovered as (
    select * from {{ ref('int_gridres__located_outages') }} as located
    where not located.is_planned and {{ is_declared_missing('located') }}
),

judged as (
    select * from {{ ref('inp_gridres__outage_rows') }}
    where reason is not null
    union all
    select
        kept.* replace (
            'not_covered' as reason, 'It starts on a day that the setting not_covered names for its area.' as detail
        )
    from {{ ref('inp_gridres__outage_rows') }} as kept
    where
        kept.reason is null and (
            exists (
                select 1 from uncovered
                where uncovered.sheet_number = kept.sheet_number and uncovered.source_line = kept.source_line
            )
            or exists (
                select 1 from uncovered
                where
                    uncovered.source_rows > 1 and uncovered.incident_id = kept.incident_id
                    and kept.started_at >= uncovered.started_at and kept.restored_at <= uncovered.restored_at
            )
        )
)

select
    judged.source_file,
    judged.source_line,
    judged.reason,
    judged.detail,
    judged.incident_id,
    judged.started_at,
    judged.restored_at,
    if(judged.customers_is_blank, null, judged.customers) as customers,
    judged.cause,
    array_to_string(list_transform(landed.cells, lambda cell: if(
        contains(cell, ',') or contains(cell, '"') or contains(cell, chr(10)),
        '"' || replace(cell, '"', '""') || '"',
        cell
    )), ',') as raw_row
from judged
inner join {{ ref('inp_gridres__outage_cells') }} as landed
    on judged.sheet_number = landed.sheet_number and judged.source_line = landed.source_line
order by judged.sheet_number, judged.source_line
