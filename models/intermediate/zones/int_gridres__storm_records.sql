{{ config(materialized='ephemeral') }}

-- One row for each storm record of the territory and zone that it concerns, and one with no zone for a kind with none.
with settings as (
    select * from {{ ref('inp_gridres__settings') }}
),

-- Records are placed by distance alone, since the files may hold those of a whole country.
zone_stations as (
    select * replace (false as takes_all) from {{ ref('int_gridres__zone_stations') }}
),

given_classes as (
    select
        given.key as event_type,
        given.value ->> '$' as storm_class,
        true as is_setting
    from settings, json_each(settings.storm_classes) as given
    union all
    select
        event_type,
        storm_class,
        false as is_setting
    from {{ seed_rows('gridres_storm_classes') }}
),

classes as (
    select
        lower(trim(event_type)) as event_type,
        first(lower(trim(storm_class)) order by is_setting desc, storm_class asc) as storm_class
    from given_classes
    group by lower(trim(event_type))
),

records as (
    select
        storms.event_type,
        {{ reported_wind_mph('storms') }} as reported_wind_mph,
        classes.storm_class,
        storms.started_at,
        storms.ended_at,
        storms.latitude,
        storms.longitude,
        coalesce({{ plain_place('storms.place_name') }}, '') as place,
        coalesce(upper(trim(storms.state)), '') as state
    from {{ ref('inp_gridres__storms') }} as storms
    left join classes on lower(trim(storms.event_type)) = classes.event_type
),

zoned as (
    select * from {{ in_zones('records', 'zone_stations', 'settings') }}
),

places as (
    select
        place,
        state,
        (place, state) in (select (zoned.place, zoned.state) from zoned) as is_near,
        count(latitude) > 0 and (select count(zone_stations.latitude) > 0 from zone_stations) as can_be_placed
    from records
    group by place, state
),

listed as (
    select
        given.value ->> '$' as written,
        {{ plain_place("split_part(written, ',', 1)") }} as place,
        nullif(upper(trim(split_part(written, ',', 2))), '') as state
    from settings, json_each(settings.storm_places) as given
),

near_states as (
    select coalesce(list(distinct state), []) as states from places
    where is_near
),

-- A dozen states have a Polk County. Records near the stations tell which one is meant.
matches as (
    select
        listed.written,
        places.place,
        places.state
    from listed
    cross join near_states
    left join places
        on
            listed.place = places.place
            and coalesce(listed.state = places.state, near_states.states = [] or places.state in near_states.states)
    window by_name as (partition by listed.written)
    qualify case
        when count(*) over by_name = 1 or near_states.states != [] then true
        -- The web export's PA and the bulk file's PENNSYLVANIA are one state.
        when count(*) over by_name = 2 and count(*) filter (where len(places.state) = 2) over by_name = 1 then true
        else {{ settings_error(
            "format('storm_places: the storm records have \"{}\" in several states. Name yours, as in \"{}, {}\".',
            listed.written, listed.written, min(places.state) over by_name)"
        ) }}
    end
),

-- With no list: the places that have a record near a station, or the only place in the files if it cannot be placed.
territory as (
    select
        place,
        state
    from matches
    union distinct
    select
        place,
        state
    from places
    where not exists (select 1 from listed)
    qualify is_near or (count(distinct place) over () = 1 and not bool_or(can_be_placed) over ())
),

concerned as (
    select
        zoned.zone_id,
        zoned.zone_kind,
        zoned.event_type,
        zoned.reported_wind_mph,
        zoned.started_at,
        zoned.ended_at
    from zoned
    semi join territory on zoned.place = territory.place and zoned.state = territory.state
    where zoned.storm_class = zoned.zone_kind
    union all
    select
        zone_stations.zone_id,
        zone_stations.zone_kind,
        records.event_type,
        records.reported_wind_mph,
        records.started_at,
        records.ended_at
    from records
    semi join territory on records.place = territory.place and records.state = territory.state
    inner join zone_stations on records.storm_class = zone_stations.zone_kind and zone_stations.is_centre
    where records.latitude is null or zone_stations.latitude is null
),

widened as (
    select
        concerned.zone_id,
        concerned.zone_kind,
        concerned.event_type,
        concerned.reported_wind_mph,
        concerned.started_at - to_seconds(round(settings.storm_window_hours * 3600)) as from_at,
        concerned.ended_at + to_seconds(round(settings.storm_window_hours * 3600)) as to_at
    from concerned
    cross join settings
    cross join {{ ref('int_gridres__period') }} as span
    where from_at < span.period_end_at and to_at > span.period_start_at
),

unmatched as (
    select 'No storm record is from ' || string_agg(distinct written, '; ' order by written) || '.' as note
    from matches
    where place is null and exists (select 1 from records)
),

cautions as (
    select
        kinds.zone_kind,
        nullif(concat_ws(
            ' ',
            case
                when exists (select 1 from records) and kinds.zone_kind not in (select widened.zone_kind from widened)
                    then 'No storm record of this class falls in the territory and period. Check storm_places.'
                when
                    not exists (select 1 from listed) and exists (
                        select 1
                        from records
                        anti join territory on records.place = territory.place and records.state = territory.state
                        where records.latitude is null and records.storm_class = kinds.zone_kind
                    )
                    then
                        'Storm records with no coordinates count only in places that also have a record near a '
                        || 'station. Name your counties and forecast zones in storm_places.'
            end,
            unmatched.note
        ), '') as note
    from (values ('wind'), ('precipitation')) as kinds (zone_kind)
    cross join unmatched
)

select
    cautions.zone_kind,
    widened.* exclude (zone_kind),
    cautions.note
from cautions
left join widened on cautions.zone_kind = widened.zone_kind
