"""Parsing of the strain and stress columns of a tensile test record."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from rccheck.core.diagnostics import SourceLocation
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.number_parsing import is_numeral
from rccheck.readers.decoding import decode_source
from rccheck.readers.schedule.cells import CellError, CellReader
from rccheck.readers.schedule.headers import Column
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.delimited import parse_records
from rccheck.readers.tabular.sheets import (
    ZIP_SIGNATURE,
    Row,
    Sheet,
    SheetOrigin,
    build_row,
    format_column_letter,
    strip_cell,
)
from rccheck.studies.curves import Array
from rccheck.studies.steel_fit.columns import AxisOptions, ColumnHeading, find_column, is_header_row
from rccheck.studies.steel_fit.validation import MIN_STALLED_READINGS
lazy from rccheck.readers.tabular.formatted_sheets import read_workbook

MIN_POINT_COUNT = 15

_XLS_SIGNATURES = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
"""The leading bytes that identify a legacy .xls file.

They cover Excel 5 to 2003 workbooks, and the Excel 2 to 4 worksheets that some testing machines still write.
"""
_BLOCK_TITLE_ROW_COUNT = 2
_MISSING_VALUES = ("", "-", "--", "nan", "na", "n/a", "#n/a")
_SAMPLE_ROW_COUNT = 300


class Series(NamedTuple):
    """The values of one column, in the file's unit."""

    values: Array
    heading: ColumnHeading
    options: AxisOptions
    location: SourceLocation
    label: str
    """The column's name in messages."""


class Record(NamedTuple):
    strain: Series
    stress: Series
    notes: tuple[str, ...]


def read_record(source: Source, strain: AxisOptions, stress: AxisOptions) -> Record:
    """Read the columns of ``source`` selected by ``strain`` and ``stress``, or raise ``InputError``."""
    sheet = _read_sheet(source)
    notes: list[str] = []
    header_range = _find_header_rows(sheet.rows)
    headings, header_row = _join_headings(sheet.rows, header_range), sheet.rows[header_range.start]
    location = sheet.origin.get_location(header_row)
    if not (any(headings) or strain.column or stress.column) and len(headings) == 2:
        notes.append("there is no header: column A is taken as strain and B as stress")
        strain, stress = strain._replace(column="A"), stress._replace(column="B")
    indices = find_column(headings, strain, location), find_column(headings, stress, location)
    if indices[0] == indices[1]:
        raise make_input_error(location, "strain and stress cannot be the same column")
    points = _parse_points(sheet, header_range, indices, notes)
    if len(points) < MIN_POINT_COUNT:
        letters = " and ".join(map(format_column_letter, indices))
        message = f"{len(points)} points in columns {letters} are too few: a fit requires at least {MIN_POINT_COUNT}"
        raise make_input_error(location, message)
    strain_series, stress_series = (
        Series(
            values,
            ColumnHeading(options.axis, headings[index]),
            options,
            sheet.origin.get_location(header_row, index),
            f"column {format_column_letter(index)}" + (f" '{headings[index]}'" if headings[index] else ""),
        )
        for values, index, options in zip(points.T, indices, (strain, stress), strict=True)
    )
    return Record(strain_series, stress_series, tuple(notes))


def _count_numeric_cells(row: Row) -> int:
    return sum(is_numeral(normalize_unicode(cell).removesuffix("%")) for cell in row.cells)


def _is_data_row(row: Row) -> bool:
    return _count_numeric_cells(row) >= 2


def _read_sheet(source: Source) -> Sheet:
    is_markup = source.name.lower().endswith(".xls") and source.content.lstrip(b"\xef\xbb\xbf \r\n")[:1] == b"<"
    if is_markup or source.content.startswith(_XLS_SIGNATURES):
        message = "an old .xls workbook, or one with a password, cannot be read: save it as .xlsx or CSV"
        raise make_input_error(SourceLocation(source.name), message)
    if source.content.startswith(ZIP_SIGNATURE):
        sheets = [sheet for sheet in read_workbook(source) if sum(map(_is_data_row, sheet.rows)) >= MIN_POINT_COUNT]
        if len(sheets) > 1:
            names = ", ".join(str(sheet.origin.sheet) for sheet in sheets)
            message = f"several sheets contain a record ({names}): prefix the names of the unused sheets with #"
            raise make_input_error(SourceLocation(source.name), message)
    else:
        sheets = [_read_text_sheet(source)]
    if not (sheets and any(map(_is_data_row, sheets[0].rows))):
        message = "found no rows of numbers: expected columns of strain and stress"
        raise make_input_error(SourceLocation(source.name), message)
    return sheets[0]


def _read_text_sheet(source: Source) -> Sheet:
    """Parse ``source`` as delimited text, detecting the delimiter from a sample of its lines.

    Semicolon, tab, pipe, comma and space are tried in that order, and the first that gives at least 80% of the maximum
    number of data rows is used. Comma has low priority because it can also be a decimal separator.
    """

    def parse_rows(lines: list[str], delimiter: str) -> list[Row]:
        # Each line is parsed separately, so that a stray quote in a title does not join the following lines.
        records = (
            (number, cells)
            for number, line in enumerate(lines, 1)
            for _, cells in parse_records(source.name, [line], delimiter)
        )
        return [row for number, cells in records if (row := build_row(number, list(map(strip_cell, cells))))]

    lines = [line.strip(" ") for line in decode_source(source).split("\n")]
    sample = lines[:: len(lines) // _SAMPLE_ROW_COUNT + 1]
    row_counts = {delimiter: sum(map(_is_data_row, parse_rows(sample, delimiter))) for delimiter in ";\t|, "}
    delimiter = next(char for char, count in row_counts.items() if count >= 0.8 * max(row_counts.values()))
    return Sheet(SheetOrigin(source.name, None, delimiter), parse_rows(lines, delimiter))


def _find_header_rows(rows: Sequence[Row]) -> range:
    """Return the index range of the header in ``rows``: the row of column names and any unit rows below it.

    The header is searched for above the start of the data, which is the first position with the most data rows among
    eight consecutive rows.
    """
    is_data = [_is_data_row(row) for row in rows[:_SAMPLE_ROW_COUNT]]
    data_start = max(range(len(is_data)), key=lambda index: (is_data[index], sum(is_data[index : index + 8]), -index))
    if name_indices := [index for index in range(data_start) if is_header_row(rows[index].cells)]:
        start = name_indices[-1]
        numeric_indices = (index for index in range(start + 1, data_start) if _count_numeric_cells(rows[index]))
        return range(start, next(numeric_indices, data_start))
    start, min_start = data_start, max(data_start - 2, 0)
    while start > min_start and len(rows[start - 1].cells) > 1 and not _count_numeric_cells(rows[start - 1]):
        start -= 1
    return range(start, data_start)


def _join_headings(rows: Sequence[Row], header_range: range) -> list[str]:
    """Join the ``rows`` in ``header_range`` into one heading per column, in the form ``name [unit]``."""
    width = max(len(row.cells) for row in rows[header_range.stop :][:MIN_POINT_COUNT] or rows)
    cells = [(*rows[index].cells, *[""] * width)[:width] for index in header_range] or [("",) * width]
    return [
        " ".join([name, *(f"[{unit.strip('()[]')}]" for unit in units if unit)])
        for name, *units in zip(*cells, strict=True)
    ]


def _select_body_rows(rows: Sequence[Row], header_range: range) -> list[Row]:
    """Return the ``rows`` after ``header_range``, excluding repeated headers and the title rows above them.

    MTS testing machines repeat the title and header before each block of data.
    """
    header_cells = [rows[index].cells for index in header_range]
    body_rows: list[Row] = []
    for row in rows[header_range.stop :]:
        if row.cells not in header_cells:
            body_rows.append(row)
        elif row.cells == header_cells[0]:
            for _ in range(_BLOCK_TITLE_ROW_COUNT):
                if body_rows and not _is_data_row(body_rows[-1]):
                    body_rows.pop()
    return body_rows


def _parse_points(sheet: Sheet, header_range: range, indices: tuple[int, int], notes: list[str]) -> Array:
    """Parse the two columns of ``sheet`` at ``indices`` into an array of (strain, stress) points.

    Non-numeric text after the last point is ignored as a footer; before the last point, it raises ``InputError``.
    Incomplete rows are skipped and counted in ``notes``. If at least ``MIN_STALLED_READINGS`` stresses follow the last
    strain, they are paired with that strain, so that they are later detected as a stopped extensometer.
    """
    rows = _select_body_rows(sheet.rows, header_range)
    columns = [Column(index, ("value",), ("value",), "") for index in indices]
    reader = CellReader(columns, rows, sheet.origin.delimiter)
    points, incomplete_count, first_error = [], 0, None
    trailing_stresses: list[float] = []
    for row in rows:
        values = []
        for column in columns:
            try:
                values.append(_parse_value(reader, row, column))
            except CellError as error:
                first_error = first_error or make_input_error(sheet.origin.get_location(row, column.index), str(error))
        if len(values) == 2 and None not in values:
            if first_error:
                raise first_error
            points.append(values)
            trailing_stresses.clear()
        elif first_error and _is_data_row(row):
            raise first_error
        elif not first_error:
            incomplete_count += 1
            if values[1] is not None:
                trailing_stresses.append(values[1])
    if len(points) >= MIN_POINT_COUNT and len(trailing_stresses) >= MIN_STALLED_READINGS:
        points += [[points[-1][0], stress] for stress in trailing_stresses]
    if incomplete_count:
        notes.append(f"rows without both a strain and a stress are skipped: {incomplete_count:,}")
    return np.array(points, dtype=float)


def _parse_value(reader: CellReader, row: Row, column: Column) -> float | None:
    """Return the number in ``column`` of ``row``, or None if it is missing. Raise ``CellError`` if it is invalid."""
    cell = row.cells[column.index] if column.index < len(row.cells) else ""
    if normalize_name(cell) in _MISSING_VALUES:
        return None
    text = normalize_name(reader.read_cell(cell, column))
    with suppress(ValueError):
        if math.isfinite(value := float(text)) and abs(value) < 1e15:
            return value
    raise CellError(f"expected a number without a unit, found '{cell[:40]}'")
