"""Size limits of inputs: well above real use, and well below what would hang a build."""

MB = 1_000_000

MAX_FILE_BYTES = 500 * MB  # on disk, and again when unpacked
MAX_SHEET_BYTES = 200 * MB  # a workbook unpacked: its cells take far more room than text
MAX_SHEET_CELLS = 10_000_000
MAX_MARKUP_BYTES = 10 * MB  # a turbine file, or sensor metadata
MAX_ARCHIVE_FILES = 10_000
MAX_ROWS = 5_000_000  # of one series, all files together
MAX_COLUMNS = 2_000
MAX_CELLS = 60_000_000  # rows times the columns that are used
MAX_SPAN_YEARS = 150
