-- One row for each scenario and index of the whole utility's risk.
{{ scenario_risk(
    ref('gridres__utility_risk'), ref('int_gridres__rerun_areas'),
    ref('int_gridres__rerun_metrics'), ref('int_gridres__period')
) }}
