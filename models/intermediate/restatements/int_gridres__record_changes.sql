-- One row for each filing and each record, filed or today's, that has no equal on the other side.
{% set content %}
    incident_id, started_at, restored_at, local_date, area, cause, circuit, customer_class, is_planned, is_covered,
    is_in_events, customers, customer_seconds, sustained_interruptions, sustained_customers, sustained_seconds
{% endset %}

with sides as (
    select
        records.* replace (filings.filing as filing),
        records.filing is null as is_today,
        records.local_date between filings.first_date and filings.last_date
        and coalesce(records.started_at <= filings.period_end_at, true) as is_in_period
    from {{ ref('inp_gridres__filings') }} as filings
    inner join {{ ref('int_gridres__compared_records') }} as records
        on records.filing is null or filings.filing = records.filing
    where filings.problem is null
),

numbered as (
    select
        *,
        row_number() over (partition by filing, is_today, {{ content }} order by digests, outage_id) as copy_number
    from sides
    where set_aside_as is null
),

unequal as (
    select * from numbered
    qualify count(*) over (partition by filing, copy_number, {{ content }}) = 1
),

-- These reasons follow from the other rows or from coverage, so a row set aside for one counts as gone.
read_rows as (
    select
        filing,
        is_today,
        unnest(digests) as digest
    from sides
    where coalesce(set_aside_as, '') not in ('superseded', 'duplicate', 'restated', 'stray_start', 'not_covered')
),

own_rows as (
    select
        filing,
        is_today,
        outage_id,
        unnest(digests) as digest
    from unequal
),

edited as (
    select distinct
        own_rows.filing,
        own_rows.is_today,
        own_rows.outage_id
    from own_rows
    anti join read_rows
        on
            own_rows.filing = read_rows.filing and own_rows.digest = read_rows.digest
            and own_rows.is_today != read_rows.is_today
),

-- A record is paired by its rows as read; failing that by its id; and with no id by its start.
keyed as (
    select
        unequal.*,
        edited.outage_id is not null as is_edited,
        case
            when count(*) over (partition by unequal.filing, unequal.digests) = 2 then 'rows ' || unequal.digests[1]
            else 'id ' || coalesce(unequal.incident_id, unequal.started_at::varchar, unequal.outage_id)
        end as record_key
    from unequal
    left join edited
        on
            unequal.filing = edited.filing and unequal.is_today = edited.is_today
            and unequal.outage_id = edited.outage_id
),

-- New time is no restatement, and its ids may begin again. But a correction can move a record just out of the period.
paired as (
    select
        *,
        record_key || ' ' || row_number() over (
            partition by filing, is_today, record_key order by started_at, restored_at, customers, outage_id
        ) as pair
    from keyed
    where
        not is_today or is_in_period or exists (
            select 1 from keyed as filed
            where
                not filed.is_today and filed.filing = keyed.filing and filed.record_key = keyed.record_key
                and abs(filed.local_date - keyed.local_date) <= 31
        )
)

-- The same rows with other cleaned values are a change of settings. Coverage counts with the records.
select
    * exclude (digests, set_aside_as, is_in_period, copy_number, is_edited, record_key),
    case when count(*) over of_pair = 2 then 'changed' when is_today then 'added' else 'removed' end as change,
    if(
        bool_or(is_edited) over of_pair or bool_or(is_covered) over of_pair != bool_and(is_covered) over of_pair,
        'records', 'settings'
    ) as reason
from paired
window of_pair as (partition by filing, pair)
