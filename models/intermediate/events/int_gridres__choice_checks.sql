-- One row, for the choices that differ from those of the last build.
with last_choices as (
    {{ last_choices() }}
),

compared as (
    select
        choices.setting,
        choices.value,
        last_choices.value as last_value,
        last_choices.settings_line as last_line,
        choices.value != last_choices.value as is_changed
    from {{ ref('int_gridres__choices') }} as choices
    inner join last_choices on choices.setting = last_choices.setting
)

select
    'changed_choices' as check_name,
    count(*) filter (where is_changed) as rows_affected,
    count(*) as rows_checked,
    'No choice differs from that of the last build.' as all_clear,
    'The record now chooses otherwise than in the last build: '
    || string_agg(format('{} is {}, and was {}', setting, value, last_value), '; ' order by setting)
    filter (where is_changed)
    || '. The results that rest on these cannot be compared with the last ones.' as problem,
    'To keep the last choices, set '
    || string_agg('`' || last_line || '`', ' and ' order by setting) filter (where is_changed)
    || '.' as remedy
from compared
