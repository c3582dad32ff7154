version: 2

seeds:
  - name: gridres_column_names
    description: >
      One row for each header that is recognised in an outage extract. Case, spacing, footnote marks and words such
      as outage, date, time and number do not count. The setting columns beats this table.
    config:
      column_types: {role: varchar, header: varchar, preference: integer}
    columns:
      - {name: role, description: "What the column holds: a key of the setting columns."}
      - {name: header, description: "A usual name for it."}
      - {name: preference, description: "Among a file's headers the lowest wins, with a note. A tie stops the run."}

  - name: gridres_planned_words
    description: >
      One row for each word or phrase that classes a cause, or the value of a planned column, as planned work or not.
      Whole words match, in any case, and "not planned" beats "planned". The setting planned_words beats this table.
    config:
      column_types: {words: varchar, is_planned: boolean, kind: varchar}
    columns:
      - {name: words, description: "The word or phrase, with a space for any punctuation."}
      - {name: is_planned, description: "Whether it means planned work."}
      - name: kind
        description: >
          A phrase counts anywhere in the text. A letter or an answer counts only as the whole value of a planned
          column, and an answer means the opposite under a header such as Unplanned. A negation before a
          planned phrase makes it unplanned. A word with no accents also matches one that has them.

  - name: gridres_storm_classes
    description: >
      One row for each type of NOAA Storm Events record, with its class (model-labelled). The setting storm_classes
      beats this table, and a type in neither is `other`.
    config:
      column_types: {event_type: varchar, storm_class: varchar}
    columns:
      - {name: event_type, description: "The type as NOAA writes it, in any case."}
      - {name: storm_class, description: "`wind`, `precipitation`, or `other`, which is left out."}

  - name: gridres_customer_costs
    description: >
      One row for each customer class: what an hour without power costs one of its customers. Fill in your own
      figures. The setting customer_costs beats this table, and a class with no figure takes cost_per_customer_hour.
    config:
      column_types: {customer_class: varchar, cost_per_customer_hour: double}
    columns:
      - {name: customer_class, description: "The class as the extract writes it, in any case."}
      - {name: cost_per_customer_hour, description: "Money for one customer and hour."}
