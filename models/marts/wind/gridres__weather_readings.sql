-- One row for each station and instant.
-- depends_on: {{ ref('int_gridres__gate') }}
select * from {{ ref('inp_gridres__weather_readings') }}
