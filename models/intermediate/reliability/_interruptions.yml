version: 2

models:
  - name: int_gridres__interruptions
    config: {meta: {settings: [count_planned, timezone]}}
    description: >
      One row for each outage, planned ones too, or for each place and day with a count of customers out: whether the
      indices count it, and its part of the whole utility's.
    columns:
      - {name: is_counted, description: "Sustained, on a covered day, and unplanned unless count_planned is set."}
      - {name: customer_seconds, description: "Of its sustained stages on a covered day, planned or not. Likewise interruptions and customers."}
      - {name: saidi_minutes, description: "Its part of the whole utility's SAIDI, 0 unless it is counted. Likewise saifi, customer_minutes and customers_interrupted."}
  - name: int_gridres__calendar
    config: {meta: {settings: [t_med_minutes]}}
    description: >
      One row for each local day of the period, and any other day of its years with planned work: whether it is
      covered, the whole utility's customers and customer minutes, T_MED, and whether it is a major event day.
  - name: int_gridres__interruption_lengths
    config: {meta: {settings: [area_by, count_planned, max_station_km, timezone]}}
    description: >
      One row for each interruption that the indices count, or each stage of one, with its area, local day, length and customers.
      The momentary ones that min_outage_minutes sets aside are among them.
  - name: int_gridres__reliability_indices
    config: {meta: {settings: [min_outage_minutes, snapshots, snapshots_relation, t_med_minutes, timezone]}}
    description: >
      One row for each area, span (a local year or month) and choice of major event days. It holds the definitions of
      the IEEE 1366 indices and their notes, which reliability and monthly_reliability show.
  - name: int_gridres__reliability_parts
    description: >
      One row for each row of reliability, way of splitting it (split_by is cause or circuit) and part, with the part's
      share of the indices. The part is NULL where the extract names none.
  - name: int_gridres__varied_saidi
    config: {meta: {settings: [t_med_minutes]}}
    description: >
      One row for each area, year, choice of major event days and variation that leaves outages out: SAIDI without
      them, with the major event days found again.
