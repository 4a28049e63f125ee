"""Sheets, rows and cells, independent of the file format."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from rccheck.core.diagnostics import SourceLocation

ZIP_SIGNATURE = b"PK\x03\x04"
"""The first bytes of an xlsx, xlsb or ods workbook."""
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
"""The first bytes of an xls workbook, or of an xlsx workbook with a password."""
WORKBOOK_SIGNATURES = (ZIP_SIGNATURE, OLE_SIGNATURE)

type RawRow = tuple[int, Sequence[object]]
"""A 1-based row number and the stored values: strings, and in a workbook also numbers, booleans and error values."""


class InvalidCell(str):
    """A cell with no usable value. `cause` is reported only if the cell's column is read."""

    cause: str

    @classmethod
    def from_text(cls, text: str, cause: str) -> Self:
        cell = cls(text)
        cell.cause = cause
        return cell


MERGED_CELL = InvalidCell.from_text(
    "←", "the cell is merged with the one to its left: unmerge them, and give each column its own value"
)


class NumberCell(str):
    """A cell that a workbook stores as a number, so its decimal separator is unambiguous."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]
    """The cell texts, stripped of whitespace and without trailing empty cells."""


@dataclass(frozen=True, slots=True)
class SheetOrigin:
    """The file and worksheet that contain a table."""

    file: str
    sheet: str | None = None
    delimiter: str | None = None
    """The delimiter of a text file, or None for a workbook."""
    header_footer_text: str = ""
    """The text of the worksheet's page headers and footers."""

    def get_location(self, row: Row, column_index: int | None = None) -> SourceLocation:
        """Return the source location of `row`, or of its cell at the 0-based `column_index`."""
        labels = [f"sheet '{self.sheet}'"] if self.sheet is not None else []
        labels.append(f"row {row.number}")
        if column_index is not None:
            labels.append(f"column {format_column_letter(column_index)}")
        return SourceLocation(
            self.file, row.number, (column_index or 0) + 1, self._format_excerpt(row), ", ".join(labels)
        )

    def _format_excerpt(self, row: Row) -> str:
        separator = self.delimiter or " | "
        cells = (f'"{cell}"' if separator in cell else cell for cell in row.cells)
        return separator.join(cells)[:1000].replace("\n", " ")


@dataclass(frozen=True, slots=True)
class Sheet:
    origin: SheetOrigin
    rows: list[Row]
    """The non-empty rows."""


def format_column_letter(index: int) -> str:
    """Convert a 0-based column index to A, B, ... Z, AA."""
    return (format_column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def strip_cell(cell: str) -> str:
    """Remove leading and trailing whitespace and zero-width characters."""
    return cell.strip() if cell.isascii() else cell.strip().strip("\u200b\u200e\u200f\u2060\ufeff").strip()


def build_row(number: int, cells: list[str]) -> Row | None:
    """Return a row without the trailing empty `cells`, or None if all are empty."""
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, tuple(cells)) if cells else None
