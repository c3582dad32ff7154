{# A record that stays open longer than this is more often a fire or a forgotten ticket than a repair. #}
{% macro lasts_over_a_week(outages) -%}
    ({{ seconds_between(outages ~ '.started_at', outages ~ '.restored_at') }} > 7 * 86400)
{%- endmacro %}

{# "outages.csv, line 12 (1,204 customers for 9.5 days)" #}
{% macro long_record() -%}
    {{ line_with(
        counted('customers', 'customer')
        ~ " || format(' for {:.1f} days', " ~ seconds_between('started_at', 'restored_at') ~ ' / 86400)'
    ) }}
{%- endmacro %}

{# An aggregate over outages: the three largest, by their lines, and how many more there are. #}
{% macro largest_records() -%}
    (
        array_to_string(min_by({{ long_record() }}, (-customer_seconds, outage_id), 3), '; ')
        || if(count(*) > 3, format('; and {:,} more', count(*) - 3), '')
    )
{%- endmacro %}

{# An aggregate over outages: the line of settings that sets them aside. #}
{% macro exclude_line() -%}
    ('exclude: {outage_id: [' || string_agg(to_json(outage_id)::varchar, ', ' order by outage_id) || ']}')
{%- endmacro %}

{# Whether an outage's own customer minutes show that its customers were back, on average, over a minute before its end. #}
{% macro came_back_in_steps(customer_seconds='customer_seconds') -%}
    ({{ customer_seconds }} < customers * ({{ seconds_between('started_at', 'restored_at') }} - 60))
{%- endmacro %}

{#
    The list of an outage's restores, each with `restored_at` and `customers`. Most have one.

    Where customers came back in steps, with s their mean wait as a share of the duration, (1 - u)^(1/s - 1) of them are
    taken to be still out at the share u of it. They return in eight groups, each after its own mean wait, which keeps
    the customer minutes. analysis/rerun/major_events.py does the same for a scenario.
#}
{% macro restore_steps(customer_seconds='customer_seconds') -%}
    {%- set duration = seconds_between('started_at', 'restored_at') -%}
    {%- set power = '(1 / (1 - ' ~ customer_seconds ~ ' / customers / ' ~ duration ~ '))' -%}
    case
        when {{ came_back_in_steps(customer_seconds) }}
            then [
                {
                    'restored_at': started_at + to_seconds(round({{ duration }} * (
                        1 - (pow(edge[2] / customers, {{ power }}) - pow(edge[1] / customers, {{ power }}))
                        / ({{ power }} * (edge[2] - edge[1]) / customers)
                    ))),
                    'customers': edge[2] - edge[1]
                }
                for edge in [[customers * n // 8, customers * (n + 1) // 8] for n in range(8)]
                if edge[2] > edge[1]
            ]
        else [{'restored_at': restored_at, 'customers': customers}]
    end
{%- endmacro %}

{# The logarithm above which a day's sum stands out among the days of a window. #}
{% macro standing_out_above(amount, window) -%}
    avg(ln(nullif({{ amount }}, 0))) over {{ window }} + 2.5 * stddev_samp(ln(nullif({{ amount }}, 0))) over {{ window }}
{%- endmacro %}

{#
    The days of the major events, each with its event's first_date, for one or more versions of the record. `days` has
    version, local_date, outages, customer_hours, most_log_outages and most_log_hours; `versions` has the setting
    major_events for each.
#}
{% macro storm_days(days, versions) -%}
-- The margin keeps rounding from lifting a day that equals the threshold above it.
with standing_out as (
    select
        version,
        local_date,
        customer_hours,
        ln(nullif(customer_hours, 0)) > most_log_hours + 1e-9 as hours_stand_out
    from {{ days }}
    where hours_stand_out or ln(nullif(outages, 0)) > most_log_outages + 1e-9
),

given as (
    select
        settings.version,
        entry.value ->> 'name' as given_name,
        (entry.value ->> 'first_date')::date as first_date,
        (entry.value ->> 'last_date')::date as last_date
    from {{ versions }} as settings, json_each(settings.major_events) as entry
),

-- A name for a day that does not stand out declares that one day.
declared as (
    select
        given.version,
        given_name,
        first_date,
        unnest(generate_series(first_date, coalesce(last_date, first_date), interval 1 day))::date as local_date
    from given
    left join standing_out as named on given.version = named.version and given.first_date = named.local_date
    where last_date is not null or named.version is null
),

-- Consecutive days share their date less their rank.
runs as (
    select
        *,
        local_date - (row_number() over (partition by version order by local_date))::integer as run
    from standing_out
    anti join declared using (version, local_date)
),

-- Repairs can keep days standing out until the next storm, which shows as a tenfold rise after a tenfold fall.
rises as (
    select
        version,
        local_date,
        run,
        lag(customer_hours) over so_far as hours_before,
        max(customer_hours) over (so_far rows between unbounded preceding and 1 preceding) as worst_before,
        row_number() over so_far = 1
        or (hours_stand_out and customer_hours > 10 * hours_before and 10 * hours_before < worst_before) is true
            as is_rise
    from runs
    window so_far as (partition by version, run order by local_date)
),

-- A storm that builds over two days begins once.
beginnings as (
    select
        version,
        local_date,
        is_rise and not lag(is_rise, 1, false) over (partition by version, run order by local_date) as is_first
    from rises
),

storms as (
    select
        version,
        local_date,
        max(local_date) filter (where is_first) over (partition by version order by local_date) as first_date
    from beginnings
)

select
    storms.version,
    storms.local_date,
    storms.first_date,
    string_agg(given.given_name, ' and ' order by storms.local_date) over whole_storm as given_name,
    false as is_declared
from storms
left join given on storms.version = given.version and storms.local_date = given.first_date
window whole_storm as (partition by storms.version, storms.first_date)
union all by name
select
    *,
    true as is_declared
from declared
{%- endmacro %}
