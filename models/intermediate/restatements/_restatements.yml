version: 2

models:
  - name: int_gridres__compared_records
    description: >-
      One row for each record, and each row set aside, of each filing and of today's extract, which has no `filing`.
      With no filing it is empty.
  - name: int_gridres__record_changes
    description: >-
      One row for each filing and each record, filed or today's, that has no equal on the other side. The two versions
      of a changed record share `pair`, and `reason` says whether the records or the settings made the difference.
  - name: int_gridres__restatement_steps
    config: {meta: {settings: [count_planned, major_events, t_med_minutes]}}
    description: >-
      One row for each filing, figure and step from the filing to today: its value over the filed period, with the
      records, the major event days, the customers served and the settings changed one at a time.
  - name: int_gridres__filing_findings
    description: One row for each filing, with the columns of `findings`.
