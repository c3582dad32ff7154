version: 2

models:
  - name: inp_gridres__completed_projects
    description: One row for each row of the setting completed_projects or completed_projects_relation.
    config: {contract: {enforced: true}, meta: {settings: [date_order]}}
    data_tests:
      - gridres_key: {arguments: {columns: [source_file, source_line]}}
    columns:
      - {name: project, data_type: varchar, description: "Its name."}
      - {name: programme, data_type: varchar, description: "The projects that are measured together."}
      - {name: in_service, data_type: date, description: "The first local day on which it worked."}
      - {name: filters, data_type: varchar, description: "JSON: the values that it wants in each column of the outages."}
      - {name: source_file, data_type: varchar, description: "The file and sheet."}
      - {name: source_line, data_type: bigint, description: "Its line there."}
