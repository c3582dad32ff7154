{#
    A date and time as people write them, as a struct; its times are NULL where the text is none.
      mdy, dmy, ymd   the clock time in whole seconds if the month, the day or a two-digit year comes first.
                      They are equal where the text can be read only one way.
      offset_minutes  from UTC, where the text gives it.
      has_clock       false for a date alone.
    `own_zones` is a map from abbreviations to minutes ahead of UTC, which beats their usual meanings.
#}
{% macro written_time(text, own_zones=none) -%}
    case
        when regexp_full_match({{ text }}, '\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.0+)?Z?)?')
            then {{ _one_way('try_cast(' ~ text ~ ' as timestamp)', 'if(ends_with(' ~ text ~ ", 'Z'), 0, null)") }}
        -- Offsets and slashes need no branch of their own, but they are common, and the last branch is slow.
        when regexp_full_match({{ text }}, '\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d[-+](0\d|1[0-4]):00')
            then {{ _one_way('try_cast(' ~ text ~ '[:19] as timestamp)', '60 * cast(' ~ text ~ '[20:22] as integer)') }}
        {%- for pattern, clock in [
            ('([01]?[0-9]|2[0-3]):[0-9]{2}', '%H:%M'), ('([01]?[0-9]|2[0-3]):[0-9]{2}:[0-5][0-9]', '%H:%M:%S'),
            ('(0?[1-9]|1[0-2]):[0-9]{2} [AP]M', '%I:%M %p'), ('(0?[1-9]|1[0-2]):[0-9]{2}:[0-5][0-9] [AP]M', '%I:%M:%S %p'),
        ] %}
        when regexp_full_match({{ text }}, '\d\d?/\d\d?/\d{4} {{ pattern }}') then {
            'mdy': if(regexp_matches({{ text }}, '^(0?\d|1[012])/'), try_strptime({{ text }}, '%m/%d/%Y {{ clock }}'), null),
            'dmy': if(regexp_matches({{ text }}, '/(0?\d|1[012])/'), try_strptime({{ text }}, '%d/%m/%Y {{ clock }}'), null),
            'ymd': null, 'offset_minutes': null, 'has_clock': true
        }
        {%- endfor %}
        when regexp_full_match({{ text }}, '(19|20)\d{6}(\d{4}|\d{6})?')
            then {{ _one_way('try_strptime(rpad(' ~ text ~ ", 14, '0'), '%Y%m%d%H%M%S')", 'null', 'strlen(' ~ text ~ ') > 8') }}
        -- A spreadsheet's serial number: days since 1899-12-30.
        when regexp_full_match({{ text }}, '[2-7]\d{4}([.,]\d+)?')
            then {{ _one_way(
                "timestamp '1899-12-30' + to_seconds(round(cast(replace(" ~ text ~ ", ',', '.') as double) * 86400))",
                'null', 'strlen(' ~ text ~ ') > 5'
            ) }}
        -- Seconds, milliseconds, microseconds or nanoseconds since 1970.
        when regexp_full_match({{ text }}, '\d{9,10}(\d{3}){0,3}([.,]\d+)?')
            then {{ _one_way(
                'make_timestamp(1000000 * cast(regexp_extract(' ~ text ~ ", '^([0-9]{9,10})([0-9]{3})*([.,]|$)', 1) as bigint))", '0'
            ) }}
        -- .NET and OData: milliseconds since 1970 in UTC, whatever offset follows.
        when starts_with({{ text }}, '/Date(')
            then {{ _one_way("make_timestamp(1000000 * try_cast(regexp_extract(" ~ text ~ ", '[(]([0-9]{9,10})[0-9]{3}[-+)]', 1) as bigint))", '0') }}
        when {{ text }} is not null then list_transform(
            list_transform(
                [regexp_extract(
                    {{ _tidy_time(text) }},
                    '^ ?(\d{8}|(?:\d+|[a-z]{3})[-/., ]+(?:\d+|[a-z]{3})[-/., '']+\d+)\.?'
                    || '(?:[-t_:,@ ]+(\d\d?)(?:[:h.]?(\d\d)(?:[:.]?(\d\d)(?:[.,:]\d+)?)?)?'
                    || ' ?(?:([ap])(?:\.? ?m\b\.?|\b))? ?(z|[a-z]{3,4})? ?([-+]\d\d?(?::?\d\d)?)?(?: ?[\[(][a-z_/ ]+[\])])?)? ?$',
                    ['day', 'hours', 'minutes', 'seconds', 'half', 'zone', 'shift']
                )],
                lambda part: {
                    'day': regexp_replace(part.day, '\W+', ' ', 'g'),
                    'clock': {{ _time_of_day('part') }},
                    'offset_minutes': {{ _offset_minutes('part', own_zones) }},
                    'has_zone': part.zone != '' or part.shift != '',
                    'has_clock': part.hours != ''
                }
            ),
            lambda tidy: if(tidy.has_zone and tidy.offset_minutes is null, null, {
                'mdy': {{ _date('tidy.day', '%m %d %Y', '%m %d %y') }} + tidy.clock,
                'dmy': {{ _date('tidy.day', '%d %m %Y', '%d %m %y') }} + tidy.clock,
                'ymd': {{ _date('tidy.day', '%Y %m %d', '%y %m %d') }} + tidy.clock,
                'offset_minutes': tidy.offset_minutes,
                'has_clock': tidy.has_clock
            })
        )[1]
    end
{%- endmacro %}

{# The same struct from a time that was landed with its type, and from its text only where there is none. #}
{% macro typed_or_written_time(typed, text, own_zones=none) -%}
    case
        when {{ typed }}.clock is not null then {{ _one_way(typed ~ '.clock', typed ~ '.offset_minutes') }}
        else {{ written_time(text, own_zones) }}
    end
{%- endmacro %}

{% macro _one_way(clock, offset_minutes, has_clock='true') -%}
    {
        'mdy': {{ clock }}, 'dmy': {{ clock }}, 'ymd': {{ clock }},
        'offset_minutes': cast({{ offset_minutes }} as integer), 'has_clock': {{ has_clock }}
    }
{%- endmacro %}

{# "Tue, Sept. 5th, 2023 at 10:00" becomes " sep . 5 , 2023 10:00", and a clock that comes early moves to the end. #}
{% macro _tidy_time(text) -%}
    case
        when regexp_full_match({{ text }}, '[-/.\d]+ [:\d]+( [AP]M)?') then lower({{ text }})
        else regexp_replace(regexp_replace(
            regexp_replace(
                lower({{ text }}),
                '^''|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?|(\d)(?:st|nd|rd|th)\b|\b(?:of|at)\b|[年月日]|\bhrs$'
                || '|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|ust|tember|ober|ember|[eyt])?',
                '\1 \2 ', 'g'
            ),
            '[\pZ\s]+', ' ', 'g'
        ), '^( [a-z]{3} \d+)? ?(\d\d?:[\d:]+(?: ?[ap]m)?(?: [a-z]{1,3}[tc]\b)?),?( .*\d)$', '\1\3 \2')
    end
{%- endmacro %}

{# The length of the year is tested first, since %Y would read 20 as the year 20. #}
{% macro _date(text, long_format, short_format) -%}
    case
        when regexp_full_match({{ text }}, '\d\d? \w+ \d{4}|\w+ \d\d? \d{4}')
            then try_strptime({{ text }}, ['{{ long_format }}', '%b %d %Y', '%d %b %Y'])
        when regexp_full_match({{ text }}, '\d{4} \w+ \d\d?') then try_strptime({{ text }}, ['%Y %m %d', '%Y %b %d'])
        when regexp_full_match({{ text }}, '\d{8}') then try_strptime({{ text }}, '%Y%m%d')
        when regexp_full_match({{ text }}, '\w+ \w+ \d\d') then try_strptime({{ text }}, ['{{ short_format }}', '%b %d %y', '%d %b %y'])
    end
{%- endmacro %}

{% macro _time_of_day(part) -%}
    list_transform(
        [coalesce(try_cast({{ part }}.minutes as integer), 0) * 60 + coalesce(try_cast({{ part }}.seconds as integer), 0)],
        lambda past_hour: to_seconds(case
            when {{ part }}.hours = '' then 0
            when {{ part }}.minutes = '' and {{ part }}.half = '' then null
            when {{ part }}.minutes > '59' or {{ part }}.seconds > '60' then null
            when {{ part }}.half != '' and cast({{ part }}.hours as integer) <= 12
                then (cast({{ part }}.hours as integer) % 12 + if({{ part }}.half = 'p', 12, 0)) * 3600 + past_hour
            when {{ part }}.half != 'a' and cast({{ part }}.hours as integer) * 3600 + past_hour <= 86400
                then cast({{ part }}.hours as integer) * 3600 + past_hour
        end)
    )[1]
{%- endmacro %}

{# Abbreviations have their North American, European and Australian meanings. #}
{% macro _offset_minutes(part, own_zones) -%}
    cast(case
        when regexp_full_match({{ part }}.shift, '[-+](0?\d|1[0-4])(:?[0-5]\d)?')
            then if(starts_with({{ part }}.shift, '-'), -1, 1) * (
                cast(regexp_extract({{ part }}.shift, '^.(\d\d?)(:?\d\d)?$', 1) as integer) * 60
                + if(strlen({{ part }}.shift) > 3, cast(right({{ part }}.shift, 2) as integer), 0)
            )
        {%- if own_zones %}
        when {{ part }}.shift = '' and map_contains({{ own_zones }}, {{ part }}.zone) then {{ own_zones }}[{{ part }}.zone]
        {%- endif %}
        when {{ part }}.shift = '' and {{ part }}.zone != '' then 60 * case {{ part }}.zone
            {%- for zone, hours in {
                'z': 0, 'utc': 0, 'gmt': 0, 'bst': 1, 'wet': 0, 'west': 1, 'cet': 1, 'cest': 2, 'eet': 2, 'eest': 3,
                'nst': -3.5, 'ndt': -2.5, 'ast': -4, 'adt': -3, 'est': -5, 'edt': -4, 'cst': -6, 'cdt': -5,
                'mst': -7, 'mdt': -6, 'pst': -8, 'pdt': -7, 'akst': -9, 'akdt': -8, 'hst': -10,
                'awst': 8, 'acst': 9.5, 'acdt': 10.5, 'aest': 10, 'aedt': 11, 'nzst': 12, 'nzdt': 13,
            }.items() %}
            when '{{ zone }}' then {{ hours }}
            {%- endfor %}
        end
    end as integer)
{%- endmacro %}

{# Whole seconds from 1:30, 1:30:00, 2 days 01:30:00, 1h 30m or PT1H30M. NULL for a bare number, which has no unit. #}
{% macro written_duration(text) -%}
    list_transform(
        [regexp_extract(
            regexp_replace(lower({{ text }}), '^(\d+)\.(\d\d:\d\d:)', '\1d \2'),
            '^(-?)p?(?:(\d{1,5}) ?d[a-z]*,? ?)?(?:(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?'
            || '|t?(?:(\d{1,6}(?:\.\d+)?) ?h[a-z]*,? ?)?(?:(\d{1,6}(?:\.\d+)?) ?m(?:in[a-z]*)?,? ?)?(?:(\d{1,6}(?:\.\d+)?) ?s[a-z]*)?)$',
            ['sign', 'days', 'hh', 'mm', 'ss', 'hours', 'minutes', 'seconds']
        )],
        lambda span: if(span.sign = '-', -1, 1) * round(list_sum([
            try_cast(span.days as double) * 86400,
            try_cast(span.hh || span.hours as double) * 3600,
            try_cast(span.mm || span.minutes as double) * 60,
            try_cast(span.ss || span.seconds as double)
        ]))
    )[1]
{%- endmacro %}
