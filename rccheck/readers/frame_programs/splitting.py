"""Splitting of an export's sheets into tables."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, groupby

from rccheck.core.diagnostics import InputError, Notice, UncheckedInput
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.number_parsing import is_numeral
from rccheck.readers.decoding import decode_source
from rccheck.readers.frame_programs.layouts import CSI, CSI_DESIGN, FORCE_COLUMNS, SAF, ForceLayout
from rccheck.readers.frame_programs.point_layouts import JOINT_REACTIONS, SECTION_CUT_FORCES
from rccheck.readers.frame_programs.table_types import (
    COLUMN_HEADERS,
    HEADER_SEARCH_ROWS,
    Cells,
    ExportTableType,
    has_forces,
    has_frame_force_columns,
    identify_layout,
    identify_table_type,
    is_manual_table,
    normalize_header,
    parse_header,
    parse_title,
)
from rccheck.readers.frame_programs.tables import ExportTable, NumberedRows, format_cell
from rccheck.readers.frame_programs.text import detect_decimal_separator, find_unread_staad_titles, read_text_rows
from rccheck.readers.frame_programs.workbook import XlsxExport, open_export_workbook
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.sheets import WORKBOOK_SIGNATURES, RawRow, Row, SheetOrigin

type TableRows = Iterator[tuple[ExportTable, NumberedRows]]

_BATCH_ROW_COUNT = 1000
"""The maximum number of force rows that are held as cells. A small batch stays in the processor's cache."""
_ADJACENT_TABLE_MESSAGE = "this table is beside another: move it below that one, or to a separate sheet"
_NUMBER_START = frozenset("-0123456789")
_UNIT_DECLARATION = re.compile(r"ALL UNITS ARE\W+(\w+)\W+(\w+)(\W+GLOBAL)?")


def iter_export_tables(source: Source, note: Callable[[Notice], None]) -> TableRows:
    """Yield each supported table that has rows, with those rows. A force table is yielded once for each batch."""
    if not source.content.startswith(WORKBOOK_SIGNATURES):
        text = decode_source(source)
        delimiter, rows = read_text_rows(source, text)
        origin = SheetOrigin(source.name, None, delimiter)
        for title in find_unread_staad_titles(source, text):
            note(_build_unread_table_input(source.name, title))
        yield from _TableSplitter(origin, detect_decimal_separator(text, delimiter), note).split_rows(rows)
        return
    workbook = open_export_workbook(source)
    first_rows = workbook.read_first_rows()
    titles = {name: _find_titles(rows) for name, rows in first_rows.items()}
    seen_titles = {normalize_header(title) for sheet_titles in titles.values() for title in sheet_titles}
    force_sheets = [name for name, rows in first_rows.items() if has_forces(rows)]
    # Beside titled forces, an untitled sheet is the user's own copy or calculation.
    force_sheets = [name for name in force_sheets if titles[name]] or force_sheets
    is_saf = any(identify_layout(row) is SAF for name in force_sheets for row in first_rows[name][:HEADER_SEARCH_ROWS])
    for name, cells in () if is_saf else first_rows.items():
        if name in force_sheets or not cells[1:]:
            continue
        if is_manual_table(cells):
            message = Message(
                "a sheet that is not part of the export is not read: save it as a separate file, or use exclude"
            )
            note(UncheckedInput(message, source.name, name, cause="table"))
        elif has_forces(cells):
            message = Message("sheet '{sheet}' is taken as a copy of the export's forces, and is not read", sheet=name)
            note(Notice(message, source.name))

    def has_unseen_title(sheet: str) -> bool:
        """Return whether ``sheet`` may contain a supported table title that is not in ``seen_titles``."""
        return any(
            identify_table_type(title) and normalize_header(title) not in seen_titles
            for title in workbook.find_candidate_titles(sheet)
        )

    sheets = [
        name
        for name in first_rows
        if name in force_sheets
        or any(map(identify_table_type, titles[name]))
        or (titles[name] and any(map(has_frame_force_columns, first_rows[name])))
        or has_unseen_title(name)
    ]
    if isinstance(workbook, XlsxExport):
        workbook.validate_total_size(sheets)
    decimal_mark = workbook.detect_decimal_separator()
    for name in sheets:
        rows = workbook.stream_rows(name)
        if name not in force_sheets:
            rows = dropwhile(lambda row: parse_title(row[1]) is None, rows)
        yield from _TableSplitter(SheetOrigin(source.name, name), decimal_mark, note).split_rows(rows)


def _build_unread_table_input(file: str, title: str) -> UncheckedInput:
    message = Message("this table of frame forces is not read: check its forces elsewhere, and use exclude")
    return UncheckedInput(message, file, title, cause="table")


def _find_titles(rows: list[Cells]) -> list[str]:
    return [title for row in rows if parse_title(row) is not None for cell in row if (title := parse_title([cell]))]


@dataclass(slots=True)
class _TableSplitter:
    """Parser of one sheet, which starts a table at each title, force header, or repeat of the current header."""

    origin: SheetOrigin
    decimal_mark: str | None
    note: Callable[[Notice], None]
    title: str = ""
    header: list[str] | None = None
    """The non-empty cells of the current header row, or None before the first header under ``title``."""
    table: ExportTable | None = None
    """The current table, or None if it is not supported."""
    is_below_header: bool = False
    declared_units: dict[str, str] = field(default_factory=dict)
    """Units by column, from the last line that starts with ALL UNITS ARE."""

    def split_rows(self, rows: Iterator[RawRow]) -> TableRows:
        batch: list[RawRow] = []
        shear_index = moment_index = last_index = -1
        for row in rows:
            cells, table = row[1], self.table
            is_force_row = (
                0 <= last_index < len(cells)
                and (type(moment := cells[moment_index]) is not str or moment[:1] in _NUMBER_START)
                and cells[shear_index] != ""
            )
            if is_force_row or self._consume_row(*row):
                batch.append(row)
                if last_index < 0 and table and table.columns.keys() >= {"v2", "m3"}:
                    shear_index, moment_index = table.columns["v2"], table.columns["m3"]
                    last_index = max(shear_index, moment_index)
                if last_index < 0 or len(batch) < _BATCH_ROW_COUNT:
                    continue
            elif self.table is table:
                continue
            if table and batch:
                yield table, batch
            batch, last_index = [], -1
        if self.table and batch:
            yield self.table, batch

    def _consume_row(self, number: int, cells: Cells) -> bool:
        """Update the state for a title, header or row of units. Return whether ``cells`` is a row of ``table``."""
        is_below_header, self.is_below_header = self.is_below_header, False
        if (title := parse_title(cells)) is not None:
            self._reject_adjacent_titles(number, cells)
            self.title, self.header, self.table = title, None, None
            return False
        layout, table = identify_layout(cells), self.table
        if table is None and self.header is not None and layout is None and not str(cells[0]).startswith("ALL"):
            return False
        texts = [text for cell in cells if cell != "" and (text := format_cell(cell))]
        if not texts or self._read_unit_declaration(number, cells, texts):
            return False
        if table and is_below_header and not layout and _read_unit_row(table, cells):
            return False
        if self.header is None and len(texts) == 1:
            if "=" in texts[0] and identify_table_type(self.title) is ExportTableType.FORCES:
                message = "the forces are not in columns: export the table to Excel, not as text such as .s2k"
                raise self._make_error(number, cells, None, message)
            return False
        if layout and not (table or self.title) and sum(map(is_numeral, self.header or ())) >= len(FORCE_COLUMNS):
            raise self._make_error(number, cells, None, "there are forces above this header: move them below it")
        if self.header is None or layout or texts[:3] == self.header[:3]:
            self.title = self.title if self.header is None or texts[:3] == self.header[:3] else ""
            self.header, self.table, self.is_below_header = texts, self._build_table(number, cells, layout), True
            return False
        if table and table.table_type is ExportTableType.FORCES and len(texts) == 1:
            case = table.get_text(cells, "case")  # Otherwise the row is a remark.
            return case.count("/") > 1 if table.layout.has_compound_key else bool(case)
        return table is not None

    def _read_unit_declaration(self, number: int, cells: Cells, texts: list[str]) -> bool:
        if not (texts[0].startswith("ALL") and (match := _UNIT_DECLARATION.match(" ".join(texts)))):
            return False
        if match[3]:
            message = "the forces are in global axes: print them without GLOBAL, in the members' local axes"
            raise self._make_error(number, cells, None, message)
        self.declared_units = dict(zip(FORCE_COLUMNS, [match[1]] * 3 + [f"{match[1]} {match[2]}"] * 3, strict=True))
        return True

    def _build_table(self, number: int, cells: Cells, layout: ForceLayout | None) -> ExportTable | None:
        table_type, title = identify_table_type(self.title), normalize_header(self.title)
        if layout and (not layout.is_csi or not re.search("design|hinge", title)):
            table_type = ExportTableType.FORCES
        if table_type is None:
            if self.title and has_frame_force_columns(cells):
                self.note(_build_unread_table_input(self.origin.file, self.title))
            return None
        layout = CSI_DESIGN if "designforces" in title else layout or CSI
        if table_type is ExportTableType.REACTIONS:
            layout = JOINT_REACTIONS
        elif table_type is ExportTableType.SECTION_CUTS:
            layout = SECTION_CUT_FORCES
        header = Row(number, tuple(map(format_cell, cells)))
        names = [parse_header(cell)[0] for cell in header.cells]
        columns = {
            column: names.index(name)
            for column, spellings in (COLUMN_HEADERS.get(table_type) or layout.headers).items()
            for name in reversed(spellings.split())
            if name in names
        }
        if not self.title and identify_layout(cells[(start := max(columns.values()) + 1) :]):
            raise self._make_error(number, cells, start, _ADJACENT_TABLE_MESSAGE)
        units = {index: self.declared_units.get(column, "") for column, index in columns.items()}
        units |= {index: unit for index, cell in enumerate(header.cells) if (unit := parse_header(cell)[1])}
        table = ExportTable(table_type, layout, self.title, self.origin, header, columns, units, self.decimal_mark)
        if table_type is ExportTableType.FORCES and any(map(is_numeral, header.cells)):
            table.require_columns("label", "case")  # A row of forces must not be taken for the header.
        return table

    def _reject_adjacent_titles(self, number: int, cells: Cells) -> None:
        """Raise InputError for side-by-side tables, of which only the first could be read."""
        # A merged title repeats in adjacent cells.
        runs = [(next(indices), cell) for cell, indices in groupby(range(len(cells)), cells.__getitem__)]
        titles = [(index, title) for index, cell in runs if (title := parse_title([cell]))]
        for index, title in titles[1:]:
            if identify_table_type(title):
                raise self._make_error(number, cells, index, _ADJACENT_TABLE_MESSAGE)

    def _make_error(self, number: int, cells: Cells, index: int | None, message: str) -> InputError:
        return make_input_error(self.origin.get_location(Row(number, tuple(map(format_cell, cells))), index), message)


def _read_unit_row(table: ExportTable, cells: Cells) -> bool:
    """Add the units in ``cells`` to ``table`` and return True, unless the row is not a row of units."""
    # A header that is merged with the cell below it repeats there.
    texts = [
        "" if text == header else text
        for text, header in zip(map(format_cell, cells), table.header.cells, strict=False)
    ]
    labels = {normalize_name(table.get_text(texts, column)) for column in ("label", "name", "unique", "case")}
    if labels - {"", "text", "unitless"} or any(is_numeral(table.get_text(texts, column)) for column in FORCE_COLUMNS):
        return False
    table.units.update(
        {index: unit for index, text in enumerate(texts) if (unit := normalize_unicode(text).strip("()[]"))}
    )
    return True
