"""Registry of input formats and selection of the reader for a file."""

from collections import Counter
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import NamedTuple

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.keys import get_explicit_name, get_member_name
from rccheck.readers.limits import MAX_EXPORT_BYTES, MAX_FILE_BYTES
from rccheck.readers.raw_member import RawMember, ReadOptions
from rccheck.readers.reader import Reader
from rccheck.readers.source import FileContents, Source, make_input_error, make_size_error, open_source


class InputFormat(NamedTuple):
    package: str
    suffixes: tuple[str, ...] = ()
    """File suffixes that directories are searched for."""
    is_load_format: bool = False
    """Whether the format contains loads, and is probed for every file given as a load table."""

    @property
    def reader(self) -> Reader:
        """The format's reader, imported on first use."""
        reader: Reader = import_module(f"{self.package}.reader").READER
        return reader


FORMATS = [
    InputFormat("rccheck.readers.yaml", (".yaml", ".yml", ".json")),
    InputFormat("rccheck.readers.schedule", (".csv", ".tsv", ".xlsx", ".xlsm")),
    InputFormat("rccheck.readers.stbridge", (".stb",)),
    InputFormat("rccheck.readers.frame_programs", (".csv", ".tsv", ".xlsx", ".xlsm"), is_load_format=True),
]
"""The input formats, ordered from general to specific. A file is read with the last format that matches it."""

UNREADABLE_SPREADSHEETS = frozenset({".xls", ".xlsb", ".ods", ".numbers"})
_SNIFFED_SUFFIXES = ("", ".txt", ".anl")
_MODEL_TEXT_FORMATS = {".s2k": "SAP2000", ".e2k": "ETABS"}


def get_supported_suffixes() -> list[str]:
    return list(dict.fromkeys(suffix for input_format in FORMATS for suffix in input_format.suffixes))


def reject_unreadable_spreadsheet(name: str, suffix: str) -> None:
    if suffix in UNREADABLE_SPREADSHEETS:
        message = f"a {suffix} file can be read only as a frame program's export, with --loads"
        message = "a .numbers file cannot be read" if suffix == ".numbers" else message
        raise make_input_error(SourceLocation(name), f"{message}: save the table as .xlsx or CSV")


def open_input(name: str, path: Path | None, options: ReadOptions, *, is_explicit: bool = True) -> Source:
    """Read the file at ``path`` into a ``Source``, or raise InputError if it is unreadable or too large.

    The size limit is ``MAX_EXPORT_BYTES`` for a file in a load format, and ``MAX_FILE_BYTES`` otherwise.
    """
    suffix = path.suffix.lower() if path else ""
    if program := _MODEL_TEXT_FORMATS.get(suffix):
        message = (
            f"the {suffix} text files of {program} cannot be read: export the tables Element Forces and the frames' "
            "section assignments to Excel, and give the workbook with --loads"
        )
        raise make_input_error(SourceLocation(name), message)
    # An export may have any suffix but that of a format for members only.
    is_member_file = {entry.is_load_format for entry in FORMATS if suffix in entry.suffixes} == {False}
    max_bytes = MAX_FILE_BYTES if is_member_file else MAX_EXPORT_BYTES
    source = open_source(name, path, options, is_explicit=is_explicit, max_bytes=max_bytes)
    if len(source.content) > MAX_FILE_BYTES and not find_load_reader(source):
        raise make_size_error(name)
    return source


def read_source(source: Source) -> tuple[Reader, FileContents]:
    """Parse ``source`` with the matching reader. Raise InputError if nothing can be read."""
    reader = _select_reader(source)
    assert reader.read, "a format with suffixes must define read"
    contents = reader.read(source)
    _number_unnamed_members(contents.members + contents.invalid_members)
    return reader, contents


def _number_unnamed_members(members: list[RawMember]) -> None:
    """Rename members that share a default name to ``beams-1``, ``beams-2``, ... in file order."""
    unnamed = [member for member in members if not get_explicit_name(member)]
    name_counts = Counter(map(get_member_name, members)) if unnamed else Counter()
    numbers = count(1)
    for member in sorted(unnamed, key=lambda member: member.locate(()).line or 0):
        if name_counts[stem := member.default_name] > 1:
            member.default_name = next(name for number in numbers if (name := f"{stem}-{number}") not in name_counts)


def find_load_reader(source: Source) -> Reader | None:
    """Return the reader of the load format that matches ``source``, or None for a manual load table."""
    readers = (input_format.reader for input_format in reversed(FORMATS) if input_format.is_load_format)
    return next((reader for reader in readers if reader.can_read(source)), None)


def _select_reader(source: Source) -> Reader:
    """Select the reader for ``source`` among the formats for its suffix.

    The most general format is not probed: it is the fallback, and reports the errors.
    """
    suffix = source.path.suffix.lower() if source.path else ""
    reject_unreadable_spreadsheet(source.name, suffix)
    candidates = [
        input_format
        for input_format in FORMATS
        if suffix in input_format.suffixes or (suffix in _SNIFFED_SUFFIXES and input_format.suffixes)
    ]
    if not candidates:
        raise make_input_error(
            SourceLocation(source.name),
            f"{suffix} files cannot be read: expected one of {', '.join(get_supported_suffixes())}",
        )
    matching = (input_format for input_format in reversed(candidates[1:]) if input_format.reader.can_read(source))
    return next(matching, candidates[0]).reader
