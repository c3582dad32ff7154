-- One row for each setting that the record chose.
-- depends_on: {{ ref('int_gridres__gate') }}
select
    setting,
    value,
    reason,
    settings_line
from {{ ref('int_gridres__choices') }}
