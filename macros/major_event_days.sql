{#
    IEEE 1366's threshold T_MED and major event days, for the whole utility's `days`, which have local_date, year,
    customer_minutes and customers_served.

    With `versions`, the days are several versions of the record, each classed alone. They then have version and
    is_covered too, and `versions` has each one's t_med_minutes in place of the setting.
#}
{% macro classed_days(days, versions=none) -%}
-- A constant divisor shifts every logarithm alike, so the days can be classed without knowing it.
with utility_days as (
    select
        *,
        {{ '0 as version,' if not versions }}
        ln(nullif(customer_minutes, 0) / coalesce(customers_served, 1)) as log_saidi
    from {{ days }}
),

years as (
    select
        version,
        year,
        max(customers_served) as customers_served
    from utility_days
    group by version, year
),

covered as (
    {% if versions -%}
        select version, local_date as first_date, local_date as last_date from utility_days where is_covered
    {%- else -%}
        select 0 as version, first_date, last_date from {{ ref('int_gridres__coverage') }}
        where area = 'all' and is_covered
    {%- endif %}
),

-- A few days would give any threshold, so with under a year of covered days before it a year uses its own too.
sources as (
    select
        years.version,
        years.year,
        coalesce(sum(greatest(0,
            least(stretch.last_date + 1, make_date(years.year, 1, 1))
            - greatest(stretch.first_date, make_date(years.year - 5, 1, 1))
        )) filter (where stretch.version is not null), 0) >= {{ whole_share() }} * 365 as has_history
    from years
    left join covered as stretch on years.version = stretch.version
    group by years.version, years.year
),

candidates as (
    select
        sources.version,
        sources.year,
        kinds.t_med_source,
        count(*) as t_med_days,
        exp(avg(history.log_saidi) + 2.5 * stddev_samp(history.log_saidi)) as t_med
    from sources
    inner join (values ('earlier_years', 1), ('own_year', 0)) as kinds (t_med_source, years_back)
        on sources.has_history or kinds.years_back = 0
    inner join utility_days as history
        on sources.version = history.version and history.year between sources.year - 5 and sources.year - kinds.years_back
    where history.log_saidi is not null
    group by sources.version, sources.year, kinds.t_med_source
    having count(*) >= 2
    union all
    select
        years.version,
        years.year,
        'filed' as t_med_source,
        null as t_med_days,
        (settings.t_med_minutes::json ->> years.year::varchar)::double as t_med
    from years
    {% if versions -%}
        inner join {{ versions }} as settings on years.version = settings.version
    {%- else -%}
        cross join {{ ref('inp_gridres__settings') }} as settings
    {%- endif %}
    where years.customers_served is not null
),

thresholds as (
    select * from candidates
    where t_med is not null
    qualify row_number() over (
        partition by version, year order by list_position(['filed', 'earlier_years', 'own_year'], t_med_source)
    ) = 1
)

-- The margin keeps rounding from lifting a day that equals the threshold above it.
select
    {{ 'utility_days.version,' if versions }}
    utility_days.local_date,
    case
        when thresholds.t_med is not null and utility_days.customer_minutes is not null
            then coalesce(utility_days.log_saidi > ln(thresholds.t_med) + 1e-12, false)
    end as is_major_event_day,
    case when utility_days.customers_served is not null then thresholds.t_med end as t_med_minutes,
    thresholds.t_med * coalesce(utility_days.customers_served, 1) as t_med_customer_minutes,
    thresholds.t_med_source,
    thresholds.t_med_days
from utility_days
left join thresholds on utility_days.version = thresholds.version and utility_days.year = thresholds.year
{%- endmacro %}
