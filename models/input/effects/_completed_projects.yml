version: 2

models:
  - name: inp_gridres__completed_projects
    description: One row for each row of the setting completed_projects or completed_projects_relation.
    config: {meta: {settings: [completed_projects, completed_projects_relation, date_order]}}
    data_tests:
      - gridres_key: {arguments: {columns: [source_file, source_line]}}
    columns:
      - {name: project, description: "Its name."}
      - {name: programme, description: "The projects that are measured together."}
      - {name: in_service, description: "The first local day on which it worked."}
      - {name: filters, description: "JSON: the values that it wants in each column of the outages."}
      - {name: source_file, description: "The file and sheet."}
      - {name: source_line, description: "Its line there."}
