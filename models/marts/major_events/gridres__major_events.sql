-- One row for each major event. No area or link setting changes it.
{% set percents = [50, 90, 95] %}
{% set limits = [8, 12, 24, 36, 48] %}

with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

events as (
    select * from {{ ref('int_gridres__major_events') }}
),

curves as (
    select
        *,
        max(customers_out_now) over (partition by major_event_id) as peak_customers_out,
        lead(changed_at) over (partition by major_event_id order by changed_at) as next_at
    from {{ ref('gridres__major_event_curves') }}
),

-- The curve falls to a level for the last time where its last step above that level ends, if it does end.
milestones as (
    select
        major_event_id,
        min(changed_at) as started_at,
        max(changed_at) as ended_at,
        max(peak_customers_out) as peak_customers_out,
        {%- for percent in percents %}
            arg_max_null(next_at, changed_at)
            filter (where 100 * customers_out_now > {{ 100 - percent }} * peak_customers_out)
                as restored_{{ percent }}_at,
        {%- endfor %}
        min(changed_at) filter (where customers_out_now = peak_customers_out and peak_customers_out > 0) as peak_at
    from curves
    group by major_event_id
),

members as (
    select * from {{ ref('gridres__outages') }}
    where major_event_id is not null
),

restores as (
    select
        major_event_id,
        started_at,
        unnest({{ restore_steps('round(3600 * customer_hours)') }}) as step
    from members
),

interruptions as (
    select
        major_event_id,
        {%- for hours in limits %}
            sum(if(step['restored_at'] <= started_at + to_hours({{ hours }}), step['customers'], 0))
                as within_{{ hours }},
        {%- endfor %}
        sum(step['customers'])::bigint as customers_interrupted
    from restores
    group by major_event_id
),

causes as (
    select * from {{ ref('gridres__major_events_by_cause') }}
    where cause != '(not recorded)'
    qualify row_number() over (partition by major_event_id order by customer_hours desc, outages desc, cause asc) = 1
),

-- From the readings, since the wind of an outage depends on its area.
wind as (
    select
        days.major_event_id,
        max(readings.wind_mph) as highest_wind_mph,
        first(readings.station order by readings.wind_mph desc, readings.station asc) as highest_wind_station
    from {{ ref('int_gridres__usable_readings') }} as readings
    cross join settings
    inner join {{ ref('int_gridres__major_event_days') }} as days
        on {{ to_local('readings.observed_at', 'settings.local_timezone') }}::date = days.local_date
    where readings.wind_mph is not null
    group by days.major_event_id
)

select
    events.major_event_id,
    events.name,
    events.first_date,
    events.last_date,
    events.is_declared,
    events.worst_rank,
    periods.return_period_years,
    periods.return_period_years_low,
    periods.return_period_years_high,
    events.outages,
    interruptions.customers_interrupted,
    events.customer_hours,
    if(settings.has_snapshots, events.customer_hours * settings.cost_per_customer_hour, costs.customer_cost)
        as customer_cost,
    60 * events.customer_hours / served.customers_served as saidi_minutes,
    milestones.started_at,
    milestones.ended_at,
    milestones.peak_customers_out,
    milestones.peak_at,
    events.is_curve_estimated,
    {%- for percent in percents %}
        {{ seconds_between('milestones.peak_at', 'milestones.restored_' ~ percent ~ '_at') }} / 3600
            as hours_to_{{ percent }}_percent_restored,
    {%- endfor %}
    {%- for hours in limits %}
        100 * {{ divide('interruptions.within_' ~ hours, 'interruptions.customers_interrupted') }}
            as restored_within_{{ hours }}_hours_percent,
    {%- endfor %}
    events.top_3_records_share_percent,
    events.rests_on_few_records,
    causes.cause as leading_cause,
    causes.share_percent as leading_cause_share_percent,
    wind.highest_wind_mph,
    wind.highest_wind_station,
    nullif(concat_ws(
        ' ',
        case
            when events.outages is null and events.customer_hours is null
                then 'The record has no outage on these days. Check their dates in major_events.'
            when events.customer_hours is null then 'The extract has no count of customers. Name its header in columns.'
            when events.customer_hours = 0 then 'No customer was interrupted.'
            when events.rests_on_few_records
                then format(
                    'Its largest records hold {:.0f}% of its customer hours, and one lasted over a week, which is more '
                    || 'like a fire or a forgotten ticket than a storm: {}.',
                    events.top_3_records_share_percent, array_to_string(events.long_records, '; ')
                )
        end,
        periods.note,
        case
            when events.is_curve_estimated
                then
                    'Its curve, peak and times to restore are estimates: the records give customer minutes, but not '
                    || 'when each customer came back.'
        end,
        case
            when settings.has_snapshots
                then
                    'Its outages, causes and shares restored need single outages, which counts of customers out do '
                    || 'not give.'
        end,
        case
            when settings.has_snapshots and milestones.peak_at is not null and milestones.restored_95_at is null
                then 'The next storm begins, or the period ends, before the count is down to 5% of the peak.'
        end,
        case
            when
                events.first_date <= period.last_date and events.last_date >= period.first_date
                and (events.first_date <= period.first_date or events.last_date >= period.last_date)
                then 'It touches an end of the period, so a part of it may be missing.'
        end,
        case when settings.timezone is null then 'Days are those of UTC. Set timezone for local ones.' end
    ), '') as note
from events
cross join settings
cross join {{ ref('int_gridres__period') }} as period
left join milestones on events.major_event_id = milestones.major_event_id
left join interruptions on events.major_event_id = interruptions.major_event_id
left join causes on events.major_event_id = causes.major_event_id
left join {{ ref('int_gridres__major_event_costs') }} as costs on events.major_event_id = costs.major_event_id
left join {{ ref('int_gridres__return_periods') }} as periods on events.major_event_id = periods.major_event_id
left join wind on events.major_event_id = wind.major_event_id
left join {{ ref('int_gridres__customers_served') }} as served
    on served.area = 'all' and served.year = year(events.first_date)
order by events.first_date
