"""The stored values of an xls, xlsb or ods workbook, which calamine loads one whole sheet at a time."""

import io
import re
import zipfile

lazy from defusedxml.ElementTree import iterparse
lazy from python_calamine import CalamineWorkbook, SheetTypeEnum

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.limits import MAX_LOADED_BYTES, MEGABYTE
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.cell_ranges import CellRange, fill_merged_ranges
from rccheck.readers.tabular.sheets import OLE_SIGNATURE, RawRow
from rccheck.readers.tabular.workbook import convert_workbook_errors, iter_sheet_rows

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_MAX_GRID_CELLS = 20_000_000
_REPAIR_HINT = "save it as .xlsx, without a password"


def is_xlsx(source: Source) -> bool:
    """Return whether the workbook `source` is in none of the formats of this module."""
    if source.content.startswith(OLE_SIGNATURE):
        return False
    with convert_workbook_errors(source, _REPAIR_HINT):
        return {"xl/workbook.bin", "content.xml"}.isdisjoint(zipfile.ZipFile(io.BytesIO(source.content)).namelist())


def load_sheets(source: Source) -> dict[str, list[RawRow]]:
    """Return the non-empty rows of each worksheet with merged ranges filled, unless its name starts with #."""
    with convert_workbook_errors(source, _REPAIR_HINT):
        ods_xml, sheets = _read_ods_content(source), {}
        ods_ranges = _read_ods_ranges(ods_xml) if re.search(rb"""-spanned\s*=\s*["'](?!1["'])""", ods_xml) else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(source.content)) as workbook:
            if len(set(workbook.sheet_names)) < len(workbook.sheet_names):
                raise ValueError("two sheets have the same name")
            for metadata in workbook.sheets_metadata:
                if metadata.typ != SheetTypeEnum.WorkSheet or (name := metadata.name).startswith(("#", "＃")):
                    continue
                sheet = workbook.get_sheet_by_name(name, load_merged_cells=not ods_xml)
                if sheet.total_height * sheet.total_width > _MAX_GRID_CELLS:
                    raise ValueError(f"sheet '{name}' spans more than {_MAX_GRID_CELLS:,} cells: delete stray cells")
                ranges = ods_ranges.get(name, []) + [
                    (left + 1, top + 1, right + 1, bottom + 1)
                    for (top, left), (bottom, right) in (() if ods_xml else sheet.merged_cell_ranges)
                ]
                rows = iter_sheet_rows(sheet)
                sheets[name] = list(fill_merged_ranges(rows, ranges) if ranges else rows)
        return sheets


def _read_ods_content(source: Source) -> bytes:
    """Return the XML of an ods workbook, or no bytes for another format. Raise InputError if it is too large."""
    if source.content.startswith(OLE_SIGNATURE):
        return b""
    archive = zipfile.ZipFile(io.BytesIO(source.content))
    if sum(part.file_size for part in archive.infolist()) > MAX_LOADED_BYTES:
        message = f"the workbook exceeds {MAX_LOADED_BYTES // MEGABYTE} MB uncompressed: save it as .xlsx"
        raise make_input_error(SourceLocation(source.name), message)
    return archive.read("content.xml") if "content.xml" in archive.namelist() else b""


def _read_ods_ranges(xml: bytes) -> dict[str, list[CellRange]]:
    """Return the merged ranges of each sheet in `xml`, which calamine does not read."""
    ranges: list[CellRange] = []
    ranges_by_sheet, top = {}, 1
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == _TABLE + "table":
            ranges_by_sheet[element.get(_TABLE + "name", "")], ranges, top = ranges, [], 1
        elif element.tag == _TABLE + "table-row":
            left = 1
            for cell in element:
                width, height = (int(cell.get(f"{_TABLE}number-{axis}-spanned", 1)) for axis in ("columns", "rows"))
                ranges += [(left, top, left + width - 1, top + height - 1)] if width * height > 1 else []
                left += int(cell.get(_TABLE + "number-columns-repeated", 1))
            top += int(element.get(_TABLE + "number-rows-repeated", 1))
            element.clear()
    return ranges_by_sheet
