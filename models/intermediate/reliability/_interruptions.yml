version: 2

models:
  - name: int_gridres__interruptions
    config: {meta: {settings: [timezone]}}
    description: >
      One row for each area, local day, cause, circuit and kind of work (planned or not): the totals of the outages
      longer than five minutes that start on that day.
  - name: int_gridres__interruption_lengths
    config: {meta: {settings: [area_by, max_station_km, timezone]}}
    description: >
      One row for each unplanned interruption, or each stage of one, with its area, local day, length and customers.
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
