version: 2

# Every name and label has a prefix, even a dimension's: one that a host uses in another way would fail its parse.
models:
  - name: gridres_time_spine
    description: One row for each day, for a project that uses MetricFlow and has no time spine of its own.
    config:
      enabled: "{{ (var('gridres', {}) is mapping and var('gridres', {}).get('time_spine', false)) | as_bool }}"
    time_spine: {standard_granularity_column: date_day}
    columns:
      - {name: date_day, granularity: day, description: "The day."}

semantic_models:
  - name: gridres_interruptions
    description: Each outage's part of the whole utility's reliability indices, by IEEE 1366.
    model: ref('gridres_bi__interruptions')
    config: &if_asked_for
      enabled: "{{ (var('gridres', {}) is mapping and var('gridres', {}).get('metrics', false)) | as_bool }}"
    defaults: {agg_time_dimension: gridres_date}
    entities:
      - {name: gridres_outage, type: primary, expr: outage_id}
    dimensions:
      - {name: gridres_date, type: time, expr: local_date, type_params: {time_granularity: day}}
      - {name: gridres_area, type: categorical, expr: area}
      - {name: gridres_circuit, type: categorical, expr: circuit}
      - {name: gridres_cause, type: categorical, expr: cause}
      - {name: gridres_storm_id, type: categorical, expr: storm_id}
      - {name: gridres_is_major_event_day, type: categorical, expr: is_major_event_day}
      - {name: gridres_is_planned, type: categorical, expr: is_planned}
    # Without major event days, a row of such a day counts as 0, so that a group with no other rows has 0, not NULL.
    measures:
      - {name: gridres_sum_saidi_minutes, agg: sum, expr: saidi_minutes}
      - {name: gridres_sum_saifi, agg: sum, expr: saifi}
      - {name: gridres_sum_customer_minutes, agg: sum, expr: customer_minutes}
      - {name: gridres_sum_customers_interrupted, agg: sum, expr: customers_interrupted}
      - {name: gridres_sum_ordinary_saidi_minutes, agg: sum, expr: "saidi_minutes * cast(not is_major_event_day as integer)"}
      - {name: gridres_sum_ordinary_saifi, agg: sum, expr: "saifi * cast(not is_major_event_day as integer)"}
      - {name: gridres_sum_ordinary_customer_minutes, agg: sum, expr: "customer_minutes * cast(not is_major_event_day as integer)"}
      - {name: gridres_sum_ordinary_customers_interrupted, agg: sum, expr: "customers_interrupted * cast(not is_major_event_day as integer)"}

metrics:
  - name: gridres_saidi
    label: Grid resilience SAIDI
    description: Minutes without power for each of the whole utility's customers, with major event days.
    type: simple
    type_params: {measure: gridres_sum_saidi_minutes}
    config: *if_asked_for
  - name: gridres_saifi
    label: Grid resilience SAIFI
    description: Sustained interruptions for each of the whole utility's customers, with major event days.
    type: simple
    type_params: {measure: gridres_sum_saifi}
    config: *if_asked_for
  - name: gridres_customer_minutes
    label: Grid resilience customer minutes
    description: Customer minutes of sustained interruption, with major event days.
    type: simple
    type_params: {measure: gridres_sum_customer_minutes}
    config: *if_asked_for
  - name: gridres_customers_interrupted
    label: Grid resilience customers interrupted
    description: Customers out for over five minutes, with major event days.
    type: simple
    type_params: {measure: gridres_sum_customers_interrupted}
    config: *if_asked_for
  - name: gridres_caidi
    label: Grid resilience CAIDI
    description: Minutes that a customer's sustained interruption lasts on average, with major event days.
    type: ratio
    type_params: {numerator: gridres_customer_minutes, denominator: gridres_customers_interrupted}
    config: *if_asked_for
  - name: gridres_saidi_without_med
    label: Grid resilience SAIDI without major event days
    description: Minutes without power for each of the whole utility's customers, without major event days.
    type: simple
    type_params: {measure: gridres_sum_ordinary_saidi_minutes}
    config: *if_asked_for
  - name: gridres_saifi_without_med
    label: Grid resilience SAIFI without major event days
    description: Sustained interruptions for each of the whole utility's customers, without major event days.
    type: simple
    type_params: {measure: gridres_sum_ordinary_saifi}
    config: *if_asked_for
  - name: gridres_customer_minutes_without_med
    label: Grid resilience customer minutes without major event days
    description: Customer minutes of sustained interruption, without major event days.
    type: simple
    type_params: {measure: gridres_sum_ordinary_customer_minutes}
    config: *if_asked_for
  - name: gridres_customers_interrupted_without_med
    label: Grid resilience customers interrupted without major event days
    description: Customers out for over five minutes, without major event days.
    type: simple
    type_params: {measure: gridres_sum_ordinary_customers_interrupted}
    config: *if_asked_for
  - name: gridres_caidi_without_med
    label: Grid resilience CAIDI without major event days
    description: Minutes that a customer's sustained interruption lasts on average, without major event days.
    type: ratio
    type_params: {numerator: gridres_customer_minutes_without_med, denominator: gridres_customers_interrupted_without_med}
    config: *if_asked_for
