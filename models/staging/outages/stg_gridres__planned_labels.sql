-- One row for each cause, and each value of a planned column, that holds a word for planned or unplanned work.
{{ config(materialized='ephemeral') }}

-- The setting beats the seed, and "not planned" beats "planned".
with listed as (
    select
        {{ spaced_words('words') }} as words,
        is_planned,
        kind,
        if(is_planned, 0, 1) as strength
    from {{ seed_rows('gridres_planned_words') }}
    union all
    select
        {{ spaced_words('given.key') }} as words,
        given.value = 'true' as is_planned,
        'phrase' as kind,
        2 as strength
    from {{ ref('inp_gridres__settings') }} as settings
    cross join json_each(settings.planned_words) as given
),

known as (
    select * from listed
    where kind != 'negation'
    union all
    select
        rtrim(negation.words) || joint || ltrim(phrase.words) as words,
        false as is_planned,
        'phrase' as kind,
        1 as strength
    from listed as negation
    cross join listed as phrase
    cross join unnest(['', ' ']) as joints (joint)
    where negation.kind = 'negation' and phrase.kind = 'phrase' and phrase.strength = 0
),

distinct_labels as (
    select distinct
        cause as label,
        'text' as kind
    from {{ ref('stg_gridres__outage_values') }}
    union distinct
    select distinct
        planned_text as label,
        planned_kind as kind
    from {{ ref('stg_gridres__outage_values') }}
),

labels as materialized (
    select
        label,
        kind,
        {{ spaced_words('nfc_normalize(label)') }} as words,
        -- PlannedOutage is two words.
        regexp_replace(label, '(\p{Ll})(\p{Lu})', '\1 \2', 'g') as parted,
        words || {{ spaced_words('parted') }} as both_ways,
        both_ways || strip_accents(both_ways) as all_words
    from distinct_labels
)

select
    labels.label,
    labels.kind,
    arg_max(
        known.is_planned != (labels.kind = 'inverse_flag' and known.kind = 'answer'),
        (known.strength, strlen(known.words), known.is_planned)
    ) as is_planned,
    bool_or(known.kind = 'phrase' and known.strength < 2) as is_spelled_out
from labels
inner join known
    on
        if(
            known.kind = 'phrase',
            contains(labels.all_words, known.words),
            labels.kind != 'text' and known.words in (labels.words, strip_accents(labels.words))
        )
group by labels.label, labels.kind
