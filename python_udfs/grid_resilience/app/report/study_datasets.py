"""The rows behind the appendix's part on each study. They read the menus that `menus.choose` settles."""

from grid_resilience.app.report.menus import Limits, thinned


def tables(wind_by_station: bool) -> dict[str, str]:
    """Figures that are written out."""
    curves = _wind_curves(wind_by_station)
    return {
        "events": """
            with peaks as (
                select event_id, max(customers_out_now) as peak
                from event_curves semi join shown_events using (event_id) group by event_id
            )
            select area, event_id, started_at_local, event_size, customer_hours,
                coalesce(peak_customers_out, peak) as peak_customers_out,
                event_duration_hours, hours_to_90_percent_restored, peak_wind_mph, is_chained, area_rank, storm_id
            from shown_events left join peaks using (event_id)
            order by area, area_rank, event_size desc, customer_hours desc, event_id
        """,
        "size_classes": """
            select
                area, size_class, count(*) as events, sum(event_size) as outages,
                100 * sum(events.customer_hours) / nullif(sum(sum(events.customer_hours)) over (partition by area), 0)
                    as share_percent,
                avg(event_duration_hours) as duration_hours, avg(customer_hours) as customer_hours
            from events where area in (from menu_areas) and event_size is not null
            group by area, size_class order by area, min(event_size)
        """,
        "wind_fits": f"from outage_rate_fits where area in {curves} order by area, model, method",
        "backtests": """
            from backtests where area in (from menu_areas) and metric = 'restore_duration_hours'
            order by area, list_position(['small', 'medium', 'large', 'all'], size_class)
        """,
        "storm_records": """
            with each_event as (
                from storm_record_impacts where area in (from menu_areas) and peak_customers_out is not null
                qualify row_number() over (
                    partition by area, coalesce(event_id, storm_id)
                    order by peak_customers_out desc, started_at, storm_id
                ) = 1
            )
            select area, to_local(started_at) as started_at, event_type, reported_wind_mph, customers_out_before,
                peak_customers_out, event_customer_hours
            from each_event
            qualify row_number() over (partition by area order by peak_customers_out desc, storm_id) <= 10
            order by area, peak_customers_out desc, storm_id
        """,
        "fragility_fits": "from fragility_fits semi join shown_zones using (zone_id) order by zone_id, method",
        "restoration_fits": "from restoration_fits semi join shown_zones using (zone_id) order by zone_id",
        "risk_by_year": """
            select area, year, is_part_year, columns('^(f_large|alpha|saledi|lenori|alec|alcri)(_low|_high)?$')
            from risk_by_year where area in (from menu_areas) order by area, year
        """,
        "tail_tests": "from tail_tests where area in (from menu_areas) order by area, cutoff_kind",
        "process_fits": "from process_fits where area in (from menu_areas) and c is not null order by all",
        "overlaps": "from overlap_by_size where area in (from menu_areas) order by area, min_event_size",
        "levers": """
            select * exclude (events) replace (round(margin_percent, 1) as margin_percent) from lever_benefits
            where area in (from menu_areas) and size_class != 'all' and events > 0 order by all
        """,
    }


def drawings(limits: Limits, wind_by_station: bool) -> dict[str, str]:
    """Figures that are only drawn, and so need few digits."""
    curves = _wind_curves(wind_by_station)
    each_area = f"least({limits.points} // (select count(*) from shown_areas), 1500)"
    area_steps = f"least(greatest({limits.points} // 2 // (select count(*) from shown_events), 12), 120)"
    return {
        "area_event_curves": f"""
            select event_id, epoch(changed_at - started_at) / 3600 as since, outages_so_far, restores_so_far,
                customers_out_so_far, customers_restored_so_far, customers_out_now
            from event_curves join shown_events using (event_id)
            where outages_so_far is not null
            qualify changed_at = started_at
                or changed_at = max(changed_at) over (partition by event_id, floor({area_steps} * since / hours))
                or changed_at = arg_max(changed_at, (outages_open, changed_at)) over (partition by event_id)
                or changed_at = arg_max(changed_at, (customers_out_now, changed_at)) over (partition by event_id)
            order by event_id, changed_at
        """,
        "count_curves": f"""
            select event_id, epoch(observed_at - started_at) / 3600 as since, snapshots.customers_out as mended,
                nullif(raw_customers_out, mended) as raw
            from snapshots join shown_events using (event_id)
            window stretch as (partition by event_id, floor({area_steps} * since / hours))
            qualify observed_at = arg_max(observed_at, (mended, observed_at)) over stretch
                or raw is not null and observed_at = arg_min(observed_at, (raw_customers_out, observed_at)) over stretch
            order by event_id, observed_at
        """,
        "scenario_exceedance": f"""
            with costliest as (
                select area, scenario, count(*) as events, max(cost_per_customer, 500) as costs
                from scenario_events semi join pairs using (area, scenario) group by area, scenario
            )
            select area, scenario, costs[n] as cost, n / events as share_at_or_above
            from costliest, unnest({[1, 2, 3, 5, 8, 12, 20, 30, 50, 80, 120, 200, 300, 500]}) as ranks (n)
            where cost > 0 order by area, scenario, n
        """,
        "sizes": f"""
            select area, event_size, share_at_least_this_size from event_size_distribution
            where area in (from menu_areas) qualify event_size <= 20 or {thinned("event_size desc", "area")}
            order by area, event_size
        """,
        "wind_rates": f"""
            select area, wind_mph, outages, exposure_hours, outages_per_hour from outage_rates
            where area in {curves} and exposure_hours > 0 order by area, wind_mph
        """,
        "wind_curves": f"""
            select area, model, method, wind_mph, columns('^outages_per_hour') from outage_rate_curves
            where area in {curves} qualify wind_mph % 2 = 0 or wind_mph = max(wind_mph) over (partition by area)
            order by area, model, method, wind_mph
        """,
        "counts_by_wind": """
            select area, wind_mph, exposure_hours, mean_customers_out from customers_out_by_wind
            where area in (from menu_areas) order by area, wind_mph
        """,
        "process_points": f"""
            select area, event_size, columns('_gap_(mean|sd)_minutes$'), mean_customer_hours
            from process_points where area in (from menu_areas) and event_size > 1
            qualify event_size <= 20 or {thinned("event_size desc", "area")}
            order by area, event_size
        """,
        "predictions": _PREDICTIONS,
        "zone_storms": f"""
            select zone_id, started_at_local::date as day, intensity, outages
            from storm_impacts semi join shown_zones using (zone_id) where intensity is not null
            qualify row_number() over (partition by zone_id order by intensity desc, started_at)
                <= least(200, {limits.points} // 4 // (select count(*) from shown_zones))
            order by zone_id, started_at
        """,
        "zone_sizes": f"""
            select zone_id, event_size, avg(event_duration_hours) as hours
            from zone_events semi join shown_zones using (zone_id) group by zone_id, event_size
            qualify event_size <= 20 or {thinned("event_size desc", "zone_id")}
            order by zone_id, event_size
        """,
        # No size is thinned by how long its events took, so the share under a bound is a fair one.
        "restore_durations": f"""
            with drawn as (
                select area, event_size, restore_duration_hours,
                    row_number() over (partition by area, event_size order by md5(event_id)) as n
                from events where area in (from menu_areas) and event_size > 1 and restore_duration_hours > 0
            )
            select * exclude (n) from drawn
            qualify row_number() over (partition by area order by n, event_size desc) <= {each_area}
            order by all
        """,
        "lever_events": f"""
            select area, lever, coalesce(cost_per_customer, total_cost) as cost, cost_cut_percent
            from lever_events where area in (from menu_areas)
            qualify row_number() over (partition by area, lever order by cost desc, event_id) <= {each_area} // 5
            order by all
        """,
        # Places are those of the density map's grid, and no finer.
        "area_cells": f"""
            with counted as (
                select area, {_CELL}, count(*) as outages from outages, ({_GRID})
                where latitude is not null and width is not null group by all
            )
            select area, x, y from counted
            qualify row_number() over (partition by x, y order by outages desc, area) = 1
            order by outages desc, x, y limit {limits.points}
        """,
        "station_cells": f"""
            select coalesce(name, station) as name, {_CELL} from stations, ({_GRID})
            where latitude is not null and width is not null and station in (select station from outages) order by all
        """,
    }


def _wind_curves(by_station: bool) -> str:
    return f"(select {'station' if by_station else 'area'} from shown_areas)"


_GRID = """
    select avg(north - south) as height, avg(east - west) as width, min(south) as south, min(west) as west
    from outage_density
"""
_CELL = """
    (floor(longitude / width) - round(west / width))::integer as x,
    (floor(latitude / height) - round(south / height))::integer as y
"""

# A forecast that did worse than the naive one on later years is not put in the file. The study's formula for customer
# hours is always drawn, and its caption says if it lost.
_PREDICTIONS = f"""
    with lost as (
        select
            area,
            size_class,
            bool_or(metric = 'restore_duration_hours' and skill_percent < 0) as study,
            bool_or(metric = 'restore_duration_hours' and size_alone_skill_percent < 0) as recommended,
            bool_or(metric = 'customer_hours' and skill_percent < 0) as study_hours,
            bool_or(metric = 'customer_hours' and size_alone_skill_percent < 0) as recommended_hours
        from backtests group by area, size_class
    )
    select
        area, event_size, columns('^(outage|restore)_(gap_minutes|gap_sd_minutes|rate_per_hour)$'),
        if(lost.recommended, null, recommended_restore_duration_hours) as recommended_hours,
        if(lost.recommended, null, recommended_restore_duration_hours_high) as recommended_bound_hours,
        if(lost.study, null, restore_duration_hours) as study_hours,
        if(lost.study, null, restore_duration_gamma_bound_hours) as gamma_bound_hours,
        if(lost.study, null, restore_duration_calibrated_bound_hours) as calibrated_bound_hours,
        if(lost.recommended_hours, null, recommended_customer_hours) as recommended_customer_hours,
        customer_hours as study_customer_hours, lost.study_hours as has_formula_lost,
        lost.study or lost.recommended or lost.recommended_hours as has_lost
    from event_predictions left join lost using (area, size_class)
    where area in (from menu_areas) and event_size > 1 and not is_extrapolated and restore_duration_hours is not null
    qualify event_size in (10, 100) or event_size = max(event_size) over (partition by area)
        or {thinned("event_size", "area")}
    order by area, event_size
"""
