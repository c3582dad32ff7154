-- One row for each sheet of the extracts, with the names of its cells in inp_gridres__outage_cells.
select
    sheet_number,
    source_file,
    headers,
    columns,
    cast(to_json(struct_pack(*columns('_position$'))) as varchar) as positions,
    customers_position is not null as has_customers,
    notes,
    list_transform(unread_columns, lambda unread: unread['name']) as unread_headers
from {{ ref('lnd_gridres__outage_files') }}
