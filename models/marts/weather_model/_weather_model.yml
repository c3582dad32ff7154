version: 2

anchors:
  - &contract {contract: {enforced: true}}

models:
  - name: gridres__daily_outage_model
    description: >-
      One row for each local day whose wind is known, in each area with a station and 200 outages: the outages that began,
      and those that its weather leads one to expect.
    data_tests:
      - gridres_key: {arguments: {columns: [area, local_date]}}
    columns:
      - {name: area, description: "Joins areas."}
      - {name: local_date, description: "The local day."}
      - {name: season, description: "The year in which its season began: on 1 July, or on 1 January south of the equator."}
      - {name: outages, description: "Unplanned outages that began on the day."}
      - {name: expected_outages, description: "The mean for such weather, by the fit to all days."}
      - {name: held_out_outages, description: "The same by a fit without the day's season."}
      - {name: held_out_outages_low, description: "Lower end of its 90% interval for one day, itself included."}
      - {name: held_out_outages_high, description: "Upper end of its 90% interval for one day, itself included."}
      - {name: naive_outages, description: "The mean of the other seasons' days."}
      - {name: station, description: "The area's station. Joins stations."}
      - {name: wind_measure, description: "What peak_wind_mph is: highest_reading, fastest_2_minute or highest_reading_of_day."}
      - {name: peak_wind_mph, description: "The day's highest sustained wind."}
      - {name: wind_direction_degrees, description: "Where that wind came from, clockwise from north."}
      - {name: gust_mph, description: "The day's highest gust."}
      - {name: precipitation_in, description: "Water fallen in the day."}
      - {name: snowfall_in, description: "Depth of new snow in the day."}
      - {name: min_temperature_f, description: "The day's lowest temperature."}
      - {name: max_temperature_f, description: "The day's highest temperature."}
      - {name: note, description: "Why a value is NULL, or a caution on reading the row."}

  - name: gridres__daily_outage_fits
    description: >-
      One row for each area and term: ln(expected_outages) is the sum of coefficient times formula. The two dispersion
      terms give ln(dispersion) likewise, and a day's variance is mean + dispersion * mean^2.
    data_tests:
      - gridres_key: {arguments: {columns: [area, term]}}
    columns:
      - {name: area, description: "Joins areas."}
      - {name: term, description: "Its name. An area with no model has only `level`, with the reason."}
      - {name: formula, description: "Its value, from the columns of daily_outage_model. Angles are in degrees."}
      - {name: coefficient, description: "What the value is multiplied by."}
      - {name: term_mean, description: "The mean value, which stands in on a day without the measure."}
      - {name: days, description: "Days in the fit."}
      - {name: outages, description: "Outages on those days."}
      - {name: note, description: "Why there is no model."}

  - name: gridres__daily_outage_skill
    description: >-
      One row for each area and set of days: how held_out_outages of daily_outage_model did on them.
    config: *contract
    data_tests:
      - gridres_key: {arguments: {columns: [area, day_set]}}
    columns:
      - {name: area, data_type: varchar, description: "Joins areas."}
      - {name: day_set, data_type: varchar, description: "`all`, one season such as `season 2021`, `without 5 largest` (by outages), or `windiest twentieth` (by peak wind)."}
      - {name: days, data_type: bigint, description: "Days in the set."}
      - {name: outages, data_type: bigint, description: "Outages on them."}
      - {name: skill_percent, data_type: double, description: "100 * (1 - Poisson deviance / that of naive_outages). Negative where the naive forecast did better."}
      - {name: interval_held_percent, data_type: double, description: "Share of the days within the 90% interval."}
      - {name: note, data_type: varchar, description: "Why there is no score, or that the model lost."}

  - name: gridres__weather_adjusted_years
    description: >-
      One row for each area (and all) and local year: its outages, SAIFI and SAIDI, major event days included, and what
      they would have been in the record's average weather.
    data_tests:
      - gridres_key: {arguments: {columns: [area, year]}}
    columns:
      - {name: area, description: "Joins areas, or is `all` for the whole utility."}
      - {name: year, description: "The local year."}
      - {name: is_part_year, description: "Whether the record covers under 95% of it. Its figures are not scaled up."}
      - {name: days_with_weather_percent, description: "Share of its days in the record whose wind is known. The others are left as observed."}
      - {name: outages, description: "Unplanned outages that began in it."}
      - {name: adjusted_outages, description: "The same in average weather."}
      - {name: saifi, description: "As in reliability."}
      - {name: adjusted_saifi, description: "The same in average weather."}
      - {name: saidi_minutes, description: "As in reliability."}
      - {name: adjusted_saidi_minutes, description: "The same in average weather."}
      - {name: is_worse_than_naive, description: "Whether the weather model did worse than the plain mean on the seasons left out. Do not quote such a row."}
      - {name: note, description: "Why a value is NULL, or a caution on reading the row."}

  - name: gridres__weather_adjusted_trends
    description: >-
      One row for each area (and all) and metric: the yearly change that is left once the weather is taken out.
    data_tests:
      - gridres_key: {arguments: {columns: [area, metric]}}
    columns:
      - {name: area, description: "Joins areas, or is `all` for the whole utility."}
      - {name: metric, description: "outages, saifi or saidi_minutes."}
      - {name: full_years, description: "Full years with an adjusted figure. A trend needs five."}
      - {name: first_year, description: "The first of them."}
      - {name: last_year, description: "The last of them."}
      - {name: change_percent_per_year, description: "The change in the adjusted figure from one year to the next. Negative is an improvement."}
      - {name: change_percent_per_year_low, description: "Lower end of its 95% interval."}
      - {name: change_percent_per_year_high, description: "Upper end of its 95% interval."}
      - {name: unadjusted_change_percent_per_year, description: "The change in the observed figure over the same years."}
      - {name: is_worse_than_naive, description: "Whether the weather model did worse than the plain mean on the seasons left out. Do not quote such a row."}
      - {name: note, description: "Why a value is NULL, or a caution on reading the row."}
