"""The sheets of an exported workbook, with its table titles and its decimal separator."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from rccheck.readers.frame_programs.table_types import HEADER_SEARCH_ROWS, parse_title
from rccheck.readers.frame_programs.text import find_decimal_separator
from rccheck.readers.source import Source
from rccheck.readers.tabular.loaded_workbook import is_xlsx, load_sheets
from rccheck.readers.tabular.sheets import RawRow
from rccheck.readers.tabular.streaming import StreamingWorkbook

_TITLE = re.compile(rb">\s*TABLE\s*:([^<]{0,200})", re.IGNORECASE)


def open_export_workbook(source: Source) -> XlsxExport | LoadedExport:
    return XlsxExport(source) if is_xlsx(source) else LoadedExport(source)


class XlsxExport(StreamingWorkbook):
    """An xlsx or xlsm export, whose raw XML is searched so that only the required sheets are parsed."""

    def find_titles(self) -> set[str]:
        """Return the titles in the shared strings and in the first rows of the worksheets."""
        return self._shared_titles.union(*map(_parse_titles, self.sample_xml.values()))

    def find_candidate_titles(self, sheet: str) -> set[str]:
        """Return the table titles that the worksheet `sheet` may contain.

        These are the titles in its XML if it uses inline strings, and otherwise all titles in the shared strings.
        """
        if b"inlineStr" not in self.sample_xml[sheet]:
            return self._shared_titles
        titles, xml = set(), b""
        for chunk in self.stream_xml(sheet):
            xml = xml[-500:] + chunk  # A title can span two chunks.
            titles |= _parse_titles(xml) if b"TABLE" in xml else set()
        return titles

    def detect_decimal_separator(self) -> str | None:
        """Return the decimal separator of the numbers that are stored as text, or None if none determines it.

        Scripts that export through the ETABS or SAP2000 API store numbers as text.
        """
        xml = b"".join((self.shared_strings_xml, *self.sample_xml.values()))
        return find_decimal_separator(xml.decode("latin-1"), ">", r"</(?:\w+:)?t>")

    @cached_property
    def _shared_titles(self) -> set[str]:
        return _parse_titles(self.shared_strings_xml)


def _parse_titles(xml: bytes) -> set[str]:
    return {title.decode(errors="replace").strip() for title in _TITLE.findall(xml)}


class LoadedExport:
    """An xls, xlsb or ods export, with the interface of `XlsxExport`."""

    def __init__(self, source: Source) -> None:
        self._sheets = load_sheets(source)

    def read_first_rows(self) -> dict[str, list[Sequence[object]]]:
        return {name: [cells for _, cells in rows[:HEADER_SEARCH_ROWS]] for name, rows in self._sheets.items()}

    def stream_rows(self, sheet: str) -> Iterator[RawRow]:
        return iter(self._sheets[sheet])

    def find_candidate_titles(self, sheet: str) -> set[str]:
        return {title for _, cells in self._sheets[sheet] if (title := parse_title(cells))}

    def detect_decimal_separator(self) -> str | None:
        texts = {cell for rows in self._sheets.values() for _, cells in rows for cell in cells if type(cell) is str}
        return find_decimal_separator("\n".join(("", *texts, "")), "\n", "\n")
