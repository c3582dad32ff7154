{{ config(materialized='gridres_view') }}

-- One row for each row read, with all its cells, so that settings can name any column of the extract.
select
    sheet_number,
    source_line,
    cells
from {{ without_database(ref('lnd_gridres__outage_rows')) }}
