name: grid_resilience
version: 0.2.0
profile: grid_resilience
# As in pyproject.toml. This is dbt Core: the models need Python.
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false
  # A partial build runs only the tests whose tables it builds.
  indirect_selection: cautious

on-run-start: "{{ grid_resilience.before_run() }}"
on-run-end: "{{ grid_resilience.after_run(results) }}"

models:
  grid_resilience:
    +materialized: gridres_table
    landing:
      +schema: gridres_landing
    staging:
      +schema: gridres_staging
    input:
      +schema: gridres_input
    intermediate:
      +schema: gridres_intermediate
      quality:
        int_gridres__gate:
          +post-hook: "{{ grid_resilience.mark_unfinished() }}"
    marts:
      +schema: resilience
      +persist_docs: {relation: true, columns: true}
      bi:
        +schema: resilience_bi
    metrics:
      +schema: gridres_intermediate

seeds:
  grid_resilience:
    +schema: gridres_seeds

# A host project's `dbt build` has no use for our unit tests.
unit_tests:
  grid_resilience:
    +enabled: "{{ (target.profile_name == 'grid_resilience') | as_bool }}"
