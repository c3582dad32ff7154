-- One row for each outage, if keep_columns names any column. They stand apart, since they may be private.
select kept.*
from {{ ref('inp_gridres__kept_columns') }} as kept
semi join {{ ref('gridres_bi__interruptions') }} as interruptions on kept.outage_id = interruptions.outage_id
