-- One row for each area (and `all`), local year, kind of conditions and number of hours.
with targets as (
    select
        entry.value ->> 'conditions' as conditions,
        (entry.value ->> 'within_hours')::double as within_hours,
        (entry.value ->> 'percent')::double as target_percent
    from {{ ref('inp_gridres__settings') }} as settings, json_each(settings.restoration_targets) as entry
),

usual as (
    select
        kinds.conditions,
        unnest([8, 12, 24, 36, 48])::double as within_hours
    from (values ('all'), ('normal'), ('major_event')) as kinds (conditions)
),

limits as (
    select
        coalesce(usual.conditions, targets.conditions) as conditions,
        coalesce(usual.within_hours, targets.within_hours) as within_hours,
        targets.target_percent
    from usual
    full join targets on usual.conditions = targets.conditions and usual.within_hours = targets.within_hours
),

-- Regulators define storm conditions in their own ways, so the days that the user declares count too.
days as (
    select
        whole.local_date,
        whole.year,
        case declared.is_declared is true or whole.is_major_event_day
            when true then 'major_event'
            when false then 'normal'
        end as conditions
    from {{ ref('gridres__daily_reliability') }} as whole
    left join {{ ref('int_gridres__major_event_days') }} as declared on whole.local_date = declared.local_date
    where whole.area = 'all'
),

totals as (
    select
        coalesce(lengths.area, 'all') as area,
        days.year,
        limits.conditions,
        limits.within_hours,
        sum(lengths.customers) as interrupted,
        sum(if(lengths.seconds <= round(limits.within_hours * 3600), lengths.customers, 0)) as restored,
        {{ hides_stages('lengths') }} as hides_stages
    from {{ ref('int_gridres__interruption_lengths') }} as lengths
    inner join days on lengths.local_date = days.local_date
    inner join limits on limits.conditions in (days.conditions, 'all')
    where lengths.is_sustained
    group by days.year, limits.conditions, limits.within_hours, rollup (lengths.area)
    having lengths.area is distinct from 'all'
),

-- Either kind of conditions is unknown in a year without T_MED, as are its indices without major event days.
filled as (
    select
        yearly.*,
        limits.*,
        yearly.customers_interrupted is not null as is_known,
        case when is_known then coalesce(totals.interrupted, 0) end::bigint as interrupted,
        case when is_known then coalesce(totals.restored, 0) end::bigint as restored,
        coalesce(totals.hides_stages and totals.restored < totals.interrupted, false) as is_lower_bound
    from {{ ref('gridres__reliability') }} as yearly
    inner join limits on yearly.includes_major_event_days = (limits.conditions = 'all')
    left join totals
        on
            yearly.area = totals.area and yearly.year = totals.year
            and limits.conditions = totals.conditions and limits.within_hours = totals.within_hours
)

select
    filled.area,
    filled.year,
    filled.conditions,
    filled.within_hours,
    100 * {{ divide('filled.restored', 'filled.interrupted') }} as restored_percent,
    filled.target_percent,
    case
        when restored_percent >= filled.target_percent then true
        when restored_percent < filled.target_percent and not filled.is_lower_bound then false
    end as meets_target,
    filled.restored as customers_restored,
    filled.interrupted as customers_interrupted,
    filled.is_part_year,
    nullif(concat_ws(
        ' ',
        {{ why_no_interruptions('filled') }},
        case when filled.interrupted = 0 then 'No customer was interrupted in these conditions.' end,
        case when filled.is_lower_bound then 'At least: ' || {{ hidden_stages_note() }} end
    ), '') as note
from filled
cross join {{ ref('inp_gridres__settings') }} as settings
order by filled.area, filled.year, filled.conditions, filled.within_hours
