"""Conversion of data rows to values by column, and lookup of the cell for a key path."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from rccheck.core.diagnostics import InputDiagnostic, KeyPath, Notice, SourceLocation, UncheckedInput
from rccheck.core.messages import Message
from rccheck.core.normalization import is_dash, normalize_key
from rccheck.readers.schedule.cells import ABSENT, CellError, CellReader
from rccheck.readers.schedule.dittos import expand_dittos
from rccheck.readers.schedule.headers import Column, Header, normalize_path
from rccheck.readers.tabular.sheets import Row

ColumnValues = list[tuple[Column, str]]


@dataclass(slots=True)
class RowRecord:
    """One parsed row."""

    row: Row
    values: ColumnValues
    """Values of the non-empty cells."""
    errors: list[InputDiagnostic]


def iter_records(header: Header, rows: list[Row], notices: list[Notice]) -> Iterator[RowRecord]:
    """Yield a record for each row with data. Table-wide ambiguities are appended to ``notices``."""
    rows = expand_dittos(header, rows)
    unheaded_checker = _UnheadedCellChecker(header, rows)
    reader = CellReader(header.columns, rows, header.origin.delimiter)
    width = len(header.row.cells)
    unheaded_indices = [index for index, text in enumerate(header.row.cells) if not text]
    columns = header.columns
    column_values: list[Sequence[Any]] = [reader.read_column(column) for column in columns]
    has_errors = any(CellError in map(type, values) for values in column_values)
    for row, *values in zip(rows, *column_values, strict=True):
        record = RowRecord(row, [entry for entry in zip(columns, values, strict=True) if entry[1]], [])
        if has_errors:
            record.errors = [
                InputDiagnostic(header.origin.get_location(row, column.index), column.field, str(value))
                for column, value in record.values
                if isinstance(value, CellError)
            ]
            record.values = [entry for entry in record.values if isinstance(entry[1], str)]
        if unheaded_indices or len(row.cells) > width:
            record.errors += unheaded_checker.find_errors(row, [*unheaded_indices, *range(width, len(row.cells))])
        if record.values or record.errors:
            yield record
    if cell := reader.ambiguous_force:
        message = Message(
            (
                "sheet '{sheet}' stores forces as text, such as '{cell}', whose point is read as a decimal point: if "
                "it marks thousands, delete it; otherwise store the forces as numbers"
            ),
            sheet=header.origin.sheet,
            cell=cell,
        )
        notices.append(UncheckedInput(message, header.origin.file, cause="input"))


@dataclass(slots=True)
class _UnheadedCellChecker:
    """Checker for filled cells in columns without a header.

    If most rows fill such a column, the error is located in the header row, so that it is reported once.
    """

    header: Header
    rows: list[Row]
    first_filled_rows: dict[int, Row | None] = field(default_factory=dict)
    """First filled row by column index, or None unless most rows fill that column."""

    def find_errors(self, row: Row, indices: list[int]) -> list[InputDiagnostic]:
        index = next((index for index in indices if index < len(row.cells) and row.cells[index]), None)
        if index is None:
            return []
        if index not in self.first_filled_rows:
            filled = [data_row for data_row in self.rows if index < len(data_row.cells) and data_row.cells[index]]
            self.first_filled_rows[index] = filled[0] if len(filled) > max(len(self.rows) / 2, 1) else None
        first, origin = self.first_filled_rows[index], self.header.origin
        description = f"'{first.cells[index]}' in row {first.number}" if first else f"'{row.cells[index]}'"
        message = f"{description} has no header: give its column a key, or # to make it a comment"
        if origin.delimiter == "," and index >= len(self.header.row.cells):
            message += ". A comma in a cell without quotes, as in 1,200, also shifts the cells after it"
        return [InputDiagnostic(origin.get_location(self.header.row if first else row, index), None, message)]


class ShapeError(ValueError):
    """Error raised when the cells of one member cannot form one nested mapping."""

    def __init__(self, column: Column, message: str) -> None:
        super().__init__(message)
        self.column = column


def nest_values(values: ColumnValues, skip: int = 0) -> dict[str, Any]:
    """Convert dotted keys to nested mappings and lists, dropping the first ``skip`` components of each."""
    depth = skip + 1
    values = [entry for entry in values if entry[1] != ABSENT or entry[0].is_text]
    flat = {str(column.path[skip]): value for column, value in values if len(column.path) == depth}
    if len(flat) == len(values):
        return flat
    return {str(key): value for key, value in _build_branches(values, skip).items()}


def _build_branches(values: ColumnValues, depth: int) -> dict[str | int, Any]:
    groups: dict[str | int, ColumnValues] = {}
    for entry in values:
        groups.setdefault(entry[0].normalized_path[depth], []).append(entry)
    return {group[0][0].path[depth]: _build_branch(group, depth + 1) for group in groups.values()}


def _build_branch(values: ColumnValues, depth: int) -> Any:
    leaf = next((entry for entry in values if len(entry[0].path) == depth), None)
    if leaf and len(values) > 1:
        raise ShapeError(leaf[0], f"both '{leaf[0].field}' and its nested keys are filled in: give one or the other")
    if leaf:
        return leaf[1]
    branches = _build_branches(values, depth)
    if isinstance(values[0][0].path[depth], str):
        return branches
    return [branches[number] for number in sorted(branches)]


def locate_cell(header: Header, rows: list[Row], path: KeyPath, *, key: bool) -> SourceLocation:
    """Return the location of the cell in ``rows`` that best matches the key ``path``, preferring a filled cell.

    If ``key`` is true and the column has a filled cell, return the location of the header cell instead. If no column
    matches ``path``, return the location of the first row.
    """
    candidates = [(column, _find_filled_row(rows, column)) for column in header.columns]
    for depth, part in enumerate(normalize_path(path)):
        if isinstance(part, int):  # List indices skip the entries whose cells are empty.
            used_indices = {column.normalized_path[depth : depth + 1] for column, row in candidates if row}
            numbers = sorted(number[0] for number in used_indices if number and isinstance(number[0], int))
            part = numbers[part] if part < len(numbers) else -1
        matching = [entry for entry in candidates if entry[0].normalized_path[depth : depth + 1] == (part,)]
        if not matching:
            candidates, key = [entry for entry in candidates if len(entry[0].normalized_path) == depth], False
            if not candidates:
                return header.origin.get_location(rows[0])
            break
        candidates = matching
    column, row = next((entry for entry in candidates if entry[1]), candidates[0])
    return header.origin.get_location(header.row if key and row else row or rows[0], column.index)


def _find_filled_row(rows: list[Row], column: Column) -> Row | None:
    cells = ((row, row.cells[column.index]) for row in rows if column.index < len(row.cells))
    return next((row for row, cell in cells if cell and not is_dash(cell)), None)


def get_load_index(path: KeyPath) -> int | None:
    """Return the index of the load that ``path`` refers to, or None."""
    if len(path) > 1 and isinstance(path[1], int) and normalize_key(str(path[0])) == "loads":
        return path[1]
    return None
