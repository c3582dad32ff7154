-- One row for each outage row set aside.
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
from {{ ref('inp_gridres__outage_rows') }} as judged
inner join {{ ref('inp_gridres__outage_cells') }} as landed
    on judged.sheet_number = landed.sheet_number and judged.source_line = landed.source_line
where judged.reason is not null
order by judged.sheet_number, judged.source_line
