-- One row for each scenario and area (and `all`, where its costs are charged).
with summaries as (
    select * from {{ ref('int_gridres__rerun_areas') }}
),

-- The plan's projects have their own years and lifetimes. Other storms scale its present and yearly value alike.
plans as (
    select
        {{ divide('appraisals.present_value_of_benefits', 'summaries.customer_cost') }} as plan_annuity,
        appraisals.present_value_of_costs as plan_costs
    from {{ ref('int_gridres__project_appraisals') }} as appraisals
    inner join summaries on summaries.is_plan and summaries.area = 'all'
    where appraisals.project is null
),

charged as (
    select
        summaries.* exclude (note),
        summaries.note as scenario_note,
        summaries.years * {{ hours_per_year() }} / 24 as days,
        span.period_note,
        span.period_years,
        settings.restoration_cost_per_outage * summaries.outages as restoration_cost,
        settings.restoration_cost_per_outage * summaries.outages_low as restoration_cost_low,
        settings.restoration_cost_per_outage * summaries.outages_high as restoration_cost_high,
        case
            when summaries.has_cost_table
                then 100 * {{ divide('summaries.cost_beyond_table', 'summaries.customer_cost') }}
        end as beyond_percent,
        settings.price_year is null and summaries.price_year is not null as has_year_of_table,
        coalesce(summaries.wind_increase_mph > 0 or summaries.storm_frequency_factor != 1, false)
        and not summaries.keeps_storms as changes_weather,
        summaries.area = 'all' and coalesce(summaries.cost, summaries.annual_cost) is not null as has_cost,
        -- What is net of a change in the weather is not what the money bought.
        summaries.area = 'all' and not changes_weather as is_appraised,
        has_cost and is_appraised as is_charged,
        case when is_charged then coalesce(summaries.cost, 0) end as first_cost,
        case when is_charged then coalesce(summaries.annual_cost, 0) end as yearly_cost,
        case when is_appraised then summaries.lifetime_years end as lifetime,
        case when lifetime is not null then summaries.discount_rate end as rate,
        -- The present value of 1 at the end of each year. With only a yearly cost, it cancels out of the ratio.
        coalesce({{ divide('1 - pow(1 + rate, -lifetime)', 'rate') }}, lifetime, plans.plan_annuity) as annuity,
        coalesce(first_cost + annuity * yearly_cost, plans.plan_costs) as present_costs,
        nullif(coalesce(first_cost / coalesce(annuity, 1) + yearly_cost, plans.plan_costs / nullif(annuity, 0)), 0)
            as levelised_cost
    from summaries
    left join plans on summaries.with_plan and summaries.area = 'all'
    cross join {{ ref('int_gridres__period') }} as span
    cross join {{ ref('inp_gridres__settings') }} as settings
)

select
    scenario,
    area,
    years,
    customer_hours as customer_hours_avoided_per_year,
    customer_hours_low as customer_hours_avoided_per_year_low,
    customer_hours_high as customer_hours_avoided_per_year_high,
    {{ fit_range('customer_hours_avoided_per_year', 'customer_hours', 'customer_hours_other') }},
    saidi_minutes as saidi_minutes_avoided_per_year,
    saidi_minutes_low as saidi_minutes_avoided_per_year_low,
    saidi_minutes_high as saidi_minutes_avoided_per_year_high,
    {{ fit_range('saidi_minutes_avoided_per_year', 'saidi_minutes', 'saidi_minutes_other') }},
    customer_cost as customer_cost_avoided_per_year,
    customer_cost_low as customer_cost_avoided_per_year_low,
    customer_cost_high as customer_cost_avoided_per_year_high,
    {{ fit_range('customer_cost_avoided_per_year', 'customer_cost', 'customer_cost_other') }},
    worst_event_id,
    100 * {{ divide('customer_hours_worst', 'customer_hours') }} as worst_event_share_percent,
    first_cost as cost,
    yearly_cost as annual_cost,
    lifetime as lifetime_years,
    rate as discount_rate,
    annuity * customer_cost as present_value_of_benefits,
    annuity * customer_cost_low as present_value_of_benefits_low,
    annuity * customer_cost_high as present_value_of_benefits_high,
    present_costs as present_value_of_costs,
    {%- for end in ['', '_low', '_high'] %}
        case when not with_plan then present_value_of_benefits{{ end }} - annuity * coalesce(yearly_cost, 0) end
            as most_worth_spending{{ end }},
    {%- endfor %}
    present_value_of_benefits - present_costs as net_present_value,
    present_value_of_benefits_low - present_costs as net_present_value_low,
    present_value_of_benefits_high - present_costs as net_present_value_high,
    {{ fit_range('net_present_value', 'net_present_value', 'annuity * customer_cost_other - present_costs') }},
    customer_cost / levelised_cost as benefit_cost_ratio,
    customer_cost_low / levelised_cost as benefit_cost_ratio_low,
    customer_cost_high / levelised_cost as benefit_cost_ratio_high,
    {{ fit_range('benefit_cost_ratio', 'benefit_cost_ratio', 'customer_cost_other / levelised_cost') }},
    (customer_cost - customer_cost_worst) / levelised_cost as benefit_cost_ratio_without_worst_event,
    case when customer_cost > yearly_cost then first_cost / (customer_cost - yearly_cost) end as payback_years,
    case when customer_cost_high > yearly_cost then first_cost / (customer_cost_high - yearly_cost) end
        as payback_years_low,
    case when customer_cost_low > yearly_cost then first_cost / (customer_cost_low - yearly_cost) end
        as payback_years_high,
    nullif(concat_ws(
        ' ',
        scenario_note,
        case
            when not is_rerun then null
            -- The scenario's note says that the time with wind is no fair sample.
            when years is null and wind_only and period_years is not null then null
            when years is null then 'The record has no length, so no yearly figures. Set period_start and period_end.'
            when customer_hours is null then 'The extract has no count of customers. Name its header in columns.'
            else
                nullif(concat_ws(
                    ' ',
                    case when years < 1 then format('A year is extrapolated from only {:.1f} days.', days) end,
                    case when customer_hours_low is null then 'The events span too few weeks for an interval.' end,
                    case when saidi_minutes is null then 'SAIDI needs customers_served.' end,
                    case
                        when customer_cost is null and not has_cost_table
                            then 'Money needs your own cost_per_customer_hour, or a cost for every customer class.'
                    end,
                    price_note,
                    case
                        when customer_cost is not null and has_year_of_table
                            then format(
                                'Benefits are in dollars of {}. Set price_year to match your costs.', price_year
                            )
                    end,
                    case
                        when beyond_percent >= 10
                            then format(
                                '{:.0f}% of the money is for hours beyond the end of interruption_costs, priced by its '
                                || 'last slope.',
                                beyond_percent
                            )
                    end,
                    case when keeps_storms then 'Figures are against no investment, with storms just as frequent.' end,
                    case when changes_weather then 'Figures are against history, so net of the changed weather.' end,
                    case
                        when has_cost and changes_weather
                            then 'That is not what the cost buys: put it on a scenario with unchanged weather.'
                        when is_charged and levelised_cost is null then 'A cost of 0 has no benefit-cost ratio.'
                        when customer_cost <= yearly_cost then 'It never pays back.'
                        when payback_years > lifetime then 'It does not pay back within its lifetime.'
                        when customer_cost_low <= yearly_cost then 'At the low end it never pays back.'
                    end,
                    range_note,
                    sensitivity_note,
                    period_note
                ), '')
        end
    ), '') as note,
    price_year,
    beyond_percent as customer_cost_beyond_table_percent,
    outages as outages_avoided_per_year,
    restoration_cost as restoration_cost_avoided_per_year,
    restoration_cost_low as restoration_cost_avoided_per_year_low,
    restoration_cost_high as restoration_cost_avoided_per_year_high,
    annuity * restoration_cost as present_value_of_restoration_cost_avoided,
    net_present_value + annuity * restoration_cost as net_present_value_with_restoration_cost,
    (customer_cost + restoration_cost) / levelised_cost as benefit_cost_ratio_with_restoration_cost
from charged
order by scenario_number, area
