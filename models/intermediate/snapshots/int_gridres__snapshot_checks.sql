{{ config(materialized='ephemeral') }}

-- One row for each check on counts of customers out.
with places as (
    select * from {{ ref('int_gridres__places') }}
),

steps as not materialized (
    select * from {{ ref('int_gridres__snapshots') }}
),

totals as (
    select
        count(*) as counts,
        count(*) filter (where is_disputed) as disputed,
        min((area, from_at)) filter (where is_disputed) as first_disputed,
        count(*) filter (where is_split) as split,
        min((area, from_at)) filter (where is_split) as first_split
    from steps
),

landed as (
    select
        count(*) as rows_read,
        count(*) - count(customers_out) as blanks
    from {{ ref('inp_gridres__snapshots') }}
),

faults as (
    select
        if(fault = 'frozen', 'stuck', fault) as kind,
        count(*) as faults,
        sum(counts) as counts,
        sum(seconds) / 3600 as hours,
        sum(customer_hours_added) as hours_added,
        {{ examples(
            "format('{} from {} UTC ({})', area, " ~ to_the_minute('started_at') ~ ", remark)", '-weight, area, started_at'
        ) }} as examples
    from (
        select
            *,
            {{ seconds_between('started_at', 'ended_at') }} as seconds,
            if(fault = 'dropout', customer_hours_added, seconds) as weight,
            case fault
                when 'dropout' then format('{:,} raised to {:,}', raw_customers_out, customers_out)
                when 'frozen' then format('a jump to {:,} for {:,.2f} hours', customers_out, seconds / 3600)
                when 'stuck' then format('{:,} customers, {:,} times running', customers_out, counts)
                else format('{:,.2f} hours', seconds / 3600)
            end as remark
        from {{ ref('int_gridres__snapshot_faults') }}
    )
    group by kind
),

fault_checks (check_name, fault, all_clear, noun, remedy) as (
    values
    (
        'dropouts', 'dropout', 'No count of 1,000 or more falls to under a fifth and comes back within an hour.',
        'Dropouts of the feed, filled with the lower of their two ends',
        'snapshot_faults lists each, and the table snapshots has the raw counts.'
    ),
    (
        'bridged_gaps', 'bridged', 'No row is missing for up to an hour while customers are out.',
        'Gaps of up to an hour, over which the count before was held', 'snapshot_faults lists each.'
    ),
    (
        'stuck_counts', 'stuck', 'No count stays the same for 24 hours, or jumps, freezes and drops back.',
        'Counts that stay the same for 24 hours, or that jump, freeze for hours and drop back',
        'They are used as written. If the feed was stuck, customer hours then are wrong; snapshot_faults lists each.'
    ),
    (
        'snapshot_gaps', 'gap', 'The counts cover the whole period.', 'Gaps that the counts do not cover',
        'Nothing is counted for that time. Is a file missing, or did the place join the feed or leave it?'
    )
),

served as (
    select bool_or(customers_served is not null or served_note is not null) as is_given
    from {{ ref('int_gridres__customers_served') }}
),

over_served as (
    select distinct served_note from {{ ref('int_gridres__customers_served') }}
    where served_note is not null
),

-- The middle day is blind to storms, so it moves when utilities join the feed or leave it.
years as (
    select
        area,
        year(local_date) as year,
        100 * sum(counted_seconds) / sum(day_seconds) as counted_percent,
        median(customer_seconds) / 3600 as usual_hours
    from {{ ref('int_gridres__snapshot_days') }}
    group by area, year(local_date)
    having count(*) >= 180
),

changes as (
    select
        later.area,
        later.year,
        abs(later.counted_percent - earlier.counted_percent) > 25
        or greatest(later.usual_hours, earlier.usual_hours)
        > 3 * greatest(least(later.usual_hours, earlier.usual_hours), 8) as is_jump,
        format(
            '{} from {} to {} (rows for {:.0f}% of the time, then {:.0f}%; {:,.0f} customer hours on the middle day, '
            || 'then {:,.0f})',
            later.area, earlier.year, later.year, earlier.counted_percent, later.counted_percent, earlier.usual_hours,
            later.usual_hours
        ) as remark
    from years as later
    inner join years as earlier on later.area = earlier.area and later.year = earlier.year + 1
),

unserved as (
    select distinct area from {{ ref('int_gridres__customers_served') }}
    where
        customers_served is null and area != 'all' and served_note is null
        and (select served.is_given from served)
)

select
    'outages_kept' as check_name,
    (totals.counts = 0)::int as rows_affected,
    1 as rows_checked,
    format(
        '{} from {}, of {} read.', {{ counted('totals.counts', 'count') }},
        {{ counted('(select count(*) from places)', 'place') }}, {{ counted('landed.rows_read', 'row') }}
    ) as all_clear,
    'No count of customers out lies in the period.' as problem,
    'Check the files, and the settings period_start and period_end.' as remedy
from totals
cross join landed

union all

select
    'snapshot_rows' as check_name,
    landed.blanks + totals.disputed as rows_affected,
    landed.rows_read as rows_checked,
    'No count is blank, and no two differ for one place and instant.' as all_clear,
    concat_ws(
        ' ',
        case when landed.blanks > 0 then {{ counted('landed.blanks', 'blank count') }} || ' taken as missing.' end,
        case
            when totals.disputed > 0 then format(
                '{} with counts that differ, first {} at {} UTC: the last file''s stands, and the highest within it.',
                {{ counted('totals.disputed', 'instant') }}, totals.first_disputed[1],
                {{ to_the_minute('totals.first_disputed[2]') }}
            )
        end
    ) as problem,
    'Give one count for each place and instant.' as remedy
from totals
cross join landed

union all

select
    'parts_of_places' as check_name,
    split as rows_affected,
    counts as rows_checked,
    'No file has several counts for one place within a minute.' as all_clear,
    format(
        '{} with another, different count of the same place within a minute, first {} at {} UTC. Such rows may be '
        || 'parts of the place, and they are not added up.',
        {{ counted('split', 'count') }}, first_split[1], {{ to_the_minute('first_split[2]') }}
    ) as problem,
    'To add them up, name the column that tells them apart: snapshot_columns: {part: "its header"}.' as remedy
from totals

union all

select
    fault_checks.check_name,
    coalesce(if(faults.counts > 0, faults.counts, faults.faults), 0) as rows_affected,
    totals.counts as rows_checked,
    fault_checks.all_clear,
    format(
        '{}: {:,}, over {:,.1f} hours{}. {}.', fault_checks.noun, faults.faults, faults.hours,
        if(faults.hours_added > 0, format(', which adds {:,.0f} customer hours', faults.hours_added), ''),
        faults.examples
    ) as problem,
    fault_checks.remedy
from fault_checks
left join faults on fault_checks.fault = faults.kind
cross join totals

union all

select
    'customers_over_served' as check_name,
    count(*) as rows_affected,
    (select totals.counts from totals) as rows_checked,
    if(
        (select served.is_given from served),
        'No count is above the customers served.', 'Not checked: customers_served is not set.'
    ) as all_clear,
    array_to_string(list(served_note order by served_note)[:3], ' ')
    || if(count(*) > 3, format(' So it is for {:,} more.', count(*) - 3), '') as problem,
    'Results per customer are NULL there and for all. Correct customers_served, or the count.' as remedy
from over_served

union all

select
    'served_areas' as check_name,
    count(*) as rows_affected,
    (select count(*) from places) as rows_checked,
    'No place is missing from customers_served.' as all_clear,
    'customers_served has no figure for ' || {{ examples('area', 'area') }} || '.' as problem,
    'Results per customer are NULL there and for all. Add them, or leave them out with snapshot_places.' as remedy
from unserved

union all

select
    'coverage_jumps' as check_name,
    count(*) as rows_affected,
    (select count(all_changes.area) from changes as all_changes) as rows_checked,
    if(
        (select count(all_changes.area) from changes as all_changes) > 0,
        'Coverage does not jump from one year to the next.',
        'Not checked: it takes two years.'
    ) as all_clear,
    'Coverage seems to jump: ' || {{ examples('remark', 'area, year') }} || '.' as problem,
    'Utilities may have joined the feed or left it, so those years do not compare. Narrow the period.' as remedy
from changes
where is_jump

union all

select
    'unassigned_outages' as check_name,
    count(*) as rows_affected,
    (select count(all_places.area) from places as all_places) as rows_checked,
    'Every place has a wind station, or there is no wind.' as all_clear,
    'No wind station for ' || {{ examples('area', 'area') }} || '.' as problem,
    'Name one in snapshot_stations, or give snapshot_coordinates and a max_station_km that reaches one.' as remedy
from places
where station is null and (select bool_or(sites.has_wind) from {{ ref('inp_gridres__stations') }} as sites)

union all

select
    'chained_events' as check_name,
    count(*) as rows_affected,
    (select count(*) from {{ ref('int_gridres__events') }}) as rows_checked,
    'No event lasts over 14 days.' as all_clear,
    format(
        '{} above the threshold for over 14 days: {}.', {{ counted('count(*)', 'event') }},
        {{ examples(
            "format('{} ({:,.0f} days)', event_id, event_duration_hours / 24)", '-event_duration_hours, event_id'
        ) }}
    ) as problem,
    'Unless each was one storm, raise snapshot_threshold or give customers_served, or risk will be wrong.' as remedy
from {{ ref('int_gridres__events') }}
where event_size is null and event_duration_hours > 14 * 24
