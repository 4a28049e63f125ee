"""Input readers: file discovery, decoding, and parsing of YAML, JSON, schedules and load tables."""

from rccheck.readers.input_set import read_input_files
from rccheck.readers.raw_member import InputFile, Locator, RawMember, ReadOptions
from rccheck.readers.reader import ReadResult

__all__ = ["InputFile", "Locator", "RawMember", "ReadOptions", "ReadResult", "read_input_files"]
