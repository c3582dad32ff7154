-- One row for each outage kept, and for each valid planned one.
{% set described = ['cause', 'circuit', 'customer_class', 'area_value'] %}

-- A blank count is 0, but with no such column at all the customers are unknown.
with files as (
    select count(customers_position) > 0 as have_customers from {{ ref('lnd_gridres__outage_files') }}
),

valid_rows as not materialized (
    select
        * exclude (outage_id) replace (
            if((select files.have_customers from files), customers, null) as customers,
            if((select files.have_customers from files), customer_seconds, null) as customer_seconds
        )
    from {{ ref('stg_gridres__outage_rows') }}
    where is_valid
),

-- An incident is described by its first stage that has a value.
merged as (
    select
        ids.outage_id,
        any_value(valid_rows.incident_id) as incident_id,
        valid_rows.is_planned,
        min(valid_rows.started_at) as started_at,
        max(valid_rows.restored_at) as restored_at,
        cast(sum(valid_rows.customers) as bigint) as customers,
        cast(sum(valid_rows.customer_seconds) as bigint) as customer_seconds,
        {% for name in described + ['latitude', 'longitude', 'sheet_number', 'source_file', 'source_line'] %}
            arg_min(valid_rows.{{ name }}, ids.row_order) as {{ name }},
        {% endfor %}
        count(*) as source_rows,
        if(count(*) > 1, list({
            'customer_class': valid_rows.customer_class,
            'seconds': {{ seconds_between('valid_rows.started_at', 'valid_rows.restored_at') }},
            'customers': valid_rows.customers,
            'customer_seconds': valid_rows.customer_seconds
        } order by ids.row_order), null) as stages
    from valid_rows
    inner join {{ ref('stg_gridres__outage_ids') }} as ids
        on valid_rows.sheet_number = ids.sheet_number and valid_rows.source_line = ids.source_line
    where not ids.is_excluded
    group by ids.outage_id, valid_rows.is_planned
),

single_rows as not materialized (
    select valid_rows.* from valid_rows
    anti join {{ ref('stg_gridres__outage_ids') }} as ids
        on valid_rows.sheet_number = ids.sheet_number and valid_rows.source_line = ids.source_line
)

select
    {{ base_outage_id() }} as outage_id,
    incident_id,
    is_planned,
    started_at,
    restored_at,
    customers,
    customer_seconds,
    {{ described | join(', ') }},
    latitude,
    longitude,
    sheet_number,
    source_file,
    source_line,
    cast(1 as bigint) as source_rows
from single_rows
union all by name
select * from merged
