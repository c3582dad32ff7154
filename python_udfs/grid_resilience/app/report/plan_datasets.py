"""The rows behind the plan, past work and the scenarios. They read the menus that `menus.choose` settles."""

from grid_resilience.app.report.menus import Limits


def tables(limits: Limits) -> dict[str, str]:
    """Figures that are written out."""
    offered = f"(select scenario from investments where place <= {limits.scenarios})"
    of_scenarios = f"area in (from menu_areas) and scenario in {offered}"
    return {
        "portfolio": "from portfolio",
        "projects": f"""
            select project, rank, is_selected, is_required, build_year, filter, harden_percent, fewer_customers_percent,
                shorter_percent, cost, annual_cost, selected_in_histories_percent, note,
                net_present_value / nullif(cost, 0) as gain_for_cost,
                1000 * expected_customer_hours_avoided_per_year / nullif(cost, 0) as hours_for_cost,
                columns('^(expected_customer_hours_avoided_per_year|benefit_cost_ratio)(_low|_high)?$'),
                count(*) over () as projects
            from project_benefits order by is_selected desc, rank, project limit {limits.rows}
        """,
        "schedule": "from portfolio_years order by year",
        "limits": "from plan_limits order by name",
        "frontier": "from budget_frontier where projects > 0 order by budget",
        "frontier_projects": f"""
            from frontier_projects
            qualify row_number() over (partition by budget order by cost desc, project) <= {limits.rows}
            order by budget, project
        """,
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
    }


def drawings() -> dict[str, str]:
    """Figures that are written to three digits, and so need few."""
    return {
        "scenario_benefits": """
            select area, scenario, metric, size_class, change_percent, round(margin_percent, 1) as margin_percent,
                change_percent_fit_low, change_percent_fit_high
            from scenario_benefits join pairs using (area, scenario) where change_percent is not null order by all
        """,
    }


_SCENARIO_RISK = """
    select area, scenario, metric, base_value, scenario_value, change_percent
    from {table} join pairs using (area, scenario) where scenario_value is not null order by all
"""
