import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grid_resilience.analysis.stats.adjusted_years import changes_in_average_weather, fit_trend
from grid_resilience.analysis.stats.daily_model import MIN_OUTAGES, Scatter, fit_regression, held_out
from grid_resilience.analysis.stats.daily_terms import weather_of
from grid_resilience.synthetic.daily_counts import daily_counts
from support.extracts import write_outages
from support.graph import MODEL_FILES, Graph


def adjusted_years(days):
    dates, outages = days.local_date.to_numpy("datetime64[D]"), days.outages.to_numpy(float)
    changes = changes_in_average_weather(dates, weather_of(days), outages, outages.sum())
    return days.outages.groupby(days.local_date.dt.year).sum() + pd.Series(changes)


def test_the_fit_finds_the_terms_that_made_the_counts():
    random = np.random.default_rng(1)
    days = pd.DataFrame({"local_date": pd.date_range("2010-01-01", periods=6000)})
    days = days.assign(peak_wind_mph=random.gamma(8, 2, 6000), precipitation_in=random.exponential(0.3, 6000))
    knee = days.peak_wind_mph.quantile(0.9).round(1)
    counts = random.poisson(5 * np.maximum(days.peak_wind_mph / knee, 1) ** 4 * (1 + days.precipitation_in) ** 0.7)
    fit = fit_regression(weather_of(days), counts.astype(float), counts.sum())
    found = dict(zip(fit.terms, fit.coefficients, strict=True))
    assert fit.knees.wind_mph == knee
    assert found == pytest.approx(dict.fromkeys(found, 0) | {"storm_wind": 4, "precipitation": 0.7}, abs=0.1)
    assert "frost" not in found


@pytest.mark.parametrize(("length", "terms"), [(70, 2), (300, 3), (400, 5)])
def test_a_short_record_has_fewer_terms(length, terms):
    days = daily_counts(0, 0)[:length]
    assert len(fit_regression(weather_of(days), days.outages.to_numpy(float), 10_000).terms) <= terms


def test_the_scatter_comes_back_and_its_quantiles_are_scipys():
    random = np.random.default_rng(1)
    means = np.exp(random.uniform(1, 5, 20_000))
    size = np.exp(2 - 0.4 * np.log(means))
    scatter = Scatter.fit(random.negative_binomial(size, size / (size + means)).astype(float), means)
    assert (scatter.level, scatter.slope) == pytest.approx((-2, 0.4), abs=0.1)
    size = scatter.size(means[:200])
    for share in (0.05, 0.95):
        expected = stats.nbinom.ppf(share, size, size / (size + means[:200]))
        assert scatter.quantile(means[:200], share).tolist() == expected.tolist()


def test_a_worse_storm_never_has_a_lower_bound():
    for ends in Scatter(-2.8, 0.66, 3000).interval(np.geomspace(1, 3000, 50)):
        assert (np.diff(ends) >= 0).all()


def test_a_season_has_no_part_in_its_own_forecast():
    days = daily_counts(0, 0)[:1095]
    seasons, outages = days.local_date.dt.year.to_numpy(), days.outages.to_numpy(float)
    is_last = seasons == 2013
    one, other = (held_out(weather_of(days), counts, seasons) for counts in (outages, outages + 500 * is_last))
    assert (one[:, is_last] == other[:, is_last]).all()
    assert (one[0, ~is_last] != other[0, ~is_last]).all()


def test_years_that_differ_only_in_weather_come_out_alike():
    """40 and 120 windy days of 50 outages among calm ones of 10, and then 20% fewer of each: the mean year has 80."""
    days = pd.DataFrame({"local_date": pd.date_range("2021-01-01", "2022-12-31")})
    day, is_second = days.local_date.dt.day_of_year, days.local_date.dt.year == 2022
    is_windy = (day <= 360) & (day % np.where(is_second, 3, 9) == 0)
    days = days.assign(peak_wind_mph=np.where(is_windy, 30.0, 10.0), outages=np.where(is_windy, 50, 10))
    average = 80 * 50 + 285 * 10
    found = adjusted_years(days.assign(outages=days.outages * np.where(is_second, 0.8, 1)))
    assert found.tolist() == pytest.approx([average, 0.8 * average], rel=0.005)


def test_the_trend_is_scipys_regression():
    years, values = np.arange(2015, 2021), np.array([100, 97, 99, 90, 91, 85.0])
    line = stats.linregress(years, np.log(values))
    slopes = line.slope + line.stderr * stats.t.ppf([0.5, 0.025, 0.975], 4)
    assert fit_trend(years, values) == pytest.approx(100 * np.expm1(slopes))


def test_a_true_improvement_is_found_and_more_storms_are_no_trend():
    """benchmarks/trend.py does this with more seeds."""

    def trends(change):
        years = [adjusted_years(daily_counts(seed, change)) for seed in range(20)]
        return [fit_trend(year.index.to_numpy(), year.to_numpy()) for year in years]

    assert sum(trend.high < 0 for trend in trends(-3)) >= 16
    assert sum(not trend.low <= 0 <= trend.high for trend in trends(0)) <= 2


def test_the_sql_leaves_out_only_areas_that_get_no_model():
    assert f"areas.outages >= {MIN_OUTAGES}\n" in MODEL_FILES["int_gridres__area_days"].read_text()


def test_without_weather_every_table_gives_the_reason(tmp_path):
    graph = Graph(outages=write_outages(tmp_path / "a.csv", [{"start": 0, "restore": 90}]))
    assert graph.frame("daily_outage_model").empty
    for table in ("daily_outage_fits", "daily_outage_skill", "weather_adjusted_years", "weather_adjusted_trends"):
        assert {"no weather station" in row["note"] for row in graph.records(table)} == {True}


def test_the_real_model_has_skill_and_its_intervals_hold(bchydro):
    days = bchydro.frame("daily_outage_model")
    skill = bchydro.frame("daily_outage_skill").query("area == '1108395'").set_index("day_set")
    loss = [-stats.poisson.logpmf(days.outages, days[f"{name}outages"]).sum() for name in ("", "held_out_", "naive_")]
    assert skill.skill_percent["all"] == pytest.approx(100 * (1 - (loss[1] - loss[0]) / (loss[2] - loss[0])))
    assert skill.skill_percent["all"] >= 50
    assert 85 <= skill.interval_held_percent["all"] <= 95
    assert skill.interval_held_percent["windiest twentieth"] >= 80
    assert skill.outages["without 5 largest"] == days.outages.sum() - days.outages.nlargest(5).sum()
    assert days.groupby("season").local_date.min().dt.strftime("%m-%d").tolist() == ["10-22", *["07-01"] * 3]


def test_the_published_terms_give_the_expected_outages(bchydro):
    """As a reader of a filing would work out the worst day."""
    days = bchydro.frame("daily_outage_model").set_index("local_date")
    day, before = days.loc["2022-11-04"], days.loc["2022-11-03"]
    fits = bchydro.frame("daily_outage_fits").query("area == '1108395'").set_index("term")
    knee = float(fits.formula["wind"].split(", ")[1].rstrip(")"))
    storm, bearing, angle = np.log(day.peak_wind_mph / knee), np.radians(day.wind_direction_degrees), 308 / 365.25
    values = {"level": 1, "wind": knee, "storm_wind": storm, "frost": 0, "heat": 0}
    values |= {"storm_from_north": storm * np.cos(bearing), "storm_from_east": storm * np.sin(bearing)}
    values |= {"winter": np.cos(2 * np.pi * angle), "spring": np.sin(2 * np.pi * angle)}
    values["storm_wind_day_before"] = np.log(max(before.peak_wind_mph / knee, 1))
    assert np.exp((fits.coefficient * pd.Series(values)).sum()) == pytest.approx(day.expected_outages)


def test_real_years_with_too_little_weather_are_null_and_so_is_the_trend(bchydro):
    years = bchydro.frame("weather_adjusted_years").dropna(subset="adjusted_saidi_minutes")
    assert list(zip(years.area, years.year, strict=True)) == [("1108395", year) for year in range(2020, 2024)]
    assert years.note.str.contains("the area's part of the whole utility's").all()
    trends = bchydro.frame("weather_adjusted_trends")
    assert trends.change_percent_per_year.isna().all()
    assert trends.full_years.max() == 3


def test_the_synthetic_utility_has_no_trend_once_the_weather_is_out(synthetic):
    years = synthetic.frame("weather_adjusted_years").pivot(index="year", columns="area", values="adjusted_outages")
    assert years["all"].to_numpy() == pytest.approx(years.drop(columns="all").sum(axis=1))
    [trend] = synthetic.records("weather_adjusted_trends", "area = 'all' and metric = 'outages'")
    assert trend["change_percent_per_year_low"] < 0 < trend["change_percent_per_year_high"]
    assert trend["unadjusted_change_percent_per_year"] < trend["change_percent_per_year_low"]
