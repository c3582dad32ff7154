-- One row for each row read: the cell of each role, and all that can be told from that row alone.
-- The linter takes a struct's fields for a table's columns.
-- noqa: disable=RF03
{% set roles = [
    'id', 'stage', 'start', 'start_clock', 'restore', 'restore_clock', 'duration', 'customers',
    'latitude', 'longitude', 'cause', 'circuit', 'customer_class', 'planned', 'area',
    'customer_minutes', 'stated_duration', 'status', 'location',
] %}
{% set degrees = '([-+−]?\\d+(?:\\.\\d+|,\\d{3,})?(?: ?°)?(?: ?[NSEW])?)' %}

with picked as (
    select
        landed.*,
        files.headers,
        files.usual_width,
        files.start_position,
        files.start_clock_position,
        files.restore_clock_position,
        files.customers_position,
        files.exclude_positions,
        files.own_zones,
        files.counts_are,
        files.duration_unit,
        files.status_is_flag,
        files.longitude_is_first,
        {% for role in roles %}
            case when files.{{ role }}_position > 0 then landed.cells[files.{{ role }}_position] end as {{ role }}_cell,
        {% endfor %}
        landed.cells[1] as first_cell,
        len(landed.cells) as width
    from {{ ref('lnd_gridres__outage_rows') }} as landed
    inner join {{ ref('lnd_gridres__outage_files') }} as files on landed.sheet_number = files.sheet_number
),

filled as (
    select
        * replace (
            {% for role in roles %}
                {{ unless_blank(role ~ '_cell') }} as {{ role }}_cell{{ '' if loop.last else ',' }}
            {% endfor %}
        )
    from picked
),

joined as (
    select
        *,
        if(start_clock_position is null, start_cell, {{ joined_time('start_cell', 'start_clock_cell') }}) as start_text,
        if(
            restore_clock_position is null, restore_cell, {{ joined_time('restore_cell', 'restore_clock_cell') }}
        ) as restore_text
    from filled
),

parsed as (
    select
        *,
        {{ typed_or_written_time('typed_start', 'start_text', 'own_zones') }} as start_time,
        {{ typed_or_written_time('typed_restore', 'restore_text', 'own_zones') }} as restore_time,
        -- Both coordinates in one cell. Well-known text has the longitude first.
        case
            when location_cell is not null then regexp_extract(
                upper(location_cell), '{{ degrees }}(?:, ?| ?[; /] ?){{ degrees }}', ['first', 'second']
            )
        end as pair,
        longitude_is_first or contains(upper(location_cell), 'POINT') or regexp_matches(pair['first'], '[EW]')
            as is_reversed,
        coalesce(latitude_cell, if(is_reversed, pair['second'], pair['first'])) as latitude_text,
        coalesce(longitude_cell, if(is_reversed, pair['first'], pair['second'])) as longitude_text
    from joined
)

select
    sheet_number,
    source_line,
    case
        when first_cell > ':' and lower(first_cell) in ('total', 'totals', 'grand total', 'subtotal') then 'total_row'
        when width > usual_width then 'wrong_cell_count'
        -- Some programs drop the empty cells at the end of a row, so only a row that lacks much is taken as broken.
        when is_cut_off and coalesce(start_time.mdy, start_time.dmy) is not null then 'cut_off'
        when coalesce(start_time.mdy, start_time.dmy) is not null
            then if(width < customers_position and width < usual_width - 1, 'wrong_cell_count', null)
        when {{ spaced_words('start_cell') }} = {{ spaced_words('headers ->> (start_position - 1)') }}
            then 'repeated_header'
        when regexp_matches(array_to_string(cells, ' '), '(?i)^[\d\W]*(grand |sub-?)?(totals?|sum|average|count)\b')
            then 'total_row'
        when not regexp_matches(array_to_string(cells, ''), '[\pL\pN]') then 'not_a_record'
        when start_position = 1 or start_cell is null
            then if(regexp_full_match(array_to_string(cells, '|'), '\|*[^|]*\pL[^|]* [^|]*\|*'), 'not_a_record', null)
    end as shape_fault,
    -- A spreadsheet turns the id 7 into 7.0, which is the same record, and many long ids into one 1.23457E+11.
    case
        when contains(id_cell, '+') and regexp_full_match(id_cell, '\d\.\d{1,5}E\+\d\d') then null
        -- These stand where there is no id yet.
        when strlen(id_cell) < 15 and (id_cell[-1] not between '0' and '8' or id_cell = '-1') and regexp_full_match(
            id_cell,
            '(?i)t\.?b\.?[acd]\.?|n\.?a\.?|unk(nown)?|none|pending|new|temp|(un|not )assigned|no id|x{2,}|\?+|-1|9{5,}'
        ) then null
        when ends_with(id_cell, '.0') then regexp_replace(id_cell, '^(\d+)\.0$', '\1')
        else id_cell
    end as incident_id,
    stage_cell as stage,
    start_text,
    start_time,
    restore_text,
    restore_time,
    {{ status_kind('status_cell', 'status_is_flag') }} as status_kind,
    -- A blank restore follows from a duration that has a unit, unless the outage is still open.
    case
        when stated_duration_cell is null or restore_text is not null then duration_cell
        when status_kind = 'open' or not regexp_matches(stated_duration_cell, '[1-9]') then null
        when duration_unit is not null or not regexp_full_match(stated_duration_cell, '[\d.,]+')
            then stated_duration_cell
    end as duration_text,
    case
        when counts_are = 'meters' then '1'
        when customers_cell > ':' and lower(customers_cell) in ('na', 'none', 'unknown', 'tbd', '?') then null
        else customers_cell
    end as customers_text,
    customer_minutes_cell as customer_minutes_text,
    stated_duration_cell as stated_duration_text,
    status_cell as status,
    typed_duration,
    if(counts_are = 'meters', null, typed_customers) as typed_customers,
    coalesce(typed_latitude, {{ written_degrees('latitude_text') }}) as latitude,
    coalesce(typed_longitude, {{ written_degrees('longitude_text') }}) as longitude,
    coalesce(latitude_cell, longitude_cell, location_cell) is not null as has_location,
    contains(latitude_cell, ',') as has_decimal_comma,
    cause_cell as cause,
    circuit_cell as circuit,
    customer_class_cell as customer_class,
    planned_cell as planned_text,
    area_cell as area_value,
    {{ named_cells('exclude_positions') }} as exclude_values
from parsed
