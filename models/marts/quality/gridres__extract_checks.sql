-- One row for each check on single rows, built in or among the user's expectations.
select
    check_name,
    status,
    rows_affected,
    rows_checked,
    message
from {{ ref('int_gridres__checks') }}
where is_row_check
order by status = 'pass', status, check_name
