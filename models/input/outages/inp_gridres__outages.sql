-- One row for each outage kept, and for each valid planned one.
{% set described = ['cause', 'circuit', 'customer_class', 'area_value'] %}

-- A blank count is 0, but with no such column at all the customers are unknown.
with files as (
    select count(customers_position) > 0 as have_customers from {{ ref('lnd_gridres__outage_files') }}
),

valid_rows as not materialized (
    select
        * replace (
            if((select files.have_customers from files), customers, null) as customers,
            if((select files.have_customers from files), customer_seconds, null) as customer_seconds
        ),
        coalesce(incident_id, strftime(started_at, '%Y%m%dT%H%M%SZ')) as base_id
    from {{ ref('stg_gridres__outage_rows') }}
    where is_valid
),

-- Most ids have one row, and are spared all sorting. One that looks numbered already is numbered again, to stay unique.
repeated_ids as (
    select base_id from valid_rows
    group by base_id
    having count(*) > 1 or (contains(base_id, '~') and regexp_matches(base_id, '~\d+$'))
),

-- Any column may be filtered on, so rows that differ only in their other cells are ordered by those.
landed as not materialized (
    select
        sheet_number,
        source_line,
        hash(list_sort(cells)) as cells_hash
    from {{ ref('lnd_gridres__outage_rows') }}
    where exists (select 1 from repeated_ids)
),

repeated_rows as (
    select
        valid_rows.*,
        row_number() over (
            partition by base_id
            order by
                started_at, restored_at, stage, customers, is_planned, latitude, longitude,
                {{ described | join(', ') }}, cells_hash, landed.sheet_number, landed.source_line
        ) as row_order
    from valid_rows
    inner join landed on valid_rows.sheet_number = landed.sheet_number and valid_rows.source_line = landed.source_line
    where base_id in (select repeated_ids.base_id from repeated_ids)
),

numbered as (
    {{ numbered_incidents('repeated_rows', 'base_id') }}
),

-- An incident is described by its first stage that has a value. Parts with the same times are always one outage.
merged as (
    select
        numbered.base_id,
        min(numbered.row_order) as first_order,
        any_value(numbered.incident_id) as incident_id,
        numbered.is_planned,
        min(numbered.started_at) as started_at,
        max(numbered.restored_at) as restored_at,
        cast(sum(numbered.customers) as bigint) as customers,
        cast(sum(numbered.customer_seconds) as bigint) as customer_seconds,
        {% for name in described + ['latitude', 'longitude', 'sheet_number', 'source_file', 'source_line'] %}
            arg_min(numbered.{{ name }}, numbered.row_order) as {{ name }},
        {% endfor %}
        count(*) as source_rows,
        if(count(*) > 1, list({
            'customer_class': numbered.customer_class,
            'seconds': {{ seconds_between('numbered.started_at', 'numbered.restored_at') }},
            'customers': numbered.customers,
            'customer_seconds': numbered.customer_seconds
        } order by numbered.row_order), null) as stages
    from numbered
    cross join {{ ref('inp_gridres__settings') }} as settings
    group by
        numbered.base_id, numbered.incident_number, numbered.is_planned,
        case
            when settings.outage_unit = 'incident' and numbered.incident_id is not null then 0
            when numbered.is_part
                then hash(
                    numbered.started_at, numbered.restored_at, numbered.cause, numbered.circuit, numbered.area_value
                )
            else numbered.row_order
        end
)

select
    base_id as outage_id,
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
from valid_rows
where base_id not in (select repeated_ids.base_id from repeated_ids)
union all by name
select
    if(
        count(*) over (partition by base_id) = 1 and not regexp_matches(base_id, '~\d+$'),
        base_id,
        base_id || '~' || row_number() over (partition by base_id order by first_order)
    ) as outage_id,
    * exclude (base_id, first_order)
from merged
