"""The sheets of a manually written workbook, as formatted text.

calamine exposes neither number formats, uncalculated formulas nor page headers. They change the meaning of a value,
so the worksheet XML is scanned for them.
"""

import io
import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple
lazy from html import escape
lazy from xml.etree.ElementTree import Element, tostring

lazy from defusedxml.ElementTree import fromstring, iterparse
lazy from python_calamine import CellError

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.cell_ranges import CellRange, parse_range, parse_reference
from rccheck.readers.tabular.cell_text import format_date_error, format_excel_error, is_number
from rccheck.readers.tabular.sheets import MERGED_CELL, InvalidCell, Row, Sheet, SheetOrigin, strip_cell
from rccheck.readers.tabular.workbook import Workbook
lazy from rccheck.readers.tabular import number_formats

_NAMESPACE = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_STRICT_NAMESPACE = "{http://purl.oclc.org/ooxml/spreadsheetml/main}"
_HEADER_FOOTER_TAG = re.compile(r"\}(?:odd|even|first)(?:Header|Footer)$")
_HEADER_FOOTER_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d+|.)')
_DATE_STYLES = '<styleSheet><cellXfs><xf/><xf numFmtId="22"/></cellXfs></styleSheet>'
"""The stylesheet passed to calamine, in which style 1 is a date format.

The workbook's own stylesheet is not used, because calamine does not recognize the built-in East Asian date formats.
"""
_MAX_ARRAY_WIDTH = 500
_UNCALCULATED_CELL = InvalidCell.from_text(
    "=…",
    (
        "the cell contains a formula with no saved value: open the workbook in Excel or LibreOffice, let it "
        "calculate, and save it"
    ),
)


class _Cell(NamedTuple):
    xml: str
    """The cell element without its reference, in a row of its own."""
    number_format: str | None
    is_date: bool
    requires_value: bool
    """Whether an empty value means an uncalculated formula."""


def read_workbook(source: Source) -> list[Sheet]:
    """Read every worksheet as text, with number formats and merged ranges applied."""
    workbook = Workbook(source)
    if workbook.root.tag.startswith(_STRICT_NAMESPACE):
        message = "a Strict Open XML workbook cannot be read: save it as 'Excel Workbook (*.xlsx)'"
        raise make_input_error(SourceLocation(source.name), message)
    with workbook.convert_errors():
        formats = _read_number_formats(workbook)
        elements = iterparse(io.BytesIO(workbook.shared_strings_xml))
        strings = (_serialize_string(element) for _, element in elements if element.tag == _NAMESPACE + "si")
        workbook.shared_strings_xml = f"<sst>{''.join(strings)}</sst>".encode()
        return [_read_sheet(workbook, name, part, formats) for name, part in workbook.worksheets]


def _read_sheet(workbook: Workbook, name: str, part: str, formats: dict[int, str]) -> Sheet:
    """Read the worksheet `name` from the archive `part`, applying the number `formats` and merged ranges.

    Only the distinct cells are passed to calamine, as a single column, so that its memory use does not depend on cell
    positions or repeated strings.
    """
    cell_numbers: dict[_Cell, int] = {}
    array_ranges: list[CellRange] = []
    layout, merged_ranges, header_footer_texts, row_number = {}, [], [], 0
    with workbook.archive.open(part) as file:
        for _, element in iterparse(file):
            if element.tag == _NAMESPACE + "row":
                previous_number, row_number = row_number, int(float(element.get("r", row_number + 1)))
                if row_number <= previous_number:
                    raise ValueError(f"row {row_number} of sheet '{name}' is out of order")
                array_ranges = [bounds for bounds in array_ranges if bounds[3] >= row_number]
                layout[row_number] = {
                    column: cell_numbers.setdefault(_scan_cell(cell, is_formula, formats), len(cell_numbers) + 1)
                    for column, cell, is_formula in _scan_row(element, array_ranges)
                }
                element.clear()
            elif element.tag == _NAMESPACE + "mergeCell":
                merged_ranges.append(parse_range(element.attrib["ref"]))
            elif _HEADER_FOOTER_TAG.search(element.tag) and element.text:
                header_footer_texts.append(element.text)
    chunk = "".join(cell.xml for cell in cell_numbers).encode()
    values = {number: value for number, (value,) in next(workbook.parse_rows([chunk], _DATE_STYLES))}
    texts = {number: _format_cell(cell, values.pop(number, "")) for cell, number in cell_numbers.items()}
    rows = [
        Row(row_number, tuple(cells.get(column, "") for column in range(1, max(cells) + 1)))
        for row_number, numbers in layout.items()
        if (cells := {column: texts[number] for column, number in numbers.items() if texts[number]})
    ]
    _fill_merged_cells(rows, merged_ranges)
    text = " ".join(_HEADER_FOOTER_CODE.sub(" ", " ".join(header_footer_texts)).split())
    return Sheet(SheetOrigin(workbook.source.name, name, header_footer_text=text), rows)


def _scan_row(row: Element, array_ranges: list[CellRange]) -> list[tuple[int, Element, bool]]:
    """Return each cell's column, element and formula flag. Append the row's array formulas to `array_ranges`."""
    cells: dict[int, Element] = {}
    formula_columns, column = set(), 0
    for cell in row:
        column = parse_reference(reference)[0] if (reference := cell.get("r")) else column + 1
        if (len(cell) or cell.get("t") == "str") and cells.setdefault(column, cell) is not cell:
            raise ValueError(f"the cell {reference or column} occurs twice")
        if (formula := cell.find(_NAMESPACE + "f")) is not None:
            formula_columns.add(column)
            if formula.get("t") in ("array", "dataTable") and ":" in formula.get("ref", ""):
                array_ranges.append(parse_range(formula.attrib["ref"]))
    for left, _, right, _ in array_ranges if cells else ():  # Only a range's first cell has the formula.
        formula_columns.update(range(left, min(right, left + _MAX_ARRAY_WIDTH) + 1))
    cells = dict.fromkeys(formula_columns, Element("c")) | cells
    return [(column, cell, column in formula_columns) for column, cell in cells.items()]


def _scan_cell(element: Element, is_formula: bool, formats: dict[int, str]) -> _Cell:
    cell_type, number_format = element.get("t", "n"), formats.get(int(element.get("s") or 0))
    if (string := element.find(_NAMESPACE + "is")) is not None:
        content = _serialize_string(string)
    elif content := element.findtext(_NAMESPACE + "v", "").strip():
        content = f"<v>{int(content) if cell_type == 's' else escape(content)}</v>"  # calamine reads a bad index as 0.
    requires_value = is_formula and cell_type != "str" and not (content and cell_type in ("s", "inlineStr"))
    is_serial = cell_type == "n" and number_formats.is_date_format(number_format or "")
    xml = f'<row><c t="{escape(cell_type)}" s="{is_serial:d}">{"<f/>" * requires_value}{content}</c></row>'
    return _Cell(xml, number_format, is_serial or cell_type == "d", requires_value)


def _format_cell(cell: _Cell, value: object) -> str:
    if not (text := strip_cell(str(value).replace("\r", ""))):
        return _UNCALCULATED_CELL if cell.requires_value else ""
    if cell.is_date or isinstance(value, CellError):
        return InvalidCell.from_text(text, format_date_error(text) if cell.is_date else format_excel_error(text))
    if isinstance(value, bool):
        return text.lower()
    if isinstance(value, str) and (cell.number_format == "General" or not is_number(text)):
        return text
    if cell.number_format is None:
        raise ValueError(f"the number format of the value {text} is not defined")
    if isinstance(value, int | float):
        return number_formats.format_number(value, cell.number_format)
    return number_formats.format_numeric_text(text, cell.number_format)


def _read_number_formats(workbook: Workbook) -> dict[int, str]:
    """Return the number format by style index. A style whose custom format is undefined has no entry."""
    has_styles = "xl/styles.xml" in workbook.archive.namelist()
    styles: Element = fromstring(workbook.read_part("xl/styles.xml") if has_styles else b"<styleSheet/>")
    style_count = len(styles.findall("{*}cellStyleXfs/{*}xf"))
    if any(int(style.get("xfId", 0)) >= style_count for style in styles.iterfind("{*}cellStyles/{*}cellStyle")):
        raise ValueError("a named style has no definition")
    formats = number_formats.BUILTIN_FORMATS | {
        int(element.attrib["numFmtId"]): element.attrib["formatCode"]
        for element in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    format_ids = [int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf")] or [0]
    return {index: formats[format_id] for index, format_id in enumerate(format_ids) if format_id in formats}


def _serialize_string(string: Element) -> str:
    """Return the XML of the element `string` with `xml:space="preserve"` on each text run, and clear the element.

    Without that attribute, calamine strips the whitespace around each run of rich text.
    """
    for text in string.iter(_NAMESPACE + "t"):
        text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    xml = tostring(string, "unicode")
    string.clear()
    return xml


def _fill_merged_cells(rows: list[Row], merged_ranges: list[CellRange]) -> None:
    """Copy each range's value down its first column, and set its other columns to `MERGED_CELL`."""
    row_numbers = [row.number for row in rows]
    width = max((len(row.cells) for row in rows), default=0)
    for left, top, right, bottom in merged_ranges:
        start, stop = bisect_left(row_numbers, top), bisect_right(row_numbers, bottom)
        if start == stop or row_numbers[start] != top or not any(rows[start].cells[left - 1 : left]):
            continue
        merged_count = max(min(right, width) - left, 0)
        values = (rows[start].cells[left - 1], *[MERGED_CELL] * merged_count)
        for index in range(start, stop):
            cells = rows[index].cells + ("",) * (left - len(rows[index].cells))
            rows[index] = Row(row_numbers[index], cells[: left - 1] + values + cells[left + merged_count :])
