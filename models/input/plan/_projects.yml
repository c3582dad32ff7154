version: 2

models:
  - name: inp_gridres__projects
    config: {meta: {settings: [projects, projects_relation]}}
    description: One row for each candidate project of the setting projects or projects_relation.
    data_tests:
      - gridres_key: {arguments: {columns: [project]}}
    columns:
      - {name: project, description: "Its name."}
      - {name: cost, description: "Money spent at the start."}
      - {name: annual_cost, description: "Money spent in each year of its lifetime; 0 if blank."}
      - {name: lifetime_years, description: "How long its benefits last."}
      - {name: harden_percent, description: "The outages that it prevents; 0 if blank."}
      - {name: fewer_customers_percent, description: "The customers that it spares in each outage; 0 if blank."}
      - {name: shorter_percent, description: "How much shorter it makes each outage; 0 if blank."}
      - {name: choose_one_of, description: "A group, of which at most one project is built."}
      - {name: is_required, description: "It is in every plan."}
      - {name: filters, description: "JSON: the values that it wants in each column of the outages."}
      - {name: other_cells, description: "JSON: its cells in the sheet's other columns, by header."}
      - {name: price_year, description: "The year of its money, where the header of cost gives one."}
      - {name: doubts, description: "JSON, on one row only: what in the whole sheet could be read in two ways."}
      - {name: source_file, description: "The file and sheet."}
      - {name: source_line, description: "Its line there."}
