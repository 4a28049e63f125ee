"""Reader for member schedules in CSV, TSV and xlsx files."""

from rccheck.core.diagnostics import InputDiagnostic, Notice, SourceLocation
from rccheck.core.messages import Message
from rccheck.readers.decoding import decode_source
from rccheck.readers.reader import Reader
from rccheck.readers.schedule.header_rows import find_tables
from rccheck.readers.schedule.headers import Table, TableType, count_known_headers
from rccheck.readers.schedule.members import read_schedule
from rccheck.readers.source import FileContents, Source, make_input_error
from rccheck.readers.tabular.delimited import has_header, read_delimited
from rccheck.readers.tabular.sheets import OLE_SIGNATURE, WORKBOOK_SIGNATURES, ZIP_SIGNATURE, Sheet
lazy from rccheck.readers.schedule.mapping import apply_header_map, drop_columns
lazy from rccheck.readers.tabular.formatted_sheets import read_workbook


def read_tables(source: Source, notices: list[Notice]) -> list[Table]:
    """Read all tables of ``source``.

    Workbook or text is detected from the content, since programs write either with the other's suffix.
    """
    if source.content.startswith(OLE_SIGNATURE):
        message = "this is an old .xls workbook, or one with a password: save it as .xlsx without one, or as CSV"
        raise make_input_error(SourceLocation(source.name), message)
    if source.content.startswith(ZIP_SIGNATURE):
        sheets = read_workbook(source)
    elif source.name.lower().endswith((".xlsx", ".xlsm")):
        raise make_input_error(
            SourceLocation(source.name), "not an xlsx workbook, despite its name: save it again from Excel"
        )
    else:
        sheets = [read_delimited(source, count_known_headers)]
    return [table for sheet in sheets if sheet.rows for table in _find_sheet_tables(sheet, source, notices)]


def _find_sheet_tables(sheet: Sheet, source: Source, notices: list[Notice]) -> list[Table]:
    if source.options.ignored_columns:
        sheet, headers = drop_columns(sheet, source.options.ignored_columns)
        source.used_options.update(f"--ignore-column {header}" for header in headers)
    if not source.options.map:
        return find_tables(sheet)
    mapping_result = apply_header_map(sheet, source.options.map)
    notices += mapping_result.notices
    source.used_options.update(f"--map {key}" for key in mapping_result.keys)
    return mapping_result.tables


def is_table(source: Source) -> bool:
    """Return whether ``source``, whose suffix does not identify a format, contains a table."""
    is_workbook = source.content.startswith(WORKBOOK_SIGNATURES)
    return is_workbook or has_header(decode_source(source), count_known_headers)


def read_schedule_file(source: Source) -> FileContents:
    notices: list[Notice] = []
    tables = read_tables(source, notices)
    if source.is_explicit and not tables:
        return FileContents()
    table_types = {table.table_type for table in tables}
    if TableType.SCHEDULE not in table_types:
        table_type = next(filter(table_types.__contains__, (TableType.REPORT, TableType.LOADS)), TableType.OTHER)
        return FileContents(non_member_description=table_type.value, has_loads=table_type is TableType.LOADS)
    contents = FileContents(notices=notices, has_loads=TableType.LOADS in table_types)
    for table in tables:
        if table.table_type is TableType.SCHEDULE:
            read_schedule(table, source.stem, contents)
        elif table.table_type is not TableType.LOADS:
            contents.notices.append(make_unread_notice(table, Message("a schedule")))
    if source.is_explicit and not (contents.members or contents.errors):
        contents.errors.append(
            InputDiagnostic(SourceLocation(source.name), None, "the schedule has a header but no members")
        )
    return contents


def make_unread_notice(table: Table, expected: str) -> Notice:
    if table.origin.sheet is None:
        return Notice(
            Message(
                "the rows from {number} onward were not read: they are not {expected}",
                number=table.header.number,
                expected=expected,
            ),
            table.origin.file,
        )
    message = Message(
        "sheet '{sheet}' was not read: it has no header row of {expected}. Start its name "
        "with # to mark it as a comment",
        sheet=table.origin.sheet,
        expected=expected,
    )
    return Notice(message, table.origin.file)


READER = Reader(can_read=is_table, read=read_schedule_file)
