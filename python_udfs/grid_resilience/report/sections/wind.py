"""The outage rate against wind: the points, the fits, their bands and the hardened curves."""

import math
from collections.abc import Iterator

from grid_resilience.report import charts
from grid_resilience.report.blocks import Block, Chart, Section, Table, Text
from grid_resilience.report.marts import Marts, Row
from grid_resilience.report.wording import count, counted, estimate, figure, given, missing, notes, number, span

Fit = tuple[str, str]

STUDY = ("exponential", "least_squares")
POISSON = ("exponential", "poisson")
WIND_ONLY = ("exponential_plus_constant", "poisson")
MODELS = {"exponential": "Exponential", "exponential_plus_constant": "Exponential + constant", "power": "Power law"}
FORMULAS = {"exponential": "a·exp(b·v)", "exponential_plus_constant": "c + a·exp(b·v)", "power": "a·vᵇ"}
METHODS = {"least_squares": "least squares", "poisson": "Poisson"}
FITS = [(model, method) for model in MODELS for method in METHODS]
WIND = "Wind speed (mph)"
RATE = "Outages an hour"
# A ratio of rates that rests on fewer outages than this is mostly chance.
FEWEST_TO_COMPARE = 10


def build(marts: Marts, area: Row) -> Iterator[Block]:
    rates = marts.rows("from outage_rates where area = ? and exposure_hours > 0 order by wind_mph", _curve(marts, area))
    if not rates:
        yield missing("There is no outage rate against wind.", otherwise=_why_no_wind(marts, area))
        return
    fits = _fits(marts, area)
    curves: dict[Fit, list[Row]] = {fit: [] for fit in FITS}
    for row in marts.rows("from outage_rate_curves where area = ? order by wind_mph", _curve(marts, area)):
        curves[row["model"], row["method"]].append(row)
    basis = (
        f"Of the area's {counted(area['outages'], 'outage')}, {count(area['outages_with_wind'])} have a wind speed "
        f"from station {area['station']}."
    )
    if by_station(marts):
        basis = (
            f"These figures are of all outages nearest to station {area['station']}, in whatever area. It is the "
            f"commonest station of this area, {count(area['outages_with_wind'])} of whose "
            f"{counted(area['outages'], 'outage')} have a wind speed."
        )
    yield Text(" ".join(filter(None, [finding(marts, area), _growth(fits), basis])))
    if not any(curves.values()):
        yield missing("No curve could be fitted.", fits.values())
        yield Chart("Outage rate against wind", [_observed(rates)], _linear_axes(rates), shape="wide")
        return
    yield from _hardened_charts(marts, area, rates, curves)
    yield _all_fits_chart(rates, curves)
    yield _fits_table(fits)
    yield from notes(fits.values(), lambda row: _name((row["model"], row["method"])))


def by_station(marts: Marts) -> bool:
    """Whether curves belong to stations, not to areas."""
    return marts.settings.get("wind_from") == "nearest"


def _curve(marts: Marts, area: Row) -> str | None:
    return area["station"] if by_station(marts) else area["area"]


def _fits(marts: Marts, area: Row) -> dict[Fit, Row]:
    rows = marts.rows("from outage_rate_fits where area = ? order by model, method", _curve(marts, area))
    return {(row["model"], row["method"]): row for row in rows}


def _why_no_wind(marts: Marts, area: Row) -> str:
    if not (marts.settings["weather"] or marts.settings.get("weather_relation")):
        return "No weather files were given: name some in the setting weather."
    if area["station"] is None:
        return (
            f"This area has no wind station: its outages lie more than {given(marts.settings['max_station_km'])} km "
            "from every one (the setting max_station_km), or they or the stations have no coordinates."
        )
    return f"The readings of station {area['station']} do not cover the time of the outages."


def finding(marts: Marts, area: Row) -> str:
    """Rests on no fit: the windiest hundredth of the time against the calmer half."""
    rate = marts.first(
        """
        with speeds as (
            select *, sum(exposure_hours) over (order by wind_mph desc) / sum(exposure_hours) over () as share_from_here
            from outage_rates
            where area = ? and exposure_hours > 0
        ),
        edges as (
            select
                max(wind_mph) filter (share_from_here >= 0.01) as windy_mph,
                max(wind_mph) filter (share_from_here >= 0.5) as calm_mph
            from speeds
        )
        select
            windy_mph,
            calm_mph,
            sum(outages) filter (wind_mph >= windy_mph) as windy_outages,
            sum(outages) filter (wind_mph >= windy_mph) / sum(exposure_hours) filter (wind_mph >= windy_mph) as windy,
            sum(outages) filter (wind_mph <= calm_mph) / sum(exposure_hours) filter (wind_mph <= calm_mph) as calm
        from speeds, edges
        where windy_mph > calm_mph
        group by all
        """,
        _curve(marts, area),
    )
    if not rate:
        return ""
    windy, calm = f"winds of {rate['windy_mph']} mph or more", f"winds of up to {rate['calm_mph']} mph"
    rates = number(rate["windy"], 2), number(rate["calm"], 2)
    if rate["windy_outages"] >= FEWEST_TO_COMPARE and rate["windy"] > 2 * rate["calm"] > 0:
        times = number(rate["windy"] / rate["calm"], 2)
        return f"Outages came {times} times as often in {windy} as in {calm}: {rates[0]} an hour against {rates[1]}."
    return f"There were {rates[0]} outages an hour in {windy}, and {rates[1]} in {calm}."


def _growth(fits: dict[Fit, Row]) -> str:
    def per_mph(b: float | None) -> str:
        # The cap only keeps the end of a useless interval from overflowing.
        return f"{number(b and 100 * math.expm1(min(b, 100)), 2)}%"

    claims = []
    for fit, name in ((STUDY, "the study's least-squares fit"), (POISSON, "the Poisson fit")):
        if (row := fits.get(fit)) and row["b"] is not None:
            ends = span(row["b_low"], row["b_high"], per_mph)
            claims.append(f"{per_mph(row['b'])} by {name}" + (f" (99% interval {ends})" if ends else ""))
    return f"Each extra mph changes the outage rate by {', and by '.join(claims)}." if claims else ""


def _name(fit: Fit) -> str:
    return f"{MODELS[fit[0]]}, {METHODS[fit[1]]}"


def _observed(rates: list[Row]) -> charts.Spec:
    hover = (f"{count(row['outages'])} outages in {number(row['exposure_hours'])} hours" for row in rates)
    return charts.points(rates, "wind_mph", "outages_per_hour", "Observed") | charts.labels(hover)


def _linear_axes(rates: list[Row]) -> charts.Spec:
    top = max(charts.column(rates, "outages_per_hour")) or 1
    return charts.axes(charts.axis(WIND), charts.axis(RATE, range=[-0.02 * top, 1.15 * top]))


def _hardened_charts(marts: Marts, area: Row, rates: list[Row], curves: dict[Fit, list[Row]]) -> Iterator[Chart]:
    """One chart for the fit that converts mph to percent, and one for the fit that wind-only hardening uses."""
    hardenings = marts.rows(
        """
        select distinct on (wind_only) * from scenarios
        where area = ? and harden_mph > 0 and where_filter is null and wind_increase_mph is null
        order by wind_only, scenario_number
        """,
        area["area"],
    )
    chosen = POISSON if marts.settings["rate_fit"] == "poisson" else STUDY
    for fit in (chosen, WIND_ONLY):
        if not (curve := curves[fit]):
            continue
        traces = [
            charts.band(curve, "wind_mph", "outages_per_hour_low", "outages_per_hour_high", "99% band", charts.BLUE),
            charts.line(curve, "wind_mph", "outages_per_hour", "Fit", charts.BLUE),
            _observed(rates),
        ]
        caption = "This fit separates the outages of calm weather from the wind's part."
        if fit == chosen:
            caption = "This fit converts mph of hardening to a percentage of outages."
        for scenario in hardenings:
            if scenario["wind_only"] == (fit == WIND_ONLY):
                moved = [row | {"wind_mph": row["wind_mph"] + scenario["harden_mph"]} for row in curve]
                traces.append(charts.line(moved, "wind_mph", "outages_per_hour", "Hardened", charts.RED))
                mph = number(scenario["harden_mph"], 2)
                caption += f" The scenario {scenario['scenario']} moves it {mph} mph to the right."
        title = "Outage rate, with calm weather apart" if fit == WIND_ONLY else "Outage rate against wind"
        yield Chart(title, traces, _linear_axes(rates), f"{_name(fit)}. {caption}")


def _all_fits_chart(rates: list[Row], curves: dict[Fit, list[Row]]) -> Chart:
    fitted = [
        charts.line(curves[fit], "wind_mph", "outages_per_hour", _name(fit), pen)
        for fit, pen in zip(FITS, charts.PENS, strict=True)
    ]
    return Chart(
        "Every fit, on a logarithmic scale",
        [_observed([row for row in rates if row["outages"]]), *fitted],
        charts.axes(charts.axis(WIND), charts.log_axis(RATE, charts.column(rates, "outages_per_hour"))),
        "This scale shows how each fit does in ordinary winds, where most outages occur. "
        "Speeds with no outage count in the fits, but cannot be drawn on it.",
        "wide",
    )


def _fits_table(fits: dict[Fit, Row]) -> Table:
    return Table(
        "Coefficients of the fits",
        ["Fit", "Outages an hour at v mph", "a", "b", "c", "Typical error (outages an hour)"],
        [
            [_name(fit), FORMULAS[fit[0]], *(estimate(row, name) for name in "abc"), figure(row["rmse_per_hour"])]
            for fit in FITS
            if (row := fits.get(fit))
        ],
        "Small figures are 99% intervals.",
        folded=True,
    )


SECTION = Section(
    "Wind and outages",
    "",
    build,
    {
        "Outage rate": "The outages that began at a wind speed, divided by the hours that the wind blew at that speed.",
        "Least squares": "The fit of Ahmad and Dobson's study. It follows the few highest speeds, which may have "
        "lasted only minutes.",
        "Poisson": "A fit that weighs each speed by how much was seen there. Where the two disagree, so do the "
        "benefits that rest on them.",
        "Hardening": "Work that lets the grid stand more wind, such as stronger poles or tree trimming.",
        "99% band": "Where the true curve is likely to lie, if the formula is the right one. Single points scatter "
        "more widely.",
    },
)
