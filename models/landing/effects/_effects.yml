version: 2

models:
  - name: lnd_gridres__completed_projects
    description: >
      One row for each row of the setting completed_projects or completed_projects_relation, with its date as written.
    config: {meta: {settings: [completed_projects, completed_projects_relation]}}
