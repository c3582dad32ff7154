-- One row for each caution on the whole utility's results, and for each scenario or project that it concerns.
-- Where a mart's note has the sentence too, it comes from the model that wrote that note.
with utility as (
    select
        risk.season_note,
        risk.few_events_note,
        risk.large_cost_events,
        totals.period_years,
        totals.period_note
    from {{ ref('gridres__utility_risk') }} as risk
    cross join {{ ref('int_gridres__utility') }} as totals
),

scenarios as (
    select * from {{ ref('int_gridres__rerun_areas') }}
    where area = 'all'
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
        'period_beyond_records' as code,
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
)

select * from candidates
where sentence is not null
order by code, subject
