{{ config(post_hook='{{ grid_resilience.warn_of_failed_checks() }}') }}

-- One row for each failed check that is not allowed. Every result descends from this model, so its error stops them.
with failures as (
    select
        check_name,
        message
    from {{ ref('int_gridres__checks') }}
    where is_blocking
),

verdict as (
    select
        case
            when count(*) > 0 and {{ stops_on_failed_checks() }}
                then {{ checks_error(
                    "string_agg('FAIL ' || check_name || ': ' || message, chr(10) order by check_name) || chr(10) "
                    ~ "|| 'The data cannot give true results, so the marts are as they were. Mend it, or name the '"
                    ~ "|| 'checks to accept in allow_failed_checks.'"
                ) }}
            else true
        end as is_open
    from failures
)

select * from failures
where (select verdict.is_open from verdict)
order by check_name
