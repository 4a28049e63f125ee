"""Parsing of delimited text (CSV, TSV) into a stream of records or a sheet."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, pairwise

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.decoding import decode_source
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.sheets import InvalidCell, Row, Sheet, SheetOrigin, build_row, strip_cell

SAMPLE_LENGTH = 20_000
"""The number of leading characters that delimiter and format detection examine."""
_CHUNK_LENGTH = 1_000_000
_DELIMITERS = ",;\t|"
_DELIMITER_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*\n', re.IGNORECASE)
_GROUPED_NUMBER = re.compile(r"-?[1-9]\d{0,2},\d{3}(?:\.\d+)?")
_SPLIT_NUMBER_ERROR = (
    "the row has more cells than the header: if this cell and the next are one number, delete the comma"
)

type HeaderCounter = Callable[[Sequence[str]], int]
"""A function that returns the number of recognized column headers among the cells of a row."""


def parse_records(file: str, lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the 1-based number and the unstripped cells of each non-empty record. Raises InputError."""
    reader, line_count = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for record in enumerate(reader, 1):
            if reader.line_num > line_count + 1:
                _validate_multiline_record(SourceLocation(file, line_count + 1), record[1], delimiter)
            line_count = reader.line_num
            if any(record[1]):
                yield record
    except csv.Error as error:
        message = f"not a readable table ({error}): look for a quote that is never closed"
        raise make_input_error(SourceLocation(file, line_count + 1), message) from None


def _validate_multiline_record(location: SourceLocation, cells: list[str], delimiter: str) -> None:
    """Raise InputError if one of `cells` appears to contain subsequent rows because of an unclosed quote.

    In a free-text column, no later validation would detect the lost rows.
    """
    for index, cell in enumerate(cells):
        first_line, _, other_lines = cell.partition("\n")
        other_count = other_lines.count(delimiter)
        delimiters_per_row = len(cells) + first_line.count(delimiter) - 1
        is_unterminated = index == len(cells) - 1 and cell.endswith("\n") and delimiter in cell
        # The quote that opens the same cell of a later row closes this one.
        joins_two_rows = first_line.count(delimiter) >= len(cells) - 1 - index and other_lines and other_count >= index
        if is_unterminated or (other_count >= delimiters_per_row >= 1) or (joins_two_rows and len(cells) > 2):
            raise make_input_error(location, 'a quote (") is not closed, so the following rows are read as one cell')


def stream_lines(source: Source, text: str) -> Iterator[str]:
    """Return the lines of `text`, copying one chunk at a time and reporting progress."""

    def iter_chunks() -> Iterator[io.StringIO]:
        start, chunk_count = 0, len(text) // _CHUNK_LENGTH + 1
        for _ in source.options.track_progress(range(chunk_count), chunk_count, "Reading"):
            end = text.find("\n", start + _CHUNK_LENGTH) % (len(text) + 1)
            if end - start > 2 * _CHUNK_LENGTH:
                raise make_input_error(SourceLocation(source.name), "a line is longer than the limit of 1 MB")
            yield io.StringIO(text[start:end] + "\n", newline="\n")
            start = end + 1

    return chain.from_iterable(iter_chunks())


def _split_sample_line(line: str, delimiter: str) -> list[str]:
    """Split `line` at every `delimiter`, even inside quotes, for format detection with a candidate delimiter."""
    return [cell.strip('" ') for cell in line.split(delimiter)]


def read_delimited(source: Source, count_headers: HeaderCounter) -> Sheet:
    """Read a table whose delimiter is declared by a `sep=` line or detected from its header row."""
    text = decode_source(source)
    delimiter = detect_delimiter(text, count_headers, source.options.map.values())
    intern_cell = lru_cache(maxsize=4096)(strip_cell)  # Equal cells share one string.
    rows, cell_counts = [], []
    for number, cells in parse_records(source.name, io.StringIO(text), delimiter):
        if row := build_row(number, list(map(intern_cell, cells))):
            rows.append(row)
            cell_counts.append(len(cells))
    if delimiter == ",":
        _mark_split_numbers(rows, cell_counts, count_headers)
    return Sheet(SheetOrigin(source.name, None, delimiter), rows)


def has_header(text: str, count_headers: HeaderCounter) -> bool:
    """Return whether a line near the start of `text` has at least two recognized headers.

    Indented lines and lines with a colon are ignored, because they may be YAML.
    """
    lines = [line for line in text[:SAMPLE_LENGTH].split("\n") if ":" not in line and not line.startswith(" ")]
    return any(_count_max_headers(lines, delimiter, count_headers) > 1 for delimiter in _DELIMITERS)


def _count_max_headers(lines: list[str], delimiter: str, count_headers: HeaderCounter) -> int:
    return max((count_headers(_split_sample_line(line, delimiter)) for line in lines if delimiter in line), default=0)


def detect_delimiter(text: str, count_headers: HeaderCounter, mapped_headers: Collection[str] = ()) -> str:
    """Return the delimiter of a `sep=` line, or else the one that yields the most known headers in a line of `text`.

    Ties are resolved by frequency in the line that best matches `mapped_headers`, then by frequency in the whole
    sample, in which a comma between digits does not count.
    """
    if declaration := _DELIMITER_DECLARATION.match(text):
        return declaration[1]
    lines = text[:SAMPLE_LENGTH].split("\n")
    sample = re.sub(r"\d,\d", "", text[:SAMPLE_LENGTH])
    names = [header.removeprefix("-").lower() for header in mapped_headers]
    header_line = max(lines, key=lambda line: sum(name in line.lower() for name in names)) if names else ""

    def score_delimiter(delimiter: str) -> tuple[int, int, int]:
        header_count = _count_max_headers(lines, delimiter, count_headers)
        return header_count, header_line.count(delimiter), sample.count(delimiter)

    return max(_DELIMITERS, key=score_delimiter)


def _mark_split_numbers(rows: list[Row], cell_counts: list[int], count_headers: HeaderCounter) -> None:
    """Replace with an `InvalidCell` each cell in `rows` that may be the first half of an unquoted number such as
    `1,200`.

    `cell_counts` gives each row's cell count including trailing empty cells. It reveals the extra cell in a row whose
    last column is empty, which would otherwise have a valid length.
    """
    header_index = next((index for index, row in enumerate(rows[:200]) if count_headers(row.cells) > 1), None)
    if header_index is None or cell_counts[header_index] not in cell_counts[header_index + 1 :]:
        return
    for index in range(header_index + 1, len(rows)):
        number, cells = rows[index]
        if len(cells) <= cell_counts[header_index] < cell_counts[index]:
            marked_cells = (
                InvalidCell.from_text(cell, _SPLIT_NUMBER_ERROR)
                if _GROUPED_NUMBER.fullmatch(f"{cell},{next_cell}")
                else cell
                for cell, next_cell in pairwise((*cells, ""))
            )
            rows[index] = Row(number, tuple(marked_cells))
