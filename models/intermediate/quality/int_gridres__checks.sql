{{ config(materialized='gridres_view') }}

-- One row for each check, judged. As a view, it also judges the drift that `gridres check` adds to the counts.
with settings as (
    select * from {{ without_database(ref('inp_gridres__settings')) }}
),

with_thresholds as (
    select
        counts.*,
        from_json(
            json_extract(settings.check_thresholds, '$.' || counts.check_name),
            '{"warn_above_percent": "double", "fail_above_percent": "double", "fail_above_rows": "bigint"}'
        ) as threshold,
        -- A doubt is judged by its stake, and any other check by its share of the rows. An unknown stake may be any.
        case
            when counts.rows_affected = 0 then 0
            when counts.is_doubt then least(greatest(coalesce(counts.stake_percent, 100), 1e-9), 100)
            else 100 * counts.rows_affected / counts.rows_checked
        end as weight_percent
    from {{ without_database(ref('int_gridres__check_counts')) }} as counts
    cross join settings
),

-- A check sets only_warns where its evidence is too weak to stop a run.
built_in as (
    select
        check_name,
        case
            when
                weight_percent > threshold['fail_above_percent']
                and rows_affected > threshold['fail_above_rows']
                and only_warns is not true
                then 'fail'
            when weight_percent > threshold['warn_above_percent'] then 'warn'
            else 'pass'
        end as status,
        rows_affected,
        rows_checked,
        case
            when rows_affected = 0 then all_clear
            when status = 'pass' then 'Within the threshold. ' || problem
            else concat_ws(' ', problem, remedy)
        end as message,
        stake_percent,
        expectation_result
    from with_thresholds
),

checks as (
    select
        *,
        -- With no outage there is nothing to analyse, whatever the settings allow.
        check_name = 'outages_kept' and rows_affected > 0 as always_stops
    from (
        select * from built_in
        union all by name
        select * from {{ without_database(ref('int_gridres__expectations')) }}
    )
),

-- A table has no lines that its owner could look up, so the rows of outages_relation go by their ids.
pieces as (
    select
        checks.check_name,
        settings.outages_relation as relation,
        string_split(checks.message, settings.outages_relation || ', line ') as parts,
        unnest(parts) as piece,
        generate_subscripts(parts, 1) as position
    from checks
    inner join settings on settings.outages_relation is not null
),

cited as (
    select
        pieces.check_name,
        string_agg(case
            when pieces.position = 1 then pieces.piece
            else pieces.relation || coalesce(
                ', id ' || coalesce(given.outage_id, given.incident_id) || ltrim(pieces.piece, '0123456789'),
                ', line ' || pieces.piece
            )
        end, '' order by pieces.position) as message
    from pieces
    left join {{ without_database(ref('inp_gridres__outage_rows')) }} as given
        on try_cast(regexp_extract(pieces.piece, '^[0-9]+') as bigint) = given.source_line
    group by pieces.check_name
)

select
    checks.check_name,
    checks.status,
    checks.rows_affected,
    checks.rows_checked,
    coalesce(cited.message, checks.message) as message,
    checks.stake_percent,
    checks.expectation_result is not null as is_row_check,
    checks.always_stops or (
        checks.status = 'fail' and not list_has_any(settings.allow_failed_checks ->> '$[*]', [checks.check_name, 'all'])
    ) as is_blocking,
    checks.always_stops or (is_blocking and settings.stop_on_failed_checks) as stops_dbt,
    checks.expectation_result
from checks
cross join settings
left join cited on checks.check_name = cited.check_name
