{# `true` or `false`. A var that comes from the environment is text. #}
{% macro stops_on_failed_checks() -%}
    {%- set given = gridres_var('stop_on_failed_checks') | string | lower -%}
    {{ 'true' if given in ('true', 't', 'yes', 'y', 'on', '1') else 'false' }}
{%- endmacro %}

{# The gate's error. `gridres` knows it by its name, and goes on to report every check. #}
{% macro checks_error(message) -%}
    error('FailedChecks: ' || {{ message }})
{%- endmacro %}

{# The gate's hook, which it reaches only if it did not stop the build. #}
{% macro warn_of_failed_checks() -%}
    {%- if execute -%}
        {%- set failures = run_query("select 'FAIL ' || check_name || ': ' || message from " ~ this).columns[0].values() -%}
        {%- if failures -%}
            {%- do exceptions.warn(
                failures | join('\n') ~ '\nThe marts are built on this data all the same, so their figures may be '
                ~ 'wrong. Set stop_on_failed_checks: true in the var gridres to stop here instead.'
            ) -%}
        {%- endif -%}
    {%- endif -%}
{%- endmacro %}
