{{ config(materialized='ephemeral') }}

-- One row for each doubt about the prices, the projects and the scenarios' levers.
with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

projects as (
    select * from {{ ref('inp_gridres__projects') }}
),

cost_curves as (
    select * from {{ ref('inp_gridres__interruption_costs') }}
),

of_sheet as (
    select
        doubt.value ->> 'check_name' as check_name,
        doubt.value ->> 'seen' as seen,
        doubt.value ->> 'reading_taken' as reading_taken,
        doubt.value ->> 'to_keep' as to_keep,
        doubt.value ->> 'to_change' as to_change
    from projects, json_each(projects.doubts) as doubt
),

scenarios as (
    select listed.value as scenario
    from settings, json_each(settings.scenarios) as listed
),

levers as (
    select
        scenarios.scenario ->> 'name' as scenario,
        paths.lever,
        coalesce(
            try_cast(scenarios.scenario -> ('$.' || paths.lever) as double[]),
            [try_cast(scenarios.scenario ->> ('$.' || paths.lever) as double)]
        ) as percents
    from scenarios
    cross join unnest([
        'harden_percent', 'fewer_customers_percent', 'shorter_percent',
        'earlier_hours.by_percent', 'faster_factor.by_percent'
    ]) as paths (lever)
),

-- A sweep that goes beyond 1 counts in percent.
of_levers as (
    select
        'lever_fractions' as check_name,
        list_min(list_filter(percents, lambda each: each > 0)) as smallest,
        format('The scenario "{}" has {}: {:g}.', scenario, lever, smallest) as seen,
        format('{:g}%', smallest) as reading_taken,
        format('write {:g} for {:g}%', 100 * smallest, 100 * smallest) as to_change
    from levers
    where smallest < 1 and list_max(percents) <= 1
),

outage_classes as (
    select distinct
        lower(trim(unnest(coalesce(
            list_transform(stages, lambda stage: coalesce(stage['customer_class'], '')), [coalesce(customer_class, '')]
        )))) as customer_class
    from {{ ref('inp_gridres__outages') }}
),

hourly_costs as (
    {{ given_customer_costs() }}
),

-- Each class that the user has priced, beside each class of the outages.
pairs as (
    select
        if(hourly_costs.is_setting, 'customer_costs', 'the seed gridres_customer_costs.csv') as source,
        'hourly' as kind,
        hourly_costs.customer_class as priced_class,
        outage_classes.customer_class,
        lower(trim(hourly_costs.customer_class)) = outage_classes.customer_class as is_match
    from hourly_costs
    cross join outage_classes
    union
    select
        'interruption_costs' as source,
        'by duration' as kind,
        cost_curves.customer_class as priced_class,
        outage_classes.customer_class,
        regexp_full_match(
            regexp_replace(outage_classes.customer_class, '[^\pL\pN]', '', 'g'), cost_curves.class_pattern
        ) as is_match
    from cost_curves
    cross join outage_classes
    cross join settings
    -- Outages with no class are for customer_mix to price, and so are all if the table has one class.
    where
        outage_classes.customer_class != ''
        and cost_curves.customer_share is distinct from 1
        and settings.interruption_costs is distinct from 'lbnl_2015'
),

-- A price to spare moves nothing where every outage has one of its own.
unmatched as (
    select * from pairs
    qualify
        not bool_or(is_match) over (partition by kind, priced_class)
        and not bool_or(is_match) over (partition by kind, customer_class)
),

of_classes as (
    select
        'class_prices' as check_name,
        nullif(
            arg_max(customer_class, (jaro_winkler_similarity(customer_class, lower(priced_class)), customer_class)), ''
        ) as nearest,
        format('In {}, the class "{}" prices no outage. ', source, priced_class)
        || coalesce('The nearest class with no price is "' || nearest || '".', 'Some outages have no class.') as seen,
        'a class that has had no outage' as reading_taken,
        'remove the class' as to_keep,
        coalesce('write it as "' || nearest || '"', 'name the header of customer_class under columns') as to_change
    from unmatched
    group by source, priced_class
    union all by name
    select
        'class_prices' as check_name,
        format('The class "{}" has the prices {:g} and {:g}.', min(customer_class), min(cost), max(cost)) as seen,
        'the lower' as reading_taken,
        'remove the higher' as to_keep,
        'remove the lower' as to_change
    from hourly_costs
    group by is_setting, lower(trim(customer_class))
    having min(cost) < max(cost)
),

price_years as (
    select
        settings.price_year as given_year,
        coalesce(settings.price_year, (select max(cost_curves.price_year) from cost_curves)) as year_of_prices,
        (select max(projects.price_year) from projects) as year_of_costs,
        exists (select 1 from projects)
        or exists (
            select 1 from scenarios
            where coalesce(scenarios.scenario ->> 'cost', scenarios.scenario ->> 'annual_cost') is not null
        ) as has_costs
    from settings
),

of_years as (
    select
        'price_years' as check_name,
        format('The prices of outages are in money of {}, and ', year_of_prices)
        || coalesce('the projects'' costs in money of ' || year_of_costs || '.', 'nothing says the year of your costs.')
            as seen,
        format('costs in money of {} too', year_of_prices) as reading_taken,
        if(year_of_costs is null, format('set price_year: {}', year_of_prices), 'take the year out of the header')
            as to_keep,
        coalesce('set price_year: ' || year_of_costs, 'set price_year to the year of your costs')
        || if(given_year is null, '', ', and give any prices of your own in that money') as to_change
    from price_years
    where coalesce(year_of_costs != year_of_prices, has_costs and given_year is null and year_of_prices is not null)
),

budgets as (
    select coalesce(try_cast(budget as double), list_max((budget ->> '$.*')::double[])) as budget
    from settings
),

-- Surveys of what interruptions cost start at an hour or less, and end within a day.
of_units as (
    select
        'money_units' as check_name,
        format('In interruption_costs, the shortest duration_hours above 0 is {:g}.', min(duration_hours)) as seen,
        'hours' as reading_taken,
        'add a row for a shorter interruption' as to_keep,
        'divide the minutes by 60' as to_change
    from cost_curves
    where duration_hours > 0
    having min(duration_hours) >= 15
    union all by name
    select
        'money_units' as check_name,
        format('budget is {:g}, and the cheapest project costs {:,.0f}.', max(budgets.budget), min(projects.cost))
            as seen,
        'a budget that buys nothing' as reading_taken,
        'set budget: 0' as to_keep,
        'write budget in full, not in thousands or millions' as to_change
    from projects
    cross join budgets
    where projects.cost > 0 and budgets.budget > 0
    having max(budgets.budget) < min(projects.cost) / 10
)

select
    check_name,
    1 as rows_affected,
    seen,
    reading_taken,
    to_keep,
    to_change
from (
    select * from of_sheet
    union all by name
    select * from of_levers
    union all by name
    select * from of_classes
    union all by name
    select * from of_years
    union all by name
    select * from of_units
) as doubts
