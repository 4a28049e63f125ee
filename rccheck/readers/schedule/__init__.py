"""Manually written member schedules and load tables, as CSV, TSV or xlsx."""
