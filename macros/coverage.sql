{# The entries of the setting not_covered, or of covered. #}
{% macro declared_gaps(setting='not_covered') -%}
select
    (entry.value ->> 'first_date')::date as first_date,
    (entry.value ->> 'last_date')::date as last_date,
    entry.value ->> '$.areas[*]' as areas,
    len(areas) = 0 or list_contains(areas, 'all') as is_everywhere
from {{ ref('inp_gridres__settings') }} as settings, json_each(settings.{{ setting }}) as entry
{%- endmacro %}

{# One row for each of `places` and each entry of that setting that names it, with its instants. #}
{% macro declared_spans(places, setting='not_covered') -%}
select
    named.area,
    {{ to_utc('entries.first_date::timestamp', 'settings.local_timezone') }} as from_at,
    {{ to_utc('(entries.last_date + 1)::timestamp', 'settings.local_timezone') }} as to_at
from ({{ declared_gaps(setting) }}) as entries
inner join (select distinct area from {{ places }}) as named
    on entries.is_everywhere or list_contains(entries.areas, named.area)
cross join {{ ref('inp_gridres__settings') }} as settings
{%- endmacro %}

{# Whether this count of customers out was taken in one of `spans`, as declared_spans gives them. #}
{% macro is_taken_in(count, spans) -%}
    exists (
        select 1 from {{ spans }}
        where
            {{ spans }}.area = {{ count }}.area
            and {{ count }}.observed_at >= {{ spans }}.from_at and {{ count }}.observed_at < {{ spans }}.to_at
    )
{%- endmacro %}

{# Whether an area's local date lies in a stretch that the record does not cover. #}
{% macro is_in_gap(area, local_date) -%}
    exists (
        select 1 from {{ ref('int_gridres__coverage') }} as gap
        where not gap.is_covered and gap.area = {{ area }} and {{ local_date }} between gap.first_date and gap.last_date
    )
{%- endmacro %}

{# Whether the setting not_covered names the area and the day of this row of int_gridres__located_outages. #}
{% macro is_declared_missing(outage) -%}
    exists (
        select 1 from {{ ref('int_gridres__outage_coverage') }} as gap
        where
            gap.kind = 'declared' and gap.area = {{ outage }}.area
            and {{ outage }}.started_at >= gap.from_at and {{ outage }}.started_at < gap.to_at
    )
{%- endmacro %}

{# The period, cut into the spans that the whole utility's outage records cover. #}
{% macro covered_spans() -%}
select
    greatest(period.period_start_at, stretch.from_at) as period_start_at,
    least(period.period_end_at, stretch.to_at) as period_end_at
from {{ ref('int_gridres__period') }} as period
left join {{ ref('int_gridres__outage_coverage') }} as stretch on stretch.area = 'all'
where period.period_start_at is not null and stretch.is_covered is not false
{%- endmacro %}

{# The years of a stretch that lie between two instants. #}
{% macro years_within(stretch, from_at, to_at) -%}
    (greatest(0, {{ seconds_between(
        'greatest(' ~ stretch ~ '.from_at, ' ~ from_at ~ ')', 'least(' ~ stretch ~ '.to_at, ' ~ to_at ~ ')'
    ) }}) / 3600 / {{ hours_per_year() }})
{%- endmacro %}

{# A year or month with less than this share covered is a part, and stays out of trends and rankings. #}
{% macro whole_share() -%}
    0.95
{%- endmacro %}

{#
    The whole utility's divisor on each day of its years: the customers listed, less those of the areas not covered.
    A figure given for the whole is taken to leave out already an area that has not joined the record, or has left it.
#}
{% macro customers_by_day(served, stretches) -%}
with whole_days as (
    select
        *,
        unnest(generate_series(make_date(year, 1, 1), make_date(year, 12, 31), interval 1 day))::date as local_date
    from {{ served }}
    where area = 'all'
),

gap_days as (
    select
        area,
        kind,
        unnest(generate_series(first_date, last_date, interval 1 day))::date as local_date
    from {{ stretches }}
    where not is_covered
),

lost as (
    select
        gap_days.local_date,
        bool_or(gap_days.area = 'all') as is_gap,
        sum(own.listed_customers) filter (where own.is_summed or gap_days.kind != 'absent') as customers
    from gap_days
    left join {{ served }} as own
        on gap_days.area = own.area and year(gap_days.local_date) = own.year and not own.is_utility_wide
    group by gap_days.local_date
)

select
    whole_days.local_date,
    whole_days.year,
    coalesce(lost.is_gap, false) as is_gap,
    case
        when lost.is_gap then whole_days.listed_customers
        when whole_days.listed_customers > coalesce(lost.customers, 0)
            then whole_days.listed_customers - coalesce(lost.customers, 0)
    end::bigint as customers_served
from whole_days
left join lost on whole_days.local_date = lost.local_date
{%- endmacro %}
