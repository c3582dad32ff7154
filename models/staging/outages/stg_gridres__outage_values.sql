-- One row for each row read: its times in UTC, customers and location, read by the conventions of its sheet.
with conventions as (
    select * from {{ ref('stg_gridres__outage_conventions') }}
),

clocks as not materialized (
    select
        cells.*,
        conventions.* exclude (sheet_number),
        {{ in_date_order('cells.start_time', 'conventions.date_order') }} as start_clock,
        {{ in_date_order('cells.restore_time', 'conventions.date_order') }} as written_restore,
        -- A restore with no date of its own is on the next day if it is the earlier, unless the clock went back.
        case
            when not conventions.shares_date or written_restore >= start_clock then written_restore
            when
                start_clock - written_restore < interval 1 hour
                and {{ is_repeated_hour('start_clock', 'conventions.zone') }}
                then written_restore
            else written_restore + interval 1 day
        end as restore_clock,
        coalesce(cells.start_time.offset_minutes, if(conventions.start_is_utc, 0, null)) as start_offset,
        coalesce(cells.restore_time.offset_minutes, if(conventions.restore_is_utc, 0, null)) as restore_offset
    from {{ ref('stg_gridres__outage_cells') }} as cells
    inner join conventions on cells.sheet_number = conventions.sheet_number
),

local_days as (
    select
        cast(start_clock as date) as local_day,
        zone
    from clocks
    where start_offset is null
    union distinct
    select
        cast(restore_clock as date) as local_day,
        zone
    from clocks
    where restore_offset is null
),

-- Time zone rules are slow, so they are asked once a day, and for each row only beside a clock change.
offsets as (
    select
        local_day,
        local_day - interval 1 day as day_before,
        local_day + interval 2 day as day_after,
        {{ to_local('day_before', 'zone') }} - day_before as old_offset,
        {{ to_local('day_after', 'zone') }} - day_after as new_offset
    from local_days
),

-- Each time twice: by the offset from UTC before a clock change, and by the one after. On other days they are equal.
instants as (
    select
        clocks.*,
        {% for role in ['start', 'restore'] %}
            {% for name, preferred, other in [('old', 'old', 'new'), ('new', 'new', 'old')] %}
                coalesce(
                    clocks.{{ role }}_clock - to_minutes(clocks.{{ role }}_offset),
                    {{ instant_near_change(
                        'clocks.' ~ role ~ '_clock', 'clocks.zone',
                        role ~ '_day.' ~ preferred ~ '_offset', role ~ '_day.' ~ other ~ '_offset'
                    ) }}
                ) as {{ role }}_by_{{ name }}_clock,
            {% endfor %}
        {% endfor %}
        coalesce(clocks.typed_customers, {{ written_number('clocks.customers_text', 'clocks.customers_decimal_mark') }})
            as customers_number,
        case
            when clocks.customer_minutes_text is not null then coalesce(
                clocks.filed_unit_seconds
                * {{ written_number('clocks.customer_minutes_text', "coalesce(clocks.filed_mark, 'none')") }},
                {{ written_duration('clocks.customer_minutes_text') }}
            )
        end as filed_number,
        case
            when clocks.has_mean_duration then round({{ divide('filed_number', 'customers_number') }})
            when clocks.duration_text is not null then coalesce(
                round(
                    clocks.unit_seconds * coalesce(
                        clocks.typed_duration,
                        {{ written_number('clocks.duration_text', 'clocks.duration_decimal_mark') }}
                    )
                ),
                {{ written_duration('clocks.duration_text') }}
            )
        end as duration_seconds
    from clocks
    left join offsets as start_day on cast(clocks.start_clock as date) = start_day.local_day
    left join offsets as restore_day on cast(clocks.restore_clock as date) = restore_day.local_day
),

-- A time in the hour of a change is on the old clock, unless the outage would then end before it starts.
timed as (
    select
        *,
        restore_by_old_clock < start_by_old_clock as spans_change,
        if(spans_change, least(start_by_old_clock, start_by_new_clock), start_by_old_clock) as start_instant,
        coalesce(
            if(spans_change, greatest(restore_by_old_clock, restore_by_new_clock), restore_by_old_clock),
            start_instant + to_seconds(if(abs(duration_seconds) < 1e10, duration_seconds, null))
        ) as restore_instant
    from instants
),

located as (
    select
        *,
        case
            when not has_location then null
            when latitude is null or longitude is null then 'unreadable'
            when latitude = 0 and (longitude = 0 or abs(usual_latitude) > 5) then 'zero'
            when longitude = 0 and abs(usual_longitude) > 5 then 'zero'
            when greatest(abs(latitude), abs(longitude)) > 360 or least(abs(latitude), abs(longitude)) > 90
                then 'projected'
            -- No grid lies south of 60° S.
            when latitude not between -60 and 90 then if(longitude between -60 and 90, 'swapped', 'unreadable')
            -- Where both orders are on the globe, the continent of the time zone or the other rows tell them apart.
            when continent = 'Europe' and latitude < 27 and longitude between 34 and 72 then 'swapped'
            when continent = 'America' and latitude < -50 and longitude between 40 and 72 then 'swapped'
            when continent = 'America' and latitude between 10 and 72 and longitude between 50 and 170 then 'unsigned'
            when
                usual_latitude between -60 and 90
                and abs(latitude - usual_latitude) + abs(longitude - usual_longitude)
                > 10 + 3 * (abs(longitude - usual_latitude) + abs(latitude - usual_longitude))
                then 'swapped'
        end as location_fault
    from timed
),

placed as (
    select
        *,
        case
            when location_fault is null or location_fault = 'unsigned' then latitude
            when location_fault = 'swapped' then longitude
        end as north,
        case
            when location_fault is null then longitude
            when location_fault = 'unsigned' then -longitude
            when location_fault = 'swapped' then latitude
        end as east,
        -- Systems write 1900-01-01, 1970-01-01 or 9999-12-31 where they have no time.
        start_instant between '1970-01-03' and '2099-01-01' as start_is_real,
        restore_instant between '1970-01-03' and '2099-01-01' as restore_is_real,
        customers_number between 0 and 1e9 and customers_number = round(customers_number) as customers_are_real,
        {{ seconds_between('start_instant', 'restore_instant') }} as seconds,
        -- Where nothing else settles whether 1.250 has decimals, count times duration does.
        case
            when filed_number not between 0 and 1e15 then null
            -- With customers out for a time, 0 stands for a blank.
            when filed_number = 0 and customers_number * seconds > 0 then null
            when filed_mark is not null or filed_number <= 30 * customers_number * seconds then filed_number
            else filed_number / if({{ could_be_thousands('customer_minutes_text') }}, 1000, 1)
        end as filed_seconds,
        try_cast(replace(stated_duration_text, ',', '.') as double) as stated_number,
        -- A stated duration may be rounded to its last digit. With no unit, or a mark of thousands, any reading does.
        case
            when stated_duration_text is null then null
            when stated_number is null then abs({{ written_duration('stated_duration_text') }} - seconds) > 120
            when has_duration_unit and abs(stated_number * unit_seconds - seconds) <= 120 then false
            else len(list_filter(
                if(has_duration_unit, [unit_seconds], [1, 60, 3600, 86400]),
                lambda unit: least(abs(stated_number * unit - seconds), abs(1000 * stated_number * unit - seconds))
                <= greatest(120, unit / pow(10, strlen(regexp_extract(stated_duration_text, '[.,](\d+)', 1))))
                * if(has_duration_unit or stated_number > 0, 1, 0)
            )) = 0
        end as duration_disagrees,
        case
            when not duration_disagrees or stated_duration_text is null then null
            when stated_number is null then {{ written_duration('stated_duration_text') }}
            when has_duration_unit and abs(stated_number) < 1e9 then stated_number * unit_seconds
        end as stated_seconds,
        -- Such a duration is the difference of two clock times, between which the clock changed.
        {{ seconds_between('start_clock', 'restore_clock') }} as clock_seconds,
        coalesce(duration_disagrees and abs(clock_seconds - seconds) = 3600 and len(list_filter(
            [stated_seconds, stated_number * 60, stated_number * 3600],
            lambda stated: abs(stated - clock_seconds) <= 120
        )) > 0, false) as is_off_by_clock_change
    from located
)

select
    sheet_number,
    source_file,
    source_line,
    shape_fault,
    if(shape_fault is null, incident_id, null) as incident_id,
    stage,
    if(start_is_real, start_instant, null) as started_at,
    if(restore_is_real, restore_instant, null) as restored_at,
    case when customers_text is null then 0 when customers_are_real then cast(customers_number as bigint) end
        as customers,
    customers_text is null as customers_is_blank,
    cast(filed_seconds as bigint) as filed_seconds,
    duration_disagrees,
    stated_seconds,
    is_off_by_clock_change,
    status,
    status_kind,
    date_order,
    cause,
    circuit,
    customer_class,
    north as latitude,
    if(east > 180, east - 360, east) as longitude,
    location_fault,
    planned_text,
    planned_kind,
    area_value,
    exclude_values,
    case
        when start_text is null or not start_is_real then 'missing_start'
        when start_instant is null then 'unreadable_start'
        when not restore_is_real then 'missing_restore'
        when restore_instant is null and regexp_matches(coalesce(restore_text, duration_text), '[1-9]')
            then 'unreadable_restore'
        when restore_instant is null then 'missing_restore'
        when customers_number < 0 then 'negative_customers'
        when customers_text is not null and customers_are_real is not true then 'unreadable_customers'
    end as value_fault,
    case
        when ends_with(value_fault, 'start') then start_text
        when ends_with(value_fault, 'restore') then coalesce(restore_text, duration_text)
        when ends_with(value_fault, 'customers') then customers_text
    end as faulty_text
from placed
