{# A date cell and a time cell as one text. A spreadsheet pads the one with midnight and the other with a day of 1899. #}
{% macro joined_time(day, clock) -%}
    case
        when {{ day }} is null or {{ clock }} is null then null
        when regexp_matches({{ clock }}, '\d[-/]\w+[-/]\d+[ T]\d') and not regexp_matches({{ clock }}, '\b(1899|190[04]|1970)\b')
            then {{ clock }}
        else
            case
                when regexp_full_match({{ day }}, '\d{5}(\.0+)?')
                    then cast(date '1899-12-30' + cast({{ day }}[1:5] as integer) as varchar)
                else regexp_replace({{ day }}, '[ T]\d\d?:\d\d.*', '')
            end || ' ' || case
                when regexp_full_match({{ clock }}, '0[.,]\d{3,}|0[.,](5|25|75)')
                    then cast(to_seconds(round(cast(replace({{ clock }}, ',', '.') as double) * 86400)) as varchar)
                when regexp_full_match({{ clock }}, '\d{1,4}') then lpad({{ clock }}, 4, '0')
                else regexp_replace({{ clock }}, '^\d+[-/]\d+[-/]\d+[ T]', '')
            end
    end
{%- endmacro %}

{# The row's cells at a list of names and positions, as a JSON object. #}
{% macro named_cells(positions) -%}
    case
        when len({{ positions }}) > 0 then cast(to_json(map_from_entries(list_transform(
            {{ positions }}, lambda named: (named.name, nullif(cells[named.position], ''))
        ))) as varchar)
    end
{%- endmacro %}

{# Digits that read as YYYYMMDDHH or YYMMDDHHMM[SS]. About one count of seconds since 1970 in a hundred does too. #}
{% macro is_packed_date(text) -%}
    {%- set month_day_hour = '(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])([01][0-9]|2[0-4])' -%}
    regexp_full_match({{ text }}, '(19|20)\d\d{{ month_day_hour }}|\d\d{{ month_day_hour }}([0-5]\d){1,2}')
{%- endmacro %}

{# One of the three readings that written_time gives. #}
{% macro in_date_order(time, date_order) -%}
    case {{ date_order }} when 'dmy' then {{ time }}.dmy when 'ymd' then {{ time }}.ymd else {{ time }}.mdy end
{%- endmacro %}

{#
    The UTC instant of a clock time near a clock change, read with the offset `preferred` unless only `other` is right
    for it. Both are right in the hour that autumn repeats, and neither in the hour that spring skips.
#}
{% macro instant_near_change(clock, zone, preferred, other) -%}
    case
        when {{ preferred }} = {{ other }} then {{ clock }} - {{ preferred }}
        when {{ to_local(clock ~ ' - ' ~ preferred, zone) }} = {{ clock }} then {{ clock }} - {{ preferred }}
        when {{ to_local(clock ~ ' - ' ~ other, zone) }} = {{ clock }} then {{ clock }} - {{ other }}
        else {{ clock }} - {{ preferred }}
    end
{%- endmacro %}

{% macro is_repeated_hour(clock, zone) -%}
    {{ to_local(to_utc(clock, zone) ~ ' - interval 1 hour', zone) }} = {{ clock }}
{%- endmacro %}

{# The first line that shows something, with its text; and how a message begins that quotes it. #}
{% macro first_example(text) -%}
    min(struct_pack(line := source_line, text := {{ text }}))
{%- endmacro %}

{% macro quoting(example) -%}
    printf('%s, line %d: "%s" ', source_file, ({{ example }}).line, left(({{ example }}).text, 60))
{%- endmacro %}

{# Lower-case words with a space before and after each, so that `contains` finds whole words. #}
{% macro spaced_words(text) -%}
    regexp_replace(' ' || lower({{ text }}) || ' ', '[^\pL\pN]+', ' ', 'g')
{%- endmacro %}

{# The rows of `relation` with `incident_number`: an id that comes back after a quiet week has been used again. #}
{% macro numbered_incidents(relation, partition) -%}
    select
        * exclude (is_new_incident),
        count(*) filter (where is_new_incident) over (partition by {{ partition }} order by started_at) as incident_number
    from (
        select
            *,
            started_at - interval 7 day > max(greatest(started_at, restored_at)) over (
                partition by {{ partition }} order by started_at
                rows between unbounded preceding and 1 preceding
            ) as is_new_incident
        from {{ relation }}
    )
{%- endmacro %}

{# An extract that went through a spreadsheet has lost the zeros in front of its ids. The id 0 becomes empty. #}
{% macro plain_id(id) -%}
    if(starts_with({{ id }}, '0'), ltrim({{ id }}, '0'), {{ id }})
{%- endmacro %}

{# What a status says of a record: cancelled, open, closed or other. Under a header such as Cancelled, yes says so. #}
{% macro status_kind(status, is_flag) -%}
    case
        when {{ status }} is null then null
        when {{ is_flag }} then if(lower({{ status }}) in ('y', 'yes', 't', 'true', '1', 'x'), 'cancelled', 'closed')
        when regexp_matches({{ status }}, '(?i)\b(not|non) ?-?(cancel|void|dupl)') then 'other'
        when regexp_matches(
            replace({{ status }}, '_', ' '),
            '(?i)\b(cancel|anulad|annul|storn|withdrawn|false (alarm|outage|call)|(no|not an|non).outage|in error'
            || '|(canc|cxl|void|voided|deleted|duplicate|dup|invalid|rejected|test)\b)'
        ) then 'cancelled'
        when regexp_matches({{ status }}, '(?i)^(open|active|ongoing|in.?progress|pending|new|assigned|dispatched|en.?route)\b')
            then 'open'
        when regexp_matches(
            {{ status }},
            '(?i)\b(close|restor|complet|resolv|resol|final|finish|done|verif|valid|approv|confirm|archiv|clear|review'
            || '|ended|energi|fixed|repaired|inactive|(un)?planned|(un)?scheduled|encerrad|cerrad|conclu|termin|cl[oô]tur|abgeschl)'
        ) then 'closed'
        else 'other'
    end
{%- endmacro %}

{# An outage's id before repeats are numbered: the extract's own, or else its start. #}
{% macro base_outage_id() -%}
    coalesce(incident_id, strftime(started_at, '%Y%m%dT%H%M%SZ'))
{%- endmacro %}

{# The staged rows, but for those that `exclude` names by their outage_id. #}
{% macro rows_not_excluded() -%}
    select staged.* from {{ ref('stg_gridres__outage_rows') }} as staged
    anti join (select * from {{ ref('stg_gridres__outage_ids') }} where is_excluded) as excluded
        on staged.sheet_number = excluded.sheet_number and staged.source_line = excluded.source_line
{%- endmacro %}
