version: 2

models:
  - name: inp_gridres__snapshots
    description: One row for each count of customers out that was read. Empty when the input is outage records.
    config:
      contract: {enforced: true}
      meta: {settings: [date_order, outage_timezone]}
    columns:
      - name: area
        data_type: varchar
        description: "A county's five-digit FIPS code, or the place as written; all if the table names none."
        data_tests: [not_null]
      - {name: observed_at, data_type: timestamp, description: "The instant of the count, in UTC."}
      - {name: customers_out, data_type: bigint, description: "The count; NULL if it is blank."}
      - {name: area_name, data_type: varchar, description: "The place in words, such as Cook, Illinois."}
      - {name: county, data_type: varchar, description: "Its name without its state."}
      - {name: state_name, data_type: varchar, description: "Its state, if that is one of the United States."}
      - {name: state_letters, data_type: varchar, description: "That state's two letters."}
      - {name: given_station, data_type: varchar, description: "Its station in snapshot_stations."}
      - {name: latitude, data_type: double, description: "Degrees north, from snapshot_coordinates."}
      - {name: longitude, data_type: double, description: "Degrees east, likewise."}
      - {name: is_eaglei, data_type: boolean, description: "Whether the file has EAGLE-I's headers."}
      - {name: file_number, data_type: bigint, description: "The file's place in the order of reading, from 0."}
      - {name: source_file, data_type: varchar, description: "The file."}
      - {name: customers_served, data_type: bigint, description: "The place's customers, where the file gives them, as EAGLE-I's total_customers."}
