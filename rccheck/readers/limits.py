"""Size limits above which input is rejected."""

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_NESTING = 50
MAX_NODES = 10_000_000

MAX_EXPORT_BYTES = 250 * MEGABYTE
MAX_EXPORT_UNPACKED_BYTES = 2000 * MEGABYTE
"""The maximum total uncompressed size of the worksheets that are read from an export."""
MAX_LOADED_BYTES = 500 * MEGABYTE
"""The maximum uncompressed size of an xlsb or ods export, which is loaded whole."""
MAX_COMPRESSION_RATIO = 100
"""The maximum ratio of uncompressed to compressed size of an export's xlsx part. Force sheets have 5 to 20."""
MAX_EXPORT_ROWS = 5_000_000
