-- One row for each built-in check, with what it counted. int_gridres__checks judges the counts.
with of_outages as (
    select * from {{ ref('int_gridres__row_checks') }}
    union all by name
    select * from {{ ref('int_gridres__record_checks') }}
    union all by name
    select * from {{ ref('int_gridres__event_checks') }}
    union all by name
    select * from {{ ref('int_gridres__few_records_checks') }}
    union all by name
    select * from {{ ref('int_gridres__weather_checks') }}
    union all by name
    select * from {{ ref('int_gridres__choice_checks') }}
),

-- What the files left one reading of, which reader_notes says where it has nothing to warn of.
found as (
    select array_to_string(min_by(source_file || ': ' || note, (sheet_number, note_number), 12), ' ') as notes
    from {{ ref('inp_gridres__outage_notes') }}
    where kind = 'found'
),

-- The doubts of one kind are one check, and their stakes add up. A kind that nothing raises passes.
of_doubts as (
    select
        kinds.check_name,
        coalesce(sum(doubts.rows_affected), 0) as rows_affected,
        coalesce(greatest(max(doubts.rows_checked), sum(doubts.rows_affected)), 0) as rows_checked,
        concat_ws(
            ' ', 'Nothing in the input raises this doubt.',
            if(kinds.check_name = 'reader_notes', (select found.notes from found), null)
        ) as all_clear,
        array_to_string(min_by(doubts.message, (-doubts.stake_percent, doubts.message), 12), ' ')
        || if(count(*) > 12, format(' The table int_gridres__doubts has {:,} more.', count(*) - 12), '') as problem,
        -- A doubt that only warns must not tip the others of its kind into a stop.
        coalesce(sum(doubts.stake_percent) filter (where doubts.stops != 'never'), sum(doubts.stake_percent))
            as stake_percent,
        bool_and(doubts.stops = 'never') as only_warns,
        true as is_doubt
    from (select unnest(given.doubt_kinds) as check_name from {{ ref('inp_gridres__settings') }} as given) as kinds
    left join {{ ref('int_gridres__doubts') }} as doubts on kinds.check_name = doubts.check_name
    group by kinds.check_name
),

-- Of the checks above, only those on the weather's own readings apply to counts of customers out.
counts as (
    select * from of_outages
    where
        not (select given.has_snapshots from {{ ref('inp_gridres__settings') }} as given)
        or check_name in ('station_notes', 'dropped_readings', 'impossible_wind', 'skipped_hour_readings')
    union all by name
    select * from {{ ref('int_gridres__snapshot_checks') }}
    where (select given.has_snapshots from {{ ref('inp_gridres__settings') }} as given)
    union all by name
    select * from of_doubts
)

select
    check_name,
    rows_affected::bigint as rows_affected,
    rows_checked::bigint as rows_checked,
    all_clear,
    problem,
    remedy,
    only_warns,
    is_doubt,
    stake_percent,
    expectation_result
from counts
