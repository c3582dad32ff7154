"""A synthetic national year of counts: one state against a bare DuckDB scan of the file, or all of it. Linux only.

python benchmarks/national_year.py [--rows 25000000] [--folder DIR] [--nation]
"""

import argparse
import sys
import tempfile
from pathlib import Path

import duckdb
from runs import GRIDRES, measure

from grid_resilience.readers.snapshots.states import STATE_NAMES

INSTANTS = 365 * 96
COUNTIES_IN_A_STATE = 60
STATE = "Illinois"


def write_year(path: Path, rows: int) -> None:
    """3,000 counties in order of time. Outages come in spells of three hours, with sizes of a heavy tail."""
    states = [{"code": int(code), "state": name} for code, name in list(STATE_NAMES.items())[:50]]
    with duckdb.connect() as db:
        db.execute(
            f"""
            create table counties as
            select code * 1000 + number as fips_code, 'Synthetic ' || number as county, state
            from (select unnest(?, recursive := true)), range(1, {COUNTIES_IN_A_STATE + 1}) as numbers (number)
            """,
            [states],
        )
        db.sql("select fips_code as County_FIPS, 50000 as Customers from counties").write_csv(
            str(path.with_name("MCC.csv"))
        )
        share = rows / (50 * COUNTIES_IN_A_STATE * INSTANTS)
        db.sql(f"""
            select
                lpad(fips_code::varchar, 5, '0') as fips_code, county, state,
                ceil(size * (12 - step) / 12)::bigint as customers_out,
                timestamp '2023-01-01' + to_minutes(15 * (12 * spell + step)) as run_start_time
            from (
                select
                    *, unnest(range(12)) as step,
                    least(40000, 3 / pow((1 + hash(spell, fips_code, 1) % 1000000) / 1e6, 1.1)) as size
                from range({INSTANTS // 12}) as spells (spell), counties
                where hash(fips_code * 10000 + spell) % 1000000 < {share * 1e6}
            )
        """).write_csv(str(path))


def one_state(folder: Path) -> None:
    write_year(folder / "tiny.csv", 50_000)
    scan = "import duckdb; duckdb.sql(\"select max(columns(*)) from 'year.csv'\").fetchall()"
    run = [*GRIDRES, "run", "--snapshot-places"]
    tiny = [*run, "17001", "--snapshots", "tiny.csv", "--out"]
    measure("first run", [*tiny, "to_fill_caches"], folder)
    bare = measure("bare scan", [sys.executable, "-c", scan], folder)
    fixed = measure("fixed cost", [*tiny, "tiny"], folder)
    state = measure("one state", [*run, STATE, "--snapshots", "year.csv"], folder)
    wall, processor = ((state[n] - fixed[n]) / bare[n] for n in (0, 1))
    print(f"Beyond the fixed cost: {wall:.1f} times the scan, or {processor:.1f} times by processor time.")


def nation(folder: Path, rows: int) -> None:
    write_year(folder / "tenth.csv", rows // 10)
    for name in ("year", "tenth"):
        measure(name, [*GRIDRES, "run", "--snapshots", f"{name}.csv", "--out", name], folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=25_000_000)
    parser.add_argument("--folder", help="Where to put the temporary files, which take 50 bytes a row.")
    parser.add_argument(
        "--nation", action="store_true", help="Run all 3,000 counties instead, and a tenth of the rows."
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.folder) as name:
        folder = Path(name)
        write_year(folder / "year.csv", arguments.rows)
        (folder / "gridres.yml").write_text(
            "customers_served: MCC.csv\ntimezone: America/Chicago\nscenarios: [{name: shorter, shorter_percent: 10}]\n"
        )
        if arguments.nation:
            nation(folder, arguments.rows)
        else:
            one_state(folder)


if __name__ == "__main__":
    main()
