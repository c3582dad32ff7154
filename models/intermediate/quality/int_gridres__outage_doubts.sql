{{ config(materialized='ephemeral') }}

-- One row for each doubt about the outages and the customers served, weighed against the whole record.
with whole as (
    select
        count(*) as outages,
        sum(customers) as customers,
        sum(customer_seconds) as customer_seconds
    from {{ ref('int_gridres__outages') }}
),

-- Files that raise the same doubt are weighed together.
of_reading as (
    select
        check_name,
        sum(rows_affected) as rows_affected,
        arg_min(source_file || ': ' || note, (sheet_number, note_number))
        || if(count(*) > 1, ' Likewise ' || {{ counted('count(*) - 1', 'other file') }} || '.', '') as seen,
        reading_taken,
        other_reading,
        sum(outages_moved) as outages_moved,
        sum(customers_moved) as customers_moved,
        sum(seconds_moved) as seconds_moved,
        to_keep,
        to_change,
        only_warns
    from {{ ref('inp_gridres__outage_notes') }}
    where kind = 'doubt'
    group by check_name, reading_taken, other_reading, to_keep, to_change, only_warns
),

-- Files that share a note are named together, so that one cannot crowd out the others.
assumed as (
    select
        'reader_notes' as check_name,
        count(*) as rows_affected,
        array_to_string(min_by(source_file, sheet_number, 20), ', ')
        || if(count(*) > 20, format(' and {:,} more', count(*) - 20), '') || ': ' || note as seen
    from {{ ref('inp_gridres__outage_notes') }}
    where kind in ('assumed', 'skipped')
    group by note
),

zeros as (
    select
        'zero_customers' as check_name,
        count(*) as rows_affected,
        format(
            '{} with 0 customers: {}.', {{ counted('count(*)', 'row') }},
            {{ examples("source_file || ', line ' || source_line", 'sheet_number, source_line') }}
        ) as seen,
        'they are outages' as reading_taken,
        'they are tickets that cut nobody off' as other_reading,
        -count(*) as outages_moved,
        'set exclude: {customers: [0]}' as to_change
    from {{ ref('inp_gridres__outage_rows') }}
    where reason is null and customers = 0 and not customers_is_blank
),

repeats_by_year as (
    select
        year(started_at) as year,
        count(*) filter (where reason = 'duplicate') as records,
        sum(customers) filter (where reason = 'duplicate') as repeated_customers,
        sum(customers * {{ seconds_between('started_at', 'restored_at') }}) filter (where reason = 'duplicate')
            as repeated_seconds,
        sum(customers * {{ seconds_between('started_at', 'restored_at') }}) filter (where reason is null)
            as kept_seconds
    from {{ ref('inp_gridres__outage_rows') }}
    cross join {{ ref('inp_gridres__settings') }} as settings
    where
        restored_at > started_at
        and {{ seconds_between('started_at', 'restored_at') }} <= settings.max_outage_days * 86400
    group by year(started_at)
),

repeats as (
    select
        'repeated_rows' as check_name,
        sum(records) as rows_affected,
        format(
            '{} equal to another. Counting them would add to the customer hours: {}.',
            {{ counted('sum(records)', 'row') }},
            string_agg(format('{:.1f}% in {}', 100 * repeated_seconds / kept_seconds, year), ', ' order by year)
        ) as seen,
        'each counts once' as reading_taken,
        'each has its own customers' as other_reading,
        sum(records) as outages_moved,
        sum(repeated_customers) as customers_moved,
        sum(repeated_seconds) as seconds_moved,
        'set rows_are: parts' as to_change
    from repeats_by_year
    where records > 0 and kept_seconds > 0 and repeated_seconds is not null
),

oversized as (
    select
        'customers_over_served' as check_name,
        count(*) as rows_affected,
        format(
            '{} with more customers out than are served: {}.', {{ counted('count(*)', 'outage') }},
            {{ examples(
                line_with("format('{:,} of {:,}', outages.customers, events.customers_served::bigint)"),
                '-outages.customers, source_file, source_line'
            ) }}
        ) as seen,
        'the counts are true' as reading_taken,
        'they are not, so those outages are left out' as other_reading,
        -count(*) as outages_moved,
        -sum(outages.customers) as customers_moved,
        -sum(outages.customer_seconds) as seconds_moved,
        'correct customers_served' as to_keep,
        {{ to_set_aside('outages.outage_id') }} as to_change
    from {{ ref('int_gridres__event_outages') }} as outages
    inner join {{ ref('int_gridres__events') }} as events on outages.event_id = events.event_id
    where events.customers_out > events.customers_served and outages.customers > events.customers_served
),

raised as (
    select * from of_reading
    union all by name
    select * from assumed
    union all by name
    select * from zeros
    union all by name
    select * from repeats
    union all by name
    select * from oversized
    union all by name
    select * from {{ ref('int_gridres__placeholder_doubts') }}
),

-- The stake is the largest of the three moves. Both readings are given in customer hours, unless those do not move.
weighed as (
    select
        raised.*,
        100 * greatest(
            abs(raised.outages_moved) / nullif(whole.outages, 0),
            abs(raised.customers_moved) / nullif(whole.customers, 0),
            abs(raised.seconds_moved) / nullif(whole.customer_seconds, 0)
        ) as stake_percent,
        case
            when raised.seconds_moved != 0
                then ('customer hours', whole.customer_seconds / 3600, raised.seconds_moved / 3600)
            when raised.customers_moved != 0 then ('customers interrupted', whole.customers, raised.customers_moved)
            else ('outages', whole.outages, raised.outages_moved)
        end::struct(unit varchar, taken double, moved double) as figure,
        whole.outages as rows_checked
    from raised
    cross join whole
),

stated_totals as (
    select
        total_line,
        stated_total,
        coalesce(sum(customers) filter (where circuit is null), sum(customers))::bigint as added
    from {{ ref('inp_gridres__customers_served') }}
    where stated_total is not null
    group by total_line, stated_total
    having added != stated_total and count(*) filter (where area = 'all') = 0
)

select
    check_name,
    rows_affected,
    rows_checked,
    seen,
    reading_taken || coalesce(format(' ({:,.0f} {})', figure['taken'], figure['unit']), '') as reading_taken,
    other_reading || coalesce(format(' (about {:,.0f})', figure['taken'] + figure['moved']), '') as other_reading,
    stake_percent,
    to_keep,
    to_change,
    only_warns
from weighed

union all by name

select
    'served_total' as check_name,
    1 as rows_affected,
    format('customers_served, line {}: the other rows do not add up to this total.', total_line) as seen,
    format('the utility serves their sum ({:,})', added) as reading_taken,
    format('it serves the total ({:,})', stated_total) as other_reading,
    100 * abs(stated_total - added) / added as stake_percent,
    'delete that line' as to_keep,
    'write all in place of the word for the total on that line' as to_change
from stated_totals
