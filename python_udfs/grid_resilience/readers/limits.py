"""Limits far above any real export, so that a wrong or damaged file is refused before it fills the memory."""

MAX_OUTAGE_ROWS = 100_000_000
MAX_WEATHER_ROWS = 500_000_000
MAX_SMALL_TABLE_ROWS = 1_000_000
MAX_COLUMNS = 2_000
MAX_ROW_CHARACTERS = 1_000_000
# Beyond one for each filled line. A spreadsheet may save a million empty rows below its table.
MAX_EMPTY_LINES = 2_000_000
MAX_UNPACKED_BYTES = 50 * 10**9

# A worksheet is held in memory whole, with its empty cells.
MAX_WORKBOOK_BYTES = 2 * 10**9
MAX_WORKSHEET_CELLS = 100_000_000
# So is a JSON document, but not a file of JSON Lines.
MAX_JSON_CHARACTERS = 10**9
