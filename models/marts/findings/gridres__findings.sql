-- One row for each headline of risk, and for each caution on the whole utility, a scenario or a project.
-- Where a mart's note has the sentence too, it comes from the model that wrote that note.
with utility as (
    select
        risk.season_note,
        risk.few_events_note,
        risk.large_cost_events,
        totals.record_years as period_years,
        totals.period_note
    from {{ ref('gridres__utility_risk') }} as risk
    cross join {{ ref('int_gridres__utility') }} as totals
),

scenarios as (
    select * from {{ ref('int_gridres__rerun_areas') }}
    where area = 'all'
),

open_records as (
    select
        outages.*,
        year({{ to_local('outages.started_at', 'settings.local_timezone') }}) as year
    from {{ ref('int_gridres__outages') }} as outages
    cross join {{ ref('inp_gridres__settings') }} as settings
    where outages.duration_seconds > 14 * 86400 and outages.customer_seconds > 0
),

-- The headlines of which those records may hold much. A benefit is from the records of all years.
headlines as (
    select
        'saidi_rests_on_open_records' as code,
        years.year::varchar as subject,
        years.year,
        format('In {} the average customer was without power for', years.year) as opening,
        'minutes' as unit,
        years.saidi_minutes as with_them,
        years.saidi_minutes * (1 - sum(open_records.customer_seconds) / 60 / years.customer_minutes) as without_them
    from {{ ref('gridres__reliability') }} as years
    inner join open_records on years.year = open_records.year
    where years.area = 'all' and years.includes_major_event_days
    group by years.year, years.saidi_minutes, years.customer_minutes
    having without_them < 0.75 * with_them
    union all
    select
        'benefit_rests_on_open_records' as code,
        scenario as subject,
        null as year,
        format(
            '“{}” spares {}', description, if(saidi_minutes is null, 'customers', 'the average customer')
        ) as opening,
        if(saidi_minutes is null, 'hours a year', 'minutes a year') as unit,
        coalesce(saidi_minutes, customer_hours) as with_them,
        coalesce(saidi_minutes_without_open_records, customer_hours_without_open_records) as without_them
    from scenarios
    where rests_on_open_records
),

resting as (
    select
        headlines.code,
        headlines.subject,
        headlines.without_them as figure,
        headlines.unit,
        format(
            '{} {:,.1f} {}, or {:,.1f} without {} open over 14 days: {}.',
            headlines.opening, headlines.with_them, headlines.unit, headlines.without_them,
            {{ counted('count(*)', 'record') }}, {{ largest_records() }}
        ) as sentence,
        {{ exclude_line() }} as setting
    from headlines
    inner join open_records on headlines.year is null or headlines.year = open_records.year
    group by
        headlines.code, headlines.subject, headlines.opening, headlines.unit, headlines.with_them,
        headlines.without_them
),

-- The largest round size that five storms reached, or with fewer storms, that all did.
storm_risk as (
    select * from {{ ref('gridres__storm_frequency') }}
    where metric = 'peak_customers_out' and times_a_year > 0
    order by least(storms, 5) desc, at_least desc
    limit 1
),

-- One year in ten, or in five or two where the record is too short for that.
levels as (
    select
        scenario,
        return_period_years,
        coalesce(saidi_minutes, customer_hours) as amount,
        -- An estimate, so to three digits, as the report writes it.
        round(amount, 2 - floor(log10(greatest(amount, 100)))::integer) as rounded,
        if(saidi_minutes is null, 'hours', 'minutes') as unit,
        if(saidi_minutes is null, 'customers together are', 'the average customer is') as who
    from {{ ref('gridres__bad_years') }}
    where area = 'all' and return_period_years <= 10 and customer_hours is not null
),

bad_year as (
    select
        *,
        arg_min(rounded, return_period_years) over () as median_amount
    from levels
    where scenario = 'history'
    qualify return_period_years = max(return_period_years) over ()
),

least_large_event as (
    select customer_hours from {{ ref('int_gridres__utility_events') }}
    qualify
        row_number() over (order by cost_per_customer desc, total_cost desc, customer_hours desc)
        = (select utility.large_cost_events from utility)
),

candidates as (
    select
        'storm_risk' as code,
        'all' as subject,
        times_a_year as figure,
        'storms a year' as unit,
        format(
            'A storm that puts {:,} or more customers out at once comes {:.2f} times a year. The record has {}, '
            || 'so the long-run rate may be from {:.2f} to {:.2f}.',
            at_least, times_a_year, {{ counted('storms', 'such storm') }}, times_a_year_low, times_a_year_high
        ) as sentence
    from storm_risk
    union all
    select
        'bad_year' as code,
        'all' as subject,
        amount as figure,
        unit,
        format('One year in {}, {} without power for over {:,.0f} {}', return_period_years, who, rounded, unit)
        || if(return_period_years > 2, format(', against {:,.0f} in a middling year.', median_amount), '.') as sentence
    from bad_year
    union all
    select
        'bad_year_with_plan' as code,
        'all' as subject,
        levels.amount as figure,
        levels.unit,
        format(
            'With the plan built, that bad year has {:,.0f} {} in place of {:,.0f}, if each project has its assumed '
            || 'effect.',
            levels.rounded, levels.unit, bad_year.rounded
        ) as sentence
    from bad_year
    inner join levels on bad_year.return_period_years = levels.return_period_years
    inner join scenarios on levels.scenario = scenarios.scenario and scenarios.is_plan
    union all
    select
        'large_event_size' as code,
        'all' as subject,
        customer_hours as figure,
        'customer hours' as unit,
        format('In the studies'' indices, the least costly large event has {:,.0f} customer hours.', customer_hours)
            as sentence
    from least_large_event
    union all
    select
        'short_record' as code,
        'all' as subject,
        period_years as figure,
        'years' as unit,
        season_note as sentence
    from utility
    union all
    select
        'uncovered_time' as code,
        'all' as subject,
        period_years as figure,
        'years' as unit,
        period_note as sentence
    from utility
    union all
    select
        'few_large_events' as code,
        'all' as subject,
        large_cost_events as figure,
        'large events' as unit,
        few_events_note as sentence
    from utility
    union all
    select
        'areas_are_causes' as code,
        'all' as subject,
        count(distinct area) as figure,
        'causes' as unit,
        'Each area is a cause, with its own threshold, so their risks do not compare. See the table risk_by_cause.'
            as sentence
    from {{ ref('int_gridres__outages') }}
    having count(distinct cause) > 1 and bool_and(lower(area) = lower(cause))
    union all
    select
        'erases_outages' as code,
        scenario as subject,
        erased_percent as figure,
        'percent of the outages in scope' as unit,
        erased_note as sentence
    from scenarios
    union all
    select
        'partial_wind_record' as code,
        scenarios.scenario as subject,
        scenarios.years as figure,
        'years with wind readings' as unit,
        'The yearly saving is from the time with wind readings, the percentages from the whole record.' as sentence
    from scenarios
    cross join utility
    cross join {{ ref('inp_gridres__settings') }} as settings
    where scenarios.is_rerun and scenarios.years < 0.95 * utility.period_years and not settings.has_snapshots
    union all
    select
        if(outages = 0, 'project_matches_nothing', 'project_value_matches_nothing') as code,
        project as subject,
        outages as figure,
        'outages matched' as unit,
        unmatched_note as sentence
    from {{ ref('int_gridres__project_appraisals') }}
    union all by name
    select
        'all' as subject,
        unnest(findings, recursive := true)  -- noqa: AL03
    from {{ ref('int_gridres__project_appraisals') }}
)

select * from candidates
where sentence is not null
union all by name
select * from resting
union all by name
select * from {{ ref('int_gridres__filing_findings') }}
order by code, subject
