version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__reliability
    description: >-
      One row for each area, year and choice of major event days: the IEEE 1366 indices, from unplanned outages longer
      than five minutes, each counted on the local day on which it starts. The area `all` is the whole utility. Filter
      on area and includes_major_event_days before adding rows up.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, year, includes_major_event_days]}}
    columns:
      - name: area
        data_type: varchar
        description: The area, or `all` for the whole utility.
        data_tests:
          - gridres_relationships: {arguments: {to: "ref('gridres__areas')", field: area}}
      - &year {name: year, data_type: bigint, description: "The local calendar year."}
      - &includes_major_event_days {name: includes_major_event_days, data_type: boolean, description: "True for all days; false with the whole utility's major event days left out."}
      - &saidi_minutes {name: saidi_minutes, data_type: double, description: "SAIDI: customer minutes / customers served."}
      - &saifi {name: saifi, data_type: double, description: "SAIFI: customers interrupted / customers served."}
      - &caidi_minutes {name: caidi_minutes, data_type: double, description: "CAIDI: customer minutes / customers interrupted."}
      - &t_med_minutes {name: t_med_minutes, data_type: double, description: "T_MED: the whole utility's daily SAIDI above which a day of this year is a major event day."}
      - {name: major_event_days, data_type: bigint, description: "The whole utility's major event days in the year; the same for all areas."}
      - &interruptions {name: interruptions, data_type: bigint, description: "Outages longer than five minutes; planned ones only with count_planned."}
      - &customers_interrupted {name: customers_interrupted, data_type: bigint, description: "The sum of those outages' customers."}
      - &customer_minutes {name: customer_minutes, data_type: double, description: "The sum of those outages' customers times minutes."}
      - &customers_served {name: customers_served, data_type: bigint, description: "The divisor of SAIDI and SAIFI. The whole utility's goes by day, with the areas covered, and this is its mean."}
      - &customers_are_utility_wide {name: customers_are_utility_wide, data_type: boolean, description: "True when the divisor is the whole utility's, so that an area's indices are its contribution."}
      - &planned_saidi_minutes {name: planned_saidi_minutes, data_type: double, description: "SAIDI of planned work, which saidi_minutes leaves out unless count_planned is set."}
      - &planned_saifi {name: planned_saifi, data_type: double, description: "SAIFI of planned work, which saifi leaves out unless count_planned is set."}
      - &planned_interruptions {name: planned_interruptions, data_type: bigint, description: "Planned outages longer than five minutes. Those of an area with no other outage count in `all` only."}
      - &planned_customers_interrupted {name: planned_customers_interrupted, data_type: bigint, description: "The sum of the planned outages' customers."}
      - &planned_customer_minutes {name: planned_customer_minutes, data_type: double, description: "The sum of the planned outages' customers times minutes."}
      - &is_part_year {name: is_part_year, data_type: boolean, description: "True when the record covers under 95% of the year: of its days, or for `all` of its areas' usual outages. Nothing is scaled up."}
      - {name: days_covered, data_type: bigint, description: "The days of the year that the record covers in this area."}
      - name: t_med_source
        data_type: varchar
        description: >-
          `filed` (the setting t_med_minutes), `earlier_years` (up to five), or `own_year` (those and the year itself) when under a year of them is covered.
        data_tests:
          - accepted_values: {arguments: {values: [filed, earlier_years, own_year]}}
      - &note {name: note, data_type: varchar, description: "Why a figure is missing, or what to bear in mind when reading it."}
      - &asai {name: asai, data_type: double, description: "ASAI, as a fraction: 1 - customer hours / (customers served x 24 x days covered). Leaving out major event days leaves out their interruptions, not their hours."}
      - &asai_note {name: asai_note, data_type: varchar, description: "Why ASAI is missing."}
      - &maifi {name: maifi, data_type: double, description: "MAIFI: momentary customers interrupted / customers served. Each record counts once, so if a record is a whole sequence of reclosings, this is MAIFI-E."}
      - &momentary_customers {name: momentary_customers_interrupted, data_type: bigint, description: "The customers of unplanned interruptions of five minutes or less, those set aside as too short included."}
      - &maifi_note {name: maifi_note, data_type: varchar, description: "Why MAIFI is missing, or may be too low."}
      - &is_thin_year {name: is_thin_year, data_type: boolean, description: "True when the year's median week has under half the outages of other years. It stays out of trends."}

  - name: gridres__monthly_reliability
    description: >-
      One row for each area, month and choice of major event days: `reliability` by month, with the year's T_MED and
      customers served, so that the months add up to the year. The area `all` is the whole utility.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, month, includes_major_event_days]}}
    columns:
      - &area {name: area, data_type: varchar, description: "The area, or `all` for the whole utility."}
      - *year
      - {name: month, data_type: date, description: "The first day of the local month."}
      - {name: is_part_month, data_type: boolean, description: "True when the record covers under 95% of the month. Nothing is scaled up."}
      - *includes_major_event_days
      - *saidi_minutes
      - *saifi
      - *caidi_minutes
      - *t_med_minutes
      - {name: major_event_days, data_type: bigint, description: "The whole utility's major event days in the month; the same for all areas."}
      - *interruptions
      - *customers_interrupted
      - *customer_minutes
      - *customers_served
      - *customers_are_utility_wide
      - *planned_saidi_minutes
      - *planned_saifi
      - *planned_interruptions
      - *planned_customers_interrupted
      - *planned_customer_minutes
      - *is_part_year
      - {name: days_covered, data_type: bigint, description: "The days of the month that the record covers in this area."}
      - &t_med_source {name: t_med_source, data_type: varchar, description: "`filed` (the setting t_med_minutes), `earlier_years` (up to five), or `own_year` (those and the year itself) when under a year of them is covered."}
      - *note
      - *asai
      - *asai_note
      - *maifi
      - *momentary_customers
      - *maifi_note
      - *is_thin_year

  - name: gridres__daily_reliability
    description: >-
      One row for each area and local day: the outages longer than five minutes that start on it, and whether it is a
      major event day. The area `all` is the whole utility and has every day; other areas have the days with an
      interruption. The notes in `reliability` explain any NULL.
    config:
      contract: {enforced: true}
      meta: {settings: [snapshots, snapshots_relation]}
    data_tests:
      - gridres_key: {arguments: {columns: [area, local_date]}}
    columns:
      - *area
      - {name: local_date, data_type: date, description: "The local day on which the outages start, however long they last."}
      - *year
      - {name: saidi_minutes, data_type: double, description: "The day's customer minutes / customers served."}
      - {name: saifi, data_type: double, description: "The day's customers interrupted / customers served."}
      - {name: is_major_event_day, data_type: boolean, description: "True when the whole utility's SAIDI on this day is above T_MED; the same for all areas."}
      - *t_med_minutes
      - *t_med_source
      - {name: t_med_days, data_type: bigint, description: "The days with a SAIDI above 0 from which T_MED was computed."}
      - *interruptions
      - *customers_interrupted
      - *customer_minutes
      - *customers_served
      - *planned_interruptions
      - *planned_customers_interrupted
      - *planned_customer_minutes
      - {name: is_covered, data_type: boolean, description: "Whether the record covers the day. The figures of a day in a gap are NULL."}

  - name: gridres__reliability_by_cause
    description: >-
      One row for each area, year, choice of major event days and cause, worst first: its part of the indices in
      `reliability`. Planned work counts only with count_planned. The area `all` is the whole utility.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, year, includes_major_event_days, cause]}}
    columns:
      - *area
      - *year
      - *includes_major_event_days
      - {name: cause, data_type: varchar, description: "The cause as the extract writes it, or `(not recorded)`."}
      - &worst_rank {name: worst_rank, data_type: bigint, description: "1 for the most customer minutes in the area and year (the most interruptions, if the extract has no customer counts). Ties share a rank, and `(not recorded)` has none."}
      - &reliability_by_cause_saidi_minutes {name: saidi_minutes, data_type: double, description: "Contribution to the area's SAIDI; the rows add up to it."}
      - &reliability_by_cause_saifi {name: saifi, data_type: double, description: "Contribution to the area's SAIFI; the rows add up to it."}
      - *caidi_minutes
      - &share_percent {name: share_percent, data_type: double, description: "Share of the area's customer minutes in the year."}
      - *interruptions
      - *customers_interrupted
      - *customer_minutes
      - *customers_served
      - *is_part_year
      - *note

  - name: gridres__reliability_by_circuit
    description: >-
      One row for each area, year, choice of major event days and circuit, worst first: its part of the indices in
      `reliability`. Planned work counts only with count_planned. The area `all` is the whole utility. Where customers_served lists
      circuits, the columns that begin `own_` are over each circuit's own customers.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, year, includes_major_event_days, circuit]}}
    columns:
      - *area
      - *year
      - *includes_major_event_days
      - {name: circuit, data_type: varchar, description: "The circuit as the extract writes it, or `(not recorded)`."}
      - *worst_rank
      - *reliability_by_cause_saidi_minutes
      - *reliability_by_cause_saifi
      - *caidi_minutes
      - *share_percent
      - *interruptions
      - *customers_interrupted
      - *customer_minutes
      - *customers_served
      - *is_part_year
      - *note
      - {name: circuit_customers_served, data_type: bigint, description: "The circuit's own customers: in this area if customers_served says so, else in all."}
      - {name: own_saidi_minutes, data_type: double, description: "Customer minutes / the circuit's own customers. For a circuit with outages in several areas, read the area `all`."}
      - {name: own_saifi, data_type: double, description: "Customers interrupted / the circuit's own customers."}
      - {name: circuit_note, data_type: varchar, description: "Why its own indices are missing."}
