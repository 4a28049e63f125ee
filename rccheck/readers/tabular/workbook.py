"""Access to an xlsx archive, and conversion of its cells to values with calamine.

calamine loads a worksheet as a dense grid, which requires gigabytes for a million rows or one distant cell, so rows are
passed to it in chunks of bounded size.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
lazy from xml.etree.ElementTree import Element

lazy from defusedxml.ElementTree import fromstring
lazy from python_calamine import CalamineSheet, CalamineWorkbook

from rccheck.core.diagnostics import InputError, SourceLocation
from rccheck.readers.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MEGABYTE
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.sheets import RawRow

_PLACEHOLDER_VALUE = re.compile(rb"(</f>|<f\b[^<>]*/>)<v>-?0[.0]*(?:[eE][-+]?\d+)?</v>")
"""Pattern of a formula's cached value of 0.

Libraries that cannot evaluate formulas write this placeholder and set `fullCalcOnLoad`.
"""
_RELATIONSHIP = '<Relationship Id="{}" Type="/relationships/{}" Target="{}"/>'


class Workbook:
    """An open xlsx archive. Raises InputError if it is corrupt or exceeds a size limit."""

    repair_hint = "save it again from Excel as .xlsx"

    def __init__(self, source: Source) -> None:
        self.source = source
        with self.convert_errors():
            self.archive = zipfile.ZipFile(io.BytesIO(source.content))
            part = "xl/workbook.xml"
            if part not in self.archive.namelist():
                part = dict(self._read_relationships("").values())["officeDocument"]
            self.root: Element = fromstring(self.read_part(part, MEGABYTE))
            relationships = self._read_relationships(part)
            self.worksheets = [
                (name, relationships[identifier][1])
                for sheet in self.root.iterfind("{*}sheets/{*}sheet")
                if not (name := sheet.get("name", "")).startswith(("#", "＃"))
                for key, identifier in sheet.items()
                if key.endswith("}id") and identifier and relationships[identifier][0] != "chartsheet"
            ]
            """The name and part of each worksheet, including hidden ones, unless the name starts with #."""
            if len(dict(self.worksheets)) < len(self.worksheets):
                raise ValueError("two sheets have the same name")
            part = dict(relationships.values()).get("sharedStrings", "xl/sharedStrings.xml")
            self.shared_strings_xml = self.read_part(part) if part in self.archive.namelist() else b"<sst/>"

    def parse_rows(self, chunks: Sequence[bytes], styles_xml: str = "<styleSheet/>") -> Iterator[Iterator[RawRow]]:
        """Yield an iterator over the non-empty rows of each of `chunks`, which are the XML of consecutive row elements.

        An error cell yields a `CellError`, and an uncalculated formula an empty string. A number is converted to a date
        only if its style in `styles_xml` has a date format.
        """
        if self._has_flag("calcPr", "fullCalcOnLoad"):
            chunks = [_PLACEHOLDER_VALUE.sub(rb"\1", chunk) if b"<f" in chunk else chunk for chunk in chunks]
        with CalamineWorkbook.from_filelike(self._build_archive(chunks, styles_xml)) as workbook:
            for index in range(len(chunks)):
                yield iter_sheet_rows(workbook.get_sheet_by_index(index, load_merged_cells=False))

    def convert_errors(self) -> AbstractContextManager[None]:
        return convert_workbook_errors(self.source, self.repair_hint, "xlsx workbook")

    def read_part(self, part: str, streaming_limit: int = MAX_FILE_BYTES) -> bytes:
        self.validate_size(part, streaming_limit)
        with self.archive.open(part) as file:
            return file.read(self.archive.getinfo(part).file_size)

    def validate_size(self, part: str, streaming_limit: int) -> None:
        """Raise InputError if the uncompressed size of the whole archive exceeds `MAX_UNPACKED_BYTES`.

        `part` and `streaming_limit` are used only by `StreamingWorkbook`, which limits the size of each part instead.
        """
        if sum(info.file_size for info in self.archive.infolist()) > MAX_UNPACKED_BYTES:
            raise self.make_limit_error(f"{MAX_UNPACKED_BYTES // MEGABYTE} MB uncompressed")

    def make_limit_error(self, limit: str) -> InputError:
        return make_input_error(SourceLocation(self.source.name), f"the workbook exceeds the limit of {limit}")

    def _has_flag(self, tag: str, attribute: str) -> bool:
        return any(element.get(attribute) in ("1", "true") for element in self.root.iterfind("{*}" + tag))

    def _read_relationships(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the type and the target part of each relationship of `part`, by ID."""
        directory, name = posixpath.split(part)
        return {
            element.get("Id", ""): (
                element.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", directory, element.get("Target", ""))).lstrip("/"),
            )
            for element in fromstring(self.read_part(posixpath.join(directory, f"_rels/{name}.rels"), MEGABYTE))
        }

    def _build_archive(self, chunks: Sequence[bytes], styles_xml: str) -> io.BytesIO:
        """Build a workbook with one worksheet per chunk, and this workbook's shared strings and date system."""
        properties = f'<workbookPr date1904="{self._has_flag("workbookPr", "date1904"):d}"/>'
        sheets = "".join(f'<sheet name="{index}" r:id="{index}"/>' for index in range(len(chunks)))
        links = "".join(_RELATIONSHIP.format(index, "worksheet", f"{index}.xml") for index in range(len(chunks)))
        root_link = _RELATIONSHIP.format(0, "officeDocument", "xl/workbook.xml")
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            archive.writestr("_rels/.rels", f"<Relationships>{root_link}</Relationships>")
            archive.writestr("xl/workbook.xml", f"<workbook>{properties}<sheets>{sheets}</sheets></workbook>")
            archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
            archive.writestr("xl/sharedStrings.xml", self.shared_strings_xml)
            archive.writestr("xl/styles.xml", styles_xml)
            for index, chunk in enumerate(chunks):
                archive.writestr(f"xl/{index}.xml", b"<worksheet><sheetData>%b</sheetData></worksheet>" % chunk)
        file.seek(0)
        return file


@contextmanager
def convert_workbook_errors(source: Source, repair_hint: str, description: str = "workbook") -> Iterator[None]:
    """Convert any exception to InputError: a corrupt workbook can raise almost any type, or cause a panic in Rust."""
    try:
        yield
    except InputError, MemoryError, KeyboardInterrupt, GeneratorExit:
        raise
    except BaseException as error:
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise make_input_error(
            SourceLocation(source.name), f"not a readable {description} ({cause}): {repair_hint}"
        ) from None


def iter_sheet_rows(sheet: CalamineSheet) -> Iterator[RawRow]:
    """Return the non-empty rows of `sheet`, each starting at column A."""
    row_offset, column_offset = sheet.start or (0, 0)
    grid: Sequence[Sequence[object]] = sheet.to_python(preserve_errors=True)
    rows = (row for row in enumerate(grid, row_offset + 1) if any(row[1]) or row[1].count("") < len(row[1]))
    return ((number, [""] * column_offset + list(cells)) for number, cells in rows) if column_offset else rows
