-- One row for each event.
-- depends_on: {{ ref('int_gridres__gate') }}
select * from {{ ref('int_gridres__events') }}
