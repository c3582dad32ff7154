"""What the report offers. Menus are bounded and long curves thinned, so that the file's size has a bound too."""

from typing import NamedTuple

from grid_resilience.app.report.marts import Marts


class Limits(NamedTuple):
    areas: int = 50  # in the menus
    scenarios: int = 200  # with results for the whole utility
    pairs: int = 200  # of an area and a scenario, with results in detail
    zones: int = 60
    points: int = 16_000  # over all the curves of one kind
    rows: int = 1000  # of a table

    def halved(self) -> "Limits":
        return Limits(*(max(limit // 2, 1) for limit in self))


def choose(marts: Marts, limits: Limits) -> None:
    """Settles what the menus offer, in temporary tables. Scenarios go best first."""
    medium, large = marts.settings["medium_event_size"], marts.settings["large_event_size"]
    marts.connection.execute(
        f"""
        create or replace temp table listed_areas as
        select
            areas.*,
            coalesce(area_name, case when area = stations.station then stations.name end, area) as label,
            stations.name as station_name,
            row_number() over (order by area = 'unassigned', outages desc, customers_served desc, area) as place
        from areas left join stations using (station);

        create or replace temp table shown_areas as from listed_areas where place <= {limits.areas};
        create or replace temp table menu_areas as select area from shown_areas union select 'all';

        create or replace temp table investments as
        with described as (
            select
                scenario, min(scenario_number) as scenario_number, min(description) as description,
                min(sweep) as sweep, min(sweep_setting) as sweep_setting, min(sweep_value) as sweep_value,
                bool_or(is_plan) as is_plan,
                bool_or(coalesce(wind_increase_mph, 0) != 0 or coalesce(storm_frequency_factor, 1) != 1)
                    as changes_weather
            from scenarios
            group by scenario
        )
        select
            described.*,
            rtrim(description, '.').replace(' = ', ' is ').replace('_', ' ')
                .replace('of small events', 'in clusters of under {medium} outages')
                .replace('of medium events', 'in clusters of {medium} to {large - 1} outages')
                .replace('of large events', 'in clusters of {large} or more outages')
                .replace(' of all events', '') as does,
            -- A name that is an identifier is shown only where it alone tells two scenarios apart.
            case
                when not contains(scenario, '_') or count(*) over (partition by description) > 1
                    then replace(scenario, '_', ' ')
            end as called,
            row_number() over (
                order by is_plan desc, changes_weather, net_present_value desc, customer_hours_avoided_per_year desc,
                    scenario_number
            ) as place
        from described left join (from scenario_economics where area = 'all') using (scenario);

        create or replace temp table pairs as
        select area, scenario from menu_areas, investments
        where place <= greatest({limits.pairs} // (select count(*) from menu_areas), 2);

        create or replace temp table shown_zones as
        from zones where outages > 0
        qualify row_number() over (partition by zone_kind order by outages desc, zone_id) <= {limits.zones};

        create or replace temp macro to_local(instant) as
        timezone({_text(marts.settings["timezone"] or "UTC")}, timezone('UTC', instant))
        """
    )
    _choose_storms(marts)


def _choose_storms(marts: Marts) -> None:
    marts.result(
        """
        create or replace temp table storm_parts as
        select
            parts.*,
            case when worst_rank is not null then row_number() over (
                partition by area, worst_rank is null order by parts.customer_hours desc, parts.outages desc, first_date
            ) end as area_rank
        from major_events_by_area as parts join major_events using (major_event_id)
        """
    )
    # The largest event of each of an area's worst storms, so that the appendix ranks them as the main part does.
    marts.result(
        """
        create or replace temp table shown_events as
        with largest as (
            select area, major_event_id, event_id from outages where major_event_id is not null
            group by area, major_event_id, event_id
            qualify row_number() over (partition by area, major_event_id order by count(*) desc, event_id) = 1
        ),
        ranked as (
            select event_id, min(area_rank) as area_rank, arg_min(major_event_id, area_rank) as storm_id
            from largest join storm_parts using (area, major_event_id) group by event_id
        )
        select events.*, epoch(ended_at - started_at) / 3600 as hours, station, area_rank, storm_id
        from events join shown_areas using (area) left join ranked using (event_id)
        qualify row_number() over (
            partition by area order by area_rank, event_size desc, customer_hours desc, event_id
        ) <= 5
        """
    )
    marts.result(
        """
        create or replace temp table storm_weather as
        with reports as (
            select started_at, ended_at, event_type as kind, reported_wind_mph from storm_record_impacts
            union all
            select started_at, ended_at, unnest(string_split(event_types, ', ')), reported_wind_mph from storm_impacts
        ),
        kinds as (
            select major_event_id, lower(kind) as kind, count(*) as reports, max(reported_wind_mph) as mph
            from major_events join reports
                on to_local(reports.started_at)::date <= last_date and to_local(reports.ended_at)::date >= first_date
            group by all
        )
        select
            major_event_id,
            array_to_string(list(kind order by reports desc, kind)[:3], ', ').regexp_replace('(.*), ', '\\1 and ')
                as weather,
            max(mph) as reported_wind_mph
        from kinds group by major_event_id
        """
    )
    # A storm's chart ends soon after 95% are restored, lest one late record squeeze the storm into a corner.
    marts.result(
        """
        create or replace temp table event_windows as
        with ends as (
            select major_event_id, min(changed_at) as from_at, max(changed_at) as last_at
            from major_event_curves group by major_event_id
        )
        select
            major_event_id, first_date, highest_wind_station as station, from_at, peak_at,
            least(last_at, greatest(
                coalesce(peak_at + to_seconds(1.5 * 3600 * hours_to_95_percent_restored), last_at),
                from_at + to_days((last_date - first_date + 1)::integer)
            )) as to_at,
            count(*) over () as events
        from major_events join ends using (major_event_id)
        """
    )


def _text(value: str) -> str:
    return "'" + value.replace("'", "''") + "'"


def thinned(order: str, partition: str) -> str:
    """For `qualify`: the first rows in `order`, then ever fewer, as suits a logarithmic axis, and the last."""
    rank = f"row_number() over (partition by {partition} order by {order})"
    last = f"count(*) over (partition by {partition})"
    return f"(floor(5 * ln({rank} + 0.5)) > floor(5 * ln({rank} - 0.5)) or {rank} = {last})"
