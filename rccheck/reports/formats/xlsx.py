"""The Excel report: results, the schedule, and worksheets for the summary, waivers, notices and errors."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from operator import attrgetter, itemgetter
from tempfile import TemporaryFile
from typing import IO, Any

from rccheck.checks.result import RESULT_KEYS, Result
from rccheck.pipeline.report import Report
from rccheck.reports.charts.thumbnail import render_thumbnail
from rccheck.reports.overview import Overview
from rccheck.reports.records import build_error_record, build_notice_record, build_waiver_record
from rccheck.reports.schedule import SchedulePart, SectionDrawings, build_schedule, convert_quantities
from rccheck.reports.view import DisplayOptions
from rccheck.reports.workbook import (
    MAX_DATA_ROWS,
    Worksheet,
    WorksheetColumn,
    WorksheetRow,
    build_worksheet,
    encode_cell,
    encode_workbook,
)

_SCALAR_KEYS = tuple(key for key in RESULT_KEYS if key not in ("warnings", "values"))
_get_scalar_values = attrgetter(*_SCALAR_KEYS)
_COLOURS = {"fail": "red", "unchecked": "amber"}
_WIDTHS = {
    "file": 24,
    "member": 16,
    "load_case": 16,
    "check": 24,
    "method": 18,
    "warnings": 50,
    "clause": 24,
    "message": 100,
    "scope": 100,
    "subject": 24,
    "reason": 50,
    "members": 50,
}
_NUMBER_FORMATS = {
    "demand": "#,##0.0##",
    "capacity": "#,##0.0##",
    # A ratio above 1 shows enough digits that it does not round to 1.00.
    "ratio": "[>1]0.00######;0.00",
}
_SCHEDULE_COLUMNS = (
    WorksheetColumn("drawing", 22),
    WorksheetColumn("section name", 16),
    WorksheetColumn("position", 9),
    WorksheetColumn("member type", 9),
    WorksheetColumn("size", 18),
    WorksheetColumn("concrete strength", 9),
    WorksheetColumn("reinforcement", 40),
    WorksheetColumn("frames", 9),
    WorksheetColumn("frames with no quantities", 9),
    WorksheetColumn("concrete, m3", 12, "#,##0.00"),
    WorksheetColumn("main bars, kg", 12, "#,##0"),
    WorksheetColumn("transverse bars, kg", 12, "#,##0"),
)


def _build_column(title: str) -> WorksheetColumn:
    return WorksheetColumn(title, _WIDTHS.get(title, 11), _NUMBER_FORMATS.get(title))


def encode_rows(results: Sequence[Result], utf8: bool) -> bytes:
    """Encode ``results`` in the intermediate format that ``assemble_report`` reads, one line per result.

    A line has two tab-separated parts: the status and the keys of ``Result.values``, then the XML of the cells. Items
    within a part are NUL-separated. ``utf8`` is ignored.
    """
    return "".join(map(_encode_result, results)).encode()


def _encode_result(result: Result) -> str:
    cells = map(encode_cell, (*_get_scalar_values(result), " | ".join(result.warnings), *result.values.values()))
    return "\0".join((result.status, *result.values)) + "\t" + "\0".join(cells) + "\n"


def assemble_report(report: Report, view: DisplayOptions, encoded_rows: Iterable[bytes]) -> bytes:
    with TemporaryFile() as spool:
        spool.writelines(encoded_rows)
        return encode_workbook(
            [*_iter_result_sheets(spool, view), *_iter_auxiliary_sheets(report), *_iter_schedule_sheet(report, view)]
        )


def _iter_result_sheets(spool: IO[bytes], view: DisplayOptions) -> Iterator[Worksheet]:
    """Yield the result worksheets for ``spool``, a file of lines from ``encode_rows``.

    The file is read twice: first to collect the column titles of all results, then to produce the rows.
    """
    spool.seek(0)
    header_counts = Counter(line[: line.index(b"\t")].decode() for line in spool)
    names = dict.fromkeys(f"values.{name}" for header in header_counts for name in header.split("\0")[1:])
    titles = [title for key in RESULT_KEYS for title in (names if key == "values" else (key,))]

    @cache
    def get_row_layout(header: str) -> tuple[Callable[[list[str]], Any], tuple[int, ...], str]:
        status, *value_names = header.split("\0")
        column_indices = [*map(titles.index, (*_SCALAR_KEYS, "warnings", *(f"values.{name}" for name in value_names)))]
        return (
            itemgetter(*map(column_indices.index, sorted(column_indices))),
            tuple(sorted(column_indices)),
            _COLOURS.get(status, ""),
        )

    def decode_row(line: bytes) -> WorksheetRow:
        header, cells = line[:-1].decode().split("\t")
        reorder, column_indices, colour = get_row_layout(header)
        return WorksheetRow(reorder(cells.split("\0")), column_indices, colour)

    spool.seek(0)
    total, columns = header_counts.total(), list(map(_build_column, titles))
    for number, start in enumerate(range(0, total or 1, MAX_DATA_ROWS), 1):
        row_count = min(total - start, MAX_DATA_ROWS)
        rows = view.track(map(decode_row, islice(spool, row_count)), row_count, "Writing")
        yield Worksheet(f"Results {number}" if start else "Results", columns, rows, row_count)


def _iter_schedule_sheet(report: Report, view: DisplayOptions) -> Iterator[Worksheet]:
    members = Overview(report, replace(view, units="SI")).members
    parts = [part for entry in build_schedule(members) for part in entry.parts]
    if parts:
        sheet = build_worksheet("Schedule", _SCHEDULE_COLUMNS, list(map(_list_schedule_cells, parts)))
        drawings, render_image = SectionDrawings(), cache(render_thumbnail)
        yield sheet._replace(images=[render_image(drawings.draw_section(part.listed)) for part in parts])


def _list_schedule_cells(part: SchedulePart) -> list[object]:
    identity, (sizes, concrete, bars) = part.listed.identity, part.description
    size_text, bar_text = ("; ".join(f"{key} {text}" for key, text in texts) for texts in (sizes, bars))
    cells: list[object] = [None, identity.section, identity.position, part.listed.member.type]
    cells += [size_text.removeprefix("section "), concrete, bar_text, part.frame_count, part.unmeasured_count]
    return [*cells, *(convert_quantities(part.quantities, "SI") if part.quantities else [None] * 3)]


def _iter_auxiliary_sheets(report: Report) -> Iterator[Worksheet]:
    suggestions = [
        {"file": checked_member.member._provenance.location.file, "member": checked_member.member.name, "message": line}
        for checked_member in report._members
        for line in (checked_member.suggestion_result.format_lines() if checked_member.suggestion_result else ())
    ]
    tables: dict[str, Sequence[Mapping[str, Any]]] = {
        "Summary": [{"count of": key, "count": count} for key, count in report.summary.items()],
        "Waivers": [build_waiver_record(waiver) | {"members": ", ".join(waiver.members)} for waiver in report.waivers],
        "Notices": list(map(build_notice_record, report.notices)),
        "Suggestions": suggestions,
        "Errors": list(map(build_error_record, report.errors)),
        "Scope": [{"scope": report.scope}],
    }
    for title, rows in tables.items():
        if rows:
            sheet = build_worksheet(title, list(map(_build_column, rows[0])), [row.values() for row in rows])
            # Members with input errors have no results, so the workbook opens on the Errors worksheet.
            yield sheet._replace(is_highlighted=title == "Errors")
