-- One row for each scenario, area (and `all`), size class (and `all`) and metric.
with summaries as (
    select * from {{ ref('int_gridres__rerun_areas') }}
),

by_area as (
    select * from {{ ref('int_gridres__rerun_metrics') }}
    where size_class is not null
),

-- An area with no result counts as unchanged. Areas draw independently, so their margins add as squares.
pooled as (
    select
        scenario,
        'all' as area,
        size_class,
        metric,
        sum(events) as pooled_events,
        sum(coalesce(events_after, events)) as pooled_events_after,
        {{ divide('fsum(events * base_mean)', 'pooled_events') }} as pooled_base_mean,
        -- Only the rates can be lost by an event, which moves weight between the areas.
        fsum((events_after - events) * base_mean) - sum(events_after - events) * pooled_base_mean as reweighting,
        {{ divide('coalesce(reweighting, 0) + coalesce(fsum(events_after * change), 0)', 'pooled_events_after') }}
            as pooled_change,
        {{ divide('sqrt(coalesce(fsum(pow(events_after * margin, 2)), 0))', 'pooled_events_after') }} as pooled_margin,
        pooled_change + {{ divide('fsum(events_after * (change_other - change))', 'pooled_events_after') }}
            as pooled_change_other,
        sum(positive_events - events + coalesce(events_after, events)) as compared_events,
        {{ divide('coalesce(fsum((positive_events - events + events_after) * event_change), 0)', 'compared_events') }}
            as pooled_event_change,
        sqrt(coalesce(fsum(pow((positive_events - events + events_after) * event_margin, 2)), 0))
        / nullif(compared_events, 0) as pooled_event_margin
    from by_area
    where (select bool_or(summaries.is_total) from summaries)
    group by scenario, size_class, metric
),

means as (
    select
        scenario,
        area,
        size_class,
        metric,
        events,
        base_mean,
        change,
        margin,
        change_other,
        event_change,
        event_margin
    from by_area
    union all
    select
        scenario,
        area,
        size_class,
        metric,
        pooled_events,
        pooled_base_mean,
        pooled_change,
        pooled_margin,
        pooled_change_other,
        pooled_event_change,
        pooled_event_margin
    from pooled
),

results as (
    select
        means.*,
        summaries.scenario_number,
        summaries.note as scenario_note,
        case when summaries.is_rerun then 1 end as if_rerun,
        if_rerun * {{ divide('100', 'means.base_mean') }} as to_percent
    from means
    inner join summaries on means.scenario = summaries.scenario and means.area = summaries.area
)

select
    scenario,
    area,
    size_class,
    metric,
    events::bigint as events,
    base_mean,
    if_rerun * abs(base_mean + change) as scenario_mean,
    to_percent * change as change_percent,
    to_percent * margin as margin_percent,
    {{ fit_range('change_percent', 'to_percent * change', 'to_percent * change_other') }},
    if_rerun * 100 * event_change as mean_event_change_percent,
    if_rerun * 100 * event_margin as mean_event_margin_percent,
    case
        when if_rerun is null then scenario_note
        when events = 0 and (select has_snapshots from {{ ref('inp_gridres__settings') }})
            then {{ needs_single_outages() }}
        when events = 0 then 'No event of this class has a value of this metric.'
        when change is null then 'No event is left with a value of this metric.'
        when base_mean = 0 then 'The mean was 0, so it has no change in percent.'
        when metric like '%rate_per_hour' and change != 0
            then concat_ws(' ', 'A few times that are seconds apart rule the mean of a rate.', scenario_note)
        else scenario_note
    end as note
from results
order by scenario_number asc, area asc, size_class desc, metric asc
