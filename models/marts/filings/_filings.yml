version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__long_interruptions
    description: >-
      One row for each area, year, choice of major event days and limit: the unplanned customer interruptions that
      lasted longer. A customer who was out twice counts twice, so this is not IEEE 1366's CELID. The area `all` is the
      whole utility.
    config:
      contract: {enforced: true}
      meta: {settings: [snapshots, snapshots_relation]}
    data_tests:
      - gridres_key: {arguments: {columns: [area, year, includes_major_event_days, longer_than_hours]}}
    columns:
      - &area {name: area, data_type: varchar, description: "The area, or `all` for the whole utility."}
      - &year {name: year, data_type: bigint, description: "The local calendar year in which the interruptions start."}
      - &includes_major_event_days {name: includes_major_event_days, data_type: boolean, description: "True for all days; false with the whole utility's major event days left out."}
      - {name: longer_than_hours, data_type: bigint, description: "The limit: 8, 12, 24 or 48. Each count includes those of the higher limits."}
      - {name: customer_interruptions, data_type: bigint, description: "The customers of the interruptions longer than the limit, stage by stage where the extract has stages."}
      - {name: share_percent, data_type: double, description: "Their share of all customer interruptions longer than five minutes."}
      - {name: per_customer_served, data_type: double, description: "Customer interruptions / customers served."}
      - &customers_served {name: customers_served, data_type: bigint, description: "The divisor of the figures per customer."}
      - &is_part_year {name: is_part_year, data_type: boolean, description: "True when the record covers under 95% of the year. Nothing is scaled up."}
      - &note {name: note, data_type: varchar, description: "Why a figure is missing, or what to bear in mind when reading it."}

  - name: gridres__restoration_shares
    description: >-
      One row for each area, year, kind of conditions and number of hours: the share of customers whose power was back
      within those hours of their own interruption's start, against the target. It counts unplanned interruptions
      longer than five minutes. The area `all` is the whole utility.
    config:
      contract: {enforced: true}
      meta: {settings: [restoration_targets, snapshots, snapshots_relation]}
    data_tests:
      - gridres_key: {arguments: {columns: [area, year, conditions, within_hours]}}
    columns:
      - *area
      - *year
      - {name: conditions, data_type: varchar, description: "`major_event` for interruptions that start on an IEEE 1366 major event day or on a day that the setting major_events declares, `normal` for the others, and `all` for both."}
      - {name: within_hours, data_type: double, description: "8, 12, 24, 36, 48, and the hours of each target."}
      - {name: restored_percent, data_type: double, description: "Customers restored / customers interrupted, in percent."}
      - {name: target_percent, data_type: double, description: "The target from the setting restoration_targets, if there is one."}
      - {name: meets_target, data_type: boolean, description: "Whether the unrounded share is at or above the target. NULL with no target, or where the record cannot tell."}
      - {name: customers_restored, data_type: bigint, description: "The customers of the interruptions that lasted those hours or less."}
      - {name: customers_interrupted, data_type: bigint, description: "The customers of all interruptions in these conditions."}
      - *is_part_year
      - *note

  - name: gridres__eia_861
    description: >-
      One row for each year and set of figures: the whole utility's IEEE 1366 indices in the three sets of Form EIA-861,
      Schedule 3, Part B. Check the form's current instructions before filing.
    config:
      contract: {enforced: true}
      meta: {settings: [loss_of_supply_causes, snapshots, snapshots_relation]}
    data_tests:
      - gridres_key: {arguments: {columns: [year, figures]}}
    columns:
      - *year
      - {name: figures, data_type: varchar, description: "`with_major_event_days`, `without_major_event_days`, or `with_major_event_days_less_loss_of_supply`, which leaves out the causes in the setting loss_of_supply_causes."}
      - {name: saidi_minutes, data_type: double, description: "SAIDI: customer minutes / customers served, of unplanned interruptions longer than five minutes."}
      - {name: saifi, data_type: double, description: "SAIFI: their customers interrupted / customers served."}
      - {name: caidi_minutes, data_type: double, description: "CAIDI: SAIDI / SAIFI."}
      - {name: saidi_with_planned_minutes, data_type: double, description: "SAIDI with the extract's planned work counted, in T_MED and the major event days too, as count_planned gives it."}
      - {name: saifi_with_planned, data_type: double, description: "SAIFI with the extract's planned work added."}
      - *customers_served
      - *is_part_year
      - *note

  - name: gridres__worst_circuits
    description: >-
      One row for each year, choice of major event days and circuit among the utility's worst, with how often it has
      been there. The setting worst_circuits_percent says how many are the worst. Empty if the extract names no circuits.
    config:
      contract: {enforced: true}
      meta: {settings: [worst_circuits_percent]}
    data_tests:
      - gridres_key: {arguments: {columns: [year, includes_major_event_days, circuit]}}
    columns:
      - *year
      - *includes_major_event_days
      - {name: circuit, data_type: varchar, description: "The circuit as the extract writes it."}
      - {name: worst_rank, data_type: bigint, description: "1 for the year's worst. Ties share a rank, and are all listed."}
      - {name: years_among_worst, data_type: bigint, description: "The years up to this one in which it was among the worst, this one and part years included."}
      - {name: years_in_a_row, data_type: bigint, description: "How many of those run unbroken up to this one."}
      - {name: ranked_by, data_type: varchar, description: "`own_saidi` where customers_served lists circuits, else `customer_minutes`, or `interruptions` with no customer counts."}
      - {name: own_saidi_minutes, data_type: double, description: "The circuit's customer minutes / its own customers."}
      - {name: own_saifi, data_type: double, description: "The circuit's customers interrupted / its own customers."}
      - {name: circuit_customers_served, data_type: bigint, description: "The circuit's own customers."}
      - {name: interruptions, data_type: bigint, description: "Unplanned outages longer than five minutes."}
      - {name: customer_minutes, data_type: double, description: "The sum of those outages' customers times minutes."}
      - {name: circuits_known, data_type: bigint, description: "The circuits of which the worst are a share: those in customers_served or with an interruption in any year."}
      - *is_part_year
      - *note
