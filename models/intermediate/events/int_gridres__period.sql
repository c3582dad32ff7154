-- One row: the period of the record, and the years of it that are covered.
with starts as (
    select
        min(started_at) as first_at,
        max(started_at) as last_at,
        max(started_at) as until_at,
        count(*) as outages
    from {{ ref('inp_gridres__outages') }}
    where not is_planned
    having not exists (select 1 from {{ ref('int_gridres__places') }})
    union all
    -- The last count of customers out holds for one interval.
    select
        min(first_at) as first_at,
        max(last_at) as last_at,
        max(last_at + to_seconds(interval_seconds)) as until_at,
        sum(counts)::bigint as outages
    from {{ ref('int_gridres__places') }}
    having count(*) > 0
),

period as (
    select
        starts.*,
        {{ to_local('starts.first_at', 'settings.local_timezone') }}::date as first_outage_date,
        {{ to_local('starts.last_at', 'settings.local_timezone') }}::date as last_outage_date,
        coalesce({{ to_utc('settings.period_start::timestamp', 'settings.local_timezone') }}, starts.first_at)
            as period_start_at,
        coalesce({{ to_utc('(settings.period_end + 1)::timestamp', 'settings.local_timezone') }}, starts.until_at)
            as period_end_at,
        {{ to_local('period_start_at', 'settings.local_timezone') }}::date as first_date,
        {% set last_at = 'greatest(starts.last_at, starts.until_at - interval 1 second)' -%}
        coalesce(settings.period_end, {{ to_local(last_at, 'settings.local_timezone') }}::date) as last_date
    from starts
    cross join {{ ref('inp_gridres__settings') }} as settings
),

gaps as (
    select
        coalesce(
            fsum({{ years_within('gap', 'period.period_start_at', 'period.period_end_at') }})
            filter (where gap.area = 'all'), 0
        ) as gap_years,
        sum(gap.last_date - gap.first_date + 1) filter (where gap.area = 'all') as gap_days,
        array_to_string((
            list(gap.first_date || ' to ' || gap.last_date order by gap.first_date - gap.last_date, gap.first_date)
            filter (where gap.area = 'all')
        )[:3], ', ') as longest_gaps,
        coalesce(bool_or(gap.area = 'all' and gap.first_date = period.first_date), false) as begins_with_gap,
        coalesce(bool_or(gap.area = 'all' and gap.last_date = period.last_date), false) as ends_with_gap,
        count(distinct gap.area) filter (where gap.area != 'all' and not exists (
            select 1 from {{ ref('int_gridres__outage_coverage') }} as whole
            where whole.area = 'all' and whole.first_date = gap.first_date and whole.last_date = gap.last_date
        )) as areas_with_gaps
    from {{ ref('int_gridres__outage_coverage') }} as gap
    cross join period
    where not gap.is_covered
),

-- A record of a few outages shows no gaps.
-- An end of the period with no outage is too long to be a quiet spell when it lasts over a month, a fiftieth of the
-- period, and ten times the mean wait between outages.
ends as (
    select
        *,
        last_date - first_date + 1 as period_days,
        greatest(31, period_days / 50, 10 * (last_outage_date - first_outage_date) / outages) as longest_quiet_days,
        if(
            first_outage_date - first_date > longest_quiet_days and not begins_with_gap,
            first_outage_date - first_date, 0
        ) as days_before,
        if(last_date - last_outage_date > longest_quiet_days and not ends_with_gap, last_date - last_outage_date, 0)
            as days_after
    from period
    cross join gaps
)

select
    period_start_at,
    period_end_at,
    first_date,
    last_date,
    nullif(greatest(
        {{ seconds_between('period_start_at', 'period_end_at') }} / 3600 / {{ hours_per_year() }} - gap_years, 0
    ), 0) as period_years,
    if(days_before > 0, first_outage_date, first_date) as first_recorded_date,
    if(days_after > 0, last_outage_date, last_date) as last_recorded_date,
    case
        when days_before + days_after > 0
            then format(
                'The period chosen {}. Those days count as free of outages. If the extract does not cover them, '
                || 'yearly figures over the period are {:.0f}% too low: correct the period.',
                concat_ws(
                    ', and ',
                    case
                        when days_before > 0 then format(
                            'begins {:,} days before the first outage, of {}', days_before, first_outage_date
                        )
                    end,
                    case
                        when days_after > 0 then format(
                            'ends {:,} days after the last outage, of {}', days_after, last_outage_date
                        )
                    end
                ),
                floor(100 * (days_before + days_after) / period_days)
            )
        when gap_days > 0
            then format(
                'The record does not cover {:,} days of its period, above all {}. Yearly figures are over the other '
                || 'days.', gap_days::bigint, longest_gaps
            )
        when areas_with_gaps > 0
            then
                'The record covers only part of its period in ' || {{ counted('areas_with_gaps', 'area') }}
                || '. The whole utility''s figures are those of the areas covered at the time.'
    end as period_note
from ends
