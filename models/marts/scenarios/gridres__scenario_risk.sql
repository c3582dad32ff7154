-- One row for each scenario, area and index of risk. c_large keeps the value that history gave it.
{{ scenario_risk(
    ref('gridres__risk'), ref('int_gridres__rerun_areas'), ref('int_gridres__rerun_metrics'), ref('int_gridres__period')
) }}
