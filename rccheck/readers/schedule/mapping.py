"""Mapping of another program's headers to keys with ``--map``."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rccheck.core.diagnostics import Notice
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.units import FORCE, MOMENT
from rccheck.readers.case_selection import format_names
from rccheck.readers.keys import DEMANDS, KEYS, MEMBER_MARKER_KEYS
from rccheck.readers.schedule.header_rows import find_tables
from rccheck.readers.schedule.headers import (
    KNOWN_HEADER_KEYS,
    Table,
    is_bound_header,
    is_comment,
    parse_key,
    split_header,
    translate_japanese_header,
)
from rccheck.readers.schedule.mapped_rows import find_bound_columns, normalize_load_rows
from rccheck.readers.source import make_input_error
from rccheck.readers.tabular.cell_text import is_number, parse_unit_label
from rccheck.readers.tabular.sheets import Row, Sheet
from rccheck.readers.tabular.units import find_unit_scale

_MAX_SEARCHED_ROWS = 200
_UNKNOWN_HEADER_THRESHOLD = 4
"""The minimum number of unknown headers that identifies another program's table. Fewer are reported one by one."""
_LOAD_KEYS = DEMANDS | {"at", "kind", "duration", "service", "bound"}
_UNIT = re.compile(r"(.+?) ?(?:\[([^\[\]]*)\]|\((.*)\))")
_HEADER_PATTERNS = {
    "member": r"elem|member|beam|frame|bar\b|column|部材",
    "name": r"load|case|comb|l/?c\b|荷重",
    "at": r"part|station|dist|pos|loc|node|位置",
    "N": r"axial|^(p|fx|n)\b|軸",
    "T": r"torsion|^(t|mx)\b|ねじり",
    "V": r"shear|^(v|q|f[yz])|せん断",
    "M": r"moment|bending|^m[yz3]|曲げ",
}


class MappingResult(NamedTuple):
    tables: list[Table]
    keys: frozenset[str] = frozenset()
    """Keys of the map whose headers were found in the sheet."""
    notices: tuple[Notice, ...] = ()


def _split_unit(header: str) -> tuple[str, str]:
    """Split a header such as ``Axial (kN)`` or ``Fx kN`` into a name and a unit."""
    text = " ".join(normalize_unicode(header[:200]).split())
    if match := _UNIT.fullmatch(text):
        return match[1], (match[2] or match[3] or "").strip()
    splits = ((text[: gap.start()], text[gap.end() :]) for gap in re.finditer(" ", text))
    return next((split for split in splits if parse_unit_label(split[1])), (text, ""))


def _match_columns(row: Row, header_map: Mapping[str, str]) -> dict[str, list[int]]:
    """Return the column indices for each key of ``header_map``, matching with units first, then without."""
    full_headers = [" ".join(normalize_name(cell[:200]).split()) for cell in row.cells[:500]]
    unitless_headers = [normalize_name(_split_unit(cell)[0]) for cell in row.cells[:500]]
    matches = {}
    for key, header in header_map.items():
        name = " ".join(normalize_name(header.removeprefix("-")).split())
        cells = full_headers if name in full_headers else unitless_headers
        matches[key] = [index for index, cell in enumerate(cells) if cell == name]
    return {key: columns for key, columns in matches.items() if columns}


def _is_demand(key: str) -> bool:
    return (parse_key(key) or ("",))[-1] in DEMANDS


def apply_header_map(sheet: Sheet, header_map: Mapping[str, str]) -> MappingResult:
    """Return the tables of ``sheet`` with the keys of ``header_map`` as headers.

    Raise InputError if a mapped force column is missing.
    """
    row = max(sheet.rows[:_MAX_SEARCHED_ROWS], key=lambda row: len(_match_columns(row, header_map)))
    matches = _match_columns(row, header_map)
    has_demand = any(map(_is_demand, matches))
    if not (has_demand or len(matches) >= min(2, len(header_map)) or any("." in key for key in matches)):
        return MappingResult(find_tables(sheet))
    headers = format_names([cell for cell in row.cells if cell], 40)
    for key, header in header_map.items():
        if len(matches.get(key, ())) > 1 or (key not in matches and has_demand and _is_demand(key)):
            reason = "several columns have" if key in matches else "no column has"
            message = f"--map {key}={header}: {reason} this header. The headers are {headers}"
            raise make_input_error(sheet.origin.get_location(row), message)
    keys = {columns[0]: key for key, columns in matches.items()}
    if len(keys) < len(matches):
        raise make_input_error(
            sheet.origin.get_location(row), "--map assigns one column to two keys: duplicate the column in the table"
        )
    leaf_keys = {column_index: (parse_key(key) or ("",))[-1] for column_index, key in keys.items()}
    rows, uncombined_rows = normalize_load_rows(sheet, row, leaf_keys)
    if "bound" not in matches:
        keys |= {column_index: "bound" for column_index in find_bound_columns(rows, row) if column_index not in keys}
    cells, ignored = _rename_headers(row.cells, keys)
    has_axial_force = any(parse_key(cell)[-1:] == ("n",) for cell in cells)
    unmapped_forces = tuple(
        index
        for index, cell in enumerate(row.cells)
        if cell in ignored
        and (
            _has_force_unit(cell, sheet, row, index)
            or (not has_axial_force and re.search(_HEADER_PATTERNS["N"], normalize_name(cell)))
        )
    )
    rows = [Row(sheet_row.number, cells) if sheet_row.cells == row.cells else sheet_row for sheet_row in rows]
    messages = [Message("--map ignores these columns: {headers}", headers=format_names(ignored, 40))] if ignored else []
    negated_columns = frozenset(index for index, key in keys.items() if header_map.get(key, "").startswith("-"))
    tables = find_tables(Sheet(sheet.origin, rows))
    if negated_columns and not any(table.header.cells == cells for table in tables):
        raise make_input_error(
            sheet.origin.get_location(row), "--map can reverse a sign only under a single-row header"
        )
    return MappingResult(
        [
            replace(
                table, negated_columns=negated_columns, unmapped_forces=unmapped_forces, uncombined_rows=uncombined_rows
            )
            if table.header.cells == cells
            else table
            for table in tables
        ],
        frozenset(matches),
        tuple(Notice(remark, sheet.origin.file) for remark in messages),
    )


def _has_force_unit(cell: str, sheet: Sheet, header: Row, index: int) -> bool:
    """Return whether the header ``cell``, or the cell below it, has the unit of a force or a moment."""
    below = next((row.cells for row in sheet.rows if row.number > header.number), ())
    units = _split_unit(cell)[1], "".join(below[index : index + 1]).strip("()[]")
    return any(find_unit_scale(unit, quantity_type) for unit in units for quantity_type in (FORCE, MOMENT))


def drop_columns(sheet: Sheet, headers: Sequence[str]) -> tuple[Sheet, set[str]]:
    """Return ``sheet`` with the columns of ``headers`` turned into comments, and the headers that it has."""
    header_map = {header: f"-{header}" for header in headers}
    row = max(sheet.rows[:_MAX_SEARCHED_ROWS], key=lambda row: len(_match_columns(row, header_map)))
    matches = _match_columns(row, header_map)
    indices = {index for columns in matches.values() for index in columns}
    cells = tuple(f"#{cell}" if index in indices else cell for index, cell in enumerate(row.cells))
    rows = [Row(sheet_row.number, cells) if sheet_row.cells == row.cells else sheet_row for sheet_row in sheet.rows]
    return Sheet(sheet.origin, rows), set(matches)


def _rename_headers(headers: Sequence[str], keys: Mapping[int, str]) -> tuple[tuple[str, ...], list[str]]:
    """Return ``headers`` with the mapped columns renamed to their ``keys``, and the list of ignored headers.

    An unmapped header that is a valid key is kept, so that no force is dropped, except for N, whose sign is
    unknown. Other headers become comments.
    """
    paths = [parse_key(keys.get(index, cell)) or ("",) for index, cell in enumerate(headers)]
    is_schedule = any(
        path[0] in MEMBER_MARKER_KEYS and (path[1:] or column_index in keys) for column_index, path in enumerate(paths)
    )
    valid_keys = KNOWN_HEADER_KEYS | KEYS.keys() if is_schedule else _LOAD_KEYS | {"member", "name", "load"}
    mapped_paths = {paths[index][paths[index][0] == "load" :] for index in keys}
    cells, ignored = [], []
    for index, (cell, path) in enumerate(zip(headers, paths, strict=True)):
        if index in keys:
            prefix = "load." if is_schedule and path[0] in _LOAD_KEYS else ""
            cells.append(prefix + _append_header_unit(keys[index], cell))
        elif (
            is_comment(cell)
            or (is_bound_header(cell) and ("bound",) not in mapped_paths)
            or (
                path[0] in valid_keys
                and path not in (("load",), ("n",))
                and path[path[0] == "load" :] not in mapped_paths
            )
        ):
            cells.append(cell)
        else:
            cells.append(f"#{cell}")
            ignored += [cell] if cell else []
    return tuple(cells), ignored


def _append_header_unit(key: str, header: str) -> str:
    """Return ``key`` with the unit of ``header``. A unit written after ``key`` applies if ``header`` has none."""
    unit, key_info = _split_unit(header)[1], KEYS.get(str((parse_key(key) or ("",))[-1]))
    if not unit or not key_info or key_info.role == "label" or (split_header(key)[1] and not parse_unit_label(unit)):
        return key
    return f"{_split_unit(key)[0]} [{unit}]"


def is_third_party_table(table: Table) -> bool:
    """Return whether ``table`` is from another program, even if a header such as N or T matches a key."""
    cells = [cell for cell in table.header.cells if cell and not (is_comment(cell) or is_bound_header(cell))]
    keys = [(parse_key(translate_japanese_header(cell) or cell) or ("",))[-1] for cell in cells]
    unknown_count = sum(key not in _LOAD_KEYS | {"member", "name"} for key in keys)
    return unknown_count >= _UNKNOWN_HEADER_THRESHOLD and not {"n", "v", "m"} <= set(keys)


def diagnose_unknown_headers(rows: Iterable[Row]) -> tuple[Row, str] | None:
    """Return the header row of a numeric table and a message that suggests ``--map`` flags, or None."""
    header = None
    for row in rows:
        if header and sum(map(is_number, row.cells)) > 0 and len(row.cells) > 1:
            break
        if header is None or sum(map(bool, row.cells)) > sum(map(bool, header.cells)):
            header = row
    else:
        return None
    names = {_split_unit(cell)[0]: None for cell in header.cells if cell and not is_number(cell)}
    if len(names) < 2:
        return None
    flags, axial_hint = [], ""
    present_keys = {parse_key(name) for name in names}
    for key, pattern in _HEADER_PATTERNS.items():
        candidates = [name for name in names if re.search(pattern, normalize_name(name))]
        if key == "N":
            axial = candidates[0] if len(candidates) == 1 else "HEADER"
            axial_hint = (
                f"For the axial force, add {_format_flag('N', axial)} if compression is positive, or "
                f"{_format_flag('N', f'-{axial}')} if tension is"
            )
        elif parse_key(key) in present_keys:
            continue
        elif key in ("V", "M") and len(candidates) > 1:
            # With several shears or moments, the one in the plane of D cannot be inferred.
            flags += [_format_flag(key, "HEADER"), _format_flag(f"{key}_cross", "HEADER")]
        elif candidates or key in ("member", "V", "M"):
            flags.append(_format_flag(key, candidates[0] if candidates else "HEADER"))
        names = {name: None for name in names if name not in candidates[:1]}
    return header, (
        "not a load table, as its headers are not recognized: "
        f"{format_names([cell for cell in header.cells if cell], 40)}. Name its columns, as in {' '.join(flags)}. "
        f"{axial_hint}. M is positive in sagging; a minus reverses a column's sign"
    )


def _format_flag(key: str, header: str) -> str:
    return f'--map "{key}={header}"' if re.search(r"[^\w./-]", header) else f"--map {key}={header}"
