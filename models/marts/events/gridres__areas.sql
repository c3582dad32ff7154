-- One row for each area with an outage kept.
select * from {{ ref('int_gridres__areas') }}
