"""Deterministic Excel workbook output, in which text is never interpreted as a formula.

XlsxWriter creates a template workbook with one placeholder row per fill colour, and this module replaces those rows
with the XML of the data rows. The XlsxWriter cell API is avoided because, for a large run, it takes several times as
long as checking the members.
"""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import cache, lru_cache
from html import escape
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

lazy import xlsxwriter

from rccheck.core.normalization import escape_control_characters

MAX_DATA_ROWS = 1_048_575
"""Maximum number of worksheet rows, excluding the header."""

_COLOURS = {"": None, "red": "#FFC7CE", "amber": "#FFEB9C"}
_MAX_TEXT_LENGTH = 32_767
_EPOCH = datetime(2000, 1, 1)
_ESCAPE_SEQUENCE_START = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_EMPTY_CELL = "/>"
_IMAGE_ROW_HEIGHT = 78
"""In points, for an image that is shown 100 pixels high."""


class WorksheetColumn(NamedTuple):
    title: str
    width: int = 12
    number_format: str | None = None
    """Excel number format; ``@`` stores any input as text."""
    note: str | None = None


class WorksheetRow(NamedTuple):
    cells: tuple[str, ...]
    """XML fragments from ``encode_cell``."""
    column_indices: tuple[int, ...]
    """Column index of each cell, in ascending order."""
    colour: str = ""


class Worksheet(NamedTuple):
    """A table with a frozen header row and an autofilter."""

    title: str
    columns: Sequence[WorksheetColumn]
    rows: Iterable[WorksheetRow]
    row_count: int
    is_highlighted: bool = False
    """Whether the worksheet has a red tab and is active when the workbook opens."""
    images: Sequence[bytes] = ()
    """A PNG for the first column of each row, which is shown at half its size."""


def encode_cell(value: object) -> str:
    """Return the XML of a ``<c>`` element for ``value``, omitting the tag name, address and style at its start.

    Control characters in text are escaped. None, an empty string and a non-finite number give an empty cell.
    """
    if isinstance(value, float):
        return f"><v>{float(value)!r}</v></c>" if math.isfinite(value) else _EMPTY_CELL
    if isinstance(value, str):
        return _encode_text_cell(value)
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v></c>'
    return _EMPTY_CELL if value is None else f"><v>{value:d}</v></c>"


@lru_cache(1 << 12)
def _encode_text_cell(text: str) -> str:
    """Encode ``text`` as an inline string, which Excel never reads as a formula, link or error value."""
    code_units = escape_control_characters(text).encode("utf-16-le")
    text = code_units[: 2 * _MAX_TEXT_LENGTH].decode("utf-16-le", "ignore")
    text = _ESCAPE_SEQUENCE_START.sub("_x005F_", escape(text, quote=False))
    space_attribute = ' xml:space="preserve"' if text != text.strip() else ""
    return f' t="inlineStr"><is><t{space_attribute}>{text}</t></is></c>' if text else _EMPTY_CELL


def build_worksheet(title: str, columns: Sequence[WorksheetColumn], rows: Sequence[Iterable[object]]) -> Worksheet:
    column_indices = tuple(range(len(columns)))
    return Worksheet(
        title, columns, (WorksheetRow(tuple(map(encode_cell, row)), column_indices) for row in rows), len(rows)
    )


def encode_workbook(sheets: Sequence[Worksheet]) -> bytes:
    parts = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    file = io.BytesIO()
    with (
        ZipFile(_build_template_workbook(sheets)) as source,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=2) as archive,
    ):
        for name in source.namelist():
            sheet, data = parts.get(name), source.read(name)
            # An archive entry opened by name has no modification time, which keeps the output deterministic.
            with archive.open(name, "w", force_zip64=bool(sheet and sheet.row_count > MAX_DATA_ROWS // 2)) as part:
                part.writelines(map(str.encode, _iter_worksheet_xml(data.decode(), sheet)) if sheet else [data])
    return file.getvalue()


def _build_template_workbook(sheets: Sequence[Worksheet]) -> io.BytesIO:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_properties({"author": "rccheck", "created": _EPOCH})
        for sheet in sheets:
            _add_template_worksheet(workbook, sheet)
    return file


def _add_template_worksheet(workbook: Any, sheet: Worksheet) -> None:
    @cache
    def get_cell_format(number_format: str | None, colour: str | None = None) -> Any:
        properties: dict[str, object] = {"num_format": number_format, "bg_color": colour}
        properties |= {"text_wrap": True, "valign": "top"} if sheet.images else {}
        return workbook.add_format({name: value for name, value in properties.items() if value})

    worksheet = workbook.add_worksheet(sheet.title)
    header_format = workbook.add_format({"bold": True, "bg_color": "#DDE3EA"})
    for index, column in enumerate(sheet.columns):
        width = max(column.width, len(column.title) + 4)
        worksheet.set_column(index, index, width, get_cell_format(column.number_format))
        worksheet.write_string(0, index, column.title, header_format)
        if column.note:
            worksheet.write_comment(0, index, column.note, {"author": "rccheck", "width": 280, "height": 100})
        for row_index, colour in enumerate(_COLOURS.values(), 1):
            worksheet.write_number(row_index, index, 0, get_cell_format(column.number_format, colour))
    if sheet.images:
        worksheet.set_default_row(_IMAGE_ROW_HEIGHT)
        worksheet.set_row(0, 16)
    for row_index, image in enumerate(sheet.images, 1):
        placement = {"x_scale": 0.5, "y_scale": 0.5, "x_offset": 2, "y_offset": 2, "object_position": 1}
        worksheet.insert_image(row_index, 0, "section.png", {"image_data": io.BytesIO(image), **placement})
    worksheet.freeze_panes(1, 0)
    worksheet.autofilter(0, 0, sheet.row_count, len(sheet.columns) - 1)
    if sheet.is_highlighted:
        worksheet.set_tab_color("#C00000")
        worksheet.activate()


def _iter_worksheet_xml(xml: str, sheet: Worksheet) -> Iterator[str]:
    head, *placeholder_rows, tail = xml.split("</row>")
    cell_prefixes = {
        colour: [f'<c r="{letters}#"{style}' for letters, style in re.findall(r'<c r="([A-Z]+)\d+"(.*?)>', row)]
        for colour, row in zip(_COLOURS, placeholder_rows, strict=True)
    }

    @cache
    def build_row_template(column_indices: tuple[int, ...], colour: str) -> str:
        """Return the XML template of a row, with ``#`` for the row number and ``%s`` for each of ``column_indices``.

        If ``colour`` is not empty, the other columns are included as empty cells, so that the whole row is filled.
        """
        written_indices = range(len(sheet.columns)) if colour else column_indices
        cells = (
            cell_prefixes[colour][index] + ("%s" if index in column_indices else _EMPTY_CELL)
            for index in written_indices
        )
        return f'<row r="#">{"".join(cells)}</row>'

    yield re.sub(r'(<dimension ref="A1:[A-Z]+)\d+', rf"\g<1>{sheet.row_count + 1}", head) + "</row>"
    for row_number, row in enumerate(sheet.rows, 2):
        yield build_row_template(row.column_indices, row.colour).replace("#", str(row_number)) % row.cells
    yield tail
