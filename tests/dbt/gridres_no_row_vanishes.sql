-- Rows read equal rows kept plus rows set aside.
{% call once_all_are_built() %}
    with counts as (
        select
            (select count(*) from {{ ref('inp_gridres__outage_cells') }}) as rows_read,
            (select coalesce(sum(source_rows), 0) from {{ ref('gridres__outages') }}) as rows_kept,
            (select count(*) from {{ ref('gridres__rejected_rows') }}) as rows_set_aside
    )

    select * from counts
    where rows_read != rows_kept + rows_set_aside
{% endcall %}
