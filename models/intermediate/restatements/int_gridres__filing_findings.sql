-- One row for each filing: whether its figures stand, in words. `findings` and `gridres check` show it.
with names (figure, place, words, decimals) as (
    values
    ('saidi_minutes', 1, 'SAIDI', 1),
    ('saifi', 2, 'SAIFI', 3),
    ('t_med_minutes', 3, 'the major event day threshold', 2),
    ('caidi_minutes', 4, 'CAIDI', 1)
),

-- A small change gets the decimals that it takes to show.
labelled as (
    select
        moved.*,
        concat_ws(
            ' ', coalesce(names.words, replace(moved.figure, '_', ' ')), 'of',
            coalesce(
                'the storm of ' || moved.major_event_first_date, strftime(moved.month, '%B %Y'),
                moved.year::varchar
            ),
            if(moved.area = 'all', null, 'in ' || moved.area),
            if(not moved.includes_major_event_days, 'without major event days', null)
        ) as label,  -- noqa: RF04
        '{:,.' || least(6, greatest(
            coalesce(names.decimals, 0), ceil(-log10(abs(moved.value - moved.filed_value)))
        ))::integer || 'f}' as form,
        replace(form, ',', '+') as signed_form,
        dense_rank() over (
            partition by moved.filing
            order by moved.area != 'all', moved.month is not null, moved.major_event_first_date is not null, names.place
        ) as tier,
        abs(moved.value - moved.filed_value) / greatest(abs(moved.filed_value), abs(moved.value)) as share
    from {{ ref('gridres__restatements') }} as moved
    left join names on moved.figure = names.figure
),

worded as (
    select
        *,
        case
            when value is null then format('{} was ' || form || ', and now has no value', label, filed_value)
            when filed_value is null then format('{} had no value, and is now ' || form, label, value)
            else format('{} went from ' || form || ' to ' || form || ' ({})', label, filed_value, value, concat_ws(
                ', ',
                {%- for part in ['records', 'major_event_days', 'customers_served', 'settings'] %}
                    format(signed_form || ' from {{ part | replace("_", " ") }}', nullif(from_{{ part }}, 0))
                    {{- ',' if not loop.last }}
                {%- endfor %}
            ))
        end as words
    from labelled
),

totals as (
    select
        filing,
        count(*) as figures,
        array_to_string((list(words order by share desc nulls last, label asc) filter (where tier = 1))[:3], '; ')
            as largest,
        count(*) filter (where figure = 't_med_minutes') as thresholds,
        count(distinct major_event_first_date) as major_events
    from worded
    group by filing
)

select
    case
        when filings.problem is not null then 'filing_unreadable'
        when totals.figures > 0 then 'filing_restated'
        else 'filing_stands'
    end as code,
    filings.filing as subject,
    case when filings.problem is null then coalesce(totals.figures, 0) end::double as figure,
    'figures changed' as unit,
    case
        when filings.problem is not null
            then format('The filing "{}" was not compared. {}', filings.filing, filings.problem)
        when totals.figures > 0
            then format(
                'Since the filing "{}": {}. In all, {} changed{}.', filings.filing, totals.largest,
                {{ counted('totals.figures', 'figure') }},
                coalesce(', among them those of ' || nullif(concat_ws(
                    ' and ',
                    if(totals.thresholds > 0, {{ counted('totals.thresholds', 'yearly threshold') }}, null),
                    if(totals.major_events > 0, {{ counted('totals.major_events', 'storm') }}, null)
                ), ''), '')
            )
        else format('The indices, thresholds and storms of the filing "{}" still stand.', filings.filing)
    end as sentence
from {{ ref('inp_gridres__filings') }} as filings
left join totals on filings.filing = totals.filing
