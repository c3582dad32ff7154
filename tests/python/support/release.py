"""Compares the marts of the last release with today's.

Today's may have more tables and columns, and more rows in the tables of checks. Any other difference is a break,
unless CORRECTIONS names it.
"""

from typing import NamedTuple

import duckdb
import numpy as np
import pandas as pd

RELEASE, FIRST_RELEASE = "56ab98b", "0f0064b"


class Correction(NamedTuple):
    """Excuses the values of `columns` in the rows that meet `where`. With no columns, such rows may come and go.

    `where` is SQL on the released columns, and is applied to both sides. A column's type is never excused.
    """

    table: str
    columns: tuple[str, ...]
    reason: str
    where: str = "true"


_FAR_ENDS = (
    *(f"{name}_avoided_per_year_high" for name in ("customer_hours", "saidi_minutes", "customer_cost")),
    *(f"{name}_high" for name in ("present_value_of_benefits", "net_present_value", "benefit_cost_ratio")),
    "payback_years_low",
)

# Each released result that was wrong, or note that was reworded, as narrowly as it can be named. For example:
# Correction("risk", ("note",), "It now names the setting to change.", where="large_events < 20")
CORRECTIONS: list[Correction] = [
    Correction(
        "budget_frontier",
        (
            *("cost", "projects", "net_present_value", "upper_bound", "optimality_gap_percent"),
            *(f"{basis}_customer_hours_avoided_per_year" for basis in ("expected", "historic")),
        ),
        "Budgets other than the plan's are solved to within 0.2%, and the solver may stop at another such set.",
        "budget not in (select budget from old.resilience.portfolio)",
    ),
    *(
        Correction(table, ("note",), "T_MED may use earlier days too.", "note like '%T_MED % this year itself%'")
        for table in ("reliability", "monthly_reliability", "reliability_by_cause", "reliability_by_circuit", "eia_861")
    ),
    Correction(
        "eia_861",
        ("saidi_with_planned_minutes", "saifi_with_planned"),
        "Planned work now counts in T_MED too.",
        "figures = 'without_major_event_days'",
    ),
    Correction("data_quality", (), "The table coverage replaces this check.", "check_name = 'missing_months'"),
    Correction(
        "data_quality",
        ("message", "rows_checked"),
        "These are doubts now, which count rows only when raised, and a station in doubt is no gap in coverage.",
        "check_name in ('stuck_wind', 'wind_jumps', 'clock_shift', 'weather_coverage', 'placeholder_times', "
        "'placeholder_counts', 'customers_over_served', 'reader_notes')",
    ),
    Correction("extract_checks", ("message",), "An example line says what is wrong.", "check_name = 'blank_customers'"),
    Correction("cost_exceedance", (), "The whole utility now has its curve beside the areas'.", "area = 'all'"),
    Correction(
        "scenarios",
        ("large_cost_events_cut_percent",),
        "The share was noise, or all or none, for a lever that cuts all events alike.",
        "(earlier_hours > 0 or faster_factor < 1) is not true or achieved_percent is not null",
    ),
    *(
        Correction(
            table,
            ("note",),
            "It now says when earlier restoration shortens outages to nothing.",
            "scenario in (select scenario from new.resilience.scenarios where note like '%Restoring earlier%')",
        )
        for table in (
            *("scenarios", "scenario_benefits", "scenario_risk", "utility_scenario_risk"),
            *("scenario_economics", "scenario_major_events"),
        )
    ),
    *(
        Correction(table, columns, "Forecasts and bounds no longer jump at the edge of a size class.")
        for table, columns in {
            "event_predictions": (
                *(
                    f"recommended_{name}{end}"
                    for name in (
                        "restore_duration_hours",
                        "event_duration_hours",
                        "customer_hours",
                        "hours_per_customer_out",
                    )
                    for end in ("", "_low", "_high")
                ),
                *("restore_duration_calibrated_bound_hours", "event_duration_calibrated_bound_hours"),
            ),
            "event_backtests": ("recommended", "recommended_low", "recommended_high", "from_size_alone"),
            "backtests": (
                *("calibrated_bound_held", "calibrated_bound_held_percent", "recommended_mean_absolute_error"),
                *("recommended_skill_percent", "size_alone_skill_percent", "recommended_within_factor_2_percent"),
                "recommended_interval_held_percent",
            ),
        }.items()
    ),
    Correction("scenario_economics", _FAR_ENDS, "A range now allows for worse storms than the record has."),
    Correction("scenario_economics", ("note",), "That range needs no caution, and holds more variations.", "years > 1"),
    Correction(
        "sensitivity",
        ("base_high", "is_sensitive", "note"),
        "A benefit's range now allows for worse storms than the record has.",
        "scenario is not null",
    ),
    *(
        Correction(table, (column,), "A major event is now called a storm.", f"regexp_matches({column}, '{words}')")
        for table, column, words in (
            ("data_quality", "message", "rests on a few records over a week long"),
            ("sensitivity", "description", "Without the (major event|storm) of"),
            *(
                (table, "note", "Without the worst (major event|storm),")
                for table in ("eia_861", "reliability", "reliability_by_cause", "reliability_by_circuit")
            ),
        )
    ),
    Correction("major_events", ("note",), "It says how to read the return period.", "worst_rank = 1"),
    Correction("measured_effects", ("change_percent_high",), "Another solver moves its tenth digit."),
]

# These describe the build, not the utility. The settings gain keys with each release.
_OF_THE_BUILD = {"runs": {"built_at", "version", "dbt_version", "duckdb_version", "python_version", "settings"}}
_GAIN_ROWS_BY = {"data_quality": "check_name", "extract_checks": "check_name"}


def differences(old_file, new_file, corrections=CORRECTIONS):
    """A line for each way in which the new warehouse departs from the old."""
    with duckdb.connect() as connection:
        for name, path in (("old", old_file), ("new", new_file)):
            connection.execute("attach '{}' as {} (read_only)".format(str(path).replace("'", "''"), name))
        old, new = _columns(connection, "old"), _columns(connection, "new")
        found = []
        for table, columns in old.items():
            if table not in new:
                found.append(f"{table} is gone")
                continue
            changes = [
                f"{table}.{column} was {kind} and is {new[table].get(column, 'gone')}"
                for column, kind in columns.items()
                if new[table].get(column) != kind
            ]
            found += changes or _changed_values(connection, table, columns, corrections)
        return found


def _columns(connection, database):
    query = """
        select table_name, map(list(column_name order by column_index), list(data_type order by column_index))
        from duckdb_columns() where database_name = ? and schema_name = 'resilience' group by all order by 1
    """
    return dict(connection.execute(query, [database]).fetchall())


def _changed_values(connection, table, columns, corrections):
    old, new = (connection.sql(_query(side, table, columns, corrections)).df() for side in ("old", "new"))
    if len(old) != len(new):
        return [f"{table} had {len(old)} rows and has {len(new)}"]
    found = []
    for column in old:
        if len(rows := np.flatnonzero(~_is_same(old[column], new[column]))):
            was, now = old[column][rows[0]], new[column][rows[0]]
            found.append(f"{table}.{column} differs in {len(rows)} of {len(old)} rows: {was!r} became {now!r}")
    return found


def _query(side, table, columns, corrections):
    """The rows to compare, in an order that the last digits of a number do not decide. NULL stays apart from NaN."""
    own = [correction for correction in corrections if correction.table == table]
    kept = [f"({correction.where}) is not true" for correction in own if not correction.columns]
    if key := _GAIN_ROWS_BY.get(table):
        kept.append(f"{key} in (select {key} from old.resilience.{table})")
    values, exact, rough = [], [], []
    for column, kind in columns.items():
        if column in _OF_THE_BUILD.get(table, ()):
            continue
        excused = " or ".join(f"({correction.where})" for correction in own if column in correction.columns)
        value = f'if({excused or "false"}, null, mart."{column}")'
        if kind in ("DOUBLE", "FLOAT"):
            values += [f'{value} as "{column}"', f'isnan({value}) is true as "{column} (is NaN)"']
            rough.append(f"{value}::float")
        else:
            values.append(f'{value}::varchar as "{column}"')
            exact.append(value)
    return (
        f'select {", ".join(values)} from {side}.resilience."{table}" as mart '
        f"where {' and '.join(kept) or 'true'} order by {', '.join(exact + rough)}"
    )


def _is_same(old, new):
    """To nine digits. What should be zero may be off by a rounding error."""
    if pd.api.types.is_float_dtype(old):
        return np.isclose(new, old, rtol=1e-9, atol=1e-12, equal_nan=True)
    return ((old == new) | (old.isna() & new.isna())).to_numpy(bool)
