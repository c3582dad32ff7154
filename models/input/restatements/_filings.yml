version: 2

models:
  - name: inp_gridres__filings
    config: {meta: {settings: [filings]}}
    description: >-
      One row for each filing: its period, the settings that class its days, and its figures, days and customers served
      as lists. One that cannot be read has only its `problem`.
