{% macro needs_single_outages() -%}
    'This needs single outages, which counts of customers out do not give.'
{%- endmacro %}

{#
    One row for each event in `steps`, which has area, event_id, from_at, to_at and customers_out. The columns are
    those of int_gridres__events that a curve can give. `customers_served` must have the area.
#}
{% macro events_of_counts(steps) -%}
    (
        with in_events as (
            select
                *,
                max(customers_out) over (partition by event_id) as peak,
                greatest(customers_out - lag(customers_out, 1, 0) over (partition by event_id order by from_at), 0)
                    as rise
            from {{ steps }}
            where event_id is not null
        ),

        totals as (
            select
                event_id,
                area,
                min(from_at) as started_at,
                max(to_at) as ended_at,
                sum(customers_out * {{ seconds_between('from_at', 'to_at') }}) as customer_seconds,
                sum(rise)::bigint as customers_out_at_least,
                max(peak) as peak_customers_out,
                min(from_at) filter (where customers_out = peak) as peak_at,
                {%- for percent in (50, 90, 95) %}
                    max(to_at) filter (where 100 * customers_out > {{ 100 - percent }} * peak) as restored_{{ percent }}_at,
                {%- endfor %}
                max(wind_mph) as peak_wind_mph
            from in_events
            group by event_id, area
        )

        select
            totals.* exclude (customer_seconds, restored_50_at, restored_90_at, restored_95_at),
            {{ to_local('totals.started_at', 'settings.local_timezone') }} as started_at_local,
            year(started_at_local) as local_year,
            {{ seconds_between('totals.started_at', 'totals.ended_at') }} / 3600 as event_duration_hours,
            totals.customer_seconds / 3600 as customer_hours,
            served.customers_served,
            60 * customer_hours / served.customers_served as saidi_minutes,
            customer_hours * coalesce(settings.cost_per_customer_hour, settings.study_cost_per_customer_hour)
                as total_cost,
            total_cost / served.customers_served as cost_per_customer,
            {%- for percent in (50, 90, 95) %}
                {{ seconds_between('totals.peak_at', 'totals.restored_' ~ percent ~ '_at') }} / 3600
                    as hours_to_{{ percent }}_percent_restored,
            {%- endfor %}
            false as is_chained,
            concat_ws(
                ' ',
                'Size, rates and customers out need single outages, which counts of customers out do not give.',
                case
                    when served.customers_served is null
                        then coalesce(served.served_note, 'Results per customer need customers_served for this area.')
                end,
                case
                    when event_duration_hours > 14 * 24
                        then 'The count stayed above the threshold for over 14 days: unless this was one storm, raise '
                            || 'snapshot_threshold.'
                end
            ) as note
        from totals
        cross join {{ ref('inp_gridres__settings') }} as settings
        left join {{ ref('int_gridres__customers_served') }} as served
            on
                totals.area = served.area
                and year({{ to_local('totals.started_at', 'settings.local_timezone') }}) = served.year
    )
{%- endmacro %}

{# The steps of `steps` that lie above their `threshold_customers`, each with the id of the unbroken run that it is in. #}
{% macro runs_above_threshold(steps) -%}
    (
        with above as (
            select
                area,
                from_at,
                coalesce(from_at != lag(to_at) over (partition by area order by from_at), true) as is_first
            from {{ steps }}
            where customers_out > threshold_customers
        )

        select
            area,
            from_at,
            area || '/' || strftime(
                max(if(is_first, from_at, null)) over (partition by area order by from_at rows unbounded preceding),
                '%Y-%m-%dT%H:%M:%SZ'
            ) as event_id
        from above
    )
{%- endmacro %}

{# The rows of `instants` (with station and instant_at) that have a reading near enough, each with its wind_mph. #}
{% macro with_wind_at(instants) -%}
    (
        select
            instants.*,
            {{ whole_mph(wind_at('wind', 'instants.instant_at')) }} as wind_mph
        from {{ instants }} as instants
        -- By the hour: for an as-of join DuckDB may misjudge the rows, and compare every pair.
        inner join (
            select
                *,
                unnest(generate_series(date_trunc('hour', from_at), to_at, interval 1 hour)) as clock_hour
            from {{ ref('int_gridres__wind_segments') }}
            where station in (select station from {{ ref('int_gridres__places') }})
        ) as wind
            on
                instants.station = wind.station and date_trunc('hour', instants.instant_at) = wind.clock_hour
                and instants.instant_at >= wind.from_at
                and instants.instant_at < greatest(wind.to_at, wind.from_at + interval 1 second)
        cross join {{ ref('inp_gridres__settings') }} as settings
        where least(
            {{ seconds_between('wind.from_at', 'instants.instant_at') }},
            {{ seconds_between('instants.instant_at', 'wind.to_at') }}
        ) between 0 and settings.max_wind_gap_minutes * 60
    )
{%- endmacro %}

{# The count above which a place that serves so many customers has an event, unless snapshot_threshold is set. #}
{% macro default_threshold(customers) -%}
    greatest(30, {{ customers }} // 1000)
{%- endmacro %}

{# The events of all places' summed curve, if there are several. A threshold that is set counts once for each place. #}
{% macro events_of_all_places() -%}
    (
        with places as (
            select count(*) as places from {{ ref('int_gridres__places') }}
        ),

        changes as (
            select
                unnest([from_at, to_at]) as from_at,
                unnest([customers_out, -customers_out]) as change
            from {{ ref('int_gridres__snapshots') }}
            where (select places > 1 from places)
        ),

        curve as (
            select
                'all' as area,
                from_at,
                lead(from_at) over (order by from_at) as to_at,
                (sum(sum(change)) over (order by from_at))::bigint as customers_out,
                null::integer as wind_mph,
                coalesce(
                    (select snapshot_threshold from {{ ref('inp_gridres__settings') }}) * (select places from places),
                    (
                        select {{ default_threshold('avg(customers_served)::bigint') }}
                        from {{ ref('int_gridres__customers_served') }}
                        where area = 'all'
                    )
                ) as threshold_customers
            from changes
            group by from_at
        ),

        summed as (
            select * from curve inner join {{ runs_above_threshold('curve') }} as runs using (area, from_at)
        )

        select * from {{ events_of_counts('summed') }}
    )
{%- endmacro %}
