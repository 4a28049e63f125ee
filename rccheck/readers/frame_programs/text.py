"""The rows of an export that is text: delimited, copied from a grid, or a STAAD output file."""

import re
from collections.abc import Iterator

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.frame_programs.table_types import count_export_headers
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.delimited import detect_delimiter, parse_records, stream_lines
from rccheck.readers.tabular.sheets import RawRow

_GRID_MARKER = re.compile(r"\tV2 *\n")
_GRID_CELL = r"(?:[^\t\n\d]|(?<=[VM])[23])*+"
_GRID_HEADER = rf"(?m)^(?:[^\t\n]+\n(?=\t))?(?:{_GRID_CELL}(?:\t{_GRID_CELL})+\n){{3,}}(?:[^\t\n\d]*\n)?"
"""Pattern of the header of a copied grid, whose unquoted cells are a name, a line break and a unit."""
_STAAD_HEADER = re.compile(r"MEMBER +LOAD +JT +(?:AXIAL|FX) ")
_STAAD_TABLE_END = re.compile(r"END OF LATEST|ALL UNITS ARE|^\s*(?:\d+\.|JOINT|MEMB\w*|ELEMENT)\s")
_STAAD_COLUMN_COUNT = 9
_STAAD_UNREAD_TITLE = re.compile(r"MEMBER FORCES AT INTERMEDIATE SECTIONS|MEMBER FORCE ENVELOPE")


def is_staad_output(source: Source, text: str) -> bool:
    return source.name.lower().endswith(".anl") or bool(_STAAD_HEADER.search(text))


def find_unread_staad_titles(source: Source, text: str) -> list[str]:
    """Return the titles of the unsupported tables of member forces, if ``text`` is a STAAD output file."""
    return list(dict.fromkeys(_STAAD_UNREAD_TITLE.findall(text))) if is_staad_output(source, text) else []


def read_text_rows(source: Source, text: str) -> tuple[str, Iterator[RawRow]]:
    """Return the delimiter and the non-empty rows of ``text``, which is the content of ``source`` or its start."""
    if is_staad_output(source, text):
        return " ", _iter_staad_rows(source, text)
    if _GRID_MARKER.search(text):
        text = re.sub(_GRID_HEADER, _join_header_lines, text)
    delimiter = detect_delimiter(text, count_export_headers)
    return delimiter, parse_records(source.name, stream_lines(source, text), delimiter)


def _join_header_lines(match: re.Match[str]) -> str:
    """Return the grid header ``match`` as one line, padded so that the later lines keep their numbers."""
    return match[0].replace("\n", " ") + "\n" * match[0].count("\n") if _GRID_MARKER.search(match[0]) else match[0]


def _iter_staad_rows(source: Source, text: str) -> Iterator[RawRow]:
    """Yield the line of units, the header and the rows of each table of member end forces in ``text``."""
    is_in_table = False
    unit_rows: list[RawRow] = []
    for number, line in enumerate(stream_lines(source, text), 1):
        if not (cells := line.split()) or "PAGE NO" in line:
            continue
        if is_in_table and cells[0].isdecimal():
            if "-" in "".join([cell[1:] for cell in cells]):  # A wide number touches the previous one.
                cells = re.sub(r"(?<=\d)-", " -", line).split()
            if not 0 <= _STAAD_COLUMN_COUNT - len(cells) <= 2:
                location = SourceLocation(source.name, number, excerpt=line.rstrip())
                raise make_input_error(location, "expected a joint and six forces: print the forces in larger units")
            yield number, [""] * (_STAAD_COLUMN_COUNT - len(cells)) + cells
        elif _STAAD_HEADER.search(line):
            yield from (*unit_rows, (number, cells))
            is_in_table, unit_rows = True, []
        elif _STAAD_TABLE_END.search(line):
            is_in_table, unit_rows = False, [(number, [line.strip()])] if "ALL UNITS ARE" in line else []


def find_decimal_separator(text: str, prefix: str, suffix: str, candidates: str = ",.") -> str | None:
    """Return the first of `candidates` that occurs in a number where it cannot be a thousands separator.

    `prefix` and `suffix` are regular expressions for the boundaries of a cell.
    """
    number = r" *-?(?:(?:0|\d{{4,}})[{0}]\d+|\d+[{0}](?:\d\d?|\d{{4,}}))(?:[eE][-+]?\d+)? *"
    return next(
        (char for char in candidates if char in text and re.search(prefix + number.format(char) + suffix, text)), None
    )


def detect_decimal_separator(text: str, delimiter: str) -> str | None:
    """Return the decimal separator of the CSV `text`.

    If no number determines the separator, return a point if `delimiter` is a comma or a space, and None otherwise.
    """
    if delimiter in ", ":
        return find_decimal_separator(text, '"', '"', ",") or "."
    return find_decimal_separator(text, f'[{re.escape(delimiter)}"]', f'(?:[{re.escape(delimiter)}"\n]|$)')
