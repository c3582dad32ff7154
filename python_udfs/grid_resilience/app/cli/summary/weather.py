"""Whether things are getting better once the weather is taken out. Nothing is quoted that lost its backtest."""

from collections.abc import Iterator

from grid_resilience.app.cli.summary.text import Row, Warehouse, rows
from grid_resilience.app.cli.terminal import wrap

NAMES = {"outages": "outages", "saifi": "SAIFI", "saidi_minutes": "SAIDI"}
# The whole utility if it has the figure, or else the largest area that has.
_FIRST = "dense_rank() over (order by area != 'all', areas.outages desc, area) = 1"


def lines(db: Warehouse) -> Iterator[str]:
    trends = rows(
        db,
        f"""
        select trends.* from weather_adjusted_trends as trends left join areas using (area)
        where not is_worse_than_naive
        qualify {_FIRST}
        order by list_position({list(NAMES)}, metric)
        """,
    )
    years = rows(
        db,
        f"""
        select years.*, area != 'all' and customers_are_utility_wide as is_part
        from weather_adjusted_years as years left join areas using (area)
        where not is_worse_than_naive and not is_part_year
        qualify {_FIRST}
        order by year desc limit 1
        """,
    )
    for year in years:
        figures = [f"{year['adjusted_outages']:,.0f} outages (it had {year['outages']:,})"]
        if year["adjusted_saidi_minutes"] is not None:
            minutes = f"{year['adjusted_saidi_minutes']:,.1f} minutes ({year['saidi_minutes']:,.1f})"
            figures.append(f"{minutes} of the utility's SAIDI" if year["is_part"] else f"SAIDI {minutes}")
        yield wrap("", f"{_name(year['area'])} in {year['year']}, in average weather: {', '.join(figures)}.", 2)
    if trends:
        yield f"{_name(trends[0]['area'])}, change a year with the weather taken out (95% interval):"
        yield "  " + ", ".join(map(_change, trends))


def _change(trend: Row) -> str:
    percent, low, high = (trend[f"change_percent_per_year{end}"] for end in ("", "_low", "_high"))
    return f"{NAMES[trend['metric']]} {percent:+.1f}% ({low:+.1f} to {high:+.1f})"


def _name(area: str) -> str:
    return "Whole utility" if area == "all" else f"Area {area}"
