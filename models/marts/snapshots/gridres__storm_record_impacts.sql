-- One row for each storm record of the period and place that it names, with the customers out around it.
-- depends_on: {{ ref('int_gridres__gate') }}
{% set plain = "regexp_replace(%s, '[^A-Z0-9]', '', 'g')" %}

with places as (
    select
        area,
        {{ plain % plain_place('county') }} as county,
        [upper(state_name), state_letters] as state_forms
    from {{ ref('int_gridres__places') }}
    where county != ''
),

-- Wind that is not from a thunderstorm is recorded by forecast zone, such as NORTHERN COOK.
storms as (
    select
        *,
        regexp_replace(
            {{ plain_place('place_name') }},
            '^(((NORTH|SOUTH|EAST|WEST)+ERN|(NORTH|SOUTH)(EAST|WEST)|CENTRAL|COASTAL|INLAND|UPPER|LOWER) )+', ''
        ) as county
    from {{ ref('inp_gridres__storms') }}
),

records as (
    select
        storms.storm_id,
        places.area,
        storms.event_type,
        storms.magnitude,
        storms.started_at,
        storms.ended_at,
        storms.started_at - to_seconds(round(settings.storm_window_hours * 3600)) as from_at,
        storms.ended_at + to_seconds(round(settings.storm_window_hours * 3600)) as to_at,
        from_at < span.period_start_at or to_at > span.period_end_at as is_cut
    from storms
    inner join places
        on
            {{ plain % 'storms.county' }} = places.county
            and (places.state_forms[1] is null or list_contains(places.state_forms, upper(trim(storms.state))))
    cross join {{ ref('inp_gridres__settings') }} as settings
    cross join {{ ref('int_gridres__period') }} as span
    where storms.started_at < span.period_end_at and storms.ended_at >= span.period_start_at
),

-- Joining by date keeps the work in proportion to the rows.
record_dates as (
    select
        *,
        unnest(generate_series((from_at - interval 25 hour)::date, to_at::date, interval 1 day))::date as utc_date
    from records
),

impacts as (
    select
        record_dates.storm_id,
        record_dates.area,
        max(steps.customers_out) filter (where steps.from_at <= record_dates.from_at) as customers_out_before,
        max(steps.customers_out) as peak_customers_out,
        sum(steps.customers_out * {{ seconds_between(
            'greatest(steps.from_at, record_dates.from_at)', 'least(steps.to_at, record_dates.to_at)'
        ) }}) / 3600 as customer_hours,
        first(steps.event_id order by steps.customers_out desc, steps.from_at asc) as event_id
    from record_dates
    inner join {{ ref('int_gridres__snapshots') }} as steps
        on
            record_dates.area = steps.area and record_dates.utc_date = steps.from_at::date
            and record_dates.to_at > steps.from_at and record_dates.from_at < steps.to_at
    group by record_dates.storm_id, record_dates.area
),

judged as (
    select
        records.*,
        not records.is_cut and not exists (
            select 1 from {{ ref('int_gridres__snapshot_faults') }} as gaps
            where
                gaps.fault = 'gap' and gaps.area = records.area
                and gaps.started_at < records.to_at and gaps.ended_at > records.from_at
        ) as is_covered
    from records
)

select
    judged.storm_id,
    judged.area,
    judged.event_type,
    judged.magnitude,
    {{ reported_wind_mph('judged') }} as reported_wind_mph,
    judged.started_at,
    judged.ended_at,
    case when judged.is_covered then coalesce(impacts.customers_out_before, 0) end as customers_out_before,
    case when judged.is_covered then coalesce(impacts.peak_customers_out, 0) end as peak_customers_out,
    case when judged.is_covered then coalesce(impacts.customer_hours, 0) end as customer_hours,
    impacts.event_id,
    events.peak_customers_out as event_peak_customers_out,
    events.customer_hours as event_customer_hours,
    case when not judged.is_covered then 'The counts do not cover all of its window.' end as note
from judged
left join impacts on judged.storm_id = impacts.storm_id and judged.area = impacts.area
left join {{ ref('int_gridres__events') }} as events on impacts.event_id = events.event_id
order by judged.started_at, judged.storm_id, judged.area
