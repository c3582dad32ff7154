-- One row for each check on the analysis. Those on single rows are in extract_checks.
select
    check_name,
    status,
    rows_affected,
    rows_checked,
    message,
    stake_percent
from {{ ref('int_gridres__checks') }}
where not is_row_check
order by status = 'pass', status, check_name
