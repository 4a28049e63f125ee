"""Normalization of frame-program conventions in the rows of a table read with ``--map``."""

import re
from collections.abc import Mapping, Sequence

from rccheck.readers.case_selection import format_names
from rccheck.readers.keys import DEMANDS
from rccheck.readers.schedule.headers import is_bound_header
from rccheck.readers.source import make_input_error
from rccheck.readers.tabular.cell_text import is_number
from rccheck.readers.tabular.sheets import Row, Sheet

_CSI_BOUND = re.compile(r"(.+) (max|min)", re.IGNORECASE)


def _get_cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _replace_cell(row: Row, index: int, cell: str) -> Row:
    cells = [*row.cells, *[""] * (index + 1 - len(row.cells))]
    cells[index] = cell
    return Row(row.number, tuple(cells))


def normalize_load_rows(sheet: Sheet, header: Row, keys: Mapping[int, str | int]) -> tuple[list[Row], frozenset[int]]:
    """Return the rows of ``sheet`` in the form of a manual load table, and the numbers of its unfactored rows.

    ``keys`` maps column indices to keys.
    """
    columns = {key: index for index, key in keys.items()}
    force_indices = [index for index, key in keys.items() if key in DEMANDS]
    loads = {
        row_index: row
        for row_index, row in enumerate(sheet.rows)
        if row.number > header.number and any(is_number(_get_cell(row, index)) for index in force_indices)
    }
    rows = {row_index: row for row_index, row in enumerate(sheet.rows) if row_index not in loads}
    if "member" in columns:
        loads = _fill_down_names(loads, columns["member"], columns.get("name"))
    header_names = [re.sub(r"[(\[].*| ", "", cell.lower()) for cell in header.cells]
    uncombined_rows: frozenset[int] = frozenset()
    if "name" in columns and {"v2", "m3"} <= set(header_names):
        loads = {row_index: _normalize_bound_suffix(row, columns["name"]) for row_index, row in loads.items()}
    if "casetype" in header_names and "kind" not in columns and loads:
        index = header_names.index("casetype")
        case_types = {row_index: _get_cell(row, index) for row_index, row in loads.items()}
        basic_cases = {
            row_index: case_type
            for row_index, case_type in case_types.items()
            if re.match("(non|lin)", case_type.lower())
        }
        type_names = format_names(list(dict.fromkeys(basic_cases.values())))
        if len(basic_cases) == len(loads):
            message = f"the cases are unfactored ({type_names}), and there is no combination: export the combinations"
            raise make_input_error(sheet.origin.get_location(header, index), message)
        uncombined_rows = frozenset(loads[row_index].number for row_index in basic_cases)
    rows |= loads
    return [rows[row_index] for row_index in sorted(rows)], uncombined_rows


def _fill_down_names(loads: Mapping[int, Row], member_index: int, name_index: int | None) -> dict[int, Row]:
    """Return ``loads`` with empty member and case cells copied from the row above.

    STAAD prints each member name and case name only on its first row.
    """
    filled: dict[int, Row] = {}
    for row_index, row in loads.items():
        above = filled.get(row_index - 1)
        if above and not _get_cell(row, member_index) and not any(row.cells[:member_index]):
            row = _replace_cell(row, member_index, _get_cell(above, member_index))
            if name_index is not None and not _get_cell(row, name_index):
                row = _replace_cell(row, name_index, _get_cell(above, name_index))
        filled[row_index] = row
    return filled


def _normalize_bound_suffix(row: Row, index: int) -> Row:
    """Return ``row`` with a case name such as ``ENV MAX`` in column ``index`` rewritten as ``ENV (MAX)``.

    The suffix denotes an envelope bound in older ETABS and SAP2000 tables only. In other programs' tables, a name such
    as ``N max`` may denote concurrent forces.
    """
    match = _CSI_BOUND.fullmatch(_get_cell(row, index).strip())
    return _replace_cell(row, index, f"{match[1]} ({match[2]})") if match else row


def find_bound_columns(rows: Sequence[Row], header: Row) -> list[int]:
    """Return the indices of columns with Max and Min values, unless a header already names a bound column."""
    if any(map(is_bound_header, header.cells)):
        return []
    data_rows = [row for row in rows if row.number > header.number]
    column_values = ({_get_cell(row, index).lower() for row in data_rows} for index in range(len(header.cells)))
    return [
        column_index
        for column_index, values in enumerate(column_values)
        if {"max", "min"} <= values or {"maximum", "minimum"} <= values
    ]
