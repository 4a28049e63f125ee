"""Detection of the tables in a sheet, with their multi-row headers and unit rows."""

import re
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from rccheck.core.diagnostics import KeyPath
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.readers.keys import DEMANDS, KEYS, MEMBER_MARKER_KEYS
from rccheck.readers.report_headers import is_report_header
from rccheck.readers.schedule import annotations
from rccheck.readers.schedule.cells import has_number
from rccheck.readers.schedule.headers import (
    KNOWN_HEADER_KEYS,
    Table,
    TableType,
    count_known_headers,
    is_comment,
    is_text_path,
    parse_key,
    parse_keys,
    split_header,
    translate_japanese_header,
)
from rccheck.readers.schedule.titles import is_remark
from rccheck.readers.tabular.cell_text import parse_unit_label
from rccheck.readers.tabular.sheets import MERGED_CELL, InvalidCell, Row, Sheet

_MAX_SEARCHED_ROWS = 200
_MAX_HEADER_ROWS = 4
_GROUP_KEYS = MEMBER_MARKER_KEYS | {"load", "hoops", "measured", "columns", "checks"}
_NESTED_KEYS = {*KEYS, "steel", "grade", "vertical", "horizontal", "section", "main_bars", "hoops", "shear"}
_TOP_LEVEL_KEYS = frozenset({"type", "units", "member", "loads", "notes", "shear_span", "compression"})
_COMMON_HEADERS = frozenset({"type", "concrete.fc", "section.b", "main_bars.steel"})
"""Header cells that mark a row as a possible new header, even if it shares no cell with the sheet's first header."""
_UNITS_LABEL = re.compile(r"(?:units?|単位|text|unitless)\W*")


class _HeaderCandidate(NamedTuple):
    """One or more rows interpreted as a header."""

    table_type: TableType
    is_certain: bool
    row: Row
    start: int
    end: int
    """The index in the sheet's rows after the last header row."""


def find_tables(sheet: Sheet) -> list[Table]:
    """Return the tables of ``sheet``. A repeated header is dropped; a different one starts a new table."""
    rows = sheet.rows
    candidate = _find_first_header(rows)
    sheet_annotations = rows[: candidate.start]
    if candidate.table_type in (TableType.REPORT, TableType.OTHER):
        return [Table(candidate.table_type, sheet.origin, sheet_annotations, candidate.row, rows=rows[candidate.end :])]
    header_rows = rows[candidate.start : candidate.end]
    header_cells = {cell for row in header_rows for cell in row.cells if cell} | _COMMON_HEADERS
    tables: list[Table] = []
    data_start = _start_table(sheet, candidate, list(sheet_annotations), tables, sheet_annotations)
    footer_start = len(rows) - 5
    for index, row in enumerate(rows):
        if index < data_start:
            continue
        table = tables[-1]
        if not header_cells.isdisjoint(row.cells) and (candidate := _parse_header_at(rows, index)).is_certain:
            titles: list[Row] = []
            while table.remarks and table.remarks[-1] is rows[index - 1 - len(titles)]:
                titles.insert(0, table.remarks.pop())
            data_start = _start_table(sheet, candidate, titles, tables, sheet_annotations)
        elif is_remark(row, is_near_end=index >= footer_start):
            table.remarks.append(row)
            sheet_annotations.append(row)
        else:
            table.rows.append(row)
    return tables


def _start_table(
    sheet: Sheet, candidate: _HeaderCandidate, titles: list[Row], tables: list[Table], sheet_annotations: list[Row]
) -> int:
    """Append a table unless ``candidate`` repeats the previous header. Return the first data row's index."""
    rows, first = sheet.rows, candidate
    end = candidate.end
    while end < len(rows) and not has_number(rows[end].cells) and (lower := _parse_header_at(rows, end)).is_certain:
        if _parse_unit_row(rows[end], candidate.row) is not None:
            break
        candidate, end = lower if _is_better_header(lower, candidate) else candidate, lower.end
    labels = rows[first.start : candidate.start] + rows[candidate.end : end]
    units = _parse_unit_row(rows[end], candidate.row) if end < len(rows) else None
    if tables and candidate.row.cells == tables[-1].header.cells and units in (None, tables[-1].units):
        tables[-1].remarks.extend(titles)
    else:
        table = Table(candidate.table_type, sheet.origin, titles + labels, candidate.row, units or {})
        tables.append(replace(table, sheet_annotations=sheet_annotations))
    if units is not None:
        # A unit next to the row's label, or under a name, belongs to no numeric column.
        unassigned_cells = tuple(cell for index, cell in enumerate(rows[end].cells) if cell and index not in units)
        if any(annotations.iter_force_units(", ".join(unassigned_cells)[:500])):
            tables[-1].remarks.append(Row(rows[end].number, unassigned_cells))
    return end + (units is not None)


def _is_better_header(lower: _HeaderCandidate, upper: _HeaderCandidate) -> bool:
    """Return whether the candidate ``lower`` should replace ``upper``, the candidate above it, as the header.

    ``upper`` may be a row of labels that resemble keys, such as 符号, N, Q, M.
    """
    known_count = count_known_headers(lower.row.cells)
    return known_count >= min(count_known_headers(upper.row.cells), sum(map(bool, lower.row.cells)))


def _find_first_header(rows: list[Row]) -> _HeaderCandidate:
    best_uncertain = None
    for index in range(min(len(rows), _MAX_SEARCHED_ROWS)):
        candidate = _parse_header_at(rows, index)
        if candidate.is_certain:
            return candidate
        if candidate.table_type is not TableType.OTHER and (
            best_uncertain is None or _has_higher_priority(candidate, best_uncertain)
        ):
            best_uncertain = candidate
    return (
        best_uncertain
        or _find_fallback_header(rows[:20])
        or _find_japanese_header(rows[:20])
        or _HeaderCandidate(TableType.OTHER, False, rows[0], 0, 1)
    )


def _find_japanese_header(rows: list[Row]) -> _HeaderCandidate | None:
    """Find a load table header that has Japanese labels instead of keys."""
    for index, row in enumerate(rows):
        keys = {translate_japanese_header(cell) for cell in row.cells[:500]}
        if keys & {"N", "V", "M"} and keys & {"name", "kind", "duration"}:
            return _HeaderCandidate(TableType.LOADS, False, row, index, index + 1)
    return None


def _has_higher_priority(lower: _HeaderCandidate, upper: _HeaderCandidate) -> bool:
    return lower.table_type is TableType.SCHEDULE and (
        upper.table_type is TableType.LOADS
        or count_known_headers(lower.row.cells) > count_known_headers(upper.row.cells)
    )


def _find_fallback_header(rows: list[Row]) -> _HeaderCandidate | None:
    """Return the first of ``rows`` that has a member key as an uncertain schedule header, or None if there are too few
    keys.

    This prevents a table whose keys form no header row, such as a transposed schedule, from being skipped silently.
    """
    marker_keys = MEMBER_MARKER_KEYS | {"hoops", "clear_length", "shear_span"}
    row_indices = {
        path: row_index
        for row_index, row in enumerate(rows)
        for path in parse_keys(row.cells)
        if path[0] in marker_keys
    }
    if sum(map(len, row_indices)) < 2:
        return None
    index = min(row_indices.values())
    return _HeaderCandidate(TableType.SCHEDULE, False, rows[index], index, index + 1)


def _parse_header_at(rows: list[Row], index: int) -> _HeaderCandidate:
    row, end = rows[index], index + 1
    while end < min(len(rows), index + _MAX_HEADER_ROWS) and _is_header_continuation(row, rows[end]):
        row, end = _merge_header_rows(row, rows[end]), end + 1
    table_type, is_certain = _classify_header(row)
    if index and end == index + 1 and table_type is not TableType.OTHER:
        row = _fill_from_above(row, rows[index - 1])
    return _HeaderCandidate(table_type, is_certain, row, index, end)


def _classify_header(row: Row) -> tuple[TableType, bool]:
    """Return the table type that ``row`` implies as a header, and whether that is certain."""
    keys = parse_keys(row.cells)
    known = [path for path in keys if path[0] in KNOWN_HEADER_KEYS]
    markers = [path for path in known if path[0] in MEMBER_MARKER_KEYS]
    has_dotted_marker = any(len(path) > 1 for path in markers)
    if has_dotted_marker and len(known) > 1:
        return TableType.SCHEDULE, True
    if is_report_header(row.cells):
        return TableType.REPORT, True
    if has_dotted_marker or (markers and len(known) > 1):
        return TableType.SCHEDULE, False
    if any(path[-1] in DEMANDS and path[:-1] in ((), ("load",)) for path in known):
        # In a row that contains a number, N and T are member or load names.
        return TableType.LOADS, len(known) > 1 and not has_number([cell for cell in row.cells if not is_comment(cell)])
    return TableType.OTHER, False


def _is_header_continuation(upper: Row, lower: Row) -> bool:
    """Return whether ``lower`` contains keys nested in the groups that ``upper`` names."""
    pairs = [(parse_key(parent), parse_key(cell)) for parent, cell in zip(upper.cells, lower.cells[:500], strict=False)]
    nested = [parent for parent, key in pairs if parent and key and parent != key and _is_nested_key(key, parent)]
    if not any(parent[0] in _GROUP_KEYS and parent[-1] not in KEYS for parent in nested):
        return False
    has_own_groups = any(len(key) > 1 and key[0] == parent[0] for parent, key in pairs if parent)
    return not has_own_groups and not has_number([cell for cell in lower.cells if len(cell) > 1])


def _is_nested_key(key: KeyPath, parent: KeyPath) -> bool:
    """Return whether ``key`` can be nested in ``parent``, the key in the cell above it.

    This prevents a title such as "Concrete, Fc24" from being merged with the unrelated header below it.
    """
    if parent[0] in MEMBER_MARKER_KEYS and (key[0] in KNOWN_HEADER_KEYS or key[0] in _TOP_LEVEL_KEYS):
        return (*parent, *key) == ("panel", "clear_length")
    return key[0] in _NESTED_KEYS


def _merge_header_rows(upper: Row, lower: Row) -> Row:
    """Merge two header rows into dotted keys.

    A group extends to the right over empty or merged cells while there are keys below it.
    """
    cells, group = [], ""
    for above, cell in zip_longest(upper.cells, lower.cells, fillvalue=""):
        top = "" if above is MERGED_CELL else above
        if not cell or cell == top:
            cells.append(above)
            group = ""
        elif cell is MERGED_CELL:
            cells.append("" if not top else cell)
        elif top and not set(parse_key(top)[-1:]) & _GROUP_KEYS and (unit := parse_unit_label(cell)):
            cells.append(top if split_header(top)[1] == unit else f"{top} [{unit}]")
            group = ""
        elif is_comment(top) or is_comment(cell):
            cells.append(top if is_comment(top) else cell)
        elif not top and (not group or _is_top_level_key(cell, group)):
            cells.append(cell)
        else:
            group = top or group
            (path, unit), (inner, inner_unit) = split_header(group), split_header(cell)
            unit = inner_unit or unit
            cells.append(".".join(map(str, path + inner)) + (f" [{unit}]" if unit else ""))
    return Row(lower.number, tuple(cells))


def _is_top_level_key(cell: str, group: str) -> bool:
    key = parse_key(cell)[:1]
    return bool(set(key) & _TOP_LEVEL_KEYS) or (key == ("clear_length",) and parse_key(group) != ("panel",))


def _fill_from_above(row: Row, above: Row) -> Row:
    """Return ``row`` with its empty cells filled with the known keys in the same columns of ``above``.

    This handles a two-row header in which the forces are below a caption such as Forces, and the other keys are beside
    the caption.
    """
    if all(row.cells) or has_number(above.cells):
        return row
    present_keys = parse_keys(row.cells)
    cells = (
        top
        if not cell and (key := parse_key(top)) and key[0] in KNOWN_HEADER_KEYS and key not in present_keys
        else cell
        for cell, top in zip(row.cells, (*above.cells, *[""] * len(row.cells)), strict=False)
    )
    return Row(row.number, tuple(cells))


def _has_same_dimension(header: Row, index: int) -> bool:
    """Return whether column ``index`` has the same quantity type as the column to its left."""
    keys = [KEYS.get(str((parse_key(cell) or ("",))[-1])) for cell in header.cells[index - 1 : index + 1]]
    return len(keys) == 2 and all(keys) and len({id(key.dimension) for key in keys if key}) == 1


def _parse_unit_row(row: Row, header: Row) -> dict[int, str] | None:
    """Return the units by column index, or None if ``row`` is not a unit row.

    A unit row contains only units, dashes, and labels such as 単位 and Text.
    """
    units: dict[int, str] = {}
    has_other_text, has_label, newton_index = False, False, None
    for index, (header_cell, cell) in enumerate(zip_longest(header.cells, row.cells, fillvalue="")):
        text = normalize_unicode(cell).strip("[]()- ")
        repeats_left_cell = cell is MERGED_CELL or cell in ("〃", "同左")
        if repeats_left_cell and index - 1 in units and _has_same_dimension(header, index):
            units[index] = units[index - 1]
        elif cell == header_cell == "N":
            newton_index = index
        elif not text or cell == header_cell or cell is MERGED_CELL or is_comment(header_cell):
            has_label |= bool(_UNITS_LABEL.fullmatch(normalize_name(text)))
        elif _UNITS_LABEL.fullmatch(normalize_name(text)):
            has_label = True
        elif isinstance(cell, InvalidCell) or re.search(r"(?<![a-z^])\d", normalize_name(text)):
            return None
        elif (key := parse_key(header_cell)) and is_text_path(key):
            has_other_text |= not parse_unit_label(text)
        else:
            units[index] = text
    # N under N is a vertically merged header cell, unless the other forces are also in newtons.
    if newton_index is not None and any(re.fullmatch(r"N\W?(?:[cm]?m)?", unit) for unit in units.values()):
        units[newton_index] = "N"
    known_units = [unit for unit in units.values() if parse_unit_label(unit)]
    if known_units and (has_label or len(known_units) == len(units)):
        return units
    return None if units or has_other_text else {}
