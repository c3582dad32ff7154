"""The rows that the page draws from: one query for each kind, whatever the number of areas, scenarios and events.

Menus hold a bounded number of choices, and long curves are thinned, so that the file's size has a bound too.
"""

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

        create or replace temp table shown_events as
        select events.*, epoch(ended_at - started_at) / 3600 as hours, station
        from events join shown_areas using (area)
        qualify row_number() over (partition by area order by event_size desc, customer_hours desc, event_id) <= 5;

        create or replace temp macro to_local(instant) as
        timezone({_text(marts.settings["timezone"] or "UTC")}, timezone('UTC', instant))
        """
    )
    # A major event's chart ends soon after 95% are restored, lest one late record squeeze the storm into a corner.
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


def tables(limits: Limits) -> dict[str, str]:
    """Figures that are written out."""
    offered = f"(select scenario from investments where place <= {limits.scenarios})"
    of_scenarios = f"area in (from menu_areas) and scenario in {offered}"
    return {
        "areas": f"""
            select listed_areas.*, place <= {limits.areas} as is_shown, count(*) over () as areas,
                f_large, f_large_low, f_large_high, saledi, saledi_low, saledi_high
            from listed_areas left join risk using (area) order by place limit {limits.rows}
        """,
        "area_ranking": f"from area_ranking order by saidi_rank, area limit {limits.rows}",
        "reliability": """
            select
                area, year, every_day.is_part_year, every_day.major_event_days, every_day.t_med_minutes,
                every_day.saidi_minutes, every_day.saifi, every_day.caidi_minutes, every_day.planned_saidi_minutes,
                ordinary.saidi_minutes as ordinary_saidi_minutes, ordinary.saifi as ordinary_saifi,
                ordinary.caidi_minutes as ordinary_caidi_minutes, every_day.customer_minutes / 60 as customer_hours,
                100 * every_day.asai as asai_percent, every_day.maifi, every_day.maifi_note,
                every_day.customers_are_utility_wide, every_day.note
            from reliability as every_day join reliability as ordinary using (area, year)
            where every_day.includes_major_event_days and not ordinary.includes_major_event_days
                and area in (from menu_areas)
            order by area, year
        """,
        "adjusted_years": """
            from weather_adjusted_years
            where area in (from menu_areas) and adjusted_outages is not null and is_worse_than_naive is not true
            order by area, year
        """,
        "trends": """
            from weather_adjusted_trends where area in (from menu_areas) and is_worse_than_naive is not true
            order by area, metric desc
        """,
        "weather_skill": """
            from daily_outage_skill where area in (from menu_areas) and day_set not like 'season%'
            order by area, day_set
        """,
        "causes": """
            with years as (from reliability_by_cause where includes_major_event_days and area in (from menu_areas)),
            ranked as (
                select area, cause,
                    row_number() over (partition by area order by sum(customer_minutes) desc, cause) as n
                from years group by area, cause
            )
            select area, year, is_part_year, least(n, 7) as place, case when n < 7 then cause end as name,
                sum(customer_minutes) / 60 as customer_hours
            from years join ranked using (area, cause)
            where area in (select area from years where worst_rank is not null)
            group by all order by all
        """,
        "circuits": """
            select area, circuit, sum(interruptions) as interruptions, sum(customer_minutes) / 60 as customer_hours
            from reliability_by_circuit
            where includes_major_event_days and area in (from menu_areas) and worst_rank is not null
            group by area, circuit
            qualify row_number() over (partition by area order by customer_hours desc, circuit) <= 10
            order by area, customer_hours desc, circuit
        """,
        "worst_circuits": f"""
            select *, customer_minutes / 60 as customer_hours from worst_circuits where not includes_major_event_days
            qualify dense_rank() over (order by is_part_year, year desc) = 1
            order by worst_rank, circuit limit {limits.rows}
        """,
        "long_interruptions": """
            select area, year, is_part_year, longer_than_hours, customer_interruptions from long_interruptions
            where includes_major_event_days and area in (from menu_areas) order by area, year desc, longer_than_hours
        """,
        "restoration_shares": """
            select area, year, is_part_year, conditions, within_hours, restored_percent, target_percent, meets_target
            from restoration_shares where area in (from menu_areas)
            qualify if(
                count(target_percent) over () > 0, target_percent is not null, within_hours = 24 and conditions != 'all'
            )
            order by area, year desc, conditions desc, within_hours
        """,
        "major_events": """
            select major_events.* replace (
                    to_local(started_at) as started_at, to_local(ended_at) as ended_at, to_local(peak_at) as peak_at
                ),
                coalesce(stations.name, highest_wind_station) as station_name
            from major_events left join stations on highest_wind_station = station
            order by worst_rank, customer_hours desc, first_date
        """,
        "event_areas": f"""
            select major_event_id, label as name, parts.outages, share_percent, peak_customers_out,
                count(*) over (partition by major_event_id) as parts
            from major_events_by_area as parts join listed_areas using (area)
            {_LARGEST_PARTS.format(name="area")}
        """,
        "event_causes": f"""
            select major_event_id, cause as name, outages, share_percent, peak_customers_out,
                count(*) over (partition by major_event_id) as parts
            from major_events_by_cause as parts
            {_LARGEST_PARTS.format(name="cause")}
        """,
        "event_scenarios": f"""
            select major_event_id, scenario, customer_hours_avoided, customer_hours_avoided_percent, peak_customers_out,
                customer_cost_avoided
            from scenario_major_events join investments using (scenario)
            where customer_hours_avoided is not null
                and place <= greatest({limits.points} // 4 // (select count(*) from major_events), 2)
            order by major_event_id, place
        """,
        "portfolio": "from portfolio",
        "projects": f"""
            select project, is_selected, is_required, filter, cost, annual_cost, selected_in_histories_percent, note,
                columns('^(expected_customer_hours_avoided_per_year|benefit_cost_ratio)(_low|_high)?$'),
                count(*) over () as projects
            from project_benefits order by is_selected desc, rank, project limit {limits.rows}
        """,
        "frontier": "from budget_frontier order by budget",
        "plan_backtest": "from plan_backtest order by strategy = 'hindsight', strategy",
        "effects": f"from measured_effects order by programme, metric desc limit {limits.rows}",
        "investments": f"""
            select *, count(*) over () as scenarios from investments order by place limit {limits.scenarios}
        """,
        "economics": f"""
            select scenario, area, note, cost, lifetime_years, discount_rate, worst_event_share_percent,
                present_value_of_costs, benefit_cost_ratio_without_worst_event,
                columns('^(customer_hours_avoided_per_year|benefit_cost_ratio)(_fit)?(_low|_high)?$'),
                columns('^(saidi_minutes_avoided|customer_cost_avoided)_per_year(_low|_high)?$'),
                columns('^(net_present_value|payback_years|most_worth_spending)(_low|_high)?$')
            from scenario_economics join investments using (scenario)
            where {of_scenarios} and (area = 'all' or place <= {10 * limits.pairs} // (select count(*) from menu_areas))
            order by area, place
        """,
        "scenarios": """
            select scenario, area, harden_mph, wind_only, where_filter, wind_increase_mph, achieved_percent,
                earlier_hours, faster_factor, large_cost_events_cut_percent, columns('^outage_multiplier'), note
            from scenarios join pairs using (area, scenario) order by area, scenario_number
        """,
        "scenario_risk": _SCENARIO_RISK.format(table="scenario_risk"),
        "utility_scenario_risk": _SCENARIO_RISK.format(table="utility_scenario_risk"),
        "risk": "from risk where area in (from menu_areas) order by area",
        "utility_risk": "from utility_risk",
        "risk_by_cause": """
            with ranked as (
                select *, row_number() over (order by saledi desc, storm_customer_hours desc, cause) as n
                from risk_by_cause
            )
            select least(n, 9) as place, case when count(*) = 1 then min(cause) end as cause,
                sum(columns('_percent$')), min(note) as note
            from ranked group by place order by place
        """,
        "findings": "select code, sentence from findings where subject = 'all' order by code",
        "sensitive": f"""
            select distinct area, figure, scenario, year, lowest_value, highest_value from sensitivity
            where is_sensitive and area in (from menu_areas) and (scenario is null or scenario in {offered})
            order by all
        """,
        "sensitivity": f"""
            select figure, scenario, year, variation, base_value, value, is_sensitive from sensitivity
            where area = 'all' and (scenario is null or figure like 'customer_hours%' and scenario in {offered})
            order by scenario nulls first, year nulls first, figure, variation
        """,
        "zones": """
            select * exclude (wkt) from shown_zones order by outages desc, zone_kind desc, zone_id
        """,
        "zone_forecasts": _ZONE_FORECASTS,
        # An area may have one outage, at one customer's home, so each place is the middle of a cell of the map.
        "area_places": """
            with cell as (select avg(north - south) as height, avg(east - west) as width from outage_density)
            select area, (floor(median(latitude) / height) + 0.5) * height as latitude,
                (floor(median(longitude) / width) + 0.5) * width as longitude
            from outages, cell
            where outages.latitude is not null and area in (from menu_areas) group by area, height, width order by area
        """,
        # Each cell as its place in the grid, which is far shorter than its corners.
        "grid": """
            select min(west) as west, min(south) as south, avg(east - west) as width, avg(north - south) as height,
                min(cell_km) as cell_km, count(*) as cells
            from outage_density having count(*) > 0
        """,
        "set_aside": """
            select reason, count(*) as rows,
                arg_min(source_file || ', line ' || source_line, (source_file, source_line)) as example
            from rejected_rows group by reason order by rows desc, reason
        """,
    }


def drawings(limits: Limits) -> dict[str, str]:
    """Figures that are only drawn, or written to three digits, and so need few."""
    steps = f"least(greatest({limits.points} // events, 12), 150)"
    return {
        # Of each short stretch, the last instant, and the peak, so that thinning loses none.
        "event_curves": f"""
            with kept as (
                from major_event_curves join event_windows using (major_event_id)
                where changed_at <= to_at
                qualify changed_at in (from_at, peak_at) or changed_at = max(changed_at) over (
                    partition by major_event_id, floor({steps} * epoch(changed_at - from_at) / epoch(to_at - from_at))
                )
            )
            select major_event_id, date_diff('minute', first_date, to_local(changed_at)) as minute, customers_out_now,
                outages_open
            from kept order by major_event_id, changed_at
        """,
        "event_wind": f"""
            with days as (
                select *, unnest(generate_series(from_at::date, to_at::date, interval 1 day))::date as utc_date
                from event_windows
            ),
            highest as (
                select major_event_id, first_date, arg_max(observed_at, (wind_mph, observed_at)) as highest_at,
                    max(wind_mph) as mph
                from days join weather_readings as readings
                    on days.station = readings.station and observed_at::date = utc_date
                where wind_mph is not null and observed_at between from_at and to_at
                group by major_event_id, first_date,
                    floor({steps} // 2 * epoch(observed_at - from_at) / epoch(to_at - from_at))
            )
            select major_event_id, date_diff('minute', first_date, to_local(highest_at)) as minute, mph as wind_mph
            from highest order by major_event_id, highest_at
        """,
        "scenario_benefits": """
            select area, scenario, metric, size_class, change_percent, round(margin_percent, 1) as margin_percent,
                change_percent_fit_low, change_percent_fit_high
            from scenario_benefits join pairs using (area, scenario) where change_percent is not null order by all
        """,
        "exceedance": f"""
            select area, coalesce(cost_per_customer, total_cost) as cost, share_at_or_above, fitted_share
            from cost_exceedance where area in (from menu_areas) and cost > 0
            qualify {thinned("cost desc", "area")}
                or row_number() over (partition by area, floor(6 * log10(cost)) order by cost desc) = 1
            order by area, cost
        """,
        "density": f"""
            select
                round((west - min(west) over ()) / (east - west))::integer as x,
                round((south - min(south) over ()) / (north - south))::integer as y,
                outages
            from outage_density order by outages desc, latitude, longitude limit {limits.points}
        """,
    }


_LARGEST_PARTS = """
    qualify row_number() over (
        partition by major_event_id order by customer_hours desc, parts.outages desc, {name}
    ) <= 30
    order by major_event_id, customer_hours desc, parts.outages desc, {name}
"""

_SCENARIO_RISK = """
    select area, scenario, metric, base_value, scenario_value, change_percent
    from {table} join pairs using (area, scenario) where scenario_value is not null order by all
"""

# A figure that did worse than the naive forecast is not put in the file.
# The hours follow from the outages, so they go with them.
_ZONE_FORECASTS = """
    with judged as (
        select
            *,
            coalesce(outages_skill_percent < 0, false) as has_lost,
            coalesce(recommended_method, 'study') = 'study' as by_study
        from zone_forecasts semi join shown_zones using (zone_id)
        qualify dense_rank() over (partition by zone_kind order by intensity) <= 12
    )
    select
        zone_id, zone_kind, intensity, intensity_unit, wind_mph, is_extrapolated, highest_observed_intensity,
        most_observed_outages, has_lost, recommended_method, note,
        if(has_lost, null, columns('^outages(_fit)?(_low|_high)?$')) as "\\0",
        case when not has_lost then if(by_study, restoration_hours, recommended_restoration_hours) end as hours,
        if(by_study and not has_lost, restoration_hours_low, null) as hours_low,
        if(by_study and not has_lost, restoration_hours_high, null) as hours_high
    from judged
    order by zone_kind desc, intensity, zone_id
"""
