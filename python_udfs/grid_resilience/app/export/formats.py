"""The formats that DuckDB writes itself."""

from pathlib import Path

from grid_resilience.app.export.mart import Mart, quoted

# A spreadsheet takes text that begins with one of these for a formula, whether or not it is quoted.
_FORMULA = r"^\s*[=+\-@]"
_NUMBER = r"-\d+(\.\d+)?"


def write_parquet(mart: Mart, path: Path) -> None:
    mart.rows.to_parquet(str(path.absolute()))


def write_csv(mart: Mart, path: Path) -> None:
    """UTF-8 with commas. Text that a spreadsheet would evaluate gets a leading apostrophe."""
    columns = [
        _as_text(quoted(name)) if str(kind) == "VARCHAR" else quoted(name)
        for name, kind in zip(mart.rows.columns, mart.rows.types, strict=True)
    ]
    mart.rows.select(", ".join(columns)).to_csv(str(path.absolute()), header=True)


def _as_text(column: str) -> str:
    is_formula = f"regexp_matches({column}, '{_FORMULA}') and not regexp_full_match({column}, '{_NUMBER}')"
    return f"case when {is_formula} then '''' || {column} else {column} end as {column}"
