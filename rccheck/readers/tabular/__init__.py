"""Parsing of CSV files and xlsx workbooks into rows, shared by all table readers."""
