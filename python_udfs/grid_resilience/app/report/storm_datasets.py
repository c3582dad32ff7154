"""The rows behind the storms, and how often they come. They read the menus that `menus.choose` settles."""

from grid_resilience.app.report.menus import Limits

MOST_PARTS = 30


def tables(limits: Limits) -> dict[str, str]:
    """Figures that are written out."""
    return {
        "major_events": """
            with period as (
                select to_local(min(period_start_at))::date as opens, to_local(max(period_end_at))::date as closes
                from areas
            )
            select major_events.* replace (
                    to_local(started_at) as started_at, to_local(ended_at) as ended_at, to_local(peak_at) as peak_at
                ),
                coalesce(stations.name, highest_wind_station) as station_name, weather, reported_wind_mph,
                opens between first_date and last_date or closes between first_date and last_date as may_be_cut
            from major_events cross join period
            left join stations on highest_wind_station = station left join storm_weather using (major_event_id)
            order by worst_rank, customer_hours desc, first_date
        """,
        "event_areas": f"""
            select major_event_id, area, label as name, area_rank, parts.outages, customer_hours, share_percent,
                peak_customers_out, count(*) over (partition by major_event_id) as parts,
                row_number() over (partition by major_event_id order by customer_hours desc, parts.outages desc, area)
                    as n
            from storm_parts as parts join listed_areas using (area)
            qualify n <= {MOST_PARTS} or place <= {limits.areas}
            order by major_event_id, n
        """,
        "event_causes": f"""
            select major_event_id, cause as name, outages, share_percent, peak_customers_out,
                count(*) over (partition by major_event_id) as parts,
                row_number() over (partition by major_event_id order by customer_hours desc, outages desc, cause) as n
            from major_events_by_cause
            qualify n <= {MOST_PARTS}
            order by major_event_id, n
        """,
        "event_scenarios": f"""
            select major_event_id, scenario, customer_hours_avoided, customer_hours_avoided_percent, peak_customers_out,
                customer_cost_avoided
            from scenario_major_events join investments using (scenario)
            where customer_hours_avoided is not null
                and place <= greatest({limits.points} // 4 // (select count(*) from major_events), 2)
            order by major_event_id, place
        """,
        "storm_frequency": "from storm_frequency where metric = 'peak_customers_out' and storms > 0 order by at_least",
        "bad_years": """
            select area, return_period_years, history.saidi_minutes, history.customer_hours, history.customer_cost,
                history.note, planned.saidi_minutes as planned_saidi_minutes,
                planned.customer_hours as planned_customer_hours, planned.customer_cost as planned_customer_cost
            from bad_years as history
            left join (from bad_years semi join (from investments where is_plan) using (scenario)) as planned
                using (area, return_period_years)
            where history.scenario = 'history' and area in (from menu_areas)
            order by area, return_period_years
        """,
    }


def drawings(limits: Limits) -> dict[str, str]:
    """Figures that are only drawn, and so need few digits."""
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
    }
