"""Reader for the exports of frame programs. Most modules are imported only if the run has an export."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from rccheck.core.diagnostics import InputError
from rccheck.readers.decoding import decode_source
from rccheck.readers.frame_programs.table_types import (
    HEADER_SEARCH_ROWS,
    Cells,
    has_forces,
    identify_table_type,
    is_export_start,
    is_manual_table,
)
from rccheck.readers.frame_programs.text import is_staad_output, read_text_rows
from rccheck.readers.reader import MemberFile, Reader, ReadResult
from rccheck.readers.source import FileContents, MemberEntry, Source
from rccheck.readers.tabular.delimited import SAMPLE_LENGTH
from rccheck.readers.tabular.sheets import WORKBOOK_SIGNATURES
lazy from rccheck.readers.frame_programs.frame_assignment import assign_frames
lazy from rccheck.readers.frame_programs.template import build_member_template
lazy from rccheck.readers.frame_programs.workbook import XlsxExport, open_export_workbook


def _is_export(source: Source) -> bool:
    """Return whether ``source`` is an export. Raise InputError if it is text that cannot be decoded."""
    if source.content.startswith(WORKBOOK_SIGNATURES):
        return _is_export_workbook(source)
    if is_staad_output(source, text := decode_source(source)):
        return True  # It has no columns to map.
    rows: list[Cells] = []
    with suppress(InputError):  # The sample may end inside a quoted cell.
        rows.extend(cells for _, cells in islice(read_text_rows(source, text[:SAMPLE_LENGTH])[1], HEADER_SEARCH_ROWS))
    return is_export_start(rows, allow_untitled=not source.options.map)


def _is_export_workbook(source: Source) -> bool:
    try:
        workbook = open_export_workbook(source)
    except InputError:
        return False  # The schedule reader reports the error.
    try:
        sheets = list(workbook.read_first_rows().values())
    except InputError:
        return isinstance(workbook, XlsxExport) and any(map(identify_table_type, workbook.find_titles()))
    exported = [rows for rows in sheets if is_export_start(rows, allow_untitled=not source.options.map)]
    # Without exported forces, a schedule or load table in the workbook takes precedence.
    return any(map(has_forces, exported)) or (bool(exported) and not any(map(is_manual_table, sheets)))


def _assign_loads(sources: Sequence[Source], entries: list[MemberEntry], result: ReadResult) -> list[MemberEntry]:
    return assign_frames(sources, entries, result)


def _build_template(sources: Sequence[Source]) -> MemberFile:
    return build_member_template(sources)


READER = Reader(
    can_read=_is_export,
    read=lambda source: FileContents(non_member_description="a frame program's export", has_loads=True),
    assign_loads=_assign_loads,
    build_template=_build_template,
)
