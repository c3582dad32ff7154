-- One row for each doubt about the input. The YAML beside this file says how to add a kind.
with raised as (
    select
        null::varchar as check_name,
        null::bigint as rows_affected,
        null::bigint as rows_checked,
        null::varchar as seen,
        null::varchar as reading_taken,
        null::varchar as other_reading,
        null::double as stake_percent,
        null::varchar as to_keep,
        null::varchar as to_change,
        null::boolean as only_warns
    where false
    -- One model for each subject follows.
    union all by name
    select * from {{ ref('int_gridres__outage_doubts') }}
    union all by name
    select * from {{ ref('int_gridres__money_doubts') }}
    union all by name
    select * from {{ ref('int_gridres__weather_doubts') }}
)

select
    raised.check_name,
    raised.rows_affected::bigint as rows_affected,
    coalesce(raised.rows_checked, raised.rows_affected)::bigint as rows_checked,
    raised.seen,
    raised.reading_taken,
    raised.other_reading,
    raised.stake_percent::double as stake_percent,
    raised.to_keep,
    raised.to_change,
    case
        when raised.only_warns then 100
        else (settings.check_thresholds ->> ('$.' || raised.check_name || '.fail_above_percent'))::double
    end as stops_above_percent,
    case stops_above_percent
        when 0 then 'always'
        when 100 then 'never'
        else format('above {:g}%', stops_above_percent)
    end as stops,
    concat_ws(
        ' ',
        raised.seen,
        'Taken as: ' || raised.reading_taken || '.',
        'The other reading: ' || raised.other_reading || '.',
        case
            when raised.stake_percent >= 0.05 then format('At stake: {:,.1f}%.', raised.stake_percent::double)
            when raised.stake_percent is not null then 'At stake: under 0.1%.'
        end,
        'To confirm the first, ' || raised.to_keep || '.',
        if(raised.other_reading is null, 'If that is wrong, ', 'For the other, ') || raised.to_change || '.'
    ) as message
from raised
cross join {{ ref('inp_gridres__settings') }} as settings
where raised.rows_affected > 0
