version: 2

models:
  - name: inp_gridres__projects
    config: {meta: {settings: [inventory, inventory_relation, plan_limits, projects, projects_relation]}}
    description: One row for each candidate project of the setting projects. A row with cost_per gives one for each unit of the inventory.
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
      - {name: earliest_year, description: "It is built no sooner."}
      - {name: treatment, description: "The name of its row in the sheet."}
      - {name: cost_per, description: "The inventory's column that its row's cost is for one of."}
      - {name: unit, description: "The circuit or other unit of the inventory that it is on."}
      - {name: quantity, description: "The unit's figure in the column of cost_per."}
      - {name: filters, description: "JSON: the values that it wants in each column of the outages."}
      - {name: other_cells, description: "JSON: its cells in the sheet's other columns, by header."}
      - {name: unit_cells, description: "JSON: its unit's cells in the inventory, by header."}
      - {name: doubts, description: "JSON, on one row only: what in the whole sheet could be read in two ways."}
      - {name: inventory, description: "JSON, on one row only: the inventory's units, and those that are repeated or blank."}
      - {name: price_year, description: "The year of its money, where the header of cost gives one."}
      - {name: source_file, description: "The file and sheet."}
      - {name: source_line, description: "Its line there."}
