import duckdb
import pandas as pd
import pytest

from grid_resilience.app.cli.main import main

AIRPORT = "USW00099001"


@pytest.fixture(scope="module")
def out(demo_run):
    return demo_run / "out"


def query(out, sql):
    with duckdb.connect(str(out / "warehouse.duckdb"), read_only=True) as connection:
        return connection.sql(sql).df()


def open_meteo(path, out, peaks, hours=None, degrees_away=0.01):
    place = query(out, f"from resilience.stations where station = '{AIRPORT}'").iloc[0]
    times = pd.date_range("2030-01-10", periods=hours or 24 * len(peaks), freq="h")
    path.write_text(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        f"{place.latitude + degrees_away:.3f},{place.longitude:.3f},4.0,-21600,America/Chicago,GMT-6\n\n"
        "time,wind_speed_10m (mp/h)\n"
        + "".join(f"{time:%Y-%m-%dT%H:%M},{peaks[i // 24] if time.hour == 12 else 5}\n" for i, time in enumerate(times))
    )
    return path


def forecast(file, out, *words):
    return main(["forecast", str(file), "--out", str(out), *map(str, words)])


def test_a_forecast_rises_with_the_wind_and_flags_what_is_beyond_the_record(out, tmp_path, capsys):
    [record] = query(
        out, f"select max(peak_wind_mph) from resilience.daily_outage_model where area = '{AIRPORT}'"
    ).iloc[0]
    file = open_meteo(tmp_path / "meteo.csv", out, [10, 35, record + 1, 140, 10], hours=4 * 24 + 3)
    before = (out / "warehouse.duckdb").stat().st_mtime_ns
    assert forecast(file, out, "--csv", tmp_path / "new/rows.csv") == 0
    rows = pd.read_csv(tmp_path / "new/rows.csv").query(f"area == '{AIRPORT}'")
    assert rows.is_beyond_record.tolist() == [False, False, True, True]
    for name in ("outages", "customers_out", "restoration_hours"):
        assert rows[name][:3].is_monotonic_increasing
        assert rows[name].between(rows[f"{name}_low"], rows[f"{name}_high"]).tolist() == [True, True, True, False]
    text = " ".join(capsys.readouterr().out.split())
    for words in ("is not a station's", "only part of the day: 2030-01-14", "No figure", "Beyond the record"):
        assert words in text
    assert (out / "warehouse.duckdb").stat().st_mtime_ns == before


def test_the_stations_own_record_gives_the_models_expected_outages(demo_run, out, tmp_path):
    assert forecast(demo_run / "demo/weather/mast02.csv", out, "--csv", tmp_path / "rows.csv") == 0
    rows = pd.read_csv(tmp_path / "rows.csv", parse_dates=["local_date"]).query("area == 'MAST02'")
    both = query(out, "from resilience.daily_outage_model").merge(rows, on=["area", "local_date"])[3:]
    assert len(both) > 2000
    assert both.outages_y.to_numpy() == pytest.approx(both.expected_outages.to_numpy())
    assert both.customers_out.sum() == pytest.approx(
        query(out, "select sum(customers) from resilience.outages where area = 'MAST02'").iloc[0, 0], rel=0.1
    )


@pytest.mark.parametrize(
    ("keys", "words"), [({"degrees_away": 20}, "Download the forecast for a station"), ({"hours": 5}, "no whole day")]
)
def test_a_file_that_cannot_serve_is_refused(out, tmp_path, capsys, keys, words):
    assert forecast(open_meteo(tmp_path / "meteo.csv", out, [20], **keys), out) == 1
    assert words in capsys.readouterr().err


def test_the_csv_never_replaces_the_weather_file(out, tmp_path):
    file = open_meteo(tmp_path / "meteo.csv", out, [20])
    assert forecast(file, out, "--csv", file) == 2
    assert file.read_text().startswith("latitude")


def test_a_partly_built_warehouse_is_told_to_run_again(out, tmp_path, capsys):
    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as connection:
        connection.execute("create schema resilience; create table resilience.outages (outage_id varchar)")
    assert forecast(open_meteo(tmp_path / "meteo.csv", out, [20]), tmp_path) == 1
    assert "Build it again" in capsys.readouterr().err
