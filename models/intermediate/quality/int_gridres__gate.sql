-- One row for each failed check that is not allowed. Every result descends from this model, so its error stops them.
{% set is_dry_run = execute is true and flags.EMPTY %}

with failures as (
    select
        *,
        if(regexp_full_match(check_name, '[\w()]+'), check_name, to_json(check_name)::varchar) as name_in_yaml
    from {{ ref('int_gridres__checks') }}
    where status = 'fail' or is_blocking
),

-- The line to use also names the failures that are allowed already, since it replaces the one that allows them.
verdict as (
    select
        case
            when bool_or(stops_dbt) and {{ 'false' if is_dry_run else 'true' }}
                then error(concat(
                    'FailedChecks: ',
                    string_agg('FAIL ' || check_name || ': ' || message || chr(10), '' order by check_name)
                    filter (where is_blocking),
                    'The data cannot give true results, so the marts are as they were.',
                    case
                        when not bool_or(check_name = 'outages_kept')
                            then format(
                                ' To use it as it is, set allow_failed_checks: [{}].',
                                string_agg(name_in_yaml, ', ' order by check_name)
                            )
                    end
                ))
            else true
        end as is_open
    from failures
)

select
    check_name,
    message
from failures
where is_blocking and (select verdict.is_open from verdict)
order by check_name
