"""For each chart of the four studies on the synthetic utility, the points that its marts give each series."""

CHOICES = "area=MAST02&scenario=trimming&zone=wind/MAST02&storm=wind-18&gale=2019-07-01"
AREA, ZONE, STORM = "area = 'MAST02'", "zone_id = 'wind/MAST02'", "major_event_id = '2019-07-01'"
_RESTORE = "select event_size, restore_duration_hours from events where " + AREA
_SCENARIO = f"{AREA} and scenario = 'trimming'"


def _by_size(table, column):
    return f"select event_size, {column} from {table} where {AREA}"


def _of_largest_event(column):
    return f"""
        select epoch(changed_at - started_at) / 3600, {column} from event_curves
        join (select event_id, started_at from events where {AREA} order by event_size desc limit 1) using (event_id)
    """


def _of_storm(instant, column, rows):
    began = f"(select date_trunc('minute', started_at) from major_events where {STORM})"
    return f"select date_diff('minute', {began}, {instant}) / 60, {column} from {rows}"


def _processes(observed, fitted):
    series = {}
    for name, process in (("Outages", "outage"), ("Restores", "restore")):
        series[name] = _by_size("process_points", observed.format(process))
        series[f"{name}, fit"] = _by_size("event_predictions", fitted.format(process))
    return series


def _rate_curve(model, method):
    where = f"{AREA} and model = '{model}' and method = '{method}'"
    return f"select wind_mph, outages_per_hour from outage_rate_curves where {where}"


def _tail(p_large, alpha):
    return f"""
        select cost_per_customer, {p_large} * pow(cost_per_customer / c_large, -{alpha})
        from cost_exceedance join risk using (area) where {AREA}
    """


def _after(metric):
    return f"(select scenario_value from scenario_risk where {_SCENARIO} and metric = '{metric}')"


def _cause_bars(column):
    return f"select {column}, row_number() over (order by saledi desc) - 1 from risk_by_cause"


_RATES = f"select wind_mph, outages_per_hour from outage_rates where {AREA}"
SERIES = {
    "A storm's wind over its outages": {
        "Outages open": _of_storm("changed_at", "outages_open", f"major_event_curves where {STORM}"),
        "Wind": _of_storm("observed_at", "wind_mph", "weather_readings where station = 'MAST02'"),
    },
    "Outage rate against wind": {"Observed": _RATES, "Fit": _rate_curve("exponential", "poisson")},
    "Every fit, on a logarithmic scale": {
        "Observed": _RATES,
        "a·exp(b·v), least squares": _rate_curve("exponential", "least_squares"),
        "c + a·exp(b·v), Poisson": _rate_curve("exponential_plus_constant", "poisson"),
    },
    "The exceedance curve and its tail": {
        "Events": f"select cost_per_customer, share_at_or_above from cost_exceedance where {AREA}",
        "Fitted tail": f"select cost_per_customer, fitted_share from cost_exceedance where {AREA}",
        "Events with the scenario": f"""
            select cost_per_customer, row_number() over (order by cost_per_customer desc) / count(*) over ()
            from scenario_events where {_SCENARIO}
        """,
        "Tail with the scenario": _tail(_after("p_large"), _after("alpha")),
    },
    "Each large event's cut in cost": {
        name: f"""
            select cost_per_customer, cost_cut_percent from lever_events
            where {AREA} and lever = '{name.lower().replace(" ", "_")}'
        """
        for name in ("Hardening", "Earlier restoration", "Faster restoration")
    },
    "Which causes the risk comes from": {
        "Large events": _cause_bars("f_large_percent"),
        "SALEDI": _cause_bars("saledi_percent"),
        "Customer hours in storms": _cause_bars("storm_customer_hours_percent"),
    },
    "Outage, restore and performance curves": {
        "Outages so far": _of_largest_event("outages_so_far"),
        "Restores so far": _of_largest_event("restores_so_far"),
        "Restores less outages": _of_largest_event("-outages_open"),
    },
    "Customers during the event": {
        "Interrupted so far": _of_largest_event("customers_out_so_far"),
        "Restored so far": _of_largest_event("customers_restored_so_far"),
    },
    "Share of events of this size or more": {"Share": _by_size("event_size_distribution", "share_at_least_this_size")},
    "Mean gap between outages, and between restores": _processes("{}_gap_mean_minutes", "{}_gap_minutes"),
    "Standard deviation of the gaps": _processes("{}_gap_sd_minutes", "{}_gap_sd_minutes"),
    "Outage and restore rates": _processes("60 / {}_gap_mean_minutes", "{}_rate_per_hour"),
    "The recommended forecast": {
        "One event": _RESTORE,
        "Typical event": _by_size("event_predictions", "recommended_restore_duration_hours"),
        "95% bound": _by_size("event_predictions", "recommended_restore_duration_hours_high"),
    },
    "The study's forecast": {
        "One event": _RESTORE,
        "Mean": _by_size("event_predictions", "restore_duration_hours"),
        "95% gamma bound": _by_size("event_predictions", "restore_duration_gamma_bound_hours"),
        "That bound, calibrated": _by_size("event_predictions", "restore_duration_calibrated_bound_hours"),
    },
    "Customer hours against event size": {
        "Observed mean": _by_size("process_points", "mean_customer_hours"),
        "The study's formula for the mean": _by_size("event_predictions", "customer_hours"),
        "Recommended, for a typical event": _by_size("event_predictions", "recommended_customer_hours"),
    },
    "Outages against a storm's strength": {
        "Storm": f"select intensity, outages from storm_impacts where {ZONE}",
        "Fit by Poisson": f"""
            select lowest_intensity + n / 40 * (highest_intensity - lowest_intensity) as x, a * exp(b * x)
            from fragility_fits, range(41) as steps (n) where {ZONE} and method = 'poisson'
        """,
    },
    "Time to restore the zone": {
        "Observed mean": f"select event_size, avg(event_duration_hours) from zone_events where {ZONE} group by all",
        "Fit": f"""
            select pow(largest_event_size, n / 40) as x,
                greatest(c - a1 * exp(-b1 * x) - a2 * exp(-b2 * x), shortest_hours)
            from restoration_fits, range(41) as steps (n) where {ZONE}
        """,
    },
}

# The names of each map's shapes, which carry its figures.
_ZONES = "select format('{}: {:,} outages', coalesce(station_name, station), outages) from zones where zone_kind = "
MAPS = {
    "The areas and their wind stations": """
        select coalesce(name, station) from areas join stations using (station) union select 'Wind station'
    """,
    "Wind zones and their outages": _ZONES + "'wind'",
    "Precipitation zones and their outages": _ZONES + "'precipitation'",
    "Hours until the last restore, if a storm came": """
        select format(
            '{}: {:.1f} hours: {:.0f} outages',
            coalesce(zones.station_name, zones.station), recommended_restoration_hours, forecasts.outages
        )
        from zone_forecasts as forecasts join zones using (zone_id) where zones.zone_kind = 'wind' and intensity = 18
    """,
}
