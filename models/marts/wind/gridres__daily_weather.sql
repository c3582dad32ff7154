-- One row for each station and day that a daily file or a daily summary row covers.
-- depends_on: {{ ref('int_gridres__gate') }}
select * from {{ ref('inp_gridres__daily_weather') }}
