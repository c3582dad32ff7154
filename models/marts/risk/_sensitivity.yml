version: 2

models:
  - name: gridres__sensitivity
    description: >-
      One row for each headline figure and variation: what the figure would be under another defensible choice. A
      figure that is NULL in its own table has no rows, and counts of customers out give none.
    config: {contract: {enforced: true}}
    data_tests:
      - gridres_key: {arguments: {columns: [figure, scenario, area, year, variation], nullable: true}}
    columns:
      - {name: figure, data_type: varchar, description: "The column of risk, utility_risk, reliability or scenario_economics; or saidi_minutes_without_major_event_days."}
      - {name: scenario, data_type: varchar, description: "Joins scenarios. NULL for risk and SAIDI."}
      - {name: area, data_type: varchar, description: "Joins areas, or is `all` for the whole utility."}
      - {name: year, data_type: bigint, description: "The local year of a SAIDI. NULL for the figures of the whole record."}
      - {name: variation, data_type: varchar, description: "tighter_links, looser_links, without_long_records, without_worst_major_event or other_wind_fit."}
      - {name: description, data_type: varchar, description: "The variation in words, with its settings or dates."}
      - {name: base_value, data_type: double, description: "The figure under the settings of the run."}
      - {name: value, data_type: double, description: "The figure under the variation. It is base_value where the variation has no bearing on it."}
      - {name: change_percent, data_type: double, description: "The difference, as a share of the size of base_value."}
      - {name: base_low, data_type: double, description: "The lower end of what chance leaves open: a 95% interval for a risk index, a range of resampled histories for a benefit. NULL for SAIDI."}
      - {name: base_high, data_type: double, description: "Its upper end."}
      - {name: lowest_value, data_type: double, description: "The least of base_value and the figure's values under all variations."}
      - {name: highest_value, data_type: double, description: "The greatest of them."}
      - {name: is_sensitive, data_type: boolean, description: "Whether lowest_value to highest_value is wider than base_low to base_high. For SAIDI, whether a variation moves it by over a tenth. Also true for a benefit of which records open over 14 days give over a quarter."}
      - {name: note, data_type: varchar, description: "Why value is NULL."}
