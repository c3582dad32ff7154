{{ config(severity='error' if stops_on_failed_checks() == 'true' else 'warn') }}

-- The failed checks that are not allowed. They warn, or with stop_on_failed_checks fail. It runs after the gate, so
-- that a failure does not keep `dbt build` from building data_quality.
-- depends_on: {{ ref('int_gridres__gate') }}
{% call once_all_are_built() %}
    select
        check_name,
        message
    from {{ ref('int_gridres__checks') }}
    where is_blocking
{% endcall %}
