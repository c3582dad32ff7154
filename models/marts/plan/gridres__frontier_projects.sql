-- One row for each budget of the frontier and project chosen in it.
with steps as (
    select unnest(frontier, recursive := true)
    from {{ ref('int_gridres__project_appraisals') }}
),

builds as (
    select
        budget,
        unnest(builds, recursive := true)  -- noqa: AL03
    from steps
)

select
    builds.budget,
    builds.project,
    builds.build_year,
    projects.cost
from builds
inner join {{ ref('inp_gridres__projects') }} as projects on builds.project = projects.project
order by builds.budget, builds.build_year, builds.project
