-- One row for each project, as if it alone were built.
with appraisals as (
    select * from {{ ref('int_gridres__project_appraisals') }}
),

appraised as (
    select
        projects.project,
        benefits.is_selected,
        benefits.build_year,
        benefits.selected_in_histories_percent,
        projects.is_required,
        projects.earliest_year,
        projects.treatment,
        projects.unit,
        projects.quantity,
        projects.choose_one_of,
        benefits.filter,
        projects.harden_percent,
        projects.fewer_customers_percent,
        projects.shorter_percent,
        projects.cost,
        projects.annual_cost,
        projects.lifetime_years,
        {{ plan_benefits('benefits') }},
        case plans.plan_for
            when 'net_present_value' then coalesce(net_present_value_with_restoration_cost, net_present_value)
            else benefits.expected_customer_hours_avoided_per_year
        end as worth
    from {{ ref('inp_gridres__projects') }} as projects
    inner join appraisals as benefits on projects.project = benefits.project
    inner join appraisals as plans on plans.project is null
)

-- A project that costs nothing at the start comes first if it is worth anything.
select
    project,
    case
        when worth is not null
            then row_number() over (order by worth / greatest(cost, 1e-9) desc nulls last, project asc)
    end as rank,  -- noqa: RF04
    * exclude (project, worth)
from appraised
order by rank, project
