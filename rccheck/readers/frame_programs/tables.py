"""One table of an export: its columns, units and numbers."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import repeat
from typing import cast

import numpy as np
from numpy.typing import NDArray

from rccheck.core.diagnostics import InputDiagnostic, InputError, SourceLocation
from rccheck.core.normalization import normalize_unicode
from rccheck.core.units import QuantityType
from rccheck.readers.frame_programs.layouts import FORCE_COLUMNS, ForceLayout
from rccheck.readers.frame_programs.table_types import Cells, ExportTableType
from rccheck.readers.tabular.sheets import Row, SheetOrigin
from rccheck.readers.tabular.units import find_unit_scale

NumberedRows = Sequence[tuple[int, Cells]]

_NON_DECIMAL_MARKS = {".": "_,", ",": "_.", None: "_,."}
"""Characters that ``float`` must not interpret, by decimal mark."""
_AMBIGUOUS_NUMBER = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED_NUMBER = {
    mark: re.compile(rf"-?[1-9]\d{{0,2}}([{other} ])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d+)?")
    for mark, other in (".,", ",.")
}
"""Pattern of a number with one kind of thousands separator, by decimal mark. 0.275 does not match."""


def format_cell(cell: object) -> str:
    """Convert ``cell`` to a stripped string. A whole float has no decimal point, so the ID 7.0 becomes ``7``."""
    return f"{cell:.15g}" if type(cell) is float else str(cell).strip()


@dataclass(frozen=True, eq=False)
class ExportTable:
    table_type: ExportTableType
    layout: ForceLayout
    title: str
    origin: SheetOrigin
    header: Row
    columns: dict[str, int]
    units: dict[int, str]
    decimal_mark: str | None
    """Decimal mark of numbers stored as text, or None if the file does not determine it."""

    def locate_cell(self, row_number: int, cells: Cells, column: str | None = None) -> SourceLocation:
        row = Row(row_number, tuple(map(format_cell, cells)))
        return self.origin.get_location(row, self.columns.get(column or ""))

    def make_header_error(self, column: str | None, message: str) -> InputError:
        name = self.header.cells[self.columns[column]] if column else None
        return InputError([InputDiagnostic(self.locate_cell(*self.header, column), name, message)])

    def require_columns(self, *columns: str) -> None:
        if missing := [self.get_display_header(column) for column in columns if column not in self.columns]:
            raise self.make_header_error(None, f"the table has no column {' or '.join(missing)}: export all columns")

    def get_display_header(self, column: str) -> str:
        display_headers = {"label": "with the frame's name", "case": "Output Case", "pattern": "Load Name"}
        display_headers |= zip(FORCE_COLUMNS, self.layout.force_names, strict=True)
        return display_headers.get(column, column.capitalize())

    def get_text(self, cells: Cells, column: str) -> str:
        index = self.columns.get(column, len(cells))
        return format_cell(cells[index]) if index < len(cells) else ""

    def get_unit_scale(self, column: str, quantity_type: QuantityType) -> float:
        """Return the factor from the unit of ``column`` to N and mm. Raise InputError if it is unknown."""
        unit = self.units.get(self.columns[column], "")
        if scale := find_unit_scale(unit, quantity_type):
            return scale
        reason = f"'{unit}' is not a unit of {quantity_type.name}" if unit else "the column has no unit"
        raise self.make_header_error(
            column, f"{reason}: keep the export's units, in the headers or in a row under them"
        )

    def parse_number(self, cell: object) -> float:
        """Parse ``cell`` as a number. Raise ValueError, naming the cell's content, if it is not one."""
        if type(cell) is float or type(cell) is int:
            return cell
        text = normalize_unicode(str(cell))
        if not text:
            raise ValueError("the cell is blank, and an export never omits a number")
        if _AMBIGUOUS_NUMBER.fullmatch(text) and (
            self.decimal_mark is None or (self.decimal_mark == "," and "." in text)
        ):
            raise ValueError(f"'{text}' is ambiguous: its separator may mark decimals or thousands")
        marks = [mark for mark in (self.decimal_mark or ".", ",", ".") if _GROUPED_NUMBER[mark].fullmatch(text)]
        if marks and (marks[0] == self.decimal_mark or not _AMBIGUOUS_NUMBER.fullmatch(text)):
            text = re.sub(rf"[^-\d{marks[0]}]", "", text)
        try:
            if math.isfinite(value := float(text.replace(",", "."))) and "_" not in text:
                return value
        except ValueError:
            pass
        raise ValueError(f"the cell contains '{text[:40]}', not a number")

    def parse_numbers(self, cells: Cells) -> NDArray[np.float64]:
        """Parse a column of ``cells``. A cell for which ``parse_number`` raises an error is not finite."""
        with suppress(ValueError):
            if (types := set(map(type, cells))) <= {float, int}:
                return np.array(cells, float)
            texts = cast(Sequence[str], cells)
            if types == {str} and not any(map("".join(texts).__contains__, _NON_DECIMAL_MARKS[self.decimal_mark])):
                numerals = map(str.replace, texts, repeat(","), repeat(".")) if self.decimal_mark == "," else texts
                return np.fromiter(map(float, numerals), float, len(cells))
        values = np.full(len(cells), math.nan)
        for index, cell in enumerate(cells):
            with suppress(ValueError):
                values[index] = self.parse_number(cell)
        return values

    def parse_quantity(self, cells: Cells, column: str, quantity_type: QuantityType | None) -> float | None:
        """Return the value of ``column`` in ``cells`` in N and mm, or None if the cell is empty or the column absent.

        If ``quantity_type`` is None, the value is not converted. Raise ValueError if the cell is not a number.
        """
        if not self.get_text(cells, column):
            return None
        value = self.parse_number(cells[self.columns[column]])
        return value * self.get_unit_scale(column, quantity_type) if quantity_type else value
