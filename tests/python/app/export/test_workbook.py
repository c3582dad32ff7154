from decimal import Decimal
from types import SimpleNamespace

import duckdb
import openpyxl

from grid_resilience.app.export.workbook import write_xlsx


def test_a_whole_number_of_over_15_digits_is_written_as_text(tmp_path):
    values = [999_999_999_999_999, 1_234_567_890_123_456, Decimal("-12345678901234567890"), 1e18]
    rows = duckdb.connect().sql("select ? as a, ? as b, ? as c, ? as d", params=values)
    mart = SimpleNamespace(rows=rows, name="t", file_stem="t", description="", column_descriptions={})
    write_xlsx(mart, tmp_path / "t.xlsx")
    _, row = openpyxl.load_workbook(tmp_path / "t.xlsx")["t"].values
    assert row == (999_999_999_999_999, "1234567890123456", "-12345678901234567890", 1e18)
