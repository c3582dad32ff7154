"""The rows behind the indices, the record, the risk and the maps: one query for each kind, whatever the areas."""

from grid_resilience.app.report.menus import Limits, thinned


def tables(limits: Limits) -> dict[str, str]:
    """Figures that are written out."""
    return {
        "areas": f"""
            select listed_areas.*, place <= {limits.areas} as is_shown, count(*) over () as areas,
                f_large, f_large_low, f_large_high, saledi, saledi_low, saledi_high
            from listed_areas left join risk using (area) order by place limit {limits.rows}
        """,
        "area_ranking": f"from area_ranking order by saidi_rank, area limit {limits.rows}",
        "reliability": """
            select
                area, year, every_day.is_part_year, every_day.is_thin_year, every_day.major_event_days,
                every_day.t_med_minutes,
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
                sum(saidi_minutes) as saidi_minutes, sum(customer_minutes) / 60 as customer_hours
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
        # What the whole utility lacks is not said again of each area.
        "uncovered": f"""
            select area, label, first_date, last_date, days, is_covered
            from coverage left join listed_areas using (area)
            where reason is not null
            qualify area = 'all' or not bool_or(area = 'all') over (partition by first_date, last_date)
            order by area != 'all', days desc, area, first_date limit {limits.rows}
        """,
        "restated": f"""
            from restatements
            where area = 'all' and month is null and major_event_first_date is null
                and figure in ('saidi_minutes', 'saifi', 'caidi_minutes', 'major_event_days')
            order by filing desc, year desc, figure like 'saidi%' desc, figure desc, includes_major_event_days desc
            limit {limits.rows}
        """,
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
        "findings": f"""
            select code, subject, sentence from findings order by subject != 'all', code, subject limit {limits.rows}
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
    return {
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
