-- One row for each area (and `all`), local year or month, and choice of major event days: the IEEE 1366 indices.
with span_kinds as (
    select unnest(['year', 'month']) as span
),

-- Each day stands twice: in its year and in its month.
days as (
    select
        daily.*,
        span_kinds.span,
        date_trunc(span_kinds.span, daily.local_date)::date as first_day
    from {{ ref('gridres__daily_reliability') }} as daily
    cross join span_kinds
),

settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

kinds as (
    select unnest([true, false]) as includes_major_event_days
),

calendar as (
    select
        calendar.*,
        span_kinds.span,
        date_trunc(span_kinds.span, calendar.local_date)::date as first_day
    from {{ ref('int_gridres__calendar') }} as calendar
    cross join span_kinds
),

recorded_years as (
    select distinct year from days
    where interruptions + planned_interruptions > 0
),

-- A quiet month is a true 0 unless its whole year is empty.
spans as (
    select
        span,
        year,
        first_day,
        (first_day + if(span = 'year', interval 1 year, interval 1 month))::date as next_first_day,
        count(*) filter (where is_covered or is_gap) as days_in_period,
        fsum(lacking_share) as lacking_days,
        list_sort(list_distinct(flatten(list(lacking_areas)))) as lacking_areas,
        round(avg(customers_served) filter (where is_covered))::bigint as whole_customers,
        sum(is_major_event_day::integer)::bigint as major_event_days,
        max(t_med_minutes) as t_med_minutes,
        max(t_med_source) as t_med_source,
        max(t_med_days) as t_med_days,
        count(customer_minutes) > 0 as has_customers,
        not (select settings.has_snapshots from settings)
        and year not in (select recorded_years.year from recorded_years) as is_empty
    from calendar
    group by span, year, first_day
),

stretches as (
    select
        stretch.area,
        spans.span,
        spans.first_day,
        sum(least(stretch.last_date + 1, spans.next_first_day) - greatest(stretch.first_date, spans.first_day))
        filter (where not stretch.is_covered)::bigint as gap_days,
        bool_or(stretch.kind = 'thin') as is_thin
    from {{ ref('int_gridres__coverage') }} as stretch
    inner join spans on stretch.first_date < spans.next_first_day and stretch.last_date >= spans.first_day
    where stretch.kind != 'covered'
    group by stretch.area, spans.span, spans.first_day
),

-- Minutes go back to whole seconds, whose sum does not depend on the order of the rows.
by_divisor as (
    select
        days.area,
        days.span,
        days.first_day,
        kinds.includes_major_event_days,
        days.customers_served,
        sum(days.interruptions) as interruptions,
        sum(days.customers_interrupted) as customers,
        sum((days.customer_minutes * 60)::bigint) as customer_seconds,
        sum(days.planned_interruptions) as planned_interruptions,
        sum(days.planned_customers_interrupted) as planned_customers,
        sum((days.planned_customer_minutes * 60)::bigint) as planned_customer_seconds
    from days
    inner join kinds on kinds.includes_major_event_days or not days.is_major_event_day
    group by all
),

-- An index is the sum of its days', each over that day's customers.
totals as (
    select
        {%- for kind in ['', 'planned_'] %}
            sum({{ kind }}interruptions) as {{ kind }}interruptions,
            sum({{ kind }}customers) as {{ kind }}customers,
            sum({{ kind }}customer_seconds) as {{ kind }}customer_seconds,
            {{ per_customer(kind ~ 'customer_seconds / 60') }} as {{ kind }}saidi_minutes,
            {{ per_customer(kind ~ 'customers') }} as {{ kind }}saifi,
        {%- endfor %}
        area,
        span,
        first_day,
        includes_major_event_days
    from by_divisor
    group by area, span, first_day, includes_major_event_days
),

momentary_days as (
    select
        area,
        local_date,
        sum(customers) as customers
    from {{ ref('int_gridres__interruption_lengths') }}
    where not is_sustained
    group by all
),

momentary as (
    select
        coalesce(brief.area, 'all') as area,
        days.span,
        days.year,
        days.first_day,
        kinds.includes_major_event_days,
        sum(brief.customers) as customers
    from momentary_days as brief
    inner join days on brief.local_date = days.local_date and days.area = 'all'
    inner join kinds on kinds.includes_major_event_days or not days.is_major_event_day
    group by days.span, days.year, days.first_day, kinds.includes_major_event_days, rollup (brief.area)
    having brief.area is distinct from 'all'
),

-- Many outage systems record no momentary interruption, or only the odd one. That is no MAIFI of 0.
momentary_years as (
    select
        year,
        sum(customers) < 0.1 * (
            select sum(days.customers_interrupted) from days
            where days.area = 'all' and days.span = 'year' and days.year = momentary.year
        ) as are_few
    from momentary
    where area = 'all' and span = 'year' and includes_major_event_days
    group by year
),

-- A place that has not joined the feed, or has left it, takes nothing from the whole's cover.
place_days as (
    select
        *,
        max(covered_seconds) over (partition by local_date) > 0
        and local_date not between min(local_date) filter (where covered_seconds > 0) over (partition by area)
        and max(local_date) filter (where covered_seconds > 0) over (partition by area) as is_absent
    from {{ ref('int_gridres__snapshot_days') }}
),

-- Counts of customers out can also lack part of a day.
coverage as (
    select
        coalesce(counted.area, 'all') as area,
        span_kinds.span,
        date_trunc(span_kinds.span, counted.local_date)::date as first_day,
        sum(counted.day_seconds)
        - if(counted.area is null, sum(if(counted.is_absent, counted.day_seconds, 0)), 0) as due_seconds,
        100 * {{ divide('sum(counted.covered_seconds)', 'due_seconds') }} as covered_percent
    from place_days as counted
    cross join span_kinds
    group by span_kinds.span, first_day, rollup (counted.area)
    having counted.area is distinct from 'all'
),

varied as (
    select
        area,
        year,
        includes_major_event_days,
        max(saidi_minutes) filter (where variation = 'without_long_records') as without_long_records,
        max(saidi_minutes) filter (where variation = 'without_worst_major_event') as without_worst_major_event
    from {{ ref('int_gridres__varied_saidi') }}
    group by all
),

-- An area with no interruption has a true 0; what the record cannot tell stays NULL.
filled as (
    select
        served.area,
        spans.*,
        kinds.includes_major_event_days,
        coalesce(case when served.is_utility_wide then spans.whole_customers end, served.customers_served)
            as customers_served,
        served.is_utility_wide,
        served.served_note,
        coverage.covered_percent,
        spans.days_in_period - coalesce(stretches.gap_days, 0) as days_covered,
        spans.next_first_day - spans.first_day as days_in_span,
        coalesce(stretches.is_thin, false) as is_thin,
        days_covered = 0 and stretches.gap_days is not null as is_gap,
        least(
            days_covered - if(served.area = 'all', spans.lacking_days, 0),
            spans.days_in_period * coverage.covered_percent / 100
        ) < {{ whole_share() }} * days_in_span as is_part,
        not spans.is_empty and not is_gap and (kinds.includes_major_event_days or spans.major_event_days is not null)
            as is_known,
        case when is_known and not settings.has_snapshots then 0 end as no_outages,
        case when spans.has_customers then no_outages end as no_customers,
        case when is_known and coverage.covered_percent > 0 then 0 else no_customers end as no_minutes,
        (coalesce(totals.interruptions, 0) + no_outages)::bigint as interruptions,
        (coalesce(totals.customers, 0) + no_customers)::bigint as customers_interrupted,
        (coalesce(totals.customer_seconds, 0) + no_minutes) / 60 as customer_minutes,
        (coalesce(totals.planned_interruptions, 0) + no_outages)::bigint as planned_interruptions,
        (coalesce(totals.planned_customers, 0) + no_customers)::bigint as planned_customers_interrupted,
        (coalesce(totals.planned_customer_seconds, 0) + no_customers) / 60 as planned_customer_minutes,
        coalesce(totals.saidi_minutes, 0) + no_minutes + 0 * served.customers_served as known_saidi_minutes,
        coalesce(totals.saifi, 0) + no_customers + 0 * served.customers_served as saifi,
        coalesce(totals.planned_saidi_minutes, 0) + no_customers + 0 * served.customers_served as planned_saidi_minutes,
        coalesce(totals.planned_saifi, 0) + no_customers + 0 * served.customers_served as planned_saifi,
        momentary_years.year is not null as has_momentary,
        momentary_years.are_few as has_few_momentary,
        case when has_momentary then coalesce(momentary.customers, 0) + no_customers end::bigint as momentary_customers,
        -- One less an area's contribution to the whole would be nobody's availability.
        served.area = 'all' or not served.is_utility_wide as has_own_customers
    from {{ ref('int_gridres__customers_served') }} as served
    inner join spans on served.year = spans.year
    cross join kinds
    cross join settings
    left join coverage
        on served.area = coverage.area and spans.span = coverage.span and spans.first_day = coverage.first_day
    left join stretches
        on served.area = stretches.area and spans.span = stretches.span and spans.first_day = stretches.first_day
    left join momentary_years on spans.year = momentary_years.year
    left join momentary
        on
            served.area = momentary.area
            and spans.span = momentary.span
            and spans.first_day = momentary.first_day
            and kinds.includes_major_event_days = momentary.includes_major_event_days
    left join totals
        on
            served.area = totals.area
            and spans.span = totals.span
            and spans.first_day = totals.first_day
            and kinds.includes_major_event_days = totals.includes_major_event_days
    where served.area = 'all' or served.area in (select areas.area from {{ ref('gridres__areas') }} as areas)
)

select
    filled.area,
    filled.year,
    filled.span,
    filled.first_day,
    filled.is_part,
    filled.includes_major_event_days,
    filled.known_saidi_minutes as saidi_minutes,
    filled.saifi,
    {{ divide('filled.customer_minutes', 'filled.customers_interrupted') }} as caidi_minutes,
    filled.t_med_minutes,
    filled.major_event_days,
    filled.interruptions,
    filled.customers_interrupted,
    filled.customer_minutes,
    filled.customers_served,
    filled.is_utility_wide as customers_are_utility_wide,
    filled.planned_saidi_minutes,
    filled.planned_saifi,
    filled.planned_interruptions,
    filled.planned_customers_interrupted,
    filled.planned_customer_minutes,
    bool_or(filled.is_part and filled.span = 'year') over (partition by filled.area, filled.year) as is_part_year,
    filled.is_thin as is_thin_year,
    filled.days_covered,
    filled.t_med_source,
    nullif(concat_ws(
        ' ',
        case
            when filled.is_gap and not settings.has_snapshots
                then 'The record does not cover this ' || filled.span || ': see the table coverage. Is a file missing?'
            when filled.is_gap then null
            when filled.days_covered < {{ whole_share() }} * filled.days_in_span
                then format(
                    'Part {0}: {1} of its days are covered, so the whole {0}''s SAIDI and SAIFI are at least these.',
                    filled.span, filled.days_covered
                )
            when filled.days_covered < filled.days_in_span
                then format('{} of its {} days are covered.', filled.days_covered, filled.days_in_span)
        end,
        case
            when filled.area = 'all' and len(filled.lacking_areas) > 0
                then
                    'The record lacks ' || array_to_string(filled.lacking_areas[:3], ', ')
                    || if(len(filled.lacking_areas) > 3, ' and others', '') || ' on some or all days. An area''s '
                    || 'customers then leave the divisor if customers_served gives them. '
                    || 'If not, the indices are too low.'
        end,
        case
            when filled.is_thin
                then 'A thin year: its median week has under half the outages of other years. Are small ones left out?'
        end,
        case
            when filled.covered_percent = 0
                then format('The counts do not cover this {}. Is a file missing?', filled.span)
            when filled.covered_percent < 100
                then format('The counts cover {:.1f}% of the time.', floor(10 * filled.covered_percent) / 10)
        end,
        case
            when settings.has_snapshots
                then
                    'From counts of customers out: minutes fall on the day on which they accrue, and may include '
                    || 'planned and momentary outages, so this SAIDI is not quite IEEE 1366''s. SAIFI and CAIDI need '
                    || 'single outages.'
        end,
        case
            when filled.is_gap or filled.covered_percent = 0 then null
            when filled.is_empty then 'The extract has no sustained interruption in this year. Is a file missing?'
            when not filled.has_customers then 'The extract has no customer counts. Name their header in columns.'
            when
                filled.customers_served is null
                and exists (
                    select 1 from {{ ref('inp_gridres__customers_served') }} as given
                    where given.circuit is not null
                )
                then
                    'SAIDI and SAIFI need customers_served for this area. Circuits add up to it only if none that has '
                    || 'outages is missing: list them all, or give the area a row of its own.'
            when filled.served_note is not null then filled.served_note
            when filled.customers_served is null then 'SAIDI and SAIFI need customers_served for this area.'
            when filled.customers_interrupted = 0 then 'No customer was interrupted, so there is no CAIDI.'
        end,
        case
            when filled.is_gap or filled.is_empty or not filled.has_customers then null
            when filled.t_med_source is null
                then 'Too few days have interruptions to find T_MED and the major event days. Set t_med_minutes.'
            when filled.t_med_source = 'own_year'
                then 'T_MED uses this year itself, for lack of a year before it; t_med_minutes gives it as filed.'
            when filled.t_med_days < 100
                then format('T_MED rests on only {} earlier days; t_med_minutes gives it as filed.', filled.t_med_days)
        end,
        case
            when
                filled.t_med_minutes is null and not filled.is_gap
                and json_exists(settings.t_med_minutes, filled.year::varchar)
                then 'The filed T_MED is not used, since the customers_served of the whole utility is not known.'
        end,
        case
            when
                filled.next_first_day > period.last_recorded_date + 1
                and period.last_recorded_date < period.last_date
                or filled.first_day < period.first_recorded_date and period.first_recorded_date > period.first_date
                then period.period_note
        end,
        {%- for variation, words in [
            ('without_long_records', 'the records over a week long'),
            ('without_worst_major_event', 'the worst storm')
        ] %}
            case
                when {{ moves_saidi('varied.' ~ variation, 'saidi_minutes') }}
                    then format(
                        'Without {{ words }}, this year''s SAIDI is {} minutes.', round(varied.{{ variation }}, 2)
                    )
            end,
        {%- endfor %}
        case when settings.timezone is null then 'Days and years are those of UTC. Set timezone for local ones.' end,
        case
            when settings.min_outage_minutes > {{ momentary_minutes() }}
                then 'Too low for IEEE 1366: min_outage_minutes sets aside some sustained interruptions.'
        end
    ), '') as note,
    case
        when filled.has_own_customers and not settings.has_snapshots
            then 1 - {{ divide('saidi_minutes', '24 * 60 * filled.days_covered') }}
    end as asai,
    case
        when settings.has_snapshots
            then 'ASAI counts sustained unplanned interruptions, which counts of customers out do not tell apart.'
        when saidi_minutes is null then 'ASAI needs SAIDI.'
        when not filled.has_own_customers then 'ASAI needs this area''s own figure in customers_served.'
        when filled.days_covered = 0 then format('The record covers none of this {}.', filled.span)
    end as asai_note,
    filled.momentary_customers / filled.customers_served as maifi,
    filled.momentary_customers as momentary_customers_interrupted,
    case
        when settings.has_snapshots then 'MAIFI needs single outages, which counts of customers out do not give.'
        when not filled.has_momentary
            then 'There is no MAIFI: the extract has no interruption of five minutes or less in this year.'
        when maifi is null then 'MAIFI is missing for the same reason as SAIFI.'
        when filled.has_few_momentary
            then
                'MAIFI is probably far too low: the extract has under a tenth as many momentary customer '
                || 'interruptions as sustained ones in this year, so it seems to record few of them.'
    end as maifi_note
from filled
cross join settings
cross join {{ ref('int_gridres__period') }} as period
left join varied
    on
        filled.span = 'year'
        and filled.area = varied.area
        and filled.year = varied.year
        and filled.includes_major_event_days = varied.includes_major_event_days
