"""Detection of titles and footers that affect the interpretation of a table's numbers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, Notice, SourceLocation
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name
from rccheck.core.number_parsing import parse_number
from rccheck.core.units import LENGTH
from rccheck.readers.keys import DEMANDS, KEYS, is_unit_dependent
from rccheck.readers.schedule import annotations
from rccheck.readers.schedule.cells import has_number
from rccheck.readers.schedule.headers import (
    Header,
    Table,
    is_comment,
    parse_key,
    read_header,
    split_header,
    translate_japanese_header,
)
from rccheck.readers.tabular.cell_text import is_number, parse_unit_label
from rccheck.readers.tabular.sheets import InvalidCell, Row

_FORCE_UNITS = {"us": "kip", "kgf": "tf", "mn": "MN", "si": "kN"}
_NOTE = re.compile(r"(?:notes?|notas?|注記?)\s*\d*\s*[:.)]|※")


def is_remark(row: Row, *, is_near_end: bool) -> bool:
    """Return whether ``row``, below a header, is a comment, a footnote, or a footer about units."""
    cells = row.cells
    if not (is_near_end or len(cells) == 1 or not cells[0] or cells[0][0] == "#"):
        return False
    filled = [cell for cell in cells if cell and not isinstance(cell, InvalidCell)]
    if len(filled) == 1 and cells[0].startswith("# "):
        return True
    if not filled or has_number(filled) or any(isinstance(cell, InvalidCell) for cell in cells[:1]):
        return False
    text = filled[0][:500]
    is_prose = (
        len(filled) == 1
        and len(text) > 4
        and (_NOTE.match(normalize_name(text)) or any(annotations.iter_force_units(text)))
    )
    return bool(is_prose) or annotations.is_unit_declaration(text)


def build_header(table: Table) -> tuple[Header, list[InputDiagnostic]]:
    """Return the header of ``table``, and the errors in it and in the rows above it."""
    header, errors = read_header(table, _parse_label_units(table))
    header = replace(
        header,
        sign_statements=tuple(_iter_sign_statements(table, header)),
        ambiguous_titles=tuple(title.text for title in find_unit_titles(table, header) if title.is_ambiguous),
    )
    return header, errors + _find_data_above_header(table, header)


def _parse_label_units(table: Table) -> dict[int, str]:
    """Return units by column index from labels such as 幅 (cm), or plain units, above the header."""
    units = {}
    for row in table.titles[-2:]:
        filled = [cell for cell in row.cells if cell and not isinstance(cell, InvalidCell)]
        is_label_row = len(filled) >= max(2, len(table.header.cells) / 2) or all(map(parse_unit_label, filled))
        if not is_label_row or len(filled) < 2 or has_number(filled):
            continue
        for index, (cell, header) in enumerate(zip(row.cells, table.header.cells, strict=False)):
            key = str((parse_key(header) or ("",))[-1])
            # The unit above a bar column applies to the spacing.
            quantity_type = LENGTH if key in ("bars", "section") else KEYS[key].dimension if key in KEYS else None
            # N on its own labels the axial force.
            unit = parse_unit_label(split_header(cell)[1]) or (
                "" if normalize_name(cell) == "n" else parse_unit_label(cell)
            )
            unit_factors = quantity_type.unit_factors if quantity_type and unit else {}
            if canonical_unit := next(
                (name for name in unit_factors if _normalize_unit(name) == _normalize_unit(unit)), None
            ):
                units[index] = canonical_unit
    return units


def _normalize_unit(unit: str) -> str:
    return re.sub(r"^(?:tonf|tf|t)(?=c?m$|$)", "tf", re.sub(r"[-·⋅・*.^ ]", "", normalize_name(unit)))


def _find_data_above_header(table: Table, header: Header) -> list[InputDiagnostic]:
    """Return an error for the first row above ``header`` that appears to contain data, or an empty list.

    Such a row may have been moved there by sorting or pasting, or may belong to an unrecognized header.
    """
    numeric_columns = [column for column in header.columns if not column.is_text]
    for row in table.titles:
        filled_columns = [
            column
            for column in numeric_columns
            if column.index < len(row.cells) and _is_quantity(row.cells[column.index])
        ]
        is_full = sum(map(bool, row.cells)) >= min(len(header.columns), 3)
        has_demand = any(column.normalized_path[-1] in DEMANDS for column in filled_columns)
        if (len(filled_columns) >= 3 or (has_demand and is_full)) and not row.cells[0].startswith("#"):
            message = (
                f"this row looks like data, but is above the header in row {header.row.number}: move it below, or "
                "start it with # if it is a title"
            )
            return [InputDiagnostic(table.origin.get_location(row), None, message)]
    return []


def _is_quantity(cell: str) -> bool:
    return is_number(cell) or bool((number := parse_number(cell)) and parse_unit_label(number.unit or ""))


class UnitsTitle(NamedTuple):
    """A title or a footer such as "Units: tf, m"."""

    text: str
    location: SourceLocation
    unit_systems: tuple[frozenset[str], ...]
    """The unit systems that the title names for forces and for moments."""
    has_table_units: bool
    """Whether the table itself specifies some units."""
    has_all_force_units: bool
    """Whether the table specifies the units of all force columns."""

    @property
    def is_ambiguous(self) -> bool:
        return any(len(systems) > 1 for systems in self.unit_systems)

    @property
    def notices(self) -> list[Notice]:
        """A list with one notice that the title is ignored, unless the table has units or the title is ambiguous."""
        if self.has_all_force_units or self.has_table_units or self.is_ambiguous:
            return []
        message = Message(
            (
                "the title '{text}' is not read. Unitless numbers are in each member's `units`, unless a header gives "
                "another, as in 'V [tf]'"
            ),
            text=self.text,
        )
        return [Notice(message, self.location.file)]

    def find_conflict(self, system: str) -> InputDiagnostic | None:
        """Return an error if the title states that unitless forces are not in ``system``, else None."""
        if all(normalize_name(system) in systems for systems in self.unit_systems):
            return None
        others = frozenset().union(*self.unit_systems) - {normalize_name(system)}
        unit = next((unit for name, unit in _FORCE_UNITS.items() if name in others), None)
        hint = f"put each unit in its header, as in 'V [{unit}]'" if unit else "write the numbers out in full"
        message = f"'{self.text}' is not read, and unitless numbers would be taken in {system} units: {hint}"
        return InputDiagnostic(self.location, None, message)


def find_unit_titles(table: Table, header: Header) -> list[UnitsTitle]:
    """Return the titles and footers of ``table`` that mention units.

    If none names a force unit, the rest of the sheet is searched.
    """
    has_table_units = any(
        column.normalized_path == ("units",) or (column.unit and is_unit_dependent(column.key))
        for column in header.columns
    )
    force_units = [column.unit for column in header.columns if column.is_force]
    table_annotations = [*table.titles, *table.remarks, *_iter_unit_statements(table), *_iter_header_annotations(table)]
    page_rows, sheet = (
        [Row(header.row.number, (text,))] if text else []
        for text in (table.origin.header_footer_text, table.origin.sheet)
    )
    titles: dict[str, UnitsTitle] = {}
    for rows in (table_annotations, table.sheet_annotations, page_rows, sheet):
        for row in rows:
            text, unit_systems = _join_cells(row), annotations.detect_unit_systems(_strip_thickness_labels(row, header))
            if unit_systems or (rows is not sheet and annotations.has_unit_reference(text)):
                location, has_all_force_units = table.origin.get_location(row), bool(force_units) and all(force_units)
                titles.setdefault(text, UnitsTitle(text, location, unit_systems, has_table_units, has_all_force_units))
        if any(title.unit_systems for title in titles.values()):
            break
    return list(titles.values())


def _iter_sign_statements(table: Table, header: Header) -> Iterator[tuple[Literal["positive", "negative"], str]]:
    """Yield the sign of a compressive N, after any negation by ``--map``, that each title states, with the title."""
    axial_column = next((column for column in header.columns if column.is_force and column.key == "n"), None)
    for text in map(_join_cells, (*table.titles, *table.remarks)):
        if axial_column and (sign := annotations.detect_compression_sign(text)):
            yield "positive" if (sign == "positive") != axial_column.is_negated else "negative", text


def is_unit_of_system(unit: str, system: str) -> bool:
    """Return whether the force or moment ``unit`` is based on the force unit of ``system``."""
    return _normalize_unit(unit).startswith(_FORCE_UNITS.get(normalize_name(system), "").lower())


def _iter_unit_statements(table: Table) -> Iterator[Row]:
    """Yield the cells and headers of comment columns that state the unit of forces."""
    for index in (index for index, cell in enumerate(table.header.cells) if cell and is_comment(cell)):
        cells = {row.cells[index]: row for row in (*reversed(table.rows), table.header) if row.cells[index:]}
        yield from (
            Row(row.number, (cell,)) for cell, row in cells.items() if annotations.is_force_unit_statement(cell[:500])
        )


def _iter_header_annotations(table: Table) -> Iterator[Row]:
    """Yield, as one-cell rows, the header cells that name a force unit and have an empty column, such as
    "Units: tf".
    """
    for index, cell in enumerate(table.header.cells):
        if not cell or is_comment(cell) or translate_japanese_header(cell) or KEYS.keys() & parse_key(cell):
            continue
        column_cells = (row.cells[index] for row in table.rows if index < len(row.cells))
        if any(annotations.iter_force_units(cell[:500])) and not any(column_cells):
            yield Row(table.header.number, (cell,))


def _join_cells(row: Row) -> str:
    return ", ".join(cell for cell in row.cells if cell and not isinstance(cell, InvalidCell))[:500]


def _strip_thickness_labels(row: Row, header: Header) -> str:
    """Return the text of ``row`` without any "t" that labels a thickness column."""
    thickness_indices = {column.index for column in header.columns if column.key == "thickness"}
    cells = (
        cell for index, cell in enumerate(row.cells) if not (index in thickness_indices and normalize_name(cell) == "t")
    )
    return _join_cells(Row(row.number, tuple(cells)))
