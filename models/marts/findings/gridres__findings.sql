-- One row for each caution on the whole utility's results, and for each scenario or project that it concerns.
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
        format('The SAIDI of {} is', years.year) as opening,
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
        format('The benefit of {} is', scenario) as opening,
        if(saidi_minutes is null, 'customer hours a year', 'SAIDI minutes a year') as unit,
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

candidates as (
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
order by code, subject
