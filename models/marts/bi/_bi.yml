version: 2

# `gridres export --to-database` makes primary and foreign keys of the tests `unique` and `gridres_relationships`.
models:
  - name: gridres_bi__interruptions
    description: >-
      One row for each outage, planned and momentary ones too; from counts of customers out, one for each place and
      day. No row is a total, so any sum of a measure is right. The measures are 0 where IEEE 1366 does not count the
      row, and NULL where the record cannot give them.
    config:
      contract: {enforced: true}
    columns:
      - {name: outage_id, data_type: varchar, description: "The key. From counts, the place and the day.", data_tests: [unique, not_null]}
      - name: local_date
        data_type: date
        description: The local day on which it began, which IEEE 1366 charges with all of it. Joins to calendar.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres_bi__calendar')", field: local_date}}
      - {name: year, data_type: bigint, description: "That day's year."}
      - {name: month, data_type: date, description: "The first day of its month."}
      - {name: area, data_type: varchar, description: "Its area. It is `all` only where the utility is one area."}
      - {name: circuit, data_type: varchar, description: "Its circuit, or `(not recorded)`."}
      - {name: cause, data_type: varchar, description: "Its cause, or `(not recorded)`."}
      - name: storm_id
        data_type: varchar
        description: >-
          The storm in which it began, if it was unplanned. Joins to storms. For IEEE 1366's figures, filter on
          is_major_event_day, not on this.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres_bi__storms')", field: storm_id}}
      - {name: is_major_event_day, data_type: boolean, description: "Whether it began on a major event day of IEEE 1366. NULL where the record cannot class the day."}
      - {name: is_sustained, data_type: boolean, description: "Whether it lasted over five minutes."}
      - {name: is_planned, data_type: boolean, description: "Whether it was planned work."}
      - {name: is_counted, data_type: boolean, description: "Whether the indices count it: sustained, on a covered day, and unplanned unless count_planned is set."}
      - {name: interruptions, data_type: bigint, description: "1 if it is counted. Sum this rather than counting rows. NULL from counts."}
      - {name: customers_interrupted, data_type: bigint, description: "Customers out for over five minutes. NULL from counts."}
      - {name: customer_minutes, data_type: double, description: "Their minutes without power. The sum over that of customers_interrupted is CAIDI."}
      - {name: saidi_minutes, data_type: double, description: "Its part of the whole utility's SAIDI. For an area's own, divide summed customer_minutes by area_years.customers_served."}
      - {name: saifi, data_type: double, description: "Its part of the whole utility's SAIFI. NULL from counts."}
      - name: area_year
        data_type: varchar
        description: Joins to area_years.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres_bi__area_years')", field: area_year}}
      - name: circuit_year
        data_type: varchar
        description: Joins to circuit_years.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres_bi__circuit_years')", field: circuit_year}}

  - name: gridres_bi__calendar
    description: One row for each local date of the record's years, with none missing.
    config:
      contract: {enforced: true}
    columns:
      - {name: local_date, data_type: date, description: "The key.", data_tests: [unique, not_null]}
      - {name: year, data_type: bigint, description: "Its year."}
      - {name: month, data_type: date, description: "The first day of its month."}
      - {name: is_covered, data_type: boolean, description: "Whether the record covers the day. Where it does not, no interruption means unknown, not 0."}
      - {name: is_major_event_day, data_type: boolean, description: "Whether the whole utility's SAIDI that day is above T_MED. NULL where the record cannot tell."}
      - {name: t_med_minutes, data_type: double, description: "The threshold T_MED of its year. Do not sum it."}
      - {name: customers_served, data_type: bigint, description: "The whole utility's divisor that day. Do not sum it."}

  - name: gridres_bi__area_years
    description: One row for each area and year, with the customers that divide the area's own SAIDI and SAIFI.
    config:
      contract: {enforced: true}
    columns:
      - {name: area_year, data_type: varchar, description: "The key.", data_tests: [unique, not_null]}
      - {name: area, data_type: varchar, description: "The area."}
      - {name: area_name, data_type: varchar, description: "Its name, where area is a code."}
      - {name: year, data_type: bigint, description: "The local year."}
      - {name: customers_served, data_type: bigint, description: "Its own customers that year. NULL unless the setting customers_served gives them."}

  - name: gridres_bi__circuit_years
    description: One row for each circuit and year, with the customers that divide the circuit's own SAIDI and SAIFI.
    config:
      contract: {enforced: true}
    columns:
      - {name: circuit_year, data_type: varchar, description: "The key.", data_tests: [unique, not_null]}
      - {name: circuit, data_type: varchar, description: "The circuit, or `(not recorded)`."}
      - {name: year, data_type: bigint, description: "The local year."}
      - {name: customers_served, data_type: bigint, description: "Its own customers that year, in all areas. NULL unless the setting customers_served gives them."}

  - name: gridres_bi__storms
    description: One row for each storm across the whole utility. The table major_events has more on each.
    config:
      contract: {enforced: true}
    columns:
      - {name: storm_id, data_type: varchar, description: "The key: its major_event_id.", data_tests: [unique, not_null]}
      - {name: storm_name, data_type: varchar, description: "The name given in the setting major_events, or else its first date."}
      - {name: first_date, data_type: date, description: "Its first local day."}
      - {name: last_date, data_type: date, description: "Its last local day."}
      - {name: worst_rank, data_type: bigint, description: "1 for the worst on record."}
      - {name: leading_cause, data_type: varchar, description: "The cause with the most customer hours."}
      - {name: highest_wind_mph, data_type: double, description: "The highest wind at any station on its days."}

  - name: gridres_bi__kept_columns
    description: >-
      One row for each outage, with the columns that keep_columns names. It is published only on request, since those
      may be private.
    columns:
      - {name: outage_id, description: "The key. Joins to interruptions.", data_tests: [unique, not_null]}
