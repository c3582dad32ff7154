-- One row for each of a range of budgets.
select unnest(frontier, recursive := true) from {{ ref('int_gridres__planning') }}
